"""Enough calendar days, such as Sundays, are wholly free."""

from collections.abc import Iterator
from dataclasses import dataclass

from ccrp_tui.plugin import (
    COUNT,
    WEEKDAY_LIST,
    WEEKDAY_NAMES,
    WEEKS,
    Fault,
    FreeDays,
    Group,
    Instance,
    Primitive,
    Rule,
    Schedule,
    parameter,
    plural,
)


@dataclass(frozen=True, kw_only=True)
class FreeCalendarDays(Rule):
    """In each window of `weeks`, no work touches `min` of the calendar days on `days`."""

    name = "free-days"
    examples = ({"days": "Sun", "min": 13, "weeks": 52},)

    days: tuple[int, ...] = parameter(WEEKDAY_LIST, tuple(range(7)), label="On these weekdays")
    min: int = parameter(COUNT, label="Free days, at least")
    weeks: int = parameter(WEEKS, 1, label="In any so many weeks")

    def __post_init__(self) -> None:
        if self.min > (most := len(self.days) * self.weeks):
            raise ValueError(f"min is above the {most} such days that there are; add to weeks")

    def sentence(self) -> str:
        return (
            f"In any {plural(self.weeks, 'week')}, there is no work from 00:00 to 24:00 on at "
            f"least {self._days(self.min)}."
        )

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        worked = [
            cell.day in self.days and (cell.is_work or schedule[position - 1].passes_midnight)
            for position, cell in enumerate(schedule)
        ]
        rows = (worked[first : first + 7] for first in range(0, len(worked), 7))
        by_week = [len(self.days) - sum(row) for row in rows]
        for week, free in enumerate(schedule.window_totals(by_week, self.weeks)):
            if free < self.min:
                window = schedule.window(week, self.weeks)
                yield Fault(
                    [position for position in window if worked[position % len(worked)]],
                    f"{schedule.which_weeks(week, self.weeks)}: {self._days(free)} free from 00:00 "
                    f"to 24:00, at least {self.min} needed",
                    size=self.min - free,
                )

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        return [FreeDays(days=self.days, least=self.min, weeks=self.weeks, step=self.size_step())]

    def _days(self, count: int) -> str:
        if len(self.days) == 1:
            return plural(count, WEEKDAY_NAMES[self.days[0]])
        which = f" of {WEEKDAY_LIST.write(self.days)}" if len(self.days) < 7 else ""
        return plural(count, "day") + which
