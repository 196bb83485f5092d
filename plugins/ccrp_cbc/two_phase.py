"""The method of Hartog, Huisman, Abbink and Kroon (2006): first a pattern, then its duties."""

import itertools
import math
import random
from collections.abc import Iterator

from ccrp_cbc import exact, flow
from ccrp_cbc.engine import Cbc
from ccrp_cbc.pattern import Patterns
from ccrp_tui.encoding.linear.cell_model import DEPTHS, CellModel, Demand, parts_of
from ccrp_tui.encoding.task_traits import is_sequence_only
from ccrp_tui.plugin import EMPTY, Cell, Group, Session, Task

CAUTIONS = (0.5, 0.75, 0.25, 1.0, 0.0)
"""The typical times of each attempt at a pattern; see `Patterns`."""
FREE_WEEKS = 4
STEPS_BETWEEN_FILLINGS = 15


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
        patterns = Patterns(task, caution)
        if (first := patterns.find(cbc, session.time_left() / 3)) is None:
            continue
        # The first pattern is filled at once, so that there is a roster to keep.
        fillable = [first] if _fill(task, session, cbc, first, hard_only=True) else []
        for better in _improvements(patterns, first, cbc, session, chance):
            if _fill(task, session, cbc, better, hard_only=True):
                fillable.append(better)
        if fillable:
            session.say("Phase 2: putting the duties in")
            _fill(task, session, cbc, fillable[-1], hard_only=False)
            return
    session.say("No pattern could be filled, so both phases are solved as one")
    exact.run(task, session)


def _improvements(
    patterns: Patterns, pattern: list[Cell], cbc: Cbc, session: Session, chance: random.Random
) -> Iterator[list[Cell]]:
    """Better patterns, now and then, until half the time is gone or the gains have stopped."""
    task, weeks = patterns.task, range(patterns.group.weeks)
    until, penalty, stalls, shown = session.time_left() / 2, math.inf, 0, pattern
    for step in itertools.count(1) if task.work is None else range(task.work):
        free = set(chance.sample(weeks, min(FREE_WEEKS, len(weeks))))
        found, cost = patterns.improve(cbc, pattern, free)
        stalls = 0 if cost < penalty - 1e-6 else stalls + 1
        if cost <= penalty:
            pattern, penalty = found, cost
        is_late = task.work is None and session.time_left() < until
        if session.over or is_late or stalls > 2 * len(weeks) or len(free) == len(weeks):
            break
        if step % STEPS_BETWEEN_FILLINGS == 0 and pattern != shown:
            yield (shown := pattern)
    if pattern != shown:
        yield pattern


def _fill(task: Task, session: Session, cbc: Cbc, pattern: list[Cell], *, hard_only: bool) -> bool:
    def keep(group: Group, at: int, cell: Cell) -> bool:
        return cell.symbol == pattern[at].symbol if cell.duty else cell == pattern[at]

    cell_model = CellModel(
        parts_of(task, hard_only=hard_only, keep=keep), Demand.of(task), DEPTHS[-1]
    )
    answers = cbc.solve_cells(cell_model, session.time_left() / (10 if hard_only else 1))
    verdicts = [session.offer(cell_model.cells(a.values)) for a in answers if a.values is not None]
    return any(verdicts)
