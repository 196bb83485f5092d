"""Reasons that a model has proved: rules, and perhaps fixed cells, that cannot hold together."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from ccrp_tui.model.cells import Duty
from ccrp_tui.model.reasons.reason import Citation, Reason, any_remedy, relaxing
from ccrp_tui.model.times import WEEKDAY_NAMES, listed


@dataclass(frozen=True, kw_only=True)
class RuleInConflict(Reason):
    """States one of the rules that the reason before it names."""

    rule: Citation
    summary: str

    def fact(self) -> str:
        return f"{self.rule}: {self.summary.removesuffix('.')}"


@dataclass(frozen=True)
class FixedPlace:
    """A cell that a pin or a pattern fixes."""

    group: str
    """Empty where only one group is in question."""
    name: str
    text: str

    def __str__(self) -> str:
        return f"{self.group} {self.name} ({self.text})".lstrip()


@dataclass(frozen=True, kw_only=True)
class Conflict(Reason):
    """A model has proved that no roster keeps these rules and fixed cells together."""

    MOST_PLACES: ClassVar[int] = 10

    rules: tuple[Citation, ...]
    pins: tuple[FixedPlace, ...]
    pattern: tuple[FixedPlace, ...]

    def fact(self) -> str:
        parts = list(map(str, self.rules))
        if self.pins:
            parts.append(f"the pins at {self._places(self.pins)}")
        if self.pattern:
            parts.append(f"the pattern's cells at {self._places(self.pattern)}")
        if not parts:
            return "No roster has room for these duties"
        return f"No roster of these duties keeps these together: {'; '.join(parts)}"

    def advice(self) -> str:
        remedies = []
        if self.pins or self.pattern:
            remedies.append("free one of those cells")
        if self.pattern:
            remedies.append("let repair find the nearest roster")
        remedies += [*relaxing(self.rules), "change the duties or the weeks"]
        return f"It would help to {', or '.join(remedies)}"

    def _places(self, places: Sequence[FixedPlace]) -> str:
        names = ", ".join(map(str, places[: self.MOST_PLACES]))
        unnamed = len(places) - self.MOST_PLACES
        return f"{names} and {unnamed} more" if unnamed > 0 else names


@dataclass(frozen=True, kw_only=True)
class NoRotation(Reason):
    """The rules on sequences allow no single rotation that passes all of a group's duties."""

    rules: tuple[Citation, ...]
    absent_codes: tuple[str, ...]
    """The day codes of which the group has none, as far as the proof needs that."""
    duties: tuple[Duty, ...]
    """Some that no rotation holds together; none if there is no rotation at all."""
    duty_days: tuple[int, ...]
    """The weekdays on which the group must drive."""
    has_fixed_days_off: bool
    """Whether that is because every row of a rotation has the same days off."""

    def fact(self) -> str:
        premise = f"Under {listed(self.rules)}"
        if self.absent_codes:
            premise += f", and with no {listed(self.absent_codes, 'or')} days"
        duties = [f"duty {duty.id} on {WEEKDAY_NAMES[duty.day]}" for duty in self.duties]
        if self.has_fixed_days_off:
            days = listed([WEEKDAY_NAMES[day] for day in self.duty_days])
            when = "every day of the week" if len(self.duty_days) == 7 else f"on {days}"
            return f"{premise}, every row has the same days off, but there are duties {when}"
        if len(duties) > 1:
            return f"{premise}, one roster cannot hold {listed(duties)} together"
        if duties:
            return f"{premise}, no roster has a place for {duties[0]}"
        return f"{premise}, no order of days is allowed"

    def advice(self) -> str:
        remedies = relaxing(self.rules)
        if self.absent_codes:
            remedies.append(f"give the group {listed(self.absent_codes, 'or')} days")
        if len(self.duties) > 1:
            remedies.append("share the duties among several groups")
        elif self.duties:
            remedies.append("change that duty")
        return any_remedy(remedies or ["change the rules in force"])


@dataclass(frozen=True, kw_only=True)
class NoRotationAtAnySize(NoRotation):
    """The same, where neither the weeks nor the day counts have a part in the proof."""

    holds_at_any_size = True

    def advice(self) -> str:
        return f"More weeks do not help. {super().advice()}"
