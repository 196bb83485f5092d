"""The arrays that the kernel works on, and the meaning of their columns.

The grids of all groups lie end to end, each a ring of *places*. A place holds a *token*: one of
four day codes on its weekday (4 * weekday + code), or a duty. A *cost* packs two numbers: units of
hard violation times `HARD`, plus penalty points.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeVar, cast

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
F = TypeVar("F", bound=Callable[..., object])

HARD_SHIFT = 36
HARD = 1 << HARD_SHIFT
VIOLATION = 8
"""The hard units of the slightest violation; graver ones have more, which gives a slope."""
CODE_TOKENS = 28
LONGEST_SHORTFALL = 8 * 24 * 60
ANY, NOTHING = -1, -100
"""In FIXED and WANTED: every token will do, or none. A token or a TYPE_KEY matches itself."""
CODE_SWAP, STRETCH_SWAP = 0, -1

# tokens. SIGNATURE sums are equal for runs with the same numbers of the codes other than RES.
# Its entries from SHORT, LONG and WHOLE feed counters of one week, several, and the whole grid.
LETTER, START, DAY_OF, CODE, AFTER, TYPE_KEY, SIGNATURE, SHORT, LONG, WHOLE, END = range(11)
# places
NEXT, ROW, GROUP, DAY, FIXED, WANTED = range(6)
# groups. WHOLE_GAIN caps the points that one move is expected to gain in whole-grid counters.
FIRST, SIZE, WEEKS, RUN_COSTS, WHOLE_GAIN = range(5)
# clock: the next state for each code, a 0 for duties, the weekends that each code frees, and then
# the earliest start for each gap and for each kind of free weekend.
DUTY_COLUMN, FREES, EARLIEST = 4, 5, 10
# limits. Limit 0 of a counter only holds the range within which all its others are met.
LEAST, MOST, STEP, FLAT, EACH = range(5)
# ring, and edits with their place in AT
TOKEN, RUN, CLOCK, COST, FREED, AT = range(6)
# segments
TO, FROM, LENGTH, LAST = range(4)
# tally. PENDING is what the move in hand would add to TOTAL.
TOTAL, WHOLE_COST, CHANGES, PENDING = range(4)
# prices: the energy of a hard unit and of a point
PER_UNIT, PER_POINT = range(2)


class Tables(NamedTuple):
    """What never changes."""

    tokens: Ints
    places: Ints
    groups: Ints
    drives: Ints
    """By group and token: 1 if it may stand there."""
    run_next: Ints
    """By state plus letter. States are multiples of the number of letters."""
    run_cost: Ints
    """By a group's RUN_COSTS plus state plus letter."""
    clock: Ints
    gap_units: Ints
    """By gap and by the minutes that it is short."""
    gap_cost: Ints
    """By group, weekday and gap: the cost of a unit."""
    entries: Ints
    """Pairs of a counter and a value."""
    windows: Ints
    """By counter: its window in weeks, or 0 for the whole grid. Free weekends come first."""
    limits: Ints
    """By group, counter and limit."""
    menu: Ints
    """The moves to draw from: the length of the runs to swap, CODE_SWAP or STRETCH_SWAP."""


class State(NamedTuple):
    """One chain of the search."""

    ring: Ints
    """By place, with two spare places for codes on the move. States are those after the cell."""
    totals: Ints
    """By row and counter: the total of the window that starts there."""
    row_cost: Ints
    """By row: the cost of the windows that it lies in, which a move there might remove."""
    tally: Ints
    prices: Floats
    best: Ints
    """The tokens of the best grids of this chain."""
    best_key: Ints
    """Their hard units, changes that count, and points."""
    random: Ints
    segments: Ints
    edits: Ints
    pending: Ints
    touched: Ints


class Settings(NamedTuple):
    """What the search changes from call to call."""

    temperature: float = 0.0
    adaptation: float = 0.0
    """The log of the factor by which a hard unit's price moves at a time."""
    legal_share: float = 0.0
    """The share of the time that a group should spend legal."""
    cheapest: float = 0.0
    dearest: float = 0.0
    per_change: float = 0.0
    max_changes: int = -1
    """Negative for no limit."""
    is_repair: bool = False
    has_fixed: bool = False
    exchanges: bool = False


def inlined(function: F) -> F:
    """Callable from Python and from compiled code. Inlining saves passing every array along."""
    return cast(F, register_jitable(forceinline=True, _nrt=False, error_model="numpy")(function))
