"""Joining: patching the subtours of an integer flow into one ring of cells."""

import random
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ccrp_cbc.cycles.branching import ArcFlow
from ccrp_cbc.cycles.formulation import Formulation
from ccrp_cbc.cycles.week_totals import excesses
from ccrp_tui.encoding.arrays import Floats, Ints, ints
from ccrp_tui.plugin import Cell

FORBIDDEN_COST = 1e9
MAX_RIVALS = 5
MAX_CELLS_WALKED = 150_000
"""If trying each splice on the whole ring would take more, only a shortlist is tried so."""
MAX_ESTIMATED_SPLICES, SHORTLIST = 5000, 30
WEEKS_TO_FORGET = 4
"""After so many weeks of a ring, a splice is taken to have no more effect on the state."""
_NO_ARC = -1


class CycleJoiner:
    """Splices cycles together where the network charges least for it. Often that is nothing.

    A ring is an array of cell numbers, from the first day of a row.
    """

    def __init__(self, formulation: Formulation, rng: random.Random) -> None:
        self._formulation, self._rng = formulation, rng
        self._network = network = formulation.network
        self._long_windows = formulation.long_windows()
        days = np.array([cell.day for cell in formulation.cells])
        self._places = np.array([np.sum(days[:number] == day) for number, day in enumerate(days)])
        """By cell: its place among those of its weekday."""
        dead_end = network.layer_starts[7]
        self._arc_from = np.full((dead_end + 1, self._places.max() + 1), _NO_ARC, np.int32)
        """By node and place."""
        self._arc_from[network.tails, self._places[formulation.cells_of(network.arc_ids)]] = (
            network.arc_ids
        )
        self._heads = np.append(network.wrapped_heads, dead_end)
        """By arc. The last entry is that of `_NO_ARC`."""

    def ring(self, flow: ArcFlow) -> list[Cell]:
        """Return a roster that has the cells of an integer flow. Each call may give another."""
        arc_counts = np.round(np.bincount(flow.arcs, flow.amounts)).astype(np.int64)
        arcs = np.repeat(np.arange(len(arc_counts)), arc_counts)
        return self.joined(list(self._subtours(arcs.tolist())))

    def joined(self, walks: list[list[int]]) -> list[Cell]:
        """Splice walks of whole weeks into the first, each time the cheapest of the next few."""
        first, *others = walks
        start, ring = int(self._network.tails[first[0]]), self._formulation.cells_of(ints(first))
        while others:
            splices = [self._best_splice(ring, start, subtour) for subtour in others[:MAX_RIVALS]]
            cheapest = int(np.argmin([extra_cost for extra_cost, _ in splices]))
            _, ring = splices[cheapest]
            del others[cheapest]
        return [self._formulation.cells[number] for number in ring]

    def _subtours(self, arcs: list[int]) -> Iterator[list[int]]:
        """Split arcs into closed walks, each from a boundary state and at random until back."""
        unused: dict[int, list[int]] = defaultdict(list)
        for arc in self._rng.sample(arcs, len(arcs)):
            unused[int(self._network.tails[arc])].append(arc)
        for start in [node for node in unused if node < self._network.boundary_count]:
            while unused[start]:
                walk = [unused[start].pop()]
                while self._heads[walk[-1]] != start:
                    walk.append(unused[int(self._heads[walk[-1]])].pop())
                yield walk

    def _best_splice(self, ring: Ints, start: int, walk: list[int]) -> tuple[float, Ints]:
        """Return the cheapest ring with a walk in it, after its cost less the walk's own.

        A closed walk may be entered on any day, and an open one only at its start.
        """
        cells, walk_start = (
            self._formulation.cells_of(ints(walk)),
            int(self._network.tails[walk[0]]),
        )
        is_closed = self._heads[walk[-1]] == walk_start
        cuts = [
            (ring_cut, walk_cut)
            for ring_cut in range(len(ring))
            for walk_cut in range(ring_cut % 7, len(walk) if is_closed else 1, 7)
        ]
        cuts = self._rng.sample(cuts, min(len(cuts), MAX_ESTIMATED_SPLICES))
        if len(cuts) * len(ring) > MAX_CELLS_WALKED:
            estimates = self._splice_estimates(ring, start, cells, *ints(cuts).T)
            cuts = [cuts[index] for index in np.argsort(estimates, kind="stable")[:SHORTLIST]]
        rings = np.array([np.insert(ring, cut, np.roll(cells, -turn)) for cut, turn in cuts])
        costs = self._ring_costs(rings, start)
        (own_cost,) = self._ring_costs(cells[None], walk_start) if is_closed else [0]
        return costs.min() - own_cost, rings[costs.argmin()]

    def _splice_estimates(
        self, ring: Ints, start: int, cells: Ints, ring_cuts: Ints, walk_cuts: Ints
    ) -> Floats:
        """Estimate what each splice of some cells into a ring adds, from the weeks round it."""
        ring_arcs = self._walked(np.tile(ring, 2)[None], ints([start]))[0, len(ring) :]
        row_starts, days_before = ring_cuts - ring_cuts % 7, ring_cuts[:, None] % 7
        near = (row_starts[:, None] + np.arange(7 * WEEKS_TO_FORGET)) % len(ring)
        steps = np.arange(near.shape[1] + len(cells))
        is_inserted = (steps >= days_before) & (steps < days_before + len(cells))
        spliced = np.empty(is_inserted.shape, np.int64)
        spliced[~is_inserted] = ring[near].ravel()
        spliced[is_inserted] = cells[
            (walk_cuts[:, None] + steps[: len(cells)]) % len(cells)
        ].ravel()
        spliced_arcs = self._walked(spliced, self._heads[ring_arcs[row_starts - 1]])
        return self._costs(spliced_arcs) - self._costs(ring_arcs[near])

    def _ring_costs(self, rings: Ints, start: int) -> Floats:
        """Return the cost of some rings. Each is walked twice, to forget the state at the start."""
        arcs = self._walked(np.tile(rings, 2), np.full(len(rings), start))[:, rings.shape[1] :]
        return (self._costs(arcs) + self._window_breaches(rings)).clip(max=FORBIDDEN_COST)

    def _walked(self, sequences: Ints, nodes: Ints) -> Ints:
        """Return the arcs by which some sequences of cells go, each from a boundary state."""
        arcs = []
        for places in self._places[sequences].T:
            arcs.append(self._arc_from[nodes, places])
            nodes = self._heads[arcs[-1]]
        return np.array(arcs).T

    def _costs(self, walks: Ints) -> Floats:
        """Return the cost of some walks of whole weeks. One that is forbidden ends without arcs."""
        is_allowed = walks[:, -1] != _NO_ARC
        costs = np.full(len(walks), FORBIDDEN_COST)
        weeks = walks[is_allowed].reshape(-1, walks.shape[1] // 7, 7)
        costs[is_allowed] = self._formulation.week_costs(weeks).sum(axis=1)
        return costs.clip(max=FORBIDDEN_COST)

    def _window_breaches(self, rings: Ints) -> Floats:
        """Count the long windows that each ring breaks, which the network does not see."""
        breaches = np.zeros(len(rings))
        for limit, values in self._long_windows:
            week_sums = values[rings].reshape(len(rings), -1, 7).sum(axis=2)
            shifted = [np.roll(week_sums, shift, axis=1) for shift in range(limit.weeks or 0)]
            breaches += (excesses(limit, np.sum(shifted, axis=0)) > 0).sum(axis=1)
        return breaches
