"""The linear program that mixes cycles of weeks into something like a roster.

A cycle enters it week by week, with a row for each state that asks as many weeks to end there as
begin. So it can put the weeks together in new cycles by itself.
"""

import math
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ccrp_cbc.cycles.model import Model
from ccrp_cbc.cycles.network import Network
from ccrp_cbc.engine import GrowingProgram
from ccrp_tui.encoding.arrays import Floats, Ints

SOME = 1e-6


class Branch(NamedTuple):
    """A roster's `amounts`, by the name of an arc, add up to at least or at most `level`."""

    amounts: NDArray[np.int8]
    level: int
    is_least: bool
    counted: Hashable
    """Tells what is counted from all else."""


class Master:
    """A week is the names of its seven arcs.

    The model's rows and the branches may be missed at a `fine`, so that there is always a solution.
    """

    def __init__(self, model: Model, fine: float, branches: Iterable[Branch], weeks: Ints) -> None:
        self._model, self._program, self.fine = model, GrowingProgram(), fine
        self._branches = np.zeros((0, len(model.network)), np.int8)
        self._rows, self._state_rows = np.zeros(0, np.int64), np.full(model.network.states, -1)
        self._sides = np.zeros((0, 2))
        """By row: what a unit under and over its level truly costs."""
        self.levels, self.weeks = np.zeros(0), weeks[:0]
        self._known: set[bytes] = set()
        self.value, self.duals = math.inf, np.zeros(0)
        for row in model.rows:
            self._add_row([], row.level, row.under, row.over)
        for branch in branches:
            self.add_branch(branch)
        self.add(weeks)

    def add_branch(self, branch: Branch) -> None:
        self._branches = np.vstack([self._branches, branch.amounts])
        sides = (math.inf, 0) if branch.is_least else (0, math.inf)
        self._add_row(branch.amounts[self.weeks].sum(axis=1).tolist(), branch.level, *sides)

    def add(self, weeks: Ints) -> bool:
        """Returns whether any of them is new."""
        network, program = self._model.network, self._program
        new = {key: n for n, week in enumerate(weeks) if (key := week.tobytes()) not in self._known}
        self._known.update(new)
        weeks = weeks[list(new.values())]
        starts, ends = network.tails[weeks[:, 0]], network.onward[weeks[:, 6]]
        for state in np.union1d(starts, ends):
            if self._state_rows[state] < 0:
                self._state_rows[state] = program.add_balance()
        kinds = network.kinds[weeks]
        costs = self._model.points[kinds].sum(axis=1) + network.week_points(weeks)
        amounts = [self._model.matrix[kinds].sum(axis=1), self._branches[:, weeks].sum(axis=2).T]
        states = zip(self._state_rows[starts], self._state_rows[ends], strict=True)
        for cost, own, (start, end) in zip(costs, np.hstack(amounts), states, strict=True):
            factors = dict(zip(self._rows[own != 0].tolist(), own[own != 0].tolist(), strict=True))
            program.add_column(cost, factors | ({start: 1, end: -1} if start != end else {}))
        self.weeks = np.vstack([self.weeks, weeks])
        return bool(new)

    def useful(self, network: Network, most: int) -> Ints:
        """Of the weeks within a part of the network, those that are used or nearest to it."""
        is_kept = np.zeros(len(self._model.network), bool)
        is_kept[network.names] = True
        order = np.argsort(np.subtract(self._program.reduced_costs(), self._program.values()))
        weeks: Ints = self.weeks[order[is_kept[self.weeks[order]].all(axis=1)][:most]]
        return weeks

    def keep(self, weeks: Ints) -> None:
        self._known = {week.tobytes() for week in weeks}
        is_kept = np.array([week.tobytes() in self._known for week in self.weeks], bool)
        self._program.drop_columns(np.flatnonzero(~is_kept).tolist())
        self.weeks = self.weeks[is_kept]

    def solve(self) -> None:
        self.value = self._program.solve()
        # Only duals within the true prices give a bound, and CBC's are a hair off at times.
        duals = self._program.duals(self._rows.tolist())
        self.duals = np.clip(duals, -self._sides[:, 1], self._sides[:, 0])

    @property
    def is_fined(self) -> bool:
        """Whether the solution misses a row that costs more than the fine."""
        return bool((np.greater(self._program.misses(), SOME) & (self._sides > self.fine)).any())

    def raise_fine(self) -> None:
        self.fine *= 8
        self._program.set_prices(np.minimum(self._sides, self.fine).tolist())

    def prices(self, network: Network, duals: Floats) -> Floats:
        """For the arcs of a part of the network."""
        own, branches = np.split(duals, [len(self._model.rows)])
        prices: Floats = (self._model.points - self._model.matrix @ own)[network.kinds]
        for row in np.flatnonzero(branches):
            prices -= branches[row] * self._branches[row][network.names]
        return prices

    def flows(self) -> tuple[Ints, Floats]:
        """The arcs of the solution, by name, each time with the weight of its week."""
        weights = np.array(self._program.values())
        return self.weeks[weights > SOME].ravel(), np.repeat(weights[weights > SOME], 7)

    def _add_row(self, amounts: Sequence[int], level: float, under: float, over: float) -> None:
        row = self._program.add_row(amounts, level, min(under, self.fine), min(over, self.fine))
        self._rows, self.levels = np.append(self._rows, row), np.append(self.levels, level)
        self._sides = np.vstack([self._sides, (under, over)])
