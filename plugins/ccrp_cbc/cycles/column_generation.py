"""Column generation: solving the linear relaxation of one node of the branch-and-price tree."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ccrp_cbc.cycles.branching import Branch
from ccrp_cbc.cycles.formulation import Formulation
from ccrp_cbc.cycles.lagrangian import (
    BOUND_TOLERANCE,
    LagrangianBound,
    lagrangian_value,
    unfixed_arcs,
)
from ccrp_cbc.cycles.master import RestrictedMaster
from ccrp_cbc.cycles.pricing import PooledCycle, Pricer
from ccrp_cbc.cycles.subproblem import Subproblem
from ccrp_tui.encoding.arrays import Floats, Ints

ABSOLUTE_GAP, GAP_SHARE_OF_ROOM = 0.02, 0.3
"""How far the master may stay above the bound: a little, or a share of its room to the target."""
SMOOTHING = 0.7
"""The share of the last round's duals in this one's. The master's own swing wildly."""
MAX_MISPRICINGS = 8
"""Rounds in a row without a new column. Each smooths less, and iterates more."""
VALUE_ITERATIONS = 3
MISPRICINGS_BEFORE_CERTIFYING, MAX_CERTIFYING_SWEEPS = 3, 6
COMPLEMENTARY_ROUNDS, SURCHARGE = 8, 0.3
MAX_ARTIFICIAL_COST = 1e7
INHERITED_COLUMNS_PER_ROW = 6


@dataclass(frozen=True)
class SearchNode:
    """The rosters that keep some branches and use only some arcs, with a warm start."""

    subproblem: Subproblem
    duals: Floats
    potentials: Floats
    columns: Ints
    branches: tuple[Branch, ...] = ()
    bound: float = 0

    @classmethod
    def root(cls, formulation: Formulation) -> "SearchNode":
        return cls(
            formulation.subproblem,
            duals=np.zeros(len(formulation.rows)),
            potentials=np.zeros(formulation.network.boundary_count),
            columns=np.zeros((0, 7), np.int64),
        )

    def child(self, branch: Branch) -> "SearchNode":
        return replace(self, branches=(*self.branches, branch), duals=np.append(self.duals, 0))

    def with_only(self, arcs: Ints, formulation: Formulation) -> "SearchNode":
        """Return the node with only these of its arcs, and the columns that keep to them."""
        network, kept_states = self.subproblem.network.subnetwork(arcs)
        has_arc = np.zeros(len(formulation.network), bool)
        has_arc[network.arc_ids] = True
        return replace(
            self,
            subproblem=formulation.subproblem_on(network),
            potentials=self.potentials[kept_states],
            columns=self.columns[has_arc[self.columns].all(axis=1)],
        )

    def without_forbidden_arcs(self, formulation: Formulation) -> "SearchNode":
        """Drop the arcs of the last branch if it allows no flow on them."""
        branch = self.branches[-1] if self.branches else None
        if branch is None or branch.is_lower or branch.rhs > 0:
            return self
        is_allowed = branch.coefficients[self.subproblem.network.arc_ids] == 0
        return self.with_only(np.flatnonzero(is_allowed), formulation)


class ColumnGeneration:
    """Raises a node's Lagrangian bound and lowers its master's objective, until they are close.

    `on_round` gets the bound after each round, and may raise to stop the work. A `parent_master` is
    taken over with its basis.
    """

    def __init__(
        self,
        formulation: Formulation,
        node: SearchNode,
        on_round: Callable[[float], None],
        parent_master: RestrictedMaster | None = None,
    ) -> None:
        self._formulation, self._node, self._on_round = formulation, node, on_round
        if parent_master:
            parent_master.keep_columns(node.columns)
            parent_master.add_branch(node.branches[-1])
        self.master = parent_master or RestrictedMaster(formulation, node.branches, node.columns)
        self._pricer = Pricer(node.subproblem, node.potentials)
        duty_numbers = [n if cell.duty else 0 for n, cell in enumerate(formulation.cells, 1)]
        class_duties = np.array(duty_numbers)[formulation.class_cells]
        self._arc_duties = class_duties[node.subproblem.arc_classes]
        self._smoothed_duals = node.duals
        self._best_bound = LagrangianBound(-math.inf, node.duals, node.potentials, 0)

    @property
    def bound(self) -> float:
        """The least that a roster of the node can cost, as far as is proved."""
        return max(self._node.bound, self._best_bound.value)

    def proves_above(self, target: float) -> bool:
        """Tell whether all the node's rosters cost more. If not, `master` has a solution.

        Raises `ArithmeticError` if neither can be shown.
        """
        if not len(self._node.subproblem.network):
            return True
        while True:
            self._generate_columns(target)
            if self.bound > target + BOUND_TOLERANCE:
                return True
            if not self.master.uses_artificials:
                return False
            if self.master.artificial_cost > MAX_ARTIFICIAL_COST:
                raise ArithmeticError("the rows can be neither met nor shown to conflict")
            self.master.raise_artificial_cost()

    def node_with_arcs_fixed(self, target: float) -> SearchNode:
        """Return the node without the arcs that only rosters above the target can use."""
        best = self._best_bound
        node = replace(
            self._node,
            duals=best.duals,
            potentials=best.potentials,
            columns=self.master.ranked_columns(),
            bound=self.bound,
        )
        if best.value > -math.inf and target < math.inf:
            subproblem, weeks = node.subproblem, self._formulation.weeks
            arc_costs = self.master.reduced_arc_costs(subproblem, best.duals)
            arcs = unfixed_arcs(subproblem, arc_costs, best, weeks, target)
            node = node.with_only(arcs, self._formulation)
        return replace(node, columns=node.columns[: INHERITED_COLUMNS_PER_ROW * len(best.duals)])

    def _generate_columns(self, target: float) -> None:
        self.master.solve()
        mispricings = 0
        while self.bound <= target + BOUND_TOLERANCE and mispricings <= MAX_MISPRICINGS:
            if self._is_close_enough(self.bound, target):
                return
            self._smooth_duals(mispricings)
            priced = self._pricer.find_cycles(VALUE_ITERATIONS * (1 + mispricings))
            self._record_bound(priced.potentials, priced.mean_bound)
            best_mean = min(map(self._pricer.mean_cost, priced.cycles), default=priced.mean_bound)
            complements = self._pricer.complementary_cycles(
                priced.cycles, self._arc_duties, SURCHARGE, COMPLEMENTARY_ROUNDS
            )
            has_new_columns = self._add_columns([*priced.cycles, *complements])
            mispricings = 0 if has_new_columns else mispricings + 1
            is_stalled = mispricings >= MISPRICINGS_BEFORE_CERTIFYING
            if is_stalled or self._is_worth_certifying(best_mean, target):
                self._certify(best_mean)
            self._on_round(self.bound)

    def _smooth_duals(self, mispricings: int) -> None:
        """Move the duals towards the master's, and give the pricer the arc costs at them."""
        master = self.master
        share = max(0, 1 - (mispricings + 1) * (1 - SMOOTHING)) if len(master.weeks) else 1
        self._smoothed_duals = share * self._smoothed_duals + (1 - share) * master.duals
        arc_costs = master.reduced_arc_costs(self._node.subproblem, self._smoothed_duals)
        self._pricer.set_arc_costs(arc_costs)

    def _add_columns(self, cycles: Sequence[PooledCycle]) -> bool:
        """Give the master the cycles' weeks. If any is new, solve it again and tell so."""
        if not cycles:
            return False
        weeks = np.vstack([self._pricer.weeks_of(cycle) for cycle in cycles])
        has_new_columns = self.master.add_columns(self._node.subproblem.network.arc_ids[weeks])
        if has_new_columns:
            self.master.solve()
        return has_new_columns

    def _is_close_enough(self, bound: float, target: float) -> bool:
        """Tell whether to stop at a bound. Far below a target, a precise one is worth little."""
        objective = self.master.objective
        room = target - objective if target < math.inf else 0
        gap = max(ABSOLUTE_GAP, GAP_SHARE_OF_ROOM * room)
        return room >= -BOUND_TOLERANCE and objective - bound <= gap

    def _is_worth_certifying(self, mean: float, target: float) -> bool:
        """Tell whether it would help to prove that no cycle has a lower mean than this.

        It would if the bound then passed the target, or the next whole number, or ended the node.
        """
        estimate = self._lagrangian_value(mean)
        goal = target if target < math.inf else math.ceil(self.bound - BOUND_TOLERANCE)
        if goal + BOUND_TOLERANCE < estimate <= self.master.objective + BOUND_TOLERANCE:
            return True
        return self._is_close_enough(estimate, target)

    def _certify(self, mean: float) -> None:
        """Try to prove that no cycle has a lower mean, by sweeps from fitting potentials."""
        for _ in range(MAX_CERTIFYING_SWEEPS):
            potentials = self._pricer.certifying_potentials(mean)
            if potentials is None:
                return
            mean_bound = self._pricer.sweep(potentials)
            self._record_bound(potentials, mean_bound)
            if (mean - mean_bound) * self._formulation.weeks < BOUND_TOLERANCE:
                return

    def _record_bound(self, potentials: Floats, mean_bound: float) -> None:
        value = self._lagrangian_value(mean_bound)
        if value > self._best_bound.value:
            self._best_bound = LagrangianBound(value, self._smoothed_duals, potentials, mean_bound)

    def _lagrangian_value(self, mean: float) -> float:
        weeks = self._formulation.weeks
        return lagrangian_value(self._smoothed_duals, self.master.rhs, weeks, mean)
