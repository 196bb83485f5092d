"""The most work in a long stretch of weeks."""

from collections.abc import Iterator
from dataclasses import dataclass

from ccrp_rules.hard.week_hours import working_time
from ccrp_tui.model.times import duration, plural, started
from ccrp_tui.plugin import (
    DURATION,
    WEEKS,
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
class AverageHours(Rule):
    name = "average-hours"
    shorthand = "max"

    max: int = parameter(DURATION)
    weeks: int = parameter(WEEKS)

    def sentence(self) -> str:
        weeks = plural(self.weeks, "week")
        return f"In any {weeks}, the mean week holds at most {duration(self.max)} of work."

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        work = working_time(schedule.instance)
        for week, total in enumerate(schedule.window_totals(work.by_week(schedule), self.weeks)):
            if (excess := total - self.max * self.weeks) > 0:
                yield Fault(
                    work.cells(schedule, week, self.weeks),
                    f"{schedule.which_weeks(week, self.weeks)}: the mean week is "
                    f"{duration(started(total, self.weeks))}, at most {duration(self.max)} allowed "
                    f"({duration(excess)} too much in all)",
                )

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        work, most = working_time(instance), self.max * self.weeks
        return [Sum(value=work, weeks=self.weeks, most=most, label="hours", in_minutes=True)]
