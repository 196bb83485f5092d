"""The array types that the solvers' tables are made of."""

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]


def ints(values: object) -> Ints:
    """Return the values as a contiguous array of 64-bit integers, as compiled code takes them."""
    return np.ascontiguousarray(values, dtype=np.int64)


def distinct_rows(table: Ints) -> tuple[Ints, Ints]:
    """Group the equal rows of a table: return the first row of each group, and each row's group.

    Comparing rows as bytes is several times faster than `np.unique(table, axis=0)`.
    """
    if not table.shape[1]:
        table = np.zeros((len(table), 1), np.int64)
    as_bytes = np.ascontiguousarray(table).view(f"V{table.itemsize * table.shape[1]}").ravel()
    _, first_rows, groups = np.unique(as_bytes, return_index=True, return_inverse=True)
    return first_rows, groups


def distinct_pairs(firsts: Ints, seconds: Ints) -> tuple[Ints, Ints]:
    """Do as `distinct_rows` for two columns of natural numbers, with the groups in their order.

    It takes much less time and memory.
    """
    keys = firsts * (seconds.max(initial=0) + 1) + seconds
    distinct_keys, first_rows = np.unique(keys, return_index=True)
    return first_rows, np.searchsorted(distinct_keys, keys)
