"""The restricted master problem: the linear program that mixes weeks into something like a roster.

Pricing finds cycles, but a cycle enters week by week, with a balance row for each boundary state
that asks as many weeks to end there as begin. So the program can form new cycles by itself.
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from ccrp_cbc.cycles.branching import ArcFlow, Branch
from ccrp_cbc.cycles.formulation import Formulation
from ccrp_cbc.cycles.subproblem import Subproblem
from ccrp_cbc.engine import IncrementalLp
from ccrp_tui.encoding.arrays import Floats, Ints

ZERO_TOLERANCE = 1e-6
FIRST_ARTIFICIAL_COST, ARTIFICIAL_COST_GROWTH = 8, 8


class RestrictedMaster:
    """The master problem over the weeks found so far. A week is seven arcs of the whole network.

    The formulation's rows and the branches are its *linking rows*. They have artificial variables,
    so there is always a solution. Those cost `artificial_cost` at most, which also keeps the duals
    in a box, and is raised for as long as that is too cheap.
    """

    def __init__(self, formulation: Formulation, branches: Iterable[Branch], weeks: Ints) -> None:
        self._formulation, self._lp = formulation, IncrementalLp()
        self.artificial_cost: float = FIRST_ARTIFICIAL_COST
        self.weeks = np.zeros((0, 7), np.int64)
        """The columns."""
        self.rhs = np.zeros(0)
        """By linking row, as are the next three."""
        self.duals = np.zeros(0)
        self._lp_rows = np.zeros(0, np.int64)
        self._true_costs = np.zeros((0, 2))
        """What a unit of shortfall and a unit of surplus cost a roster."""
        self.objective = math.inf
        self._branch_matrix = np.zeros((0, len(formulation.network)), np.int8)
        self._balance_rows = np.full(formulation.network.boundary_count, -1)
        self._week_keys: set[bytes] = set()
        for row in formulation.rows:
            self._add_linking_row([], row.rhs, row.shortfall_cost, row.surplus_cost)
        for branch in branches:
            self.add_branch(branch)
        self.add_columns(weeks)

    def add_branch(self, branch: Branch) -> None:
        self._branch_matrix = np.vstack([self._branch_matrix, branch.coefficients])
        coefficients = branch.coefficients[self.weeks].sum(axis=1).tolist()
        costs = (math.inf, 0) if branch.is_lower else (0, math.inf)
        self._add_linking_row(coefficients, branch.rhs, *costs)

    def add_columns(self, weeks: Ints) -> bool:
        """Add those of the weeks that are new, and tell whether there were any."""
        formulation, network = self._formulation, self._formulation.network
        index_by_key = {week.tobytes(): index for index, week in enumerate(weeks)}
        weeks = weeks[[index for key, index in index_by_key.items() if key not in self._week_keys]]
        self._week_keys.update(index_by_key)
        starts, ends = network.tails[weeks[:, 0]], network.wrapped_heads[weeks[:, 6]]
        for state in np.union1d(starts, ends):
            if self._balance_rows[state] < 0:
                self._balance_rows[state] = self._lp.add_balance_row()
        in_rows = formulation.week_coefficients(weeks)
        in_branches = self._branch_matrix[:, weeks].sum(axis=2).T
        for cost, linking, start_row, end_row in zip(
            formulation.week_costs(weeks),
            np.hstack([in_rows, in_branches]),
            self._balance_rows[starts],
            self._balance_rows[ends],
            strict=True,
        ):
            used = np.flatnonzero(linking)
            column = dict(zip(self._lp_rows[used].tolist(), linking[used].tolist(), strict=True))
            if start_row != end_row:
                column |= {start_row: 1, end_row: -1}
            self._lp.add_column(cost, column)
        self.weeks = np.vstack([self.weeks, weeks])
        return len(weeks) > 0

    def ranked_columns(self) -> Ints:
        """Return the weeks that are in use, and then the others by their reduced costs."""
        weeks: Ints = self.weeks[
            np.argsort(np.subtract(self._lp.reduced_costs(), self._lp.values()))
        ]
        return weeks

    def keep_columns(self, weeks: Ints) -> None:
        """Drop all columns but these."""
        self._week_keys = {week.tobytes() for week in weeks}
        is_kept = np.array([week.tobytes() in self._week_keys for week in self.weeks], bool)
        self._lp.drop_columns(np.flatnonzero(~is_kept).tolist())
        self.weeks = self.weeks[is_kept]

    def solve(self) -> None:
        """Solve the linear program, and set `objective` and `duals`."""
        self.objective = self._lp.solve()
        # Only duals within the true costs give a bound, and CBC's are a hair off at times.
        shortfall_costs, surplus_costs = self._true_costs.T
        duals = self._lp.duals(self._lp_rows.tolist())
        self.duals = np.clip(duals, -surplus_costs, shortfall_costs)

    @property
    def uses_artificials(self) -> bool:
        """Whether the solution misses a row for less than that would cost a roster."""
        is_used = np.greater(self._lp.artificial_values(), ZERO_TOLERANCE)
        return bool((is_used & (self._true_costs > self.artificial_cost)).any())

    def raise_artificial_cost(self) -> None:
        self.artificial_cost *= ARTIFICIAL_COST_GROWTH
        self._lp.set_artificial_costs(np.minimum(self._true_costs, self.artificial_cost).tolist())

    def reduced_arc_costs(self, subproblem: Subproblem, duals: Floats) -> Floats:
        """Return the costs of a subproblem's arcs, less what they earn at these duals."""
        formulation = self._formulation
        row_duals, branch_duals = np.split(duals, [len(formulation.rows)])
        costs: Floats = formulation.reduced_class_costs(row_duals)[subproblem.arc_classes]
        for branch in np.flatnonzero(branch_duals):
            costs -= branch_duals[branch] * self._branch_matrix[branch][subproblem.network.arc_ids]
        return costs

    def flow(self) -> ArcFlow:
        """Return the solution as flows on the arcs of the whole network."""
        values = np.array(self._lp.values())
        is_used = values > ZERO_TOLERANCE
        return ArcFlow(self.weeks[is_used].ravel(), np.repeat(values[is_used], 7))

    def _add_linking_row(
        self, coefficients: Sequence[int], rhs: float, shortfall_cost: float, surplus_cost: float
    ) -> None:
        lp_row = self._lp.add_elastic_row(
            coefficients,
            rhs,
            min(shortfall_cost, self.artificial_cost),
            min(surplus_cost, self.artificial_cost),
        )
        self._lp_rows = np.append(self._lp_rows, lp_row)
        self.rhs = np.append(self.rhs, rhs)
        self._true_costs = np.vstack([self._true_costs, (shortfall_cost, surplus_cost)])
