"""The few shapes in which a rule describes itself to solvers.

A primitive is hard unless it has `points`. Its functions only ever see finished cells: a duty or a
day code. Prefer functions that compare equal from group to group (module-level functions, methods
of the rule, `Among`): solvers then work out their tables once for a whole base.
"""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any

from ccrp_tui.model.among import Test
from ccrp_tui.model.cells import Cell
from ccrp_tui.model.times import duration, started

Points = tuple[int, ...]
"""Seven weights, Monday first."""


@dataclass(frozen=True, kw_only=True)
class Primitive:
    """A constraint on one group's grid: hard, or soft if it has `points`."""

    points: Points | None = None
    rule: str = ""
    source: str | None = None
    """The name and the source of the rule that it describes; filled in by the rule set."""

    @property
    def is_hard(self) -> bool:
        """Whether breaking it makes a roster illegal."""
        return self.points is None


@dataclass(frozen=True, kw_only=True)
class Sum(Primitive):
    """`value` summed over every window of `weeks` rows lies from `least` to `most`.

    With no `weeks` there is one window, the whole grid. A window out of bounds costs Monday's
    points: once, or for each started `step` if there is one.
    """

    value: Callable[[Cell], int]
    weeks: int | None = None
    most: int | None = None
    least: int | None = None
    step: int = 0
    label: str = ""
    """What is counted, in words that follow a number: "days of work on Saturday"."""
    short_label: str = ""
    """The same in a word or two, if `label` is too long to head a column of totals."""
    in_minutes: bool = False

    @property
    def heading(self) -> str:
        """What stands above its totals."""
        return self.short_label or self.label

    def excess(self, total: int) -> int:
        """How far a window's total lies outside the bounds; 0 within them."""
        over = 0 if self.most is None else total - self.most
        return max(0, over, 0 if self.least is None else self.least - total)

    def show(self, amount: int) -> str:
        """An amount of what it counts, as text."""
        return duration(amount) if self.in_minutes else str(amount)


@dataclass(frozen=True, kw_only=True)
class SumWhen(Primitive):
    """`limit` holds in those of its windows in which `when` adds up to `reaches` or more."""

    limit: Sum
    when: Callable[[Cell], int]
    reaches: int


@dataclass(frozen=True, kw_only=True)
class Run(Primitive):
    """Consecutive cells never pass these tests in turn.

    A match costs the points of the weekday of its cell number `falls_on`, counted from 0.
    """

    steps: tuple[Test, ...]
    falls_on: int = 0


@dataclass(frozen=True, kw_only=True)
class Pair(Primitive):
    """Of any two neighbouring days, `excess(first(today), second(tomorrow))` is 0 or less.

    `first` and `second` give what matters of a cell, or None for one that is no concern. An excess
    costs the points of the second day's weekday: once, or for each started `step`.
    """

    first: Callable[[Cell], Hashable]
    second: Callable[[Cell], Hashable]
    excess: Callable[[Any, Any], int]
    step: int = 0

    def between(self, first: Hashable, second: Hashable) -> int:
        """The excess of two cells, from what `first` and `second` gave for them."""
        return 0 if first is None or second is None else max(0, self.excess(first, second))


@dataclass(frozen=True, kw_only=True)
class Gap(Primitive):
    """From a duty's end to the next duty's start there are `least(start, end)` minutes.

    With `across` it binds only gaps that hold that day code, and each further one adds `further`
    minutes (a day at most). With `adjacent` it binds only duties on adjacent days. A short gap
    costs the points of the later duty's weekday: once, or for each started `step`.

    With `after` it binds only after duties that pass that test. `away` takes the place of `least`
    between two linked duties.
    """

    least: Callable[[int, int], int]
    across: str | None = None
    further: int = 0
    adjacent: bool = False
    step: int = 0
    after: Test | None = None
    away: int | None = None

    def least_after(self, cell: Cell, *, is_parted: bool = False) -> int | None:
        """The rest that it asks after a cell, or None if it does not bind there.

        The cell `is_parted` if its linked duty does not follow it.
        """
        if cell.duty is None or (self.after and not self.after(cell)):
            return None
        if self.away is not None and cell.duty.then and not is_parted:
            return self.away
        return self.least(cell.duty.start, cell.duty.end)

    def need_after(
        self, cell: Cell, codes: tuple[str, ...] = (), *, is_parted: bool = False
    ) -> int | None:
        """The gap needed after a cell and across these day codes; None if it does not bind."""
        least = self.least_after(cell, is_parted=is_parted)
        return None if least is None else self.need(least, codes)

    def need(self, least: int, codes: tuple[str, ...]) -> int | None:
        """The gap needed across these day codes; None if it does not bind."""
        if (self.adjacent and codes) or (self.across and self.across not in codes):
            return None
        extra = self.further * (codes.count(self.across) - 1) if self.across else 0
        return least + extra


@dataclass(frozen=True, kw_only=True)
class StandIns(Primitive):
    """Between two duties, each day with one of `codes` can hold a duty of `length` minutes.

    It starts on its own day, from `earliest`, as early as `gaps` allow, and the duty that follows
    keeps `gaps` too. A failure costs Monday's points, once between two duties.
    """

    codes: tuple[str, ...]
    earliest: int
    length: int
    gaps: tuple[Gap, ...]

    def guards(self, cell: Cell) -> bool:
        """Whether the cell holds one of `codes`, or a day code that is like one of them."""
        return cell.symbol in self.codes or (cell.is_code and cell.text in self.codes)


@dataclass(frozen=True, kw_only=True)
class FreeWeekend(Primitive):
    """Every window of `weeks` rows has a Saturday and Sunday without work, inside a long rest.

    The rest lasts `length` minutes (six days at most), begins by `starts_by` on Saturday and ends
    from `ends_from` on Monday. A day of reserve is work from `reserve_from` until `reserve_until`
    or the end of its stand-in, whichever is later. A window without one costs Monday's points.
    """

    weeks: int
    length: int
    starts_by: int
    ends_from: int
    reserve_from: int
    reserve_until: int
    stand_ins: StandIns | None = None

    def fewest(self, weeks: int) -> int:
        """The free weekends that a roster of so many weeks needs."""
        return started(weeks, self.weeks)


@dataclass(frozen=True, kw_only=True)
class FreeDays(Primitive):
    """In every window of `weeks` rows, no work touches `least` of the calendar days on `days`.

    A window with fewer costs Monday's points: once, or for each started `step`.
    """

    days: tuple[int, ...]
    least: int
    weeks: int
    step: int = 0


@dataclass(frozen=True, kw_only=True)
class Vacancy(Primitive):
    """Each copy of an optional duty that stands in no cell costs the points of its weekday."""


def vacancy_points(primitives: Iterable[Primitive]) -> Points:
    """By weekday, what a copy that is left open costs."""
    priced = [p.points for p in primitives if isinstance(p, Vacancy) and p.points]
    return tuple(sum(points[day] for points in priced) for day in range(7))


def weekend_name(primitives: Iterable[Primitive]) -> str:
    """Name the weekends that are marked in a grid after their rule: "Red Weekend"."""
    rules = (primitive.rule for primitive in primitives if isinstance(primitive, FreeWeekend))
    return next(rules, "free-weekend").replace("-", " ").title()


def fewest_free_weekends(primitives: Iterable[Primitive], weeks: int) -> tuple[int, str]:
    """How many weekends the hard primitives keep free in a group, and which rule asks that."""
    hard = (p for p in primitives if isinstance(p, FreeWeekend) and p.is_hard)
    return max(((p.fewest(weeks), p.rule) for p in hard), default=(0, ""))


def units(amount: int, step: int) -> int:
    """How often a primitive's points are charged for being `amount` out of bounds."""
    return started(amount, step) if step else int(amount > 0)
