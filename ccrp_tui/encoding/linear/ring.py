"""One group's cells as variables of a linear model."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ccrp_tui.encoding.linear.program import ONE, Expr, Linear, total, weighted
from ccrp_tui.model.cells import Cell
from ccrp_tui.model.instance import Group


class RowTotal(NamedTuple):
    expr: Expr
    low: float
    high: float


class Ring:
    """`choices[position][cell]` is 1 if the cell stands there. Positions wrap round."""

    def __init__(
        self, model: Linear, group: Group, options: Sequence[Sequence[Cell]], depth: int
    ) -> None:
        self.model, self.group, self.depth = model, group, depth
        self.choices = [
            {cell: ONE if len(own) == 1 else model.variable() for cell in own} for own in options
        ]
        for choices in self.choices:
            model.require(total(choices.values()), 1, 1)
        self._holds: dict[tuple[int, Callable[[Cell], bool]], Expr] = {}
        self._totals: dict[tuple[Callable[[Cell], float], bool], list[RowTotal]] = {}

    def __len__(self) -> int:
        return len(self.choices)

    def __getitem__(self, position: int) -> dict[Cell, Expr]:
        return self.choices[position % len(self.choices)]

    def holds(self, position: int, test: Callable[[Cell], bool]) -> Expr:
        """1 if the cell passes the test, written with as few variables as may be."""
        key = (position % len(self), test)
        if key not in self._holds:
            passing = [x for cell, x in self[position].items() if test(cell)]
            failing = [x for cell, x in self[position].items() if not test(cell)]
            opposite = weighted([(1, ONE), (-1, total(failing))])
            self._holds[key] = total(passing) if len(passing) <= len(failing) else opposite
        return self._holds[key]

    def row_totals(self, value: Callable[[Cell], float], *, as_variables: bool) -> list[RowTotal]:
        """Each week's sum. A variable for each keeps the rows of long windows short."""
        if (value, as_variables) not in self._totals:
            totals = [self._row_total(week, value) for week in range(self.group.weeks)]
            self._totals[value, as_variables] = [
                self._named(row) if as_variables and row.expr.terms else row for row in totals
            ]
        return self._totals[value, as_variables]

    def _row_total(self, week: int, value: Callable[[Cell], float]) -> RowTotal:
        days = [[(value(c), x) for c, x in self[7 * week + day].items()] for day in range(7)]
        return RowTotal(
            weighted(pair for day in days for pair in day),
            sum(min((amount for amount, _ in day), default=0) for day in days),
            sum(max((amount for amount, _ in day), default=0) for day in days),
        )

    def _named(self, row: RowTotal) -> RowTotal:
        above_low = self.model.variable(row.high - row.low, integer=False)
        self.model.require(weighted([(1, row.expr), (-1, above_low)]), row.low, row.low)
        return row._replace(expr=Expr(above_low.terms, row.low))
