"""A group has no more work than its contract."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ccrp_rules.hard.week_hours import working_time
from ccrp_tui.plugin import (
    EMPTY,
    FLAG,
    HOUR,
    Cell,
    Duty,
    Fault,
    Group,
    Instance,
    Primitive,
    Rule,
    Schedule,
    Sum,
    duration,
    parameter,
    started,
)


@dataclass(frozen=True, kw_only=True)
class ContractHours(Rule):
    name = "contract-hours"
    always_on = True
    shorthand = "everywhere"

    everywhere: bool | None = parameter(FLAG, None)

    def applies(self, instance: Instance) -> bool:
        return instance.is_shared or bool(self.everywhere)

    def sentence(self) -> str:
        if self.everywhere:
            return "No group has a mean week above its contract hours."
        return "Where groups share duties, none has a mean week above its contract hours."

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        if (hours := schedule.group.hours) is None:
            return
        allocation = schedule.allocation
        held = allocation.held(schedule.group.name)
        is_settled = not (allocation.loose or allocation.vacant[schedule.group.name])
        total = self._total(schedule.instance, schedule.group, held, is_settled, schedule.cells)
        if total > hours * schedule.weeks:
            yield Fault(
                [],
                f"The mean week is {duration(started(total, schedule.weeks))}, but the contract is "
                f"{duration(hours)}: give {duration(total - hours * schedule.weeks)} of work to "
                "other groups",
                size=started(total - hours * schedule.weeks, HOUR),
            )

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        if group.hours is None:
            return []
        most = group.hours * group.weeks
        return [Sum(value=working_time(self, instance), most=most, label="hours", in_minutes=True)]

    def remarks(self, instance: Instance) -> Iterator[str]:
        for group in () if self.applies(instance) else instance.groups:
            if group.hours is None:
                continue
            own = [duty for duty in instance.duties_of(group) for _ in range(duty.required)]
            empty = [instance.cell(EMPTY, 0)] * group.size
            total = self._total(instance, group, own, not instance.optional_copies, empty)
            if total > group.hours * group.weeks:
                yield (
                    f"group {group.name} works {duration(started(total, group.weeks))} a week on a "
                    f"contract of {duration(group.hours)}. That binds only where groups share "
                    "duties; to make it bind here, put contract-hours = true under [rules]"
                )

    def _total(
        self,
        instance: Instance,
        group: Group,
        duties: Sequence[Duty],
        is_settled: bool,
        cells: Sequence[Cell],
    ) -> int:
        """The work of the duties, of the day codes, and of those that the empty cells must take."""
        work, wanted = working_time(self, instance), dict(group.days)
        if group.spare and is_settled and not group.at_least:
            wanted[group.spare] = group.free_cells - len(duties)
        counts = Counter(cell.text if cell.symbol else EMPTY for cell in cells)
        total = sum(duty.work for duty in duties)
        for code in instance.day_codes:
            days = max(counts[code], min(wanted.get(code, 0), counts[code] + counts[EMPTY]))
            total += days * work(instance.cell(code, 0))
        return total
