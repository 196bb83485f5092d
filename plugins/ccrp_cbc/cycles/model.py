"""A group's primitives as a network of weeks, and as rows on what a whole roster holds.

What neither can say is left out, so the model is a relaxation: stretches, where a long window
begins, where a pin stands, and machines that would make the network too large.
"""

import math
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ccrp_cbc.cycles.machine import REFUSED, Machine, distinct_rows
from ccrp_cbc.cycles.network import Network
from ccrp_cbc.cycles.reading import free_limit, has_machine, machines
from ccrp_cbc.cycles.totals import week_totals
from ccrp_tui.encoding.arrays import Floats, Ints
from ccrp_tui.model.primitives import FreeDays, FreeWeekend, vacancy_points
from ccrp_tui.plugin import Primitive, Sum, Task

MOST_ARCS = 400_000
MOST_PAIRS = 10_000_000
_PREVIOUS = object()


class Row(NamedTuple):
    """A roster's `amounts` add up to `level`, or it pays for each unit under or over that."""

    amounts: Floats
    level: float
    under: float = math.inf
    over: float = math.inf


class Model:
    """Arcs of one *kind* have the same cell and marks. Costs are in `unit` points."""

    def __init__(self, task: Task, primitives: Sequence[Primitive]) -> None:
        self._task, self._primitives, self.weeks = task, primitives, task.group.weeks
        self._columns = [task.possible(task.group, task.instance.weekday(at)) for at in range(7)]
        self.cells = [cell for own in self._columns for cell in own]
        self.unit = math.gcd(*(points for p in primitives for points in p.points or ())) or 1
        self._unfold(self._machine())
        self.rows = [Row(1.0 * (self.column == 0), self.weeks), *self._cover(), *self._limits()]
        self.matrix = np.column_stack([row.amounts for row in self.rows])
        """By kind and row."""
        self.long_windows = [
            (p, np.array([p.value(cell) for cell in self.cells], np.int64))
            for p in primitives
            if isinstance(p, Sum) and (p.weeks or 0) > 1 and not has_machine(p, self._columns)
        ]
        """The sums of which only a row is left, with their values by cell."""

    def _machine(self) -> Machine:
        """It marks each step with the cell before it too, if there is room, for branching."""
        numbers = {cell: number for number, cell in enumerate(self.cells)}
        recalling = Machine.explored(
            self._columns, 0, lambda state, cell: (numbers[cell], (state,)), [_PREVIOUS]
        )
        machine = Machine.explored(self._columns, 0, lambda state, cell: (0, ()), [])
        for other in (*machines(self._primitives, self._columns), recalling):
            if machine.pairs_with(other) <= MOST_PAIRS:
                product = machine.times(other)
                machine = product if product.size <= MOST_ARCS else machine
        return machine

    def _unfold(self, machine: Machine) -> None:
        sizes = [len(machine.heads[at % 7]) for at in range(8)]
        nodes, firsts = np.cumsum([0, *sizes]), np.cumsum([0, *map(len, self._columns)])
        parts = []
        for at, (heads, steps) in enumerate(zip(machine.heads, machine.kinds, strict=True)):
            tail, cell = np.nonzero(heads != REFUSED)
            head, step = heads[tail, cell], steps[tail, cell]
            parts.append((nodes[at] + tail, nodes[at + 1] + head, firsts[at] + cell, step))
        arcs = np.concatenate(parts, axis=1)
        tails, heads, cells, steps = arcs[:, np.argsort(arcs[1], kind="stable")]
        marks = dict(machine.marks)
        self.previous: Ints = marks.pop(_PREVIOUS)[steps] if _PREVIOUS in marks else 0 * steps
        """By arc: the cell before it."""
        table = np.column_stack([cells, *(own[steps] for own in marks.values())])
        examples, kinds = distinct_rows(table)
        self.cell: Ints = cells[examples]
        self.column = np.searchsorted(firsts, self.cell, "right") - 1
        self.marks: dict[Hashable, Ints] = dict(zip(marks, table[examples, 1:].T, strict=True))
        by_rule = (own for name, own in self.marks.items() if isinstance(name, str))
        self.points: Floats = sum(by_rule, np.zeros(len(examples))) / self.unit
        totals = week_totals(self._primitives, self._columns, self.unit)
        totals = totals._replace(values=totals.values[self.cell])
        self.network = Network(sizes, tails, heads, kinds, totals)

    def _by_kind(self, by_cell: Sequence[float]) -> Floats:
        return np.array(by_cell, float)[self.cell]

    def _cover(self) -> Iterator[Row]:
        least, optional = Counter(self._task.duties), Counter(self._task.optional)
        points = vacancy_points(self._primitives)
        for duty, most in (least + optional).items():
            amounts = self._by_kind([cell.duty == duty for cell in self.cells])
            yield Row(amounts, most, points[duty.day] / self.unit if optional[duty] else math.inf)
            if optional[duty] and least[duty]:
                yield Row(amounts, least[duty], over=0)

    def _limits(self) -> Iterator[Row]:
        for primitive in self._primitives:
            if isinstance(primitive, Sum) and primitive.weeks != 1:
                limit, amounts = primitive, self._by_kind(list(map(primitive.value, self.cells)))
            elif isinstance(primitive, FreeWeekend | FreeDays) and primitive in self.marks:
                limit, amounts = free_limit(primitive), self.marks[primitive].astype(float)
            else:
                continue
            # A machine charges its own points.
            if limit.is_hard or not has_machine(limit, self._columns):
                yield from self._bounds(limit, amounts)

    def _bounds(self, limit: Sum, amounts: Floats) -> Iterator[Row]:
        """A window's sum is not known, but the sum over all windows is."""
        copies, windows = (limit.weeks, self.weeks) if limit.weeks else (1, 1)
        scale = max(1.0, np.abs(amounts).max(initial=0))
        for bound, is_least in ((limit.least, True), (limit.most, False)):
            if bound is None:
                continue
            level, price = bound * windows / copies, math.inf
            if limit.points:
                furthest = 7 * (limit.weeks or self.weeks) * scale + abs(bound)
                price = limit.points[0] / self.unit * copies * scale / (limit.step or furthest)
            else:
                level = math.ceil(level) if is_least else math.floor(level)
            yield Row(amounts / scale, level / scale, *((price, 0) if is_least else (0, price)))
