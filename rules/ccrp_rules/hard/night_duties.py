"""The most duties that touch the night, in a short and in a long stretch of weeks."""

from collections.abc import Iterator
from dataclasses import dataclass

from ccrp_rules.windows import counted
from ccrp_tui.plugin import (
    COUNT,
    DAY,
    TIME,
    WEEKS,
    Cell,
    Fault,
    Group,
    Instance,
    Primitive,
    Rule,
    Schedule,
    Sum,
    clock,
    parameter,
    plural,
)


@dataclass(frozen=True, kw_only=True)
class NightDuties(Rule):
    """Duties that touch the night number at most `max` in `weeks`, and `long_max` in more."""

    name = "night-duties"
    shorthand = "max"

    max: int = parameter(COUNT, label="Nights, at most")
    weeks: int = parameter(WEEKS, label="In any so many weeks")
    long_max: int | None = parameter(COUNT, None, label="Second limit, at most")
    long_weeks: int = parameter(WEEKS, label="Second limit, in weeks")
    from_: int = parameter(TIME, label="Night begins at")
    until: int = parameter(TIME, label="Night ends at")

    def __post_init__(self) -> None:
        if self.from_ == self.until:
            raise ValueError("from and until are the same time; give the night a length")

    def sentence(self) -> str:
        limits = ", and ".join(f"{most} in any {plural(n, 'week')}" for n, most in self._limits())
        return f"Night duties, which overlap {self._night()}, are limited to {limits}."

    def is_night(self, cell: Cell) -> bool:
        """Whether a cell's duty has a minute between `from` and `until`."""
        if cell.duty is None:
            return False
        since_dusk = (cell.duty.start - self.from_) % DAY
        length = (self.until - self.from_) % DAY
        return since_dusk < length or since_dusk + cell.duty.end - cell.duty.start > DAY

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        for weeks, most in self._limits():
            for week, total in enumerate(schedule.totals(self.is_night, weeks)):
                if total > most:
                    yield Fault(
                        counted(schedule, self.is_night, week, weeks),
                        f"{schedule.which_weeks(week, weeks)}: "
                        f"{plural(total, 'night duty', 'night duties')} (in {self._night()}), "
                        f"at most {most} allowed",
                        size=total - most,
                    )

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        return [
            Sum(value=self.is_night, weeks=weeks, most=most, step=self.size_step(), label="nights")
            for weeks, most in self._limits()
        ]

    def _limits(self) -> list[tuple[int, int]]:
        long = [] if self.long_max is None else [(self.long_weeks, self.long_max)]
        return [(self.weeks, self.max), *long]

    def _night(self) -> str:
        return f"{clock(self.from_)}-{clock(self.until)}"
