"""Finding cheap cycles of weeks, and proving that there are no cheaper ones.

Sweeps are slow, so the weeks of the last few are kept, and cycles are looked for among them by
value iteration. It keeps a *potential* for each state: roughly, what it costs to get there.
"""

import math
from collections.abc import Iterator

import numpy as np

from ccrp_cbc.cycles.network import Network
from ccrp_tui.encoding.arrays import Floats, Ints

KEPT_SWEEPS = 8
FAR = 1e6
"""The highest potential, which is that of a state that no week leads to."""

Found = tuple[Ints, Ints]
"""For each week of a cycle, the kept sweep that has it and the state that it leads to."""


class Pricer:
    def __init__(self, network: Network, potentials: Floats) -> None:
        self.network, self.potentials = network, potentials
        shape = (KEPT_SWEEPS, network.states)
        self.weeks, self._starts = np.zeros((*shape, 7), np.int64), np.zeros(shape, np.int64)
        self.week_points = np.full(shape, math.inf)
        self._costs, self._prices, self._sweeps = self.week_points, np.zeros(len(network)), 0

    def set_prices(self, prices: Floats) -> None:
        self._prices, self._costs = prices, self.week_points + prices[self.weeks].sum(axis=2)

    def mean(self, cycle: Found) -> float:
        return float(self._costs[cycle].mean())

    def sweep(self, potentials: Floats) -> float:
        """Returns a lower bound on what a week of any closed walk costs on average."""
        costs, weeks = self.network.sweep(self._prices, potentials)
        slot, is_reached = self._sweeps % KEPT_SWEEPS, costs < math.inf
        self._sweeps += 1
        self.weeks[slot], self._starts[slot] = weeks, self.network.tails[weeks[:, 0]]
        self.week_points[slot] = math.inf
        self.week_points[slot, is_reached] = self.network.week_points(weeks[is_reached])
        self._costs[slot] = self.week_points[slot] + self._prices[weeks].sum(axis=1)
        return float((costs - potentials).min())

    def cheap_cycles(self, steps: int) -> tuple[list[Found], Floats, float]:
        """After one more sweep; with the potentials of that sweep, and its bound."""
        if self._sweeps:
            self.potentials, _ = self._iterated(self._costs, self.potentials, steps)
        newest = np.full(self.network.states, self._sweeps % KEPT_SWEEPS)
        swept, least = self.potentials, self.sweep(self.potentials)
        self.potentials, chosen = self._iterated(self._costs, self.potentials, steps)
        return [*self._cycles(newest), *self._cycles(chosen)], swept, least

    def other_cycles(
        self, found: list[Found], duties: Ints, surcharge: float, count: int
    ) -> Iterator[Found]:
        """Each avoids the duties of those before it, so that together they come near a roster.

        `duties` has a number for each arc's duty, and 0 for a day code.
        """
        costs, potentials, held = self._costs, self.potentials, duties[self.weeks]
        for _ in range(count if found else 0):
            best = min(found, key=lambda cycle: costs[cycle].mean())
            is_taken = np.zeros(duties.max() + 1)
            is_taken[held[best]], is_taken[0] = surcharge, 0
            costs = costs + is_taken[held] @ np.ones(7)
            potentials, chosen = self._iterated(costs, potentials, 3)
            yield from (found := list(self._cycles(chosen)) or found)

    def settled(self, mean: float) -> Floats | None:
        """Potentials that show that no kept cycle has a lower mean; None if one seems to."""
        potentials = self.potentials
        for _ in range(30):
            lower: Floats = np.minimum(
                potentials, (self._costs + potentials[self._starts]).min(0) - mean
            )
            if (potentials - lower).max() < 1e-5:
                return lower
            potentials = lower
        return None

    def _iterated(self, costs: Floats, potentials: Floats, steps: int) -> tuple[Floats, Ints]:
        """Half steps, since whole ones would go round with the best cycle for ever."""
        for _ in range(steps):
            arrivals = costs + potentials[self._starts]
            potentials = np.minimum(FAR, (potentials + arrivals.min(axis=0)) / 2)
            potentials -= potentials.min()
        return potentials, arrivals.argmin(axis=0)

    def _cycles(self, chosen: Ints) -> Iterator[Found]:
        """Those that are left if each state is reached by the week of its chosen sweep."""
        starts = far_back = self._starts[chosen, np.arange(len(chosen))]
        for _ in range(len(chosen).bit_length()):
            far_back = far_back[far_back]
        seen: set[int] = set()
        for state in set(far_back.tolist()):
            states = []
            while state not in seen:
                seen.add(state)
                states.append(state)
                state = int(starts[state])
            ordered = np.array(states[::-1], np.int64)
            if states and self.mean((chosen[ordered], ordered)) < math.inf:
                yield chosen[ordered], ordered
