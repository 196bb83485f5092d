"""Splitting the rosters in two, by something that each has a whole number of.

Every such count is a sum over arcs, so a branch is one more row, and pricing stays as it is.
"""

import math
import random
from collections.abc import Callable, Hashable, Iterator
from typing import NamedTuple

import numpy as np

from ccrp_cbc.cycles.master import Branch
from ccrp_cbc.cycles.model import Model
from ccrp_tui.encoding.arrays import Floats, Ints
from ccrp_tui.plugin import Cell

BARELY = 1e-4
"""A count that is nearer to a whole number is taken to be whole."""
TIER_FACTOR, BLAME_KEPT, LUCK = 3, 0.95, 0.3


class Counts(NamedTuple):
    """By arc: which of some counts it adds to, and how much."""

    keys: Ints
    amounts: Ints


class Brancher:
    """It prefers coarse counts, those far from whole, and those whose branches failed of late."""

    def __init__(self, model: Model, chance: random.Random) -> None:
        self._chance = chance
        self._counts = [
            (TIER_FACTOR**-number, counts)
            for number, tier in enumerate(_tiers(model))
            for counts in tier
        ]
        self._blame: dict[Hashable, float] = {}

    def branches(self, arcs: Ints, weights: Floats) -> tuple[Branch, ...]:
        """The nearer comes first. There are none if each arc has a whole flow."""
        if not (options := list(self._options(arcs, weights))):
            return ()
        _, count, total = max(options)
        keys, amounts = self._counts[count[0]][1]
        own = (amounts * (keys == count[1])).astype(np.int8)
        up = Branch(own, math.ceil(total), is_least=True, counted=count)
        down = Branch(own, math.floor(total), is_least=False, counted=count)
        return (up, down) if total % 1 >= 0.5 else (down, up)

    def blame(self, branch: Branch) -> None:
        self._blame = {count: BLAME_KEPT * blame for count, blame in self._blame.items()}
        self._blame[branch.counted] = self._blame.get(branch.counted, 0) + 1

    def _options(
        self, arcs: Ints, weights: Floats
    ) -> Iterator[tuple[float, tuple[int, int], float]]:
        """Each count that is not whole: its merit, which one it is, and its total."""
        for number, (rank, counts) in enumerate(self._counts):
            totals = np.bincount(counts.keys[arcs], counts.amounts[arcs] * weights)
            parts = np.abs(totals - np.round(totals))
            for key in np.flatnonzero(parts > BARELY).tolist():
                merit = (rank + self._blame.get((number, key), 0)) * parts[key]
                yield merit * (1 + LUCK * self._chance.random()), (number, key), totals[key]


def _tiers(model: Model) -> Iterator[list[Counts]]:
    """From a roster's outline, where a branch moves the bound most, down to single arcs."""
    kinds = model.network.kinds
    cell, column, one = model.cell[kinds], model.column[kinds], np.ones_like(kinds)
    marks = [own // np.gcd.reduce(own) for own in model.marks.values() if own.any()]
    marks = [np.minimum(own, np.iinfo(np.int8).max)[kinds] for own in marks]

    def classes(trait: Callable[[Cell], Hashable]) -> Ints:
        traits = [(own.day, trait(own)) for own in model.cells]
        return np.array([traits.index(own) for own in traits])

    def pairs(before: Ints, after: Ints) -> Counts:
        return Counts(before[model.previous] * len(after) + after[cell], one)

    working = classes(lambda own: own.is_work)
    symbols, texts = classes(lambda own: own.symbol), np.arange(len(model.cells))
    yield [Counts(0 * one, own) for own in marks]
    yield [Counts(cell, one), pairs(working, working), *(Counts(column, own) for own in marks)]
    yield [pairs(symbols, symbols)]
    yield [pairs(symbols, texts), pairs(texts, symbols)]
    yield [pairs(texts, texts)]
    yield [Counts(model.network.heads, one)]
    yield [Counts(np.arange(len(kinds)), one)]
