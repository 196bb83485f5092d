"""The portfolio: which solver works when.

CBC runs in a process of its own, so that its crash costs only its part.
"""

import threading
import time

from ccrp_auto.proving import (
    independent_parts,
    is_proved,
    prove_for_their_duties,
    prove_in_turn,
    seconds_for_proofs,
)
from ccrp_tui.encoding.task_traits import is_sequence_only
from ccrp_tui.plugin import Session, Task
from ccrp_tui.plugin.solver import Colleague

FLOW_ALONE_SECONDS = 1.5
"""What the flow model has to itself where it is exact."""
HEAD_START_SECONDS = 5.0
"""The longest that CBC waits for the first legal roster before it takes a core."""
SHOWING_SECONDS = 0.15
"""And then, so that this roster is on the screen first."""
FEW_HOLES = 7
"""With more open cells than this, a repair is mostly a solve, and takes all its time."""
PROCESS_START_SECONDS = 0.8
AFTER_PROOF_SECONDS = 3.0
"""For lowering the penalty of a repair, once its number of changes is proved."""


def run(task: Task, session: Session) -> None:
    """Solve or repair a task with the solvers that suit it."""
    if task.goal == "repair":
        _repair(task, session)
    elif len(task.groups) == 1 and is_sequence_only(task):
        _solve_sequence(task, session)
    elif task.shares:
        _solve_base(task, session)
    else:
        _solve(task, session)


def _solve(task: Task, session: Session) -> None:
    """Anneal, and prove each group beside that or, with fixed work, after it."""
    if task.work is None:
        threading.Thread(target=_prove_when_legal, args=(task, session), daemon=True).start()
    session.run("anneal", task)
    if task.work is not None and not session.over:
        prove_in_turn(task, session)


def _prove_when_legal(task: Task, session: Session) -> None:
    session.wait_for(lambda: session.legal, HEAD_START_SECONDS)
    time.sleep(SHOWING_SECONDS)
    prove_in_turn(task, session)


def _solve_base(task: Task, session: Session) -> None:
    """Anneal groups that share duties, and then solve each exactly for the duties that it has.

    Those proofs say nothing of other ways to share the duties.
    """
    kept_back = seconds_for_proofs(task, session.time_left())
    session.run("anneal", task, session.time_left() - kept_back)
    if session.over or (task.work is None and not kept_back):
        return
    if session.legal:
        prove_for_their_duties(task, session)
    elif task.work is None:
        session.run("anneal", task)


def _solve_sequence(task: Task, session: Session) -> None:
    """Let the flow model solve it, and join in with the search if that takes a while."""
    flow = session.start("flow", task)
    if task.work is None:
        session.wait_for(lambda: not flow.running, min(FLOW_ALONE_SECONDS, session.time_left() / 3))
    else:
        session.wait_for(lambda: not flow.running)
    if not session.over:
        session.run("anneal", task)


def _repair(task: Task, session: Session) -> None:
    """Let the search propose repairs while the cell model proves the fewest changes."""
    if task.work is not None:
        session.run("anneal", task)
        session.start("mip", task).wait()
        return
    # The search here is loaded, but cannot be stopped early; so it only bridges the other's start.
    bridge = ("anneal", task, PROCESS_START_SECONDS)
    threading.Thread(target=session.run, args=bridge, daemon=True).start()
    search = session.start("anneal", task)
    parts, bound = independent_parts(task), 0
    for number, part in enumerate(parts):
        prover = session.start("mip", part, session.time_left() / (len(parts) - number))
        _wait_for_proof(prover, session)
        bound += prover.lower_bound
        if task.max_changes is None:
            session.bound(bound)
    holes = sum(cell.is_open for group in task.groups for cell in task.allocation.cells[group.name])
    is_done = session.impossible or (is_proved(session) and holes <= FEW_HOLES)
    if not is_done:
        search.wait()


def _wait_for_proof(prover: Colleague, session: Session) -> None:
    """Wait until the changes are proved, and a little longer for a lower penalty."""

    def has_ended() -> bool:
        return not prover.running or session.over

    session.wait_for(lambda: has_ended() or is_proved(prover), session.time_left())
    session.wait_for(has_ended, min(AFTER_PROOF_SECONDS, session.time_left()))
    prover.stop()
