"""Pricing: finding cycles of weeks with a low mean reduced cost, and bounding that mean.

This is a minimum mean cycle problem on the boundary states, whose edges are weeks. A sweep of the
network is slow, so the weeks of the last few are pooled, and cycles are looked for among those by
value iteration. It keeps a *potential* for each state: roughly, what it costs to get there.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ccrp_cbc.cycles.subproblem import Subproblem
from ccrp_tui.encoding.arrays import Floats, Ints

POOLED_SWEEPS = 8
MAX_POTENTIAL = 1e6
"""That of a state which no week leads to."""
DIVERSIFYING_ITERATIONS = 3
MAX_CERTIFYING_ITERATIONS = 30
POTENTIAL_TOLERANCE = 1e-5


class PooledCycle(NamedTuple):
    """A cycle of weeks, as an index into the pool's arrays."""

    slots: Ints
    """By week: the pooled sweep that has it."""
    end_states: Ints


class PricingRound(NamedTuple):
    """The cycles that one sweep led to, and what it proved."""

    cycles: list[PooledCycle]
    potentials: Floats
    """Those that the sweep started from."""
    mean_bound: float


class Pricer:
    """Prices the weeks of one subproblem, under arc costs that change from round to round."""

    def __init__(self, subproblem: Subproblem, potentials: Floats) -> None:
        self._subproblem, self._potentials = subproblem, potentials
        self._arc_costs = np.zeros(len(subproblem.network))
        self._sweep_count = 0
        # The pool has, by slot and by boundary state, the week that ends there.
        shape = (POOLED_SWEEPS, subproblem.network.boundary_count)
        self._weeks = np.zeros((*shape, 7), np.int64)
        self._start_states = np.zeros(shape, np.int64)
        self._total_costs = np.full(shape, math.inf)
        self._week_costs = np.full(shape, math.inf)

    def set_arc_costs(self, arc_costs: Floats) -> None:
        self._arc_costs = arc_costs
        self._week_costs = self._total_costs + arc_costs[self._weeks].sum(axis=2)

    def weeks_of(self, cycle: PooledCycle) -> Ints:
        """Return a cycle's weeks, as arcs of the subproblem. A later sweep may replace them."""
        weeks: Ints = self._weeks[cycle]
        return weeks

    def mean_cost(self, cycle: PooledCycle) -> float:
        return float(self._week_costs[cycle].mean())

    def sweep(self, potentials: Floats) -> float:
        """Pool the cheapest weeks, and return a lower bound on the mean week of any closed walk.

        Potentials cancel round a closed walk, so the bound holds whatever they are.
        """
        cheapest = self._subproblem.cheapest_weeks(self._arc_costs, potentials)
        is_reached = cheapest.is_found
        weeks = np.where(is_reached[:, None], cheapest.weeks, 0)
        slot = self._sweep_count % POOLED_SWEEPS
        self._sweep_count += 1
        self._weeks[slot] = weeks
        self._start_states[slot] = self._subproblem.network.tails[weeks[:, 0]]
        self._total_costs[slot] = math.inf
        self._total_costs[slot, is_reached] = self._subproblem.total_costs(weeks[is_reached])
        self._week_costs[slot] = self._total_costs[slot] + self._arc_costs[weeks].sum(axis=1)
        return float((cheapest.costs - potentials).min())

    def find_cycles(self, iterations: int) -> PricingRound:
        """Sweep once, with so many steps of value iteration before and after."""
        if self._sweep_count:
            self._potentials, _ = self._iterate(self._week_costs, self._potentials, iterations)
        potentials = self._potentials
        newest_slots = np.full(len(potentials), self._sweep_count % POOLED_SWEEPS)
        mean_bound = self.sweep(potentials)
        self._potentials, best_slots = self._iterate(self._week_costs, potentials, iterations)
        cycles = [*self._policy_cycles(newest_slots), *self._policy_cycles(best_slots)]
        return PricingRound(cycles, potentials, mean_bound)

    def complementary_cycles(
        self, cycles: list[PooledCycle], arc_duties: Ints, surcharge: float, rounds: int
    ) -> list[PooledCycle]:
        """Find cycles that avoid the duties of the best before them, to come near a whole roster.

        `arc_duties` has a number for each arc's duty, and 0 for a day code.
        """
        if not cycles:
            return []
        costs, potentials = self._week_costs, self._potentials
        week_duties = arc_duties[self._weeks]
        found = []
        for _ in range(rounds):
            best = cycles[np.argmin([costs[cycle].mean() for cycle in cycles])]
            surcharges = np.zeros(arc_duties.max() + 1)
            surcharges[week_duties[best]] = surcharge
            surcharges[0] = 0
            # A product with ones is much quicker than a sum over so short an axis.
            costs = costs + surcharges[week_duties] @ np.ones(7)
            potentials, best_slots = self._iterate(costs, potentials, DIVERSIFYING_ITERATIONS)
            cycles = list(self._policy_cycles(best_slots)) or cycles
            found += cycles
        return found

    def certifying_potentials(self, mean: float) -> Floats | None:
        """Return potentials by which no pooled cycle has a lower mean; None if one seems to.

        They are shortest distances, by Bellman-Ford, with `mean` taken off each week's cost.
        """
        potentials = self._potentials
        for _ in range(MAX_CERTIFYING_ITERATIONS):
            arrivals = (self._week_costs + potentials[self._start_states]).min(axis=0)
            lowered: Floats = np.minimum(potentials, arrivals - mean)
            if (potentials - lowered).max() < POTENTIAL_TOLERANCE:
                return lowered
            potentials = lowered
        return None

    def _iterate(self, costs: Floats, potentials: Floats, iterations: int) -> tuple[Floats, Ints]:
        """Do value iteration. Return the potentials, and the slot of each state's best week.

        Steps are damped by half, since whole ones would go round with the best cycle for ever.
        """
        for _ in range(iterations):
            arrivals = costs + potentials[self._start_states]
            potentials = np.minimum(MAX_POTENTIAL, (potentials + arrivals.min(axis=0)) / 2)
            potentials -= potentials.min()
        return potentials, arrivals.argmin(axis=0)

    def _policy_cycles(self, slots: Ints) -> Iterator[PooledCycle]:
        """Yield the cycles that there are if each state is reached by the week in its slot."""
        predecessors = self._start_states[slots, np.arange(len(slots))]
        # Going back as many weeks as there are states, by doubling, ends on a cycle.
        ancestors = predecessors
        for _ in range(len(slots).bit_length()):
            ancestors = ancestors[ancestors]
        visited: set[int] = set()
        for state in set(ancestors.tolist()):
            backwards = []
            while state not in visited:
                visited.add(state)
                backwards.append(state)
                state = int(predecessors[state])
            end_states = np.array(backwards[::-1], np.int64)
            cycle = PooledCycle(slots[end_states], end_states)
            if backwards and self.mean_cost(cycle) < math.inf:
                yield cycle
