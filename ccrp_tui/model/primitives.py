"""The few shapes in which a rule describes itself to solvers.

A primitive is hard unless it has `points`. Its functions only ever see finished cells: a duty or a
day code. Prefer functions that compare equal from group to group (module-level functions, methods
of the rule, `OneOf`): solvers then work out their tables once for a whole base.
"""

from collections.abc import Callable
from dataclasses import dataclass

from ccrp_tui.model.cells import SYMBOLS, Cell
from ccrp_tui.model.times import DAY, duration, started

Points = tuple[int, ...]
"""Seven weights, Monday first."""


@dataclass(frozen=True)
class OneOf:
    """A test for cells that hold one of these types or day codes, on one weekday if given."""

    symbols: tuple[str, ...]
    day: int | None = None

    def __call__(self, cell: Cell) -> bool:
        return cell.symbol in self.symbols and self.day in (None, cell.day)

    def __invert__(self) -> "OneOf":
        return OneOf(tuple(symbol for symbol in SYMBOLS if symbol not in self.symbols), self.day)


@dataclass(frozen=True, kw_only=True)
class Primitive:
    points: Points | None = None
    rule: str = ""
    """The name of the rule that it describes; filled in by the rule set."""

    @property
    def is_hard(self) -> bool:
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
    """What is counted, in a word or two, for explanations and row totals."""
    in_minutes: bool = False

    def excess(self, total: int) -> int:
        over = 0 if self.most is None else total - self.most
        return max(0, over, 0 if self.least is None else self.least - total)

    def show(self, amount: int) -> str:
        return duration(amount) if self.in_minutes else str(amount)


@dataclass(frozen=True, kw_only=True)
class Run(Primitive):
    """Consecutive cells never pass these tests in turn.

    A match costs the points of the weekday of its cell number `falls_on`, counted from 0.
    """

    steps: tuple[Callable[[Cell], bool], ...]
    falls_on: int = 0


@dataclass(frozen=True, kw_only=True)
class Gap(Primitive):
    """From a duty's end to the next duty's start there are `least(start, end)` minutes.

    With `across` it binds only gaps that hold that day code, and each further one adds `further`
    minutes (a day at most). With `adjacent` it binds only duties on adjacent days. A short gap
    costs the points of the later duty's weekday: once, or for each started `step`.
    """

    least: Callable[[int, int], int]
    across: str | None = None
    further: int = 0
    adjacent: bool = False
    step: int = 0

    def need(self, start: int, end: int, codes: tuple[str, ...]) -> int | None:
        """The gap needed after this work across these day codes; None if it does not bind."""
        if (self.adjacent and codes) or (self.across and self.across not in codes):
            return None
        extra = self.further * (codes.count(self.across) - 1) if self.across else 0
        return self.least(start, end) + extra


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


@dataclass(frozen=True, kw_only=True)
class FreeWeekend(Primitive):
    """Every window of `weeks` rows has a Saturday and Sunday without work, inside a long rest.

    The rest lasts `length` minutes (six days at most), begins by `starts_by` on Saturday and ends
    from `ends_from` on Monday. A RES day is work from `reserve_from` until `reserve_until` or the
    end of its stand-in, whichever is later. A window without one costs Monday's points.
    """

    weeks: int
    length: int
    starts_by: int
    ends_from: int
    reserve_from: int
    reserve_until: int
    stand_ins: StandIns | None = None


LONGEST_FREE_WEEKEND = 6 * DAY


def units(amount: int, step: int) -> int:
    """How often a primitive's points are charged for being `amount` out of bounds."""
    return started(amount, step) if step else int(amount > 0)
