"""From a whole flow, which is a few cycles, to one ring of cells."""

import random
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ccrp_cbc.cycles.model import Model
from ccrp_cbc.cycles.totals import excesses
from ccrp_tui.encoding.arrays import Floats, Ints

REFUSED_COST = 1e9
MOST_TRIED = 1000


class Joiner:
    """Cycles are cut and joined where the network charges least for it. Often that is nothing."""

    def __init__(self, model: Model, chance: random.Random) -> None:
        self._model, self._network, self._chance = model, model.network, chance
        network, dead_end = model.network, model.network.layers[7]
        self._cells = model.cell[network.kinds]
        self._arcs = np.full((dead_end + 1, len(model.cells)), -1, np.int32)
        """By node and cell; -1 leads to a dead end."""
        self._arcs[network.tails, self._cells] = np.arange(len(network))
        self._heads = np.append(network.onward, dead_end)

    def ring(self, arcs: Ints, weights: Floats) -> list[int]:
        """The numbers of its cells. Each call may give another."""
        flows = np.round(np.bincount(arcs, weights)).astype(np.int64)
        ring, *others = self._cycles(np.repeat(np.arange(len(flows)), flows).tolist())
        start, cells = int(self._network.tails[ring[0]]), self._cells[ring]
        while others:
            joined = [self._joined(cells, start, other) for other in others]
            best = min(range(len(joined)), key=lambda number: joined[number][0])
            cells = joined[best][1]
            del others[best]
        return [int(cell) for cell in cells]

    def _cycles(self, arcs: list[int]) -> Iterator[list[int]]:
        """Walks that take a random arc on, from a row's start until they are back there."""
        leaving: dict[int, list[int]] = defaultdict(list)
        for arc in self._chance.sample(arcs, len(arcs)):
            leaving[int(self._network.tails[arc])].append(arc)
        for start in [node for node in leaving if node < self._network.states]:
            while leaving[start]:
                walk = [leaving[start].pop()]
                while self._heads[walk[-1]] != start:
                    walk.append(leaving[int(self._heads[walk[-1]])].pop())
                yield walk

    def _joined(self, ring: Ints, start: int, cycle: list[int]) -> tuple[float, Ints]:
        """The cheapest way to put a cycle into a ring; first, its cost less the cycle's own."""
        cells = self._cells[cycle]
        cuts = [(at, other) for at in range(len(ring)) for other in range(at % 7, len(cycle), 7)]
        cuts = self._chance.sample(cuts, min(len(cuts), MOST_TRIED))
        rings = np.array([np.insert(ring, at, np.roll(cells, -other)) for at, other in cuts])
        costs = self._costs(rings, start)
        own = self._costs(cells[None], int(self._network.tails[cycle[0]]))[0]
        return costs.min() - own, rings[costs.argmin()]

    def _costs(self, rings: Ints, start: int) -> Floats:
        """Each is walked twice, since it takes a while to forget the start."""
        nodes, walked = np.full(len(rings), start), []
        for cells in np.tile(rings, 2).T:
            walked.append(self._arcs[nodes, cells])
            nodes = self._heads[walked[-1]]
        arcs = np.array(walked[rings.shape[1] :]).T
        is_whole, costs = arcs[:, -1] >= 0, np.full(len(rings), REFUSED_COST)
        weeks = arcs[is_whole].reshape(-1, rings.shape[1] // 7, 7)
        points = self._model.points[self._network.kinds[weeks]].sum(axis=(1, 2))
        costs[is_whole] = points + self._network.week_points(weeks).sum(axis=1)
        costs += self._window_costs(rings)
        return costs.clip(max=REFUSED_COST)

    def _window_costs(self, rings: Ints) -> Floats:
        """Of the long windows, which the network does not see. Any breach counts as one point."""
        costs = np.zeros(len(rings))
        for limit, values in self._model.long_windows:
            rows = values[rings].reshape(len(rings), -1, 7).sum(axis=2)
            sums = np.sum([np.roll(rows, step, axis=1) for step in range(limit.weeks or 0)], axis=0)
            costs += (excesses(limit, sums) > 0).sum(axis=1)
        return costs
