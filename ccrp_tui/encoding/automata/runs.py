"""All `Run` primitives as one automaton, which reads a grid cell by cell."""

from collections.abc import Iterable, Sequence

from ccrp_tui.model.cells import Cell
from ccrp_tui.model.primitives import Run

MOST_STATES = 200_000


class RunAutomaton:
    """A state is the set of runs that are partly matched, so it depends on recent cells only.

    Cells that pass the same tests are one *letter*. State 0 has nothing matched.
    """

    def __init__(self, runs: Sequence[Run], cells: Iterable[Cell]) -> None:
        self.runs = runs
        steps = [step for run in runs for step in run.steps]
        bits = dict.fromkeys(steps, 0)
        for bit, step in enumerate(steps):
            bits[step] |= 1 << bit
        masks: dict[int, int] = {}
        self.letter = {
            cell: masks.setdefault(sum(b for step, b in bits.items() if step(cell)), len(masks))
            for cell in cells
        }
        self.next: list[list[int]] = []
        """By state and letter: the next state."""
        self.matched: list[list[tuple[Run, ...]]] = []
        """By state and letter: the runs that this cell completes."""
        self._explore(list(masks))

    def _explore(self, masks: Sequence[int]) -> None:
        firsts, offset, ends = 0, 0, {}
        for run in self.runs:
            firsts |= 1 << offset
            offset += len(run.steps)
            ends[1 << (offset - 1)] = run
        lasts = sum(ends)
        states, numbers = [0], {0: 0}
        for state in states:
            following, matched = [], []
            for mask in masks:
                alive = (state << 1 | firsts) & mask
                done = alive & lasts
                matched.append(tuple(r for bit, r in ends.items() if bit & done) if done else ())
                if alive ^ done not in numbers:
                    numbers[alive ^ done] = len(states)
                    states.append(alive ^ done)
                following.append(numbers[alive ^ done])
            self.next.append(following)
            self.matched.append(matched)
            if len(states) > MOST_STATES:
                raise ValueError("the rules on sequences are too intricate; shorten the longest")


def run_points(run: Run, last_day: int) -> int:
    """What a soft run costs when its last cell is on this weekday."""
    return run.points[(last_day - len(run.steps) + 1 + run.falls_on) % 7] if run.points else 0
