"""The most and the least work in a long stretch of weeks."""

from collections.abc import Iterator
from dataclasses import dataclass

from ccrp_rules.bounds import hour_bounds, require_order
from ccrp_rules.hard.week_hours import working_time
from ccrp_rules.working_time import missed_windows
from ccrp_tui.plugin import (
    AMONG,
    COUNT,
    DURATION,
    HOUR,
    WEEKS,
    Among,
    Fault,
    Group,
    Instance,
    Primitive,
    Rule,
    Schedule,
    SumWhen,
    duration,
    parameter,
    plural,
    started,
    table_of,
)


@dataclass(frozen=True, kw_only=True)
class When:
    of: Among = parameter(AMONG)
    min: int = parameter(COUNT, 1)


@dataclass(frozen=True, kw_only=True)
class AverageHours(Rule):
    name = "average-hours"
    shorthand = "max"

    max: int | None = parameter(DURATION, None, unless="min")
    min: int | None = parameter(DURATION, None)
    weeks: int = parameter(WEEKS)
    when: When | None = parameter(table_of(When), None)

    def __post_init__(self) -> None:
        require_order(self.min, self.max)

    def sentence(self) -> str:
        weeks = plural(self.weeks, "week")
        when = f" with {self.when.min} or more days of {self.when.of}" if self.when else ""
        return (
            f"In any {weeks}{when}, the mean week holds {hour_bounds(self.min, self.max)} of work."
        )

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        work = working_time(self, schedule.instance)
        for limit in work.limit(self.weeks, self.min, self.max):
            missed = list(missed_windows(schedule, limit))
            counts = schedule.totals(self.when.of, self.weeks) if self.when and missed else []
            for week, total in missed:
                if self.when and counts[week] < self.when.min:
                    continue
                excess = limit.excess(total)
                mean, bound = started(total, self.weeks), f"{hour_bounds(None, self.max)} allowed"
                if limit.least:
                    mean, bound = total // self.weeks, f"{hour_bounds(self.min, None)} needed"
                side = "little" if limit.least else "much"
                if self.when:
                    bound += f" with {plural(counts[week], 'day')} of {self.when.of}"
                yield Fault(
                    work.cells(schedule, week, self.weeks) or schedule.window(week, self.weeks),
                    f"{schedule.which_weeks(week, self.weeks)}: the mean week is {duration(mean)}, "
                    f"{bound} ({duration(excess)} too {side} in all)",
                    size=started(excess, HOUR * self.weeks),
                )

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        work = working_time(self, instance)
        return [
            SumWhen(limit=limit, when=self.when.of, reaches=self.when.min) if self.when else limit
            for limit in work.limit(self.weeks, self.min, self.max, self.size_step(HOUR))
        ]
