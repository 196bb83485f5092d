"""Branching: splitting the rosters by a subtour, or by a count that is whole in each of them.

Every such count is a sum over arcs, so a branch is one more row of the master problem, and the
pricing subproblem keeps its structure.
"""

import math
import random
from collections.abc import Callable, Hashable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ccrp_cbc.cycles.formulation import Formulation
from ccrp_cbc.cycles.subtours import SubtourFinder
from ccrp_tui.encoding.arrays import Floats, Ints, ints
from ccrp_tui.plugin import Cell

INTEGRALITY_TOLERANCE = 1e-4
TIER_RATIO = 3
"""How much a count is preferred to one of the next, finer tier."""
CONFLICT_DECAY = 0.95
NOISE = 0.3
"""The share by which chance may raise a count's score, so that a restart takes another way."""

CountId = tuple[int, int]
"""The number of a family of counts, and the count's key in it."""


class ArcFlow(NamedTuple):
    """A solution of the master problem as flows on arcs. An arc may be listed several times."""

    arcs: Ints
    amounts: Floats


class Branch(NamedTuple):
    """A row that bounds a count from below or from above."""

    coefficients: NDArray[np.int8]
    """By arc of the whole network."""
    rhs: int
    is_lower: bool
    count_id: CountId | None = None
    """None for a branch on a subtour."""


class _CountFamily(NamedTuple):
    """Counts of which each arc adds to one."""

    keys: Ints
    """By arc: which one."""
    amounts: Ints
    """By arc: how much."""


class BranchingRule:
    """Chooses what to branch on: a subtour if there is one, and else a count.

    It prefers coarse counts, those that are far from whole, and those with a high *conflict score*,
    which rises when a branch on them is pruned and decays when another is.
    """

    def __init__(self, formulation: Formulation, rng: random.Random) -> None:
        self._rng, self._subtours = rng, SubtourFinder(formulation)
        self._families: list[_CountFamily] = []
        self._priorities: list[float] = []
        for tier, families in enumerate(_count_tiers(formulation)):
            self._families += families
            self._priorities += [TIER_RATIO**-tier] * len(families)
        self._conflict_scores: dict[CountId | None, float] = {}

    def branches(self, flow: ArcFlow) -> tuple[Branch, ...]:
        """Return branches that cut off a flow, the likeliest first; none if it needs no more."""
        return self._subtour_branches(flow) or self._count_branches(flow)

    def _subtour_branches(self, flow: ArcFlow) -> tuple[Branch, ...]:
        """Branch on a subtour: a ring leaves its nodes, or never enters them, or stays inside."""
        subtour = self._subtours.find(*flow)
        if subtour is None:
            return ()
        has_tail, has_head = subtour
        return (
            Branch((has_tail & ~has_head).astype(np.int8), 1, is_lower=True),
            Branch(has_head.astype(np.int8), 0, is_lower=False),
            Branch((~has_head).astype(np.int8), 0, is_lower=False),
        )

    def _count_branches(self, flow: ArcFlow) -> tuple[Branch, ...]:
        """Branch on a count that is not whole, the nearer side first."""
        candidates = list(self._fractional_counts(flow))
        if not candidates:
            return ()
        _, count_id, value = max(candidates)
        family_number, key = count_id
        family = self._families[family_number]
        coefficients = np.where(family.keys == key, family.amounts, 0).astype(np.int8)
        up = Branch(coefficients, math.ceil(value), is_lower=True, count_id=count_id)
        down = Branch(coefficients, math.floor(value), is_lower=False, count_id=count_id)
        return (up, down) if value % 1 >= 0.5 else (down, up)

    def record_conflict(self, branch: Branch) -> None:
        """Note that the node which this branch made has been pruned."""
        scores = {key: CONFLICT_DECAY * score for key, score in self._conflict_scores.items()}
        scores[branch.count_id] = scores.get(branch.count_id, 0) + 1
        self._conflict_scores = scores

    def _fractional_counts(self, flow: ArcFlow) -> Iterator[tuple[float, CountId, float]]:
        """Yield the score, the id and the value of each count that is not whole."""
        for number, family in enumerate(self._families):
            values = np.bincount(family.keys[flow.arcs], family.amounts[flow.arcs] * flow.amounts)
            fractions = np.abs(values - np.round(values))
            for key in np.flatnonzero(fractions > INTEGRALITY_TOLERANCE).tolist():
                priority = self._priorities[number] + self._conflict_scores.get((number, key), 0)
                score = priority * fractions[key] * (1 + NOISE * self._rng.random())
                yield score, (number, key), values[key]


def _count_tiers(formulation: Formulation) -> Iterator[list[_CountFamily]]:
    """Yield the counts in tiers: from a roster's outline, which moves the bound most, to arcs."""
    classes = formulation.arc_classes
    cells, columns = formulation.class_cells[classes], formulation.class_columns[classes]
    ones = np.ones_like(classes)
    # Any whole coefficients make a valid branch, so those that do not fit a byte may be capped.
    weights = [
        np.minimum(by_class // np.gcd.reduce(by_class), np.iinfo(np.int8).max)[classes]
        for by_class in formulation.class_weights.values()
        if by_class.any()
    ]

    def grouped_by(trait: Callable[[Cell], Hashable]) -> Ints:
        """Return, by cell, the first cell of its weekday that has the same trait."""
        traits = [(cell.day, trait(cell)) for cell in formulation.cells]
        return ints([traits.index(cell_trait) for cell_trait in traits])

    def successions(first_groups: Ints, second_groups: Ints) -> _CountFamily:
        """Count how often a cell of one group follows a cell of another."""
        previous_cells = formulation.previous_cells
        previous = 0 if previous_cells is None else first_groups[previous_cells]
        return _CountFamily(previous * len(second_groups) + second_groups[cells], ones)

    by_work = grouped_by(lambda cell: cell.is_work)
    by_symbol = grouped_by(lambda cell: cell.symbol)
    by_cell = np.arange(len(formulation.cells))
    yield [_CountFamily(np.zeros_like(classes), amounts) for amounts in weights]
    yield [
        _CountFamily(cells, ones),
        successions(by_work, by_work),
        *(_CountFamily(columns, amounts) for amounts in weights),
    ]
    yield [successions(by_symbol, by_symbol)]
    yield [successions(by_symbol, by_cell), successions(by_cell, by_symbol)]
    yield [successions(by_cell, by_cell)]
    yield [_CountFamily(formulation.network.heads, ones)]
    yield [_CountFamily(np.arange(len(classes)), ones)]
