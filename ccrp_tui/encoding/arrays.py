"""The arrays that the solvers' tables are made of."""

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]


def ints(values: object) -> Ints:
    return np.ascontiguousarray(values, dtype=np.int64)
