"""The method of Hartog, Huisman, Abbink and Kroon (2006): first a pattern, then its duties."""

import random
from collections.abc import Sequence

from ccrp_cbc import exact, flow
from ccrp_cbc.engine import Cbc
from ccrp_cbc.pattern import Patterns
from ccrp_tui.plugin import EMPTY, Session, Task
from ccrp_tui.plugin.kit.formulation import DEPTHS, Formulation, parts_of
from ccrp_tui.plugin.kit.shape import is_sequence_only

CAUTIONS = (0.5, 0.75, 0.25, 1.0, 0.0)
"""The typical times of each attempt at a pattern; see `Patterns`."""


def run(task: Task, session: Session) -> None:
    if task.goal == "repair":
        exact.run(task, session)
    elif is_sequence_only(task) and _solves_by_flow(task, session):
        return
    elif EMPTY in task.fixed(task.group):
        _both_phases(task, session)
    else:
        # The pattern is given, so the whole task is phase 2, and what that proves holds.
        session.say("Phase 2: putting the duties into the pattern")
        solver = exact.Exact(task, session)
        if session.legal or solver.find_legal():
            solver.lower_penalty()


def _solves_by_flow(task: Task, session: Session) -> bool:
    session.say("Phase 1: a pattern")
    flow.run(task, session)
    return session.legal or session.impossible


def _both_phases(task: Task, session: Session) -> None:
    cbc, chance = Cbc(task, session), random.Random(task.seed)
    give_up = 0.3 * min(session.time_left(), 1e6)
    for attempt, caution in enumerate(CAUTIONS):
        if session.over or session.time_left() < give_up:
            break
        session.say(f"Phase 1: {'another' if attempt else 'a'} pattern")
        for pattern in Patterns(task, caution).find(cbc, session.time_left() / 5, chance):
            session.say("Phase 2: putting the duties in")
            if _fill(task, session, cbc, pattern):
                return
    session.say("No pattern could be filled, so both phases are solved as one")
    exact.run(task, session)


def _fill(task: Task, session: Session, cbc: Cbc, pattern: Sequence[str]) -> bool:
    """First any legal filling, so that there is one to keep, and then the best."""
    for hard_only in (True, False):
        parts = parts_of(task, hard_only=hard_only, keep=lambda _, at, c: c.symbol == pattern[at])
        formulation = Formulation(parts, task.duties, DEPTHS[-1])
        answer = cbc.solve(formulation.model, session.time_left() / (6 if hard_only else 1))
        is_legal = answer.values is not None and session.offer(formulation.cells(answer.values))
        if hard_only and not is_legal:
            return False
    return True
