"""Nodes and arcs, through which weeks are swept at given prices."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ccrp_cbc.cycles.kernel import MOST_LABELS, Arcs, Labels, Totals, compiled
from ccrp_tui.encoding.arrays import Floats, Ints


class Sweep(NamedTuple):
    """For each state at the end of a row, the cheapest week to it."""

    costs: Floats
    """With the cost of its start; infinite where there is none."""
    weeks: Ints
    """Its seven arcs."""


class Network:
    """Its eight layers of nodes have these sizes. The first and the last hold the same *states*.

    Each arc has a *name*: its number in the whole network, of which this may be a part. Prices are
    by arc.
    """

    def __init__(
        self,
        sizes: Sequence[int],
        tails: Ints,
        heads: Ints,
        kinds: Ints,
        totals: Totals,
        names: Ints | None = None,
    ) -> None:
        self._order = np.argsort(heads, kind="stable")
        self.tails, self.heads, self.kinds = (own[self._order] for own in (tails, heads, kinds))
        self.names = np.arange(len(kinds)) if names is None else names[self._order]
        self.layers, self.states, self.totals = np.cumsum([0, *sizes]), sizes[0], totals
        first = np.searchsorted(self.heads, np.arange(self.layers[8] + 1))
        self._arcs = Arcs(self.layers, first, self.tails, self.kinds)

    def __len__(self) -> int:
        return len(self.kinds)

    @cached_property
    def onward(self) -> Ints:
        """The heads, with those in the last layer taken back to the first."""
        return np.where(self.heads < self.layers[7], self.heads, self.heads - self.layers[7])

    def sweep(self, prices: Floats, start: Floats) -> Sweep:
        labels = self._labels(prices, start)
        found = Sweep(np.empty(self.states), np.zeros((self.states, 7), np.int64))
        path = np.zeros((8, 2 + len(self.totals.costs)), np.int64)
        compiled().trace(self._arcs, self.totals, prices, labels, *found, path, np.zeros(8))
        return found

    def sweep_back(self, prices: Floats, end: Floats) -> Floats:
        """For each state, the cost of the cheapest week from it, with that of its end."""
        return self._backwards.sweep(prices[self._backwards._order], end).costs

    def through(self, prices: Floats, start: Floats, end: Floats) -> Floats:
        """For each arc, a lower bound on the weeks through it, with their start and end."""
        before = self._labels(prices, start)
        after = self._backwards._labels(prices[self._backwards._order], end)
        least = np.empty(len(self))
        compiled().through(self._arcs, self.totals, prices, before, after, self._mirror, least)
        return least

    def week_points(self, weeks: Ints) -> Floats:
        """What the totals of these weeks cost. The last axis has their arcs."""
        amounts, costs = self.totals.values[self.kinds[weeks]].sum(axis=-2), self.totals.costs
        points: Floats = costs[np.arange(len(costs)), amounts].sum(axis=-1)
        return points

    def part(self, kept: Ints) -> tuple["Network", Ints]:
        """With those of these arcs that a closed walk may use; and the states that are left."""
        count = -1
        while count != (count := len(kept)):
            tails, heads = self.tails[kept], self.onward[kept]
            is_left = np.bincount(tails, minlength=self.layers[7]) > 0
            is_entered = np.bincount(heads, minlength=self.layers[7]) > 0
            kept = kept[is_entered[tails] & is_left[heads]]
        numbers = np.cumsum(np.concatenate([[0], is_left, is_left[: self.states]]))
        tails, heads = numbers[self.tails[kept]], numbers[self.heads[kept]]
        sizes = np.diff(numbers[self.layers]).tolist()
        part = Network(sizes, tails, heads, self.kinds[kept], self.totals, self.names[kept])
        return part, np.flatnonzero(is_left[: self.states])

    def _labels(self, prices: Floats, start: Floats) -> Labels:
        shape = (self.layers[8], MOST_LABELS + 1)
        labels = Labels(np.empty(shape[0], np.int64), np.empty(shape), np.empty(shape, np.int64))
        compiled().label(self._arcs, self.totals, prices, start, labels)
        return labels

    @cached_property
    def _mirror(self) -> Ints:
        """The number of each node in the network backwards."""
        shifts = self.layers[8] - self.layers[1:] - self.layers[:-1]
        mirror: Ints = np.arange(self.layers[8]) + np.repeat(shifts, np.diff(self.layers))
        return mirror

    @cached_property
    def _backwards(self) -> "Network":
        totals = self.totals._replace(harmless=np.zeros(8, np.int64))
        tails, heads = self._mirror[self.heads], self._mirror[self.tails]
        return Network(np.diff(self.layers)[::-1].tolist(), tails, heads, self.kinds, totals)
