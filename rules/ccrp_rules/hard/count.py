"""How many cells of some kinds a stretch of weeks holds."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ccrp_rules.bounds import bounds, require_order
from ccrp_rules.windows import counted
from ccrp_tui.plugin import (
    AMONG,
    COUNT,
    WEEKDAY_LIST,
    WEEKDAY_NAMES,
    WEEKS,
    Among,
    Cell,
    Fault,
    Group,
    Instance,
    Primitive,
    Rule,
    Schedule,
    Sum,
    parameter,
    plural,
)


@dataclass(frozen=True, kw_only=True)
class Count(Rule):
    """Each window of `weeks` has from `min` to `max` cells among `of`, on `days`."""

    name = "count"
    examples = ({"of": ["off"], "min": 2}, {"of": ["work"], "days": "Sun", "max": 2, "weeks": 4})

    of: Among = parameter(AMONG, label="Days of")
    min: int | None = parameter(COUNT, None, label="At least")
    max: int | None = parameter(COUNT, None, unless="min", label="At most")
    days: tuple[int, ...] | None = parameter(WEEKDAY_LIST, None, label="On these weekdays")
    weeks: int = parameter(WEEKS, 1, label="In any so many weeks")

    def __post_init__(self) -> None:
        require_order(self.min, self.max)

    def sentence(self) -> str:
        window = "Each week has" if self.weeks == 1 else f"Any {self.weeks} weeks have"
        least, most = (None if n is None else str(n) for n in (self.min, self.max))
        days = self._label()
        if (self.min if self.max is None else self.max) == 1:
            days = days.replace("days", "day", 1)
        return f"{window} {bounds(least, most)} {days}."

    def counts(self, cell: Cell) -> bool:
        """Whether a cell is counted."""
        return self._is_on_its_days(cell) and self.of(cell)

    def may_count(self, cell: Cell) -> bool:
        """Whether a cell is counted, or still might be once it is filled."""
        return self._is_on_its_days(cell) and self.of.may(cell)

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        totals = schedule.totals(self.counts, self.weeks)
        possible = schedule.totals(self.may_count, self.weeks) if self.min else totals
        for week, total in enumerate(totals):
            if self.max is not None and total > self.max:
                cells = counted(schedule, self.counts, week, self.weeks)
                size, limit = total - self.max, f"at most {self.max} allowed"
            elif self.min and possible[week] < self.min:
                cells = counted(schedule, self._is_on_its_days, week, self.weeks)
                size, limit = self.min - possible[week], f"at least {self.min} needed"
            else:
                continue
            where = schedule.which_weeks(week, self.weeks)
            yield Fault(
                cells, f"{where}: {plural(total, 'day')} of {self._what()}, {limit}", size=size
            )

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        window = Sum(
            value=self.counts,
            weeks=self.weeks,
            step=self.size_step(),
            label=self._label(),
            short_label=f"{self.of} {WEEKDAY_LIST.write(self.days) if self.days else 'days'}",
        )
        sums: list[Primitive] = [] if self.max is None else [replace(window, most=self.max)]
        return sums + ([replace(window, least=self.min)] if self.min else [])

    def _is_on_its_days(self, cell: Cell) -> bool:
        return self.days is None or cell.day in self.days

    def _label(self) -> str:
        if not self.days:
            return self.of.days
        if len(self.days) <= 2:
            return f"{self.of.days} on {' or '.join(WEEKDAY_NAMES[day] for day in self.days)}"
        return f"{self.of.days} on {WEEKDAY_LIST.write(self.days)}"

    def _what(self) -> str:
        return f"{self.of} on {WEEKDAY_LIST.write(self.days)}" if self.days else str(self.of)
