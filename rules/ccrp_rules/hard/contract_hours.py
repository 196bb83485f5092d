"""A group is not allocated more work than its contract."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from ccrp_rules.hard.week_hours import working_time
from ccrp_tui.model.times import duration, started
from ccrp_tui.plugin import Fault, Group, Instance, Primitive, Rule, Schedule, Sum


@dataclass(frozen=True, kw_only=True)
class ContractHours(Rule):
    name = "contract-hours"
    always_on = True

    def applies(self, instance: Instance) -> bool:
        return instance.is_shared

    def sentence(self) -> str:
        return "Where groups share duties, none has a mean week above its contract hours."

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        if (hours := schedule.group.hours) is None:
            return
        total = sum(duty.work for duty in schedule.allocation.held(schedule.group.name))
        total += working_time(schedule.instance).reserve * _reserve_days(schedule)
        if total > hours * schedule.weeks:
            yield Fault(
                [],
                f"The mean week is {duration(started(total, schedule.weeks))}, but the contract is "
                f"{duration(hours)}: give {duration(total - hours * schedule.weeks)} of work to "
                "other groups",
            )

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        if group.hours is None:
            return []
        most = group.hours * group.weeks
        return [Sum(value=working_time(instance), most=most, label="hours", in_minutes=True)]


def _reserve_days(schedule: Schedule) -> int:
    """The RES days in the grid, and those that its empty cells are bound to take."""
    group, allocation = schedule.group, schedule.allocation
    left_over = 0 if allocation.loose else group.free_cells - len(allocation.held(group.name))
    counts = Counter(cell.symbol for cell in schedule)
    return max(counts["RES"], min(group.days.get("RES", left_over), counts["RES"] + counts[None]))
