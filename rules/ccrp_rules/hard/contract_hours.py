"""A group is not allocated more work than its contract."""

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
        return "A group's mean week is no longer than its contract hours."

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        hours, allocation = schedule.group.hours, schedule.allocation
        total = sum(map(working_time(schedule.instance), schedule))
        total += sum(duty.work for duty in allocation.unplaced[schedule.group.name])
        if hours is not None and total > hours * schedule.weeks:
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
