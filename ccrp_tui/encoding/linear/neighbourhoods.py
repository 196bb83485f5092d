"""Lowering the penalty of a group that is too large for one model, a part at a time."""

import itertools
import random
from collections.abc import Callable
from dataclasses import dataclass

from ccrp_tui.encoding.linear.cell_model import DEPTHS, CellModel, Demand, parts_of
from ccrp_tui.encoding.linear.cuts import Cuts
from ccrp_tui.plugin import Cell, Group, Session, Task

STEPS_OF_WORK = 2
"""The parts that are solved for each unit of a task's `work`."""
GROWTH, SHRINKAGE = 1.08, 0.88


@dataclass
class _Neighbourhood:
    """A way to free cells: the same `days` in each of some weeks."""

    days: int
    weeks: float
    """It grows while its models are solved in time, and shrinks when they are not."""
    is_one_block: bool = False
    keeps_pattern: bool = False

    def model(self, task: Task, session: Session, cuts: Cuts, chance: random.Random) -> CellModel:
        now = task.instance.cells_of(session.best.grids[task.group.name].cells)
        free = self._draw(task.group, chance)

        def keep(group: Group, at: int, cell: Cell) -> bool:
            if at not in free:
                return cell.text == now[at].text
            return not self.keeps_pattern or cell.symbol == now[at].symbol

        return CellModel(parts_of(task, keep=keep), Demand.of(task), DEPTHS[-1], cuts)

    def resize(self, group: Group, was_solved: bool) -> None:
        self.weeks = min(group.weeks, max(2, self.weeks * (GROWTH if was_solved else SHRINKAGE)))

    def _draw(self, group: Group, chance: random.Random) -> set[int]:
        count = min(group.weeks, int(self.weeks + chance.random()))
        weeks = range(count) if self.is_one_block else chance.sample(range(group.weeks), count)
        first = chance.randrange(group.size)
        return {(first + 7 * week + day) % group.size for week in weeks for day in range(self.days)}


def improve(
    task: Task, session: Session, solve: Callable[[CellModel], bool], cuts: Cuts, seed: int
) -> None:
    """`solve` offers what it finds in a short time, and says whether that is the model's best."""
    chance = random.Random(seed)
    weeks, half_weeks = _Neighbourhood(7, 3), _Neighbourhood(4, 4)
    block = _Neighbourhood(7, 3, is_one_block=True)
    duties = _Neighbourhood(7, 20, keeps_pattern=True)
    turns = itertools.cycle([duties, weeks, half_weeks, block, weeks, half_weeks])
    session.say("Re-optimising part of the roster")
    for turn in itertools.islice(turns, task.work and STEPS_OF_WORK * task.work):
        if session.over:
            return
        turn.resize(task.group, was_solved=solve(turn.model(task, session, cuts, chance)))
