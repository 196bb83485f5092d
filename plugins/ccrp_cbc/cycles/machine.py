"""Machines that read a row cell by cell, as tables, and the product of two of them."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ccrp_tui.encoding.arrays import Ints
from ccrp_tui.plugin import Cell

Columns = Sequence[Sequence[Cell]]
"""What may stand in each of a row's seven cells."""
Step = Callable[[Any, Cell], tuple[Hashable, tuple[int, ...] | None]]
"""From a state and a cell to the next state and the amount of each mark; None if it is refused."""
REFUSED = -1


@dataclass(frozen=True)
class Machine:
    """A roster is a closed walk through it. Each column has states of its own."""

    heads: Sequence[Ints]
    """By column, state and cell: the next column's state, or REFUSED."""
    kinds: Sequence[Ints]
    """The same for the kind of the step, which is an index into each of `marks`."""
    marks: Mapping[Hashable, Ints]
    """What the steps add up, such as the points of a rule."""

    @classmethod
    def explored(
        cls, columns: Columns, start: Hashable, step: Step, marks: Sequence[Hashable]
    ) -> "Machine":
        """All states that follow `start`. They must soon forget it, so that any will do."""
        states: list[dict[Hashable, int]] = [{start: 0}, *({} for _ in range(6))]
        rows: list[list[list[tuple[int, int]]]] = [[] for _ in range(7)]
        kinds = {(0,) * len(marks): 0}
        waiting = [(0, start)]
        for column, state in waiting:
            following, row = states[(column + 1) % 7], []
            for cell in columns[column]:
                head, amounts = step(state, cell)
                if head not in following:
                    following[head] = len(following)
                    waiting.append(((column + 1) % 7, head))
                kind = 0 if amounts is None else kinds.setdefault(amounts, len(kinds))
                row.append((REFUSED if amounts is None else following[head], kind))
            rows[column].append(row)
        tables = [np.array(own, np.int64) for own in rows]
        amounts_by_kind = np.array(list(kinds), np.int64).reshape(len(kinds), len(marks))
        return cls(
            [table[:, :, 0] for table in tables],
            [table[:, :, 1] for table in tables],
            dict(zip(marks, amounts_by_kind.T, strict=True)),
        ).reduced()

    @property
    def size(self) -> int:
        """Its steps that are not refused."""
        return sum(int((heads != REFUSED).sum()) for heads in self.heads)

    def pairs_with(self, other: "Machine") -> int:
        """The steps that `times` looks at in a column, at most."""
        return max(a.size * len(b) for a, b in zip(self.heads, other.heads, strict=True))

    def times(self, other: "Machine") -> "Machine":
        """Both at once. Marks of one name add up."""
        widths = [len(heads) for heads in other.heads]

        def step(column: int, states: Ints) -> Ints:
            ours, theirs = np.divmod(states, widths[column])
            a, b = self.heads[column][ours], other.heads[column][theirs]
            is_open = (a != REFUSED) & (b != REFUSED)
            return np.where(is_open, a * widths[(column + 1) % 7] + b, REFUSED)

        # Of all pairs of states, keep those that the narrowest column's can lead to.
        counts = [len(heads) * width for heads, width in zip(self.heads, widths, strict=True)]
        column = int(np.argmin(counts))
        states = [np.arange(count) for count in counts]
        for turn in range(column, column + 7):
            following = (turn + 1) % 7
            reached = np.zeros(counts[following] + 1, bool)
            reached[step(turn % 7, states[turn % 7])] = True
            states[following] = np.flatnonzero(reached[:-1])
        heads, kinds = [], []
        kind_count = max(int(own.max(initial=0)) for own in other.kinds) + 1
        for column, own in enumerate(states):
            numbers = np.full(counts[(column + 1) % 7] + 1, REFUSED)
            numbers[states[(column + 1) % 7]] = np.arange(len(states[(column + 1) % 7]))
            heads.append(numbers[step(column, own)])
            ours, theirs = np.divmod(own, widths[column])
            kinds.append(self.kinds[column][ours] * kind_count + other.kinds[column][theirs])
        pairs = np.arange(max(int(own.max(initial=0)) for own in kinds) + 1)
        marks = {name: own[pairs // kind_count] for name, own in self.marks.items()}
        for name, own in other.marks.items():
            marks[name] = marks.get(name, 0) + own[pairs % kind_count]
        return Machine(heads, kinds, marks).reduced()

    def reduced(self) -> "Machine":
        """The smallest machine with the same closed walks and marks."""
        return self._trimmed()._with_distinct_kinds()._merged()

    def _trimmed(self) -> "Machine":
        """Without the states that cannot be reached or left for ever."""
        # The extra entry at the end stands for REFUSED.
        alive = [np.append(np.ones(len(heads), bool), False) for heads in self.heads]
        count = -1
        while count != (count := sum(int(own.sum()) for own in alive)):
            for column in range(7):
                reached = np.zeros_like(alive[(column + 1) % 7])
                reached[self.heads[column][alive[column][:-1]]] = True
                alive[(column + 1) % 7] &= reached
            for column in reversed(range(7)):
                alive[column][:-1] &= alive[(column + 1) % 7][self.heads[column]].any(axis=1)
        numbers = [np.where(own, np.cumsum(own) - 1, REFUSED) for own in alive]
        return self._renumbered([np.flatnonzero(own) for own in alive], numbers)

    def _with_distinct_kinds(self) -> "Machine":
        kinds = [np.where(h == REFUSED, 0, k) for h, k in zip(self.heads, self.kinds, strict=True)]
        is_used = np.bincount(np.concatenate([[0], *(own.ravel() for own in kinds)])) > 0
        used = np.flatnonzero(is_used)
        table = np.column_stack([np.zeros_like(used), *(own[used] for own in self.marks.values())])
        examples, numbers = distinct_rows(table)
        numbers = numbers[np.cumsum(is_used) - 1]
        marks = {name: own[used[examples]] for name, own in self.marks.items()}
        return replace(self, kinds=[numbers[own] for own in kinds], marks=marks)

    def _merged(self) -> "Machine":
        """With one state for all those that have the same future."""
        classes = [np.append(np.zeros(len(heads), np.int64), REFUSED) for heads in self.heads]
        examples = [own[:0] for own in classes]
        kind_count = max(int(own.max(initial=0)) for own in self.kinds) + 1
        column = steady = 0
        while steady < 7:
            column = (column - 1) % 7
            heads = classes[(column + 1) % 7][self.heads[column]]
            found, classes[column][:-1] = distinct_rows(heads * kind_count + self.kinds[column])
            steady = steady + 1 if len(found) == len(examples[column]) else 0
            examples[column] = found
        return self._renumbered(examples, classes)

    def _renumbered(self, kept: Sequence[Ints], numbers: Sequence[Ints]) -> "Machine":
        heads = [numbers[(at + 1) % 7][self.heads[at][kept[at]]] for at in range(7)]
        return replace(self, heads=heads, kinds=[self.kinds[at][kept[at]] for at in range(7)])


def distinct_rows(table: Ints) -> tuple[Ints, Ints]:
    """The index of one row of each sort, and the sort of each row."""
    rows = np.ascontiguousarray(table).view(f"V{table.itemsize * table.shape[1]}").ravel()
    return np.unique(rows, return_index=True, return_inverse=True)[1:]
