"""Branch-and-price: a depth-first search for an integer flow that costs no more than a target."""

import math
import random
from collections.abc import Callable
from typing import NamedTuple

from ccrp_cbc.cycles.branching import ArcFlow, BranchingRule
from ccrp_cbc.cycles.column_generation import ColumnGeneration, SearchNode
from ccrp_cbc.cycles.formulation import Formulation
from ccrp_cbc.cycles.lagrangian import BOUND_TOLERANCE

FIRST_NODES_PER_WEEK = 4
"""The size of the first tree. One that outgrows its limit restarts, with half as many more."""


class IntegerSolution(NamedTuple):
    """A whole flow. It keeps all that the formulation sees, but may fall into several cycles."""

    flow: ArcFlow
    cost: int


class BranchAndPrice:
    """Decides, for one target after another, whether the formulation has a solution so cheap.

    The root and the conflict scores are kept from one target to the next. `on_round` is called in
    each round of column generation, with a bound on all rosters, and may raise to stop the work.
    """

    def __init__(
        self, formulation: Formulation, rng: random.Random, on_round: Callable[[float], None]
    ) -> None:
        self._formulation, self._on_round = formulation, on_round
        self._branching = BranchingRule(formulation, rng)
        self._root = ColumnGeneration(formulation, SearchNode.root(formulation), on_round)

    def solve_root(self) -> None:
        """Solve the root's relaxation without a target, for the bound that `on_round` gets."""
        self._root.proves_above(math.inf)

    def search(self, target: float) -> IntegerSolution | None:
        """Return an integer solution, or None if it is proved that all cost more than `target`."""
        if self._root.proves_above(target):
            return None
        top = self._root.node_with_arcs_fixed(target)
        node_limit = FIRST_NODES_PER_WEEK * self._formulation.weeks
        while True:
            open_nodes = [top]
            solution = self._explore(open_nodes, target, node_limit)
            if solution or not open_nodes:
                return solution
            node_limit += node_limit // 2

    def _explore(
        self, open_nodes: list[SearchNode], target: float, node_limit: int
    ) -> IntegerSolution | None:
        """Work on a stack of nodes until one is integer, none is left, or the limit is reached."""
        parent_master = None
        for _ in range(node_limit):
            node = open_nodes.pop().without_forbidden_arcs(self._formulation)
            relaxation = ColumnGeneration(self._formulation, node, self._on_subtree, parent_master)
            if relaxation.proves_above(target):
                if not open_nodes:
                    return None
                self._branching.record_conflict(node.branches[-1])
                parent_master = None
                continue
            flow = relaxation.master.flow()
            branches = self._branching.branches(flow)
            if not branches:
                cost = math.ceil(relaxation.master.objective - BOUND_TOLERANCE)
                return IntegerSolution(flow, cost)
            fixed = relaxation.node_with_arcs_fixed(target)
            open_nodes += [fixed.child(branch) for branch in reversed(branches)]
            parent_master = relaxation.master
        return None

    def _on_subtree(self, bound: float) -> None:
        """Report a round below the root, whose bound says nothing about the other rosters."""
        self._on_round(0)
