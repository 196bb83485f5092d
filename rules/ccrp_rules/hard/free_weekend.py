"""A weekend without work comes round often enough."""

from collections.abc import Iterator
from dataclasses import dataclass

from ccrp_rules.windows import saturdays, weekend_cells
from ccrp_tui.plugin import (
    DAY,
    WEEKS,
    Fault,
    FreeWeekend,
    Group,
    Instance,
    Primitive,
    Rule,
    Schedule,
    parameter,
)


@dataclass(frozen=True, kw_only=True)
class WeekendOff(Rule):
    """Each window of `weeks` has a Saturday and its Sunday without work, however short the rest."""

    name = "free-weekend"
    shorthand = "weeks"
    examples = ({"weeks": 3},)

    weeks: int = parameter(WEEKS, label="One weekend in")

    def sentence(self) -> str:
        often = "Every weekend" if self.weeks == 1 else f"One weekend in any {self.weeks}"
        return f"{often} is free: no work starts on its Saturday or Sunday."

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        free = [
            int(not (schedule[saturday].is_work or schedule[saturday + 1].is_work))
            for saturday in saturdays(schedule, 0, schedule.weeks)
        ]
        for week, count in enumerate(schedule.window_totals(free, self.weeks)):
            if not count:
                yield Fault(
                    weekend_cells(schedule, week, self.weeks),
                    f"{schedule.which_weeks(week, self.weeks)}: no weekend is free; "
                    "free a Saturday and its Sunday",
                )

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        weekend = FreeWeekend(
            weeks=self.weeks,
            length=0,
            starts_by=DAY - 1,
            ends_from=0,
            reserve_from=0,
            reserve_until=DAY - 1,
        )
        return [weekend]
