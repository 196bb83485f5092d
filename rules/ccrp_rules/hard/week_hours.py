"""The most work in one week."""

from collections.abc import Iterator
from dataclasses import dataclass

from ccrp_rules.working_time import WorkingTime
from ccrp_tui.model.parameters import duration_up_to
from ccrp_tui.model.times import DAY, duration
from ccrp_tui.plugin import (
    DURATION,
    Fault,
    Group,
    Instance,
    Primitive,
    Rule,
    Schedule,
    Sum,
    parameter,
)


@dataclass(frozen=True, kw_only=True)
class WeekHours(Rule):
    name = "week-hours"
    shorthand = "max"

    max: int = parameter(DURATION)
    reserve: int = parameter(duration_up_to(DAY))

    def sentence(self) -> str:
        return (
            f"A week holds at most {duration(self.max)} of work. A duty counts in the week where "
            f"it starts, and RES counts {duration(self.reserve)}."
        )

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        work = WorkingTime(self.reserve)
        for week, total in enumerate(work.by_week(schedule)):
            if total > self.max:
                yield Fault(
                    work.cells(schedule, week),
                    f"Week {week + 1}: {duration(total)} of work, "
                    f"at most {duration(self.max)} allowed",
                )

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        work = WorkingTime(self.reserve)
        return [Sum(value=work, weeks=1, most=self.max, label="hours", in_minutes=True)]


def working_time(instance: Instance) -> WorkingTime:
    """The other rules on hours count RES as this one does, whether it is in force or not."""
    rule = instance.rules.numbers_of(WeekHours)
    return WorkingTime(rule.reserve if rule else 0)
