"""The proximal master: the restricted master problem, solved by the method of multipliers.

It has the rows of `cycles.master`, but no basis. A solve is far cheaper than by the simplex method,
and moves the duals only a little, which is the stabilisation that column generation needs anyway.
In return, its solution meets the rows only in the limit.
"""

import copy
from statistics import geometric_mean
from typing import NamedTuple

import numpy as np

from ccrp_cbc.cycles.formulation import Formulation
from ccrp_cbc.cycles.kernel import compiled
from ccrp_cbc.cycles.kernel.descent import PenalisedRows, SparseColumns
from ccrp_cbc.dive.columns import columns_of, concatenated, row_totals, selected
from ccrp_tui.encoding.arrays import Bools, Floats, Ints

STEP_SHARE = 0.027
"""The `step`, as a share of the geometric mean of the rules' weights."""
BALANCE_WEIGHT = 8
"""That of a balance row, if a duty's has 1. Few weeks share a state, so its residual is small."""
FIRST_LIMIT, LIMIT_GROWTH = 8, 4
"""What it costs at first to miss a hard row by a unit, as a multiple of the heaviest weight."""
ACTIVE_PASSES = 4
"""After each pass over all columns: the passes over those that are in use, or nearly."""
NEARLY_IN_USE = 0.2
"""A reduced cost, in steps."""
COLUMNS_PER_ROW = 6
"""It keeps so many: those with the highest values, and then those with the lowest reduced costs."""
NEGLIGIBLE_VALUE = 1e-4


class Score(NamedTuple):
    """How good a roster's weeks are. Scores are compared field by field, and lower is better."""

    infeasibility: float
    """By how much they miss the hard rows."""
    cost: float


class ProximalMaster:
    """The master problem over the weeks found so far, for the part of a roster that is open."""

    def __init__(self, formulation: Formulation, rng: np.random.Generator) -> None:
        self._formulation, self._rng = formulation, rng
        rows, state_count = formulation.rows, formulation.network.boundary_count
        weights = formulation.weights or [1]
        self.step = STEP_SHARE * geometric_mean(weights)
        """How far an iteration moves the dual of an uncovered duty: the unit of small costs."""
        self._limit = float(FIRST_LIMIT * max(weights))
        self._whole_rhs = self._rhs = np.pad([float(row.rhs) for row in rows], (0, state_count))
        true_costs = [(row.shortfall_cost, row.surplus_cost) for row in rows]
        self._true_costs = np.array(true_costs + [(np.inf, np.inf)] * state_count).T.copy()
        # A row that many weeks add to gets a lower weight, or it would hold every step back.
        self._weights = self.step / np.sqrt(np.maximum(1, np.abs(self._whole_rhs)))
        self._weights[len(rows) :] *= BALANCE_WEIGHT
        self._multipliers = np.zeros(len(self._rhs))
        self.residual = np.inf
        """By how much the last solution misses all rows together, where that is not paid for."""
        self.weeks = np.zeros((0, 7), np.int64)
        self._columns = columns_of(self._formulation, self.weeks)

    def copy(self) -> "ProximalMaster":
        """Return a master that goes on from here by itself."""
        twin = copy.copy(self)
        twin._columns = copy.deepcopy(self._columns)
        return twin

    @property
    def values(self) -> Floats:
        """The solution, by column."""
        return self._columns.values

    @property
    def duals(self) -> Floats:
        """Those of the formulation's rows. They lie within the rows' true costs."""
        return self._multipliers[: len(self._formulation.rows)]

    @property
    def potentials(self) -> Floats:
        """By boundary state."""
        return -self._multipliers[len(self._formulation.rows) :]

    @property
    def used_states(self) -> Ints:
        """The boundary states from which a week in use starts."""
        first_arcs = self.weeks[self.values > NEGLIGIBLE_VALUE, 0]
        return np.unique(self._formulation.network.tails[first_arcs])

    @property
    def dual_objective(self) -> float:
        """An estimate of the optimum, which is a bound once no week has a negative reduced cost."""
        return float(self._multipliers @ self._rhs)

    def add_columns(self, weeks: Ints) -> None:
        """Add those of the weeks that are new, and drop the dearest columns if there are many."""
        room = COLUMNS_PER_ROW * len(self._formulation.rows)
        if len(self.weeks) > room:
            ranks = np.argsort(np.lexsort((self._columns.reduced_costs, -self.values)))
            self.keep_columns((ranks < room) | (self.values > NEGLIGIBLE_VALUE))
        known = set(_keys(self.weeks))
        new = {key: index for index, key in enumerate(_keys(weeks)) if key not in known}
        weeks = weeks[list(new.values())]
        self._columns = concatenated(self._columns, columns_of(self._formulation, weeks))
        self.weeks = np.vstack([self.weeks, weeks])

    def keep_columns(self, is_kept: Bools) -> None:
        self._columns = selected(self._columns, is_kept)
        self.weeks = self.weeks[is_kept]

    def fix(self, weeks: Ints) -> None:
        """Take these weeks, and no others, as part of the roster already."""
        columns = columns_of(self._formulation, weeks, value=1)
        self._rhs = self._whole_rhs - self._row_totals(columns)

    def solve(self, iterations: int, rewards: Floats | float = 0) -> None:
        """Descend and update the multipliers so many times, with `rewards` off the costs."""
        columns = self._columns._replace(costs=self._columns.costs - rewards)
        shortfall_costs, surplus_costs = np.minimum(self._true_costs, self._limit)
        pulls = self._multipliers + self._weights * (self._rhs - self._row_totals(columns))
        rows = PenalisedRows(self._weights, -surplus_costs, shortfall_costs, pulls)
        for _ in range(iterations):
            order = self._rng.permutation(len(self.weeks))
            compiled().descend(columns, rows, order, 1)
            is_active = (columns.values > 0) | (columns.reduced_costs < NEARLY_IN_USE * self.step)
            compiled().descend(columns, rows, order[is_active[order]], ACTIVE_PASSES)
            duals = np.clip(pulls, rows.lowest_duals, rows.highest_duals)
            change = duals - self._multipliers
            pulls += change
            self._multipliers = duals
        self.residual = np.abs(change).sum() / self.step

    def sharpen(self, rounds: int, iterations: int) -> None:
        """Move the solution towards a whole one, by rewarding each column for its value so far.

        The duals are left as they were.
        """
        multipliers = self._multipliers
        for _ in range(rounds):
            self.solve(iterations, rewards=self.step * np.minimum(self.values, 1))
        self._multipliers = multipliers

    def raise_limit(self) -> bool:
        """Make it dearer to miss a row if that has been too cheap, and tell whether it has."""
        is_at_limit = np.abs(self._multipliers) >= self._limit
        if is_at_limit.any():
            self._limit *= LIMIT_GROWTH
        return bool(is_at_limit.any())

    def score(self, weeks: Ints) -> Score:
        """Judge a whole roster's weeks by the formulation."""
        columns = columns_of(self._formulation, weeks, value=1)
        shortfalls = self._whole_rhs - self._row_totals(columns)
        prices = np.where(shortfalls > 0, *self._true_costs)
        is_hard, amounts = np.isinf(prices), np.abs(shortfalls)
        cost = columns.costs.sum() + prices[~is_hard] @ amounts[~is_hard]
        return Score(round(amounts[is_hard].sum(), 6), round(cost, 6))

    def reduced_costs_of(self, weeks: Ints) -> Floats:
        columns = columns_of(self._formulation, weeks)
        earnings: Floats = (self._multipliers[columns.rows] * columns.coefficients).sum(axis=1)
        return columns.costs - earnings

    def neighbour_counts(self) -> Ints:
        """Return for each column how many of its two ends meet a loose end of a fixed week."""
        rows, coefficients = self._columns.rows[:, :2], self._columns.coefficients[:, :2]
        counts: Ints = (self._rhs[rows] * coefficients > 0).sum(axis=1)
        return counts

    def lacks_neighbour(self, weeks: Ints) -> Bools:
        """Tell for each of a roster's weeks whether it starts or ends at an unbalanced state."""
        columns = columns_of(self._formulation, weeks, value=1)
        imbalances = self._row_totals(columns)[columns.rows[:, :2]]
        is_unbalanced: Bools = np.abs(imbalances).sum(axis=1) > 0
        return is_unbalanced

    def _row_totals(self, columns: SparseColumns) -> Floats:
        return row_totals(columns, len(self._rhs))


def _keys(weeks: Ints) -> list[bytes]:
    keys: list[bytes] = np.ascontiguousarray(weeks).view(f"V{7 * weeks.itemsize}").ravel().tolist()
    return keys
