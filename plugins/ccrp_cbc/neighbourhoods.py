"""Lowering the penalty of a group that is too large for one model, a few weeks at a time."""

import itertools
import random
from collections.abc import Callable

from ccrp_cbc.engine import Cbc
from ccrp_tui.encoding.linear.cell_model import DEPTHS, CellModel, Demand, parts_of
from ccrp_tui.encoding.linear.cuts import Cuts
from ccrp_tui.plugin import Cell, Group, Session, Task

FREE_WEEKS = 3
WEEKS_UNDER_PATTERN = 20
SECONDS_A_STEP = 3.0


def improve(task: Task, session: Session, cuts: Cuts) -> None:
    cbc, chance, weeks = Cbc(task, session), random.Random(task.seed), range(task.group.weeks)
    session.say("Re-optimising part of the roster")
    for turn in itertools.count() if task.work is None else range(2 * task.work):
        if session.over or not session.legal:
            return
        keeps_pattern = turn % 8 == 0
        count = min(len(weeks), WEEKS_UNDER_PATTERN if keeps_pattern else FREE_WEEKS)
        keep = _neighbourhood(task, session, set(chance.sample(weeks, count)), keeps_pattern)
        cell_model = CellModel(parts_of(task, keep=keep), Demand.of(task), DEPTHS[-1], cuts)
        for answer in cbc.solve_cells(cell_model, SECONDS_A_STEP):
            if answer.values is not None:
                session.offer(cell_model.cells(answer.values))


def _neighbourhood(
    task: Task, session: Session, weeks: set[int], keeps_pattern: bool
) -> Callable[[Group, int, Cell], bool]:
    now = task.instance.cells_of(session.best.grids[task.group.name].cells)

    def keep(group: Group, at: int, cell: Cell) -> bool:
        if at // 7 not in weeks:
            return cell.text == now[at].text
        return not keeps_pattern or cell.symbol == now[at].symbol

    return keep
