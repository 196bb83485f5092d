"""The pricing subproblem: resource-constrained shortest paths through the state network."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ccrp_cbc.cycles.kernel import compiled
from ccrp_cbc.cycles.kernel.labels import MAX_LABELS
from ccrp_cbc.cycles.kernel.tables import IncomingArcs, Labels, Resources
from ccrp_cbc.cycles.kernel.tracing import AMOUNTS, Estimates
from ccrp_tui.encoding.arrays import Bools, Floats, Ints
from ccrp_tui.encoding.network import StateNetwork

_NO_ARC = -1


class CheapestWeeks(NamedTuple):
    """By boundary state: the cheapest week that ends there."""

    costs: Floats
    """With the cost of the state that it starts from. No week costs less, even if none is found."""
    weeks: Ints
    """Its seven arcs."""

    @property
    def is_found(self) -> Bools:
        is_found: Bools = self.weeks[:, 0] != _NO_ARC
        return is_found


class Subproblem:
    """Finds the cheapest weeks in a network, where a week costs its arcs and its totals.

    Arcs of one *class* have the same cell and weights. A week's totals are its *resources*.
    """

    def __init__(self, network: StateNetwork, arc_classes: Ints, resources: Resources) -> None:
        self.network, self.arc_classes, self.resources = network, arc_classes, resources
        first_arcs = np.searchsorted(network.heads, np.arange(network.node_count + 1))
        # No week is heavier than the last of `step_costs`.
        later_steps = np.minimum(resources.later_steps, len(resources.step_costs) - 1)
        self._tables = (
            IncomingArcs(network.layer_starts, first_arcs, network.tails, arc_classes),
            resources._replace(later_steps=later_steps),
        )

    def cheapest_weeks(
        self, arc_costs: Floats, start_costs: Floats, cutoffs: Floats | float = math.inf
    ) -> CheapestWeeks:
        """Find the cheapest week to each boundary state, by one *sweep* of the network.

        Where no week is cheaper than the state's cutoff, none is found, and that is the cost.
        """
        estimates, count = self._estimates(arc_costs, start_costs), self.network.boundary_count
        cheapest = CheapestWeeks(np.full(count, cutoffs), np.full((count, 7), _NO_ARC))
        stack = np.zeros((8, AMOUNTS + len(self.resources.costs)), np.int64)
        compiled().trace_weeks(*self._tables, arc_costs, estimates, *cheapest, stack, np.zeros(8))
        return cheapest

    def cheapest_costs_from(self, arc_costs: Floats, end_costs: Floats) -> Floats:
        """Return the cost of the cheapest week from each boundary state, with that of its end."""
        reverse = self._reverse
        return reverse.cheapest_weeks(arc_costs[reverse.network.arc_ids], end_costs).costs

    def bounds_through_arcs(
        self, arc_costs: Floats, start_costs: Floats, end_costs: Floats
    ) -> Floats:
        """Return for each arc a lower bound on the weeks through it, with their start and end."""
        forward, bounds = self._estimates(arc_costs, start_costs), np.empty(len(self.network))
        if self.resources.load_step:
            onward = np.full_like(forward.table, math.inf)
            onward[self.network.layer_starts[7] :, 0] = end_costs
            compiled().bound_arcs_by_table(*self._tables, arc_costs, forward.table, onward, bounds)
        else:
            reverse, reverse_nodes = self._reverse, self.network.reverse_nodes
            backward = reverse._estimates(arc_costs[reverse.network.arc_ids], end_costs)
            compiled().bound_arcs_by_labels(
                *self._tables, arc_costs, forward.labels, backward.labels, reverse_nodes, bounds
            )
        return bounds

    def total_costs(self, weeks: Ints) -> Floats:
        """Return what the totals of some weeks cost. The last axis has their arcs."""
        amounts = self.resources.values[self.arc_classes[weeks]].sum(axis=-2)
        numbers = np.arange(len(self.resources.costs))
        costs: Floats = self.resources.costs[numbers, amounts].sum(axis=-1)
        return costs

    def _estimates(self, arc_costs: Floats, start_costs: Floats) -> Estimates:
        """Bound the cost of reaching each node, in the form that suits the load."""
        node_count = self.network.node_count
        shape = (node_count, MAX_LABELS + 1)
        labels = Labels(np.empty(node_count, np.int64), np.empty(shape), np.empty(shape, np.int64))
        table = np.empty((node_count, len(self.resources.step_costs)))
        if self.resources.load_step:
            compiled().fill_table(*self._tables, arc_costs, start_costs, table)
        else:
            compiled().set_labels(*self._tables, arc_costs, start_costs, labels)
        return Estimates(start_costs, labels, table)

    @cached_property
    def _reverse(self) -> "Subproblem":
        """The same subproblem from a week's end. Harmless loads are known only forwards."""
        network, later_steps = self.network.reverse, self.resources.later_steps
        resources = self.resources._replace(
            harmless_loads=np.zeros(8, np.int64),
            later_steps=later_steps[0] + later_steps[7] - later_steps[::-1],
        )
        return Subproblem(network, self.arc_classes[network.arc_ids], resources)
