"""Weighted deterministic finite automata (DFAs): construction, product and minimisation.

An automaton here reads a roster without end, so it has no initial or accepting states: a roster
is a closed walk. It is layered. Each of a row's seven columns has its own states and its own
alphabet, the cells that may stand there, and a transition leads on to the next column.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ccrp_tui.encoding.arrays import Bools, Ints, distinct_rows, ints
from ccrp_tui.encoding.deadline import check_deadline
from ccrp_tui.model.cells import Cell

Alphabets = Sequence[Sequence[Cell]]
"""By column: the cells that may stand there."""
TransitionFunction = Callable[[Any, Cell], tuple[Hashable, tuple[int, ...] | None]]
"""From a state and a cell to the next state and the weights, which are None if it is forbidden."""

FORBIDDEN = -1
"""The target of a forbidden transition.

As an index it is the last entry, so arrays by state are given an extra entry that stands for it.
"""
MAX_PRODUCT_TABLE = 10_000_000
"""The most transitions of one column that a product may go through before it is minimised."""


@dataclass(frozen=True)
class WeightedDfa:
    """A layered DFA whose transitions carry named weights, such as the points of each rule."""

    targets: Sequence[Ints]
    """By column, state and cell: the next column's state, or FORBIDDEN."""
    outputs: Sequence[Ints]
    """By column, state and cell: the index of the transition's weights."""
    weights: Mapping[Hashable, Ints]
    """By name and output."""

    @classmethod
    def construct(
        cls,
        alphabets: Alphabets,
        start: Hashable,
        transition: TransitionFunction,
        weight_names: Sequence[Hashable],
    ) -> "WeightedDfa":
        """Build the minimal automaton of a transition function, by exploring it from `start`.

        The function must forget its start within any roster, so that every roster's states are
        found. For the same reason the search also goes on behind forbidden transitions.
        """
        state_numbers: list[dict[Hashable, int]] = [{} for _ in range(7)]
        state_numbers[0][start] = 0
        output_numbers = {(0,) * len(weight_names): 0}
        entries: list[list[tuple[int, int]]] = [[] for _ in range(7)]
        queue = [(0, start)]
        for column, state in queue:
            check_deadline()
            next_states = state_numbers[_next(column)]
            for cell in alphabets[column]:
                target, weights = transition(state, cell)
                if target not in next_states:
                    next_states[target] = len(next_states)
                    queue.append((_next(column), target))
                if weights is None:
                    entries[column].append((FORBIDDEN, 0))
                else:
                    output = output_numbers.setdefault(weights, len(output_numbers))
                    entries[column].append((next_states[target], output))
        tables = [
            np.array(entries[column], np.int64).reshape(len(states), len(alphabets[column]), 2)
            for column, states in enumerate(state_numbers)
        ]
        weights_by_name = np.array(list(output_numbers), np.int64).T
        return cls(
            targets=[table[:, :, 0] for table in tables],
            outputs=[table[:, :, 1] for table in tables],
            weights=dict(zip(weight_names, weights_by_name, strict=True)),
        ).minimised()

    @property
    def state_counts(self) -> list[int]:
        """The number of states in each column."""
        return [len(targets) for targets in self.targets]

    @property
    def transition_count(self) -> int:
        """The number of transitions that are not forbidden."""
        return sum(int((targets != FORBIDDEN).sum()) for targets in self.targets)

    def weight_table(self, names: Iterable[Hashable]) -> Ints:
        """Return some of the weights, by output and name."""
        count = _output_count(self.outputs)
        columns = [self.weights[name][:count] for name in names]
        return ints(np.reshape(columns, (len(columns), count)).T)

    def product(self, other: "WeightedDfa") -> "WeightedDfa":
        """Return the minimal automaton that runs both at once. Weights of one name add up."""
        # The pair of states (left, right) has the number left * right_counts[column] + right.
        right_counts = other.state_counts
        pair_counts = np.multiply(self.state_counts, right_counts)

        def pair_targets(column: int, pairs: Ints) -> Ints:
            check_deadline()
            left, right = np.divmod(pairs, right_counts[column])
            left, right = self.targets[column][left], other.targets[column][right]
            is_allowed = (left != FORBIDDEN) & (right != FORBIDDEN)
            return np.where(is_allowed, left * right_counts[_next(column)] + right, FORBIDDEN)

        # A closed walk passes every column, so only pairs that the narrowest leads to can matter.
        pairs = [np.arange(count) for count in pair_counts]
        column = int(np.argmin(pair_counts))
        for _ in range(7):
            is_reached = np.zeros(pair_counts[_next(column)] + 1, bool)
            is_reached[pair_targets(column, pairs[column])] = True
            column = _next(column)
            pairs[column] = np.flatnonzero(is_reached[:-1])

        targets, outputs = [], []
        right_outputs = _output_count(other.outputs)
        for column in range(7):
            next_pairs = pairs[_next(column)]
            state_numbers = np.full(pair_counts[_next(column)] + 1, FORBIDDEN)
            state_numbers[next_pairs] = np.arange(len(next_pairs))
            targets.append(state_numbers[pair_targets(column, pairs[column])])
            left, right = np.divmod(pairs[column], right_counts[column])
            outputs.append(
                self.outputs[column][left] * right_outputs + other.outputs[column][right]
            )

        left, right = np.divmod(np.arange(_output_count(outputs)), right_outputs)
        weights = {name: by_output[left] for name, by_output in self.weights.items()}
        for name, by_output in other.weights.items():
            weights[name] = weights.get(name, 0) + by_output[right]
        return WeightedDfa(targets, outputs, weights).minimised()

    def minimised(self) -> "WeightedDfa":
        """Return the smallest automaton that allows the same rosters, with the same weights."""
        return self._trimmed()._with_distinct_outputs()._with_merged_states()

    def _trimmed(self) -> "WeightedDfa":
        """Drop the states that no endless walk can both reach and leave."""
        is_live: list[Bools] = [np.append(np.ones(n, bool), False) for n in self.state_counts]
        live_count = sum(self.state_counts)
        while True:
            for column in range(7):
                is_reached = np.zeros_like(is_live[_next(column)])
                is_reached[self.targets[column][is_live[column][:-1]]] = True
                is_live[_next(column)] &= is_reached
            for column in reversed(range(7)):
                is_live[column][:-1] &= is_live[_next(column)][self.targets[column]].any(axis=1)
            count_before, live_count = live_count, sum(int(live.sum()) for live in is_live)
            if live_count == count_before:
                break
        return self._renumbered(
            kept_states=[np.flatnonzero(live) for live in is_live],
            new_numbers=[np.where(live, np.cumsum(live) - 1, FORBIDDEN) for live in is_live],
        )

    def _with_distinct_outputs(self) -> "WeightedDfa":
        """Drop the outputs that are not used, and merge those that have equal weights."""
        outputs = [
            np.where(self.targets[column] == FORBIDDEN, 0, self.outputs[column])
            for column in range(7)
        ]
        is_used = np.bincount(np.concatenate([[0], *(table.ravel() for table in outputs)])) > 0
        used = np.flatnonzero(is_used)
        weight_table = self.weight_table(self.weights)[used]
        representatives, groups = distinct_rows(weight_table)
        new_numbers = groups[np.cumsum(is_used) - 1]
        return replace(
            self,
            outputs=[new_numbers[table] for table in outputs],
            weights=dict(zip(self.weights, weight_table[representatives].T, strict=True)),
        )

    def _with_merged_states(self) -> "WeightedDfa":
        """Merge the states that have the same future, by Moore's partition refinement."""
        blocks = [np.append(np.zeros(count, np.int64), FORBIDDEN) for count in self.state_counts]
        representatives = [np.zeros(0, np.int64) for _ in range(7)]
        output_count = _output_count(self.outputs)
        column = stable_columns = 0
        while stable_columns < 7:
            check_deadline()
            column = (column - 1) % 7
            target_blocks = blocks[_next(column)][self.targets[column]]
            signatures = target_blocks * output_count + self.outputs[column]
            block_count = len(representatives[column])
            representatives[column], blocks[column][:-1] = distinct_rows(signatures)
            is_stable = len(representatives[column]) == block_count
            stable_columns = stable_columns + 1 if is_stable else 0
        return self._renumbered(kept_states=representatives, new_numbers=blocks)

    def _renumbered(
        self, kept_states: Sequence[Ints], new_numbers: Sequence[Ints]
    ) -> "WeightedDfa":
        targets, outputs = [], []
        for column, kept in enumerate(kept_states):
            targets.append(new_numbers[_next(column)][self.targets[column][kept]])
            outputs.append(self.outputs[column][kept])
        return replace(self, targets=targets, outputs=outputs)


def bounded_product(
    alphabets: Alphabets, factors: Iterable[WeightedDfa], max_transitions: int
) -> tuple[WeightedDfa, bool]:
    """Multiply automata in turn, skipping each that would make the product too large.

    Return the product, and whether it has all the factors. If not, it is a relaxation.
    """
    product = WeightedDfa.construct(alphabets, 0, lambda state, cell: (0, ()), [])
    is_complete = True
    for factor in factors:
        pair_counts = np.multiply(product.state_counts, factor.state_counts)
        table_sizes = pair_counts * [len(alphabet) for alphabet in alphabets]
        larger = product.product(factor) if table_sizes.max() <= MAX_PRODUCT_TABLE else None
        if larger and larger.transition_count <= max_transitions:
            product = larger
        else:
            is_complete = False
    return product, is_complete


def _next(column: int) -> int:
    return (column + 1) % 7


def _output_count(outputs: Sequence[Ints]) -> int:
    return max(int(table.max(initial=0)) for table in outputs) + 1
