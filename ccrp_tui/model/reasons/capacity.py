"""Reasons why a group, or a base, has no room for its duties or their hours."""

from dataclasses import dataclass

from ccrp_tui.model.reasons.reason import Citation, Reason, any_remedy, relaxing
from ccrp_tui.model.symbols import DAY_OFF, RESERVE
from ccrp_tui.model.times import WEEKDAY_NAMES, duration, listed, plural


@dataclass(frozen=True)
class FreeWeekends:
    """How many weekends a rule keeps free."""

    count: int
    rule: Citation


@dataclass(frozen=True, kw_only=True)
class CrowdedWeekday(Reason):
    """A weekday has more duties than there are weeks in which it may be worked."""

    day: int
    duties: int
    weeks: int
    free: FreeWeekends | None
    only_groups: tuple[str, ...]
    """The groups to which these duties are confined, if they are."""

    def fact(self) -> str:
        day = WEEKDAY_NAMES[self.day]
        text = f"{plural(self.duties, 'duty', 'duties')} on {day}"
        if self.only_groups:
            text += f" that only {', '.join(self.only_groups)} may drive"
        text += f", but {plural(self.weeks, 'week')}"
        if self.free:
            text += f", and {plural(self.free.count, day)} must be free ({self.free.rule})"
        return text

    def advice(self) -> str:
        surplus = self.duties - self.weeks + (self.free.count if self.free else 0)
        return f"Add weeks, or move {surplus} of those duties to another group"


@dataclass(frozen=True, kw_only=True)
class TooFewRested(Reason):
    """Duties for which no crew of the day before is rested need more crews than there are."""

    day: int
    crews: int
    unserved: int
    weeks: int
    rules: tuple[Citation, ...]
    free: FreeWeekends | None

    def fact(self) -> str:
        leave = "leaves" if len(self.rules) == 1 else "leave"
        text = (
            f"{plural(self.crews, 'crew works', 'crews work')} on {WEEKDAY_NAMES[self.day]}, and "
            f"{listed(self.rules)} {leave} none of them rested for {self.unserved} of the next "
            "day's duties"
        )
        needed = self.crews + self.unserved
        if self.free:
            text += f"; {plural(self.free.count, 'weekend')} must be free ({self.free.rule})"
            needed += self.free.count
        return f"{text}: that takes {needed} weeks, not {self.weeks}"

    def advice(self) -> str:
        return "Add weeks, or move duties to another group"


@dataclass(frozen=True, kw_only=True)
class CellsDoNotAddUp(Reason):
    """The duties and the day counts are more, or fewer, than the cells."""

    duties: int
    coded_days: int
    codes: tuple[str, ...]
    weeks: int

    def fact(self) -> str:
        have = "has" if self.weeks == 1 else "have"
        days = plural(self.coded_days, "day") + (f" of {listed(self.codes)}" if self.codes else "")
        return (
            f"{plural(self.duties, 'duty', 'duties')} and {days} (day-counts) make "
            f"{self.duties + self.coded_days}, but {plural(self.weeks, 'week')} {have} "
            f"{7 * self.weeks} days"
        )

    def advice(self) -> str:
        surplus = self.duties + self.coded_days - 7 * self.weeks
        if surplus < 0:
            return f"Raise the day counts by {-surplus}, or leave the number of {RESERVE.text} open"
        remedies = ["add weeks", "move duties to another group"]
        if surplus <= self.coded_days:
            remedies.append(f"lower the day counts by {surplus}")
        return any_remedy(remedies)


@dataclass(frozen=True, kw_only=True)
class SpareDays:
    """Days that count towards a limit, and would not if they were days off."""

    days_off: int
    """The days off that there are."""
    is_default: bool
    """Whether that number is ccrp's, since the instance states none."""
    reserve_amount: int
    """What a day of reserve counts."""
    days_off_needed: int | None
    """The fewest days off that could do, if one group is to have them."""


@dataclass(frozen=True, kw_only=True)
class TotalTooHigh(Reason):
    """Whatever the order, the cells add up to more than a rule allows in so many weeks."""

    rule: Citation
    label: str
    in_minutes: bool
    total: int
    allowed: int
    weeks: int
    window: tuple[int, int] | None
    """The rule's own limit, and the weeks that it is for; None if that is the whole roster."""
    spare_days: SpareDays | None
    more_weeks_help: bool
    fewer_duties_help: bool
    fewer_coded_days_help: bool

    def fact(self) -> str:
        if self.in_minutes:
            what = "of work" if self.label == "hours" else f"of {self.label}"
        else:
            what = self.label
        allows = f"{self._amount(self.allowed)} in {plural(self.weeks, 'week')}"
        if self.window:
            most, weeks = self.window
            each = f"{self._amount(most)} in {'a week' if weeks == 1 else f'any {weeks} weeks'}"
            allows = each if weeks == self.weeks else f"{each}, so {allows}"
        text = (
            f"The roster must hold {self._amount(self.total)} {what}, but {self.rule} allows "
            f"{allows}"
        )
        if spare := self.spare_days:
            default = ", which is only the default" if spare.is_default else ""
            counts = f"counts {duration(spare.reserve_amount)}" if self.in_minutes else "counts too"
            text += (
                f". There {'is' if spare.days_off == 1 else 'are'} "
                f"{plural(spare.days_off, 'day')} off{default}, and each spare day is reserve, "
                f"which {counts}"
            )
        return text

    def advice(self) -> str:
        remedies = []
        if self.spare_days and (needed := self.spare_days.days_off_needed):
            remedies.append(f"give the group more days off, from `days = {{ R = {needed} }}`")
        elif self.spare_days:
            remedies.append(f"give the groups more days off ({DAY_OFF.text})")
        if self.more_weeks_help:
            remedies.append("add weeks")
        if self.fewer_duties_help:
            remedies.append("move duties to another group")
        if self.fewer_coded_days_help:
            remedies.append("lower the day counts")
        if not self.rule.is_law:
            remedies.append("raise the limit")
        return any_remedy(remedies or ["change the duties or the day counts"])

    def _amount(self, amount: int) -> str:
        return duration(amount) if self.in_minutes else str(amount)


@dataclass(frozen=True, kw_only=True)
class ShareBreaksRule(Reason):
    """The duties that a group has been given break a rule, wherever they stand."""

    holds_at_any_size = True

    rule: Citation
    message: str
    """The validator's sentence."""

    def fact(self) -> str:
        return f"Its share of the duties breaks {self.rule}. {self.message}"

    def advice(self) -> str:
        return "Share the duties out again"


@dataclass(frozen=True, kw_only=True)
class NoSuitableAllocation(Reason):
    """However a base's duties are shared, some group gets more, or fewer, than it can have."""

    rules: tuple[Citation, ...]
    """Those that the nearest allocation breaks."""
    capacities: tuple[str, ...]
    """What else it breaks, such as the room on a weekday."""

    def fact(self) -> str:
        broken = listed([*self.rules, *self.capacities])
        return f"No way of sharing the duties suits every group: even the nearest breaks {broken}"

    def advice(self) -> str:
        return any_remedy(
            [*relaxing(self.rules), "change the duties, or the groups that may have them"]
        )
