"""Brings a task into the shape that a solver takes: allocated, and if need be group by group."""

import time
from collections.abc import Sequence
from dataclasses import replace

from ccrp_tui.cores import cores
from ccrp_tui.model.instance import Group
from ccrp_tui.model.roster import changes
from ccrp_tui.model.task import Task
from ccrp_tui.plugin.solver import Solver
from ccrp_tui.solving.referee import share_faults
from ccrp_tui.solving.session import LiveSession, RemoteSession

ALLOCATOR = "allocate"
MERGING_SECONDS = 0.4
"""Kept back for putting together groups that were solved one by one."""


def dispatch(solver: Solver, task: Task, session: LiveSession) -> None:
    if task.goal == "solve" and _needs_allocating(task, session):
        allocating = replace(task, goal="allocate")
        shared = session.run(ALLOCATOR, allocating, session.time_left() / 4)
        _run_parts(solver, task.narrowed(task.groups, shared.best), session, exact=False)
    elif task.counts_changes and len(task.groups) > 1:
        _repair_base(solver, task, session)
    elif solver.whole_base or len(task.groups) == 1:
        solver.run(task, session)
    else:
        _run_parts(solver, task, session, exact=not task.shares)


def _needs_allocating(task: Task, session: LiveSession) -> bool:
    """A single group whose grid is full keeps its duties, whatever the others still lack."""
    judged, is_loose = session.judged, bool(task.allocation.loose)
    if not task.shares:
        return is_loose and task.instance.is_shared and not judged.is_filled
    return is_loose or not judged.is_fair or share_faults(judged.verdict) > 0


def _repair_base(solver: Solver, task: Task, session: LiveSession) -> None:
    """Legal groups are left alone, unless the others cannot be mended without them."""
    verdicts = session.judged.verdict.groups
    broken = task.narrowed(group for group in task.groups if not verdicts[group.name].legal)
    may_widen = task.shares and solver.whole_base and broken.groups != task.groups
    seconds = session.time_left() * (0.6 if may_widen else 1)
    outcomes = _outcomes(solver, broken, session, seconds)
    if session.legal or not task.shares:
        if solver.whole_base or not broken.shares:
            _pass_on_proofs(outcomes, session)
    elif may_widen:
        session.say("The broken groups need duties from the others")
        solver.run(task, session)


def _run_parts(solver: Solver, task: Task, session: LiveSession, *, exact: bool) -> None:
    outcomes = _outcomes(solver, task, session, session.time_left())
    if exact:
        _pass_on_proofs(outcomes, session)


def _pass_on_proofs(outcomes: Sequence[LiveSession], session: LiveSession) -> None:
    if session.task.max_changes is not None:
        return
    session.bound(sum(outcome.lower_bound for outcome in outcomes))
    for outcome in outcomes:
        if outcome.impossible:
            session.infeasible(*outcome.reasons)


def _outcomes(
    solver: Solver, task: Task, session: LiveSession, seconds: float
) -> list[LiveSession]:
    if solver.whole_base or len(task.groups) == 1:
        return [session.run(solver.name, task, seconds)]
    return list(_one_by_one(solver, task, session, time.monotonic() + seconds - MERGING_SECONDS))


def _one_by_one(
    solver: Solver, task: Task, session: LiveSession, deadline: float
) -> list[RemoteSession]:
    """Give each group a process and an equal share of the time that is left."""
    waiting: list[Group] = sorted(task.groups, key=lambda group: group.weeks)
    lanes = cores() if task.max_changes is None else 1
    started: list[RemoteSession] = []
    while any(colleague.running for colleague in started) or waiting:
        if waiting and sum(colleague.running for colleague in started) < lanes:
            seconds = (deadline - time.monotonic()) / -(-len(waiting) // lanes)
            one = task.narrowed([waiting.pop(0)])
            if task.max_changes is not None:
                spent = len(changes(task.instance, task.roster, session.best))
                one = replace(one, max_changes=task.max_changes - spent)
            started.append(session.start(solver.name, one, seconds))
        else:
            time.sleep(0.02)
    session.offer({c.task.group.name: c.best.grids[c.task.group.name].cells for c in started})
    return started
