"""What a crew feels of a roster, whatever the rule set. Lower is better.

A measure is defined by the primitives that count it, so solvers aim at exactly what is shown.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from operator import ne, sub
from typing import Literal

from ccrp_tui.model.allocation import Allocation
from ccrp_tui.model.among import OneOf
from ccrp_tui.model.cells import Cell
from ccrp_tui.model.primitives import Pair, Run, Sum
from ccrp_tui.model.symbols import OFF, WORK
from ccrp_tui.model.times import DAY, HOUR, SATURDAY, duration

Measures = Mapping[str, int]
"""One group's, by name."""
Shift = Literal["better", "worse", ""]
Counted = Run | Pair | Sum

FULL_REST, FULL_WEEK, FULL_RUN = 16 * HOUR, 40 * HOUR, 5
_WORK, _OFF = OneOf(WORK), OneOf(OFF)


@dataclass(frozen=True)
class Measure:
    """One thing that crews feel, and how it is counted."""

    name: str
    meaning: str
    primitives: Callable[[int], Sequence[Counted]]
    """Those that count it, in a grid with this mean week."""
    in_minutes: bool = False

    @property
    def title(self) -> str:
        """Its name as words."""
        return self.name.replace("-", " ")

    def shift(self, before: Measures, after: Measures) -> Shift:
        """Which way it has moved, or "" if it has not."""
        step = after[self.name] - before[self.name]
        return "better" if step < 0 else "worse" if step else ""

    def show(self, amount: int) -> str:
        """An amount of it as text."""
        return duration(amount) if self.in_minutes and amount else str(amount)


def working_time(cell: Cell) -> int:
    """A cell's minutes of work, by no rule set: reserve counts its usual times."""
    if cell.duty:
        return cell.duty.work
    if cell.code and cell.code.work is not None:
        return cell.code.work
    return cell.times[1] - cell.times[0] if cell.times else 0


def mean_week(cells: Sequence[Cell]) -> int:
    """A grid's mean minutes of work in a week, rounded down."""
    return 7 * sum(map(working_time, cells)) // len(cells)


def _type(cell: Cell) -> str | None:
    return cell.duty.type if cell.duty else None


def _start(cell: Cell) -> int | None:
    return cell.duty.start if cell.duty else None


def _rested(cell: Cell) -> int | None:
    """When a full rest after it is over, from the next midnight."""
    return cell.duty.end + FULL_REST - DAY if cell.duty else None


def _distance(first: int, second: int) -> int:
    return abs(first - second)


def _always(*primitives: Counted) -> Callable[[int], Sequence[Counted]]:
    return lambda mean: primitives


MEASURES = (
    Measure(
        "worked-weekends",
        "weekends with work on the Saturday or the Sunday",
        _always(Run(steps=(OneOf(WORK, SATURDAY),)), Run(steps=(OneOf(OFF, SATURDAY), _WORK))),
    ),
    Measure(
        "lone-days-off",
        "days without work between two days of work",
        _always(Run(steps=(_WORK, _OFF, _WORK))),
    ),
    Measure(
        "lone-duties",
        "days of work between two days without",
        _always(Run(steps=(_OFF, _WORK, _OFF))),
    ),
    Measure(
        "sixth-days",
        "days of work after the fifth in a row",
        _always(Run(steps=(_WORK,) * (FULL_RUN + 1))),
    ),
    Measure(
        "type-changes",
        "duties on adjacent days that differ in type",
        _always(Pair(first=_type, second=_type, excess=ne)),
    ),
    Measure(
        "short-rests",
        "time short of 16h between duties on adjacent days",
        _always(Pair(first=_rested, second=_start, excess=sub)),
        in_minutes=True,
    ),
    Measure(
        "start-jumps",
        "time by which the start moves from one day to the next",
        _always(Pair(first=_start, second=_start, excess=_distance)),
        in_minutes=True,
    ),
    Measure(
        "heavy-weeks",
        "work above 40h in a week",
        _always(Sum(value=working_time, weeks=1, most=FULL_WEEK)),
        in_minutes=True,
    ),
    Measure(
        "uneven-weeks",
        "time between each week's work and the mean week's",
        lambda mean: [Sum(value=working_time, weeks=1, least=mean, most=mean)],
        in_minutes=True,
    ),
)


def excesses(primitive: Counted, cells: Sequence[Cell]) -> Iterator[int]:
    """By how much a measure's primitive fails, at each place of a finished grid."""
    size = len(cells)
    match primitive:
        case Run(steps=steps):
            for position in range(size):
                yield all(test(cells[(position + n) % size]) for n, test in enumerate(steps))
        case Pair():
            for position in range(size):
                yield primitive.between(
                    primitive.first(cells[position - 1]), primitive.second(cells[position])
                )
        case Sum():
            for position in range(0, size, 7):
                yield primitive.excess(sum(map(primitive.value, cells[position : position + 7])))


def measures_of(cells: Sequence[Cell]) -> Measures | None:
    """The measures of a grid, or None if it is not finished."""
    if any(cell.is_open for cell in cells):
        return None
    mean = mean_week(cells)
    return {
        measure.name: sum(sum(excesses(p, cells)) for p in measure.primitives(mean))
        for measure in MEASURES
    }


def measures_by_group(allocation: Allocation, names: Iterable[str]) -> dict[str, Measures]:
    """The measures of each named group that is finished."""
    by_group = {name: measures_of(allocation.cells[name]) for name in names}
    return {name: measures for name, measures in by_group.items() if measures}


def shifts(before: Measures, after: Measures) -> tuple[list[Measure], list[Measure]]:
    """The measures that have got better, and those that have got worse."""
    return (
        [measure for measure in MEASURES if measure.shift(before, after) == "better"],
        [measure for measure in MEASURES if measure.shift(before, after) == "worse"],
    )


def shift_words(before: Measures, after: Measures) -> str:
    """Say what has changed, such as "Worse: nothing. Better: lone days off 5 to 2." """

    def moves(measures: Sequence[Measure]) -> str:
        steps = (f"{m.title} {m.show(before[m.name])} to {m.show(after[m.name])}" for m in measures)
        return ", ".join(steps) or "nothing"

    better, worse = shifts(before, after)
    if not (better or worse):
        return "No measure has changed."
    return f"Worse: {moves(worse)}. Better: {moves(better)}."


def summed(by_group: Iterable[Measures]) -> Measures:
    """Each measure's total over several groups."""
    groups = list(by_group)
    return {measure.name: sum(group[measure.name] for group in groups) for measure in MEASURES}
