"""Who works when. CBC runs in a process of its own, so that its crash costs only its part."""

import math
import threading
import time

from ccrp_tui.encoding.task_traits import choice_count, has_fixed_cells, is_sequence_only
from ccrp_tui.plugin import Session, Task
from ccrp_tui.plugin.solver import Colleague

FLOW_ALONE = 1.5
"""Seconds that the flow model has to itself where it is exact."""
HEAD_START = 5.0
"""The most seconds that CBC waits for the first legal roster before it takes a core."""
SHOWING = 0.15
"""And then, so that this roster is on the screen first."""
CELL_MODEL_SHARE = 0.4
"""The most of the time that a proof by the cell model may take."""
FEW_HOLES = 7
"""With more open cells than this, a repair is mostly a solve, and takes all its time."""
TINY, PROVABLE = 150, 450
"""With up to this many choices for cells, the cell model proves the optimum at once, or may."""
STARTING = 0.8
"""About the seconds that a process takes to start."""
AFTER_PROOF = 3.0
"""Seconds for lowering the penalty of a repair, once its number of changes is proved."""


def run(task: Task, session: Session) -> None:
    if task.goal == "repair":
        _repair(task, session)
    elif len(task.groups) == 1 and is_sequence_only(task):
        _solve_sequence(task, session)
    else:
        _solve(task, session)


def _solve(task: Task, session: Session) -> None:
    """Groups that share duties have had CBC for their allocation; others each get a bound."""
    if task.work is None and not task.shares:
        threading.Thread(target=_bound, args=(task, session), daemon=True).start()
    session.run("anneal", task)
    if task.work is not None and not task.shares and not session.over:
        _bound(task, session)


def _bound(task: Task, session: Session) -> None:
    patience = time.monotonic() + HEAD_START
    while not session.legal and time.monotonic() < patience:
        time.sleep(0.02)
    time.sleep(SHOWING if task.work is None else 0)
    parts, proved = _parts(task), 0
    for number, part in enumerate(parts):
        until = session.time_left() * (1 - 1 / (len(parts) - number)) if task.work is None else 0
        own = 0
        for name in _provers(part):
            share = CELL_MODEL_SHARE if name == "mip" else 1
            prover = session.start(name, part, share * (session.time_left() - until))
            prover.wait()
            own = max(own, prover.lower_bound)
            session.bound(proved + own)
            if session.over or prover.impossible or (prover.legal and prover.value == own):
                break
        proved += own


def _provers(task: Task) -> list[str]:
    """Cycles of weeks see no pins, and are weakest where a roster has only a few weeks."""
    choices = choice_count(task)
    if choices <= (PROVABLE if has_fixed_cells(task) else TINY):
        return ["mip"]
    return ["cycles", "mip"] if choices <= PROVABLE else ["cycles"]


def _parts(task: Task) -> list[Task]:
    """The task cut into its groups, where they have nothing to do with each other."""
    if len(task.groups) == 1 or task.shares or task.max_changes is not None:
        return [task]
    return [task.narrowed([group]) for group in task.groups]


def _solve_sequence(task: Task, session: Session) -> None:
    flow = session.start("flow", task)
    patience = time.monotonic() + min(FLOW_ALONE, session.time_left() / 3)
    while flow.running and (task.work is not None or time.monotonic() < patience):
        time.sleep(0.01)
    if not session.over:
        session.run("anneal", task)


def _repair(task: Task, session: Session) -> None:
    if task.work is not None:
        session.run("anneal", task)
        session.start("mip", task).wait()
        return
    # The search here is loaded, but cannot be stopped early; so it only bridges the other's start.
    threading.Thread(target=session.run, args=("anneal", task, STARTING), daemon=True).start()
    search = session.start("anneal", task)
    parts = _parts(task)
    proved = 0
    for number, part in enumerate(parts):
        seconds = session.time_left() / (len(parts) - number)
        cbc = session.start("mip", part, seconds)
        _wait_for_proof(cbc, session)
        proved += cbc.lower_bound
        if task.max_changes is None:
            session.bound(proved)
    mostly_given = (
        sum(c.is_open for g in task.groups for c in task.allocation.cells[g.name]) <= FEW_HOLES
    )
    is_proved = session.legal and session.value == session.lower_bound
    if not (is_proved and mostly_given) and not session.impossible:
        search.wait()


def _wait_for_proof(cbc: Colleague, session: Session) -> None:
    until = math.inf
    while cbc.running and not session.over and time.monotonic() < until:
        if cbc.legal and cbc.value == cbc.lower_bound:
            until = min(until, time.monotonic() + AFTER_PROOF)
        time.sleep(0.02)
    cbc.stop()
