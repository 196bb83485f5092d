"""Coordinate descent on the augmented Lagrangian of a master problem."""

from typing import NamedTuple

from ccrp_tui.compiling import Floats2D, Ints2D, borrowed
from ccrp_tui.encoding.arrays import Floats, Ints


class SparseColumns(NamedTuple):
    """Some columns of a linear program, and their values."""

    costs: Floats
    lengths: Ints
    """How many entries each has in `rows` and `coefficients`. The others are 0."""
    rows: Ints2D
    coefficients: Floats2D
    values: Floats
    reduced_costs: Floats
    """As of each one's last step."""


class PenalisedRows(NamedTuple):
    """The rows of a linear program, in an augmented Lagrangian."""

    weights: Floats
    """Those of their squared residuals."""
    lowest_duals: Floats
    highest_duals: Floats
    pulls: Floats
    """The multiplier plus the weighted residual. Within the limits, that is the dual."""


def descend(columns: SparseColumns, rows: PenalisedRows, order: Ints, passes: int) -> None:
    """Go through some columns so many times, and give each the best value beside the others'."""
    columns, rows = borrowed(columns), borrowed(rows)
    for _ in range(passes):
        for column in order:
            reduced_cost, curvature = columns.costs[column], 0.0
            for entry in range(columns.lengths[column]):
                row, coefficient = columns.rows[column, entry], columns.coefficients[column, entry]
                dual = min(rows.highest_duals[row], max(rows.lowest_duals[row], rows.pulls[row]))
                reduced_cost -= coefficient * dual
                curvature += rows.weights[row] * coefficient * coefficient
            columns.reduced_costs[column] = reduced_cost
            step = max(-columns.values[column], -reduced_cost / curvature)
            if step != 0:
                columns.values[column] += step
                for entry in range(columns.lengths[column]):
                    row = columns.rows[column, entry]
                    rows.pulls[row] -= (
                        rows.weights[row] * columns.coefficients[column, entry] * step
                    )
