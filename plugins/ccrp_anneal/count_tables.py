"""The tables for the primitives that count over windows of weeks."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ccrp_anneal.kernel import layout
from ccrp_anneal.kernel.layout import FAR, GUARD_SHIFT
from ccrp_anneal.prices import GRAVE, price_row
from ccrp_tui.encoding.arrays import Ints, ints
from ccrp_tui.plugin import Cell, FreeDays, FreeWeekend, Primitive, Sum, SumWhen

Tallied = FreeWeekend | FreeDays
"""Those whose count comes from a clock, not from the cells alone."""
_Value = Callable[[Cell], int]
_Counter = tuple[_Value | Tallied, int]
"""What is counted, and the weeks of its window."""


@dataclass(frozen=True)
class _Guarded:
    """Two values in one counter, so that a window's cost still follows from its one total."""

    value: _Value
    guard: _Value

    def __call__(self, cell: Cell) -> int:
        return self.value(cell) + (self.guard(cell) << GUARD_SHIFT)


def count_tables(
    by_group: Sequence[Sequence[Primitive]],
    tallied: Sequence[Tallied],
    cells: Sequence[Cell],
    tokens: Ints,
) -> dict[str, object]:
    """Also fills in each token's entries."""
    sums = [p for own in by_group for p in own if isinstance(p, Sum | SumWhen)]
    counters = list(dict.fromkeys([*map(_counter, tallied), *map(_counter, sums)]))
    values = {
        what: ints([what(cell) for cell in cells])
        for what in dict.fromkeys(what for what, _ in counters)
        if not isinstance(what, Tallied)
    }
    fed: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
    for index, (what, weeks) in enumerate(counters):
        if not isinstance(what, Tallied):
            column = {0: layout.WHOLE, 1: layout.SHORT}.get(weeks, layout.LONG)
            for token in np.flatnonzero(values[what]).tolist():
                fed[token, column].append((index, values[what][token]))
    entries: list[tuple[int, int]] = []
    for token in range(len(tokens)):
        for column in range(layout.SHORT, layout.END + 1):
            tokens[token, column] = len(entries)
            entries += fed.get((token, column), [])
    return {
        "entries": ints(entries).reshape(-1, 2),
        "windows": [weeks for _, weeks in counters],
        "limits": _limits(by_group, counters, values),
    }


def _limits(
    by_group: Sequence[Sequence[Primitive]],
    counters: Sequence[_Counter],
    values: Mapping[_Value, Ints],
) -> Ints:
    numbers = {counter: index for index, counter in enumerate(counters)}
    rows: dict[tuple[int, int], list[list[int]]] = defaultdict(list)
    for group, own in enumerate(by_group):
        for p in own:
            if isinstance(p, Sum | SumWhen | Tallied):
                rows[group, numbers[_counter(p)]].append(_limit(p, values))
    depth = 1 + max(map(len, rows.values()), default=0)
    limits = np.tile([-FAR, FAR, -FAR, 1, 0, 0], (len(by_group), len(counters), depth, 1))
    for (group, counter), own_rows in rows.items():
        limits[group, counter, 1 : 1 + len(own_rows)] = own_rows
        least, most, guard = limits[group, counter, 1:, : layout.GUARD + 1].T
        free = least.max(), most.min()
        if guard[0] > -FAR:
            free = -FAR, ((2 * guard[: len(own_rows)].min() - 1) << (GUARD_SHIFT - 1)) - 1
        limits[group, counter, 0, : layout.GUARD] = free
    return limits


def _counter(p: Sum | SumWhen | Tallied) -> _Counter:
    if isinstance(p, SumWhen):
        return _Guarded(p.limit.value, p.when), p.limit.weeks or 0
    return p.value if isinstance(p, Sum) else p, p.weeks or 0


def _limit(p: Sum | SumWhen | Tallied, values: Mapping[_Value, Ints]) -> list[int]:
    """A row of the limits table."""
    if isinstance(p, FreeWeekend):
        return [1, FAR, -FAR, *price_row(p.points, 0, 1, GRAVE)]
    if isinstance(p, FreeDays):
        return [p.least, FAR, -FAR, *price_row(p.points, p.step, 1, 1)]
    limit, guard = (p.limit, p.reaches) if isinstance(p, SumWhen) else (p, -FAR)
    what = _counter(p)[0]
    assert not isinstance(what, Tallied)
    amounts = values[what].astype(np.int32) if isinstance(p, SumWhen) else values[what]
    largest = max(1, int(np.abs(amounts).max()))
    return [
        -FAR if limit.least is None else limit.least,
        FAR if limit.most is None else limit.most,
        guard,
        *price_row(p.points, limit.step, max(1, largest // GRAVE), max(1, GRAVE // largest)),
    ]
