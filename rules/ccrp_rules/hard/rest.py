"""The daily rest between two duties."""

from collections.abc import Iterator
from dataclasses import dataclass

from ccrp_rules.gaps import short_gaps
from ccrp_tui.model.parameters import duration_up_to
from ccrp_tui.model.times import WEEK, clock, duration, runs_through
from ccrp_tui.plugin import TIME, Fault, Gap, Group, Instance, Primitive, Rule, Schedule, parameter


@dataclass(frozen=True, kw_only=True)
class Rest(Rule):
    name = "rest"
    shorthand = "min"

    min: int = parameter(duration_up_to(WEEK))
    after_night: int = parameter(duration_up_to(WEEK), 0)
    night_at: int = parameter(TIME)

    def sentence(self) -> str:
        usual = f"Between two duties there is {duration(self.min)} of rest"
        if self.after_night <= self.min:
            return f"{usual}."
        return (
            f"{usual}; {duration(self.after_night)} after a duty that runs through "
            f"{clock(self.night_at)} or ends at it."
        )

    def least(self, start: int, end: int) -> int:
        night = runs_through(start, end, self.night_at)
        return max(self.min, self.after_night) if night else self.min

    def gap(self) -> Gap:
        return Gap(least=self.least)

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        for short in short_gaps(schedule, self.gap()):
            yield Fault(short.gap.positions, f"{short.message} needed")

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        return [self.gap()]
