"""`Run` primitives as one pattern-matching automaton, which reads a grid cell by cell."""

from collections.abc import Iterable, Sequence

from ccrp_tui.encoding.deadline import check_deadline
from ccrp_tui.model.cells import Cell
from ccrp_tui.model.primitives import Run

MAX_STATES = 200_000


class TooManyStatesError(ValueError):
    """Some runs can be partly matched in more ways than an automaton may have states."""


class RunAutomaton:
    """Finds all matches of some runs. It is the shift-and algorithm, made into a DFA.

    A state has a bit for each step up to which a run is matched, so it depends on recent cells
    only. State 0 has nothing matched. Cells that pass the same tests are one *letter*.
    """

    def __init__(
        self, runs: Sequence[Run], cells: Iterable[Cell], max_states: int = MAX_STATES
    ) -> None:
        self.runs = runs
        steps = [test for run in runs for test in run.steps]
        bits_by_test = dict.fromkeys(steps, 0)
        for bit, test in enumerate(steps):
            bits_by_test[test] |= 1 << bit
        letters_by_mask: dict[int, int] = {}
        self.letter: dict[Cell, int] = {}
        for cell in cells:
            mask = sum(bits for test, bits in bits_by_test.items() if test(cell))
            self.letter[cell] = letters_by_mask.setdefault(mask, len(letters_by_mask))
        self.next: list[list[int]] = []
        """By state and letter: the next state."""
        self.matched: list[list[tuple[Run, ...]]] = []
        """By state and letter: the runs that this cell completes."""
        self._construct(list(letters_by_mask), max_states)

    def _construct(self, masks: Sequence[int], max_states: int) -> None:
        """Fill the tables by subset construction. A letter's mask has the steps that it passes."""
        first_bits, offset, runs_by_last_bit = 0, 0, {}
        for run in self.runs:
            first_bits |= 1 << offset
            offset += len(run.steps)
            runs_by_last_bit[1 << (offset - 1)] = run
        last_bits = sum(runs_by_last_bit)
        states, numbers = [0], {0: 0}
        for state in states:
            check_deadline()
            targets = []
            matched: list[tuple[Run, ...]] = []
            for mask in masks:
                advanced = (state << 1 | first_bits) & mask
                completed, target = advanced & last_bits, advanced & ~last_bits
                if completed:
                    matched.append(tuple(r for b, r in runs_by_last_bit.items() if b & completed))
                else:
                    matched.append(())
                if target not in numbers:
                    numbers[target] = len(states)
                    states.append(target)
                targets.append(numbers[target])
            self.next.append(targets)
            self.matched.append(matched)
            if len(states) > max_states:
                raise TooManyStatesError(
                    "the rules on sequences are too intricate; shorten the longest"
                )


def run_points(run: Run, last_day: int) -> int:
    """Return what a soft run costs when its last cell is on this weekday."""
    return run.points[(last_day - len(run.steps) + 1 + run.falls_on) % 7] if run.points else 0
