"""Weeks as the sparse columns of the proximal master.

Its rows are the formulation's, and then a balance row for each boundary state. The first two
entries of a column are in the balance rows of its start and its end.
"""

import numpy as np

from ccrp_cbc.cycles.formulation import Formulation
from ccrp_cbc.cycles.kernel.descent import SparseColumns
from ccrp_tui.encoding.arrays import Bools, Floats, Ints


def columns_of(formulation: Formulation, weeks: Ints, value: float = 0) -> SparseColumns:
    """Write weeks as columns that all have one value."""
    network = formulation.network
    dense = formulation.week_coefficients(weeks)
    columns, linking_rows = np.nonzero(dense != 0)
    entries = 2 + np.arange(len(columns)) - np.searchsorted(columns, columns)
    shape = (len(weeks), 2 + formulation.most_rows_of_a_week)
    rows, coefficients = np.zeros(shape, np.int64), np.zeros(shape)
    rows[columns, entries] = linking_rows
    coefficients[columns, entries] = dense[columns, linking_rows]
    starts = network.tails[weeks[:, 0]]
    ends = network.heads[weeks[:, 6]] - network.layer_starts[7]
    rows[:, :2] = len(formulation.rows) + np.column_stack([starts, ends])
    coefficients[starts != ends, :2] = 1, -1
    return SparseColumns(
        costs=formulation.week_costs(weeks),
        lengths=2 + np.bincount(columns, minlength=len(weeks)),
        rows=rows,
        coefficients=coefficients,
        values=np.full(len(weeks), float(value)),
        reduced_costs=np.zeros(len(weeks)),
    )


def selected(columns: SparseColumns, is_kept: Bools) -> SparseColumns:
    """Return a copy of some of the columns."""
    return SparseColumns._make(array[is_kept] for array in columns)


def concatenated(first: SparseColumns, second: SparseColumns) -> SparseColumns:
    return SparseColumns._make(map(np.concatenate, zip(first, second, strict=True)))


def row_totals(columns: SparseColumns, row_count: int) -> Floats:
    """Return what the columns add to each row, at their values."""
    is_used = columns.values > 0
    amounts = columns.coefficients[is_used] * columns.values[is_used, None]
    return np.bincount(columns.rows[is_used].ravel(), amounts.ravel(), row_count).astype(float)
