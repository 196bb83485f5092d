"""One run of a solver, from the side of the program that asked for it and owns the deadline."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from ccrp_tui.encoding.task_traits import has_pattern
from ccrp_tui.errors import InputError
from ccrp_tui.model.allocation import Allocation
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.limits import MOST_WORK
from ccrp_tui.model.measures import MEASURES, measures_by_group, shifts
from ccrp_tui.model.roster import Roster, changes
from ccrp_tui.model.task import Goal, Task
from ccrp_tui.registry import installed
from ccrp_tui.solving import counting
from ccrp_tui.solving.advice import why_none
from ccrp_tui.solving.child import Kind
from ccrp_tui.solving.processes import SEARCH, SPARE
from ccrp_tui.solving.result import Cure, Result, Status
from ccrp_tui.solving.session import LiveSession, RemoteSession
from ccrp_tui.solving.trials import Errand
from ccrp_tui.validate import require_fit, select_groups

DEFAULT_SOLVERS: dict[Goal, str] = {"solve": "auto", "repair": "auto", "allocate": "allocate"}
EXPLAINER = "explain"

PATIENCE, PATIENCE_A_WEEK = 2.0, 0.04
"""Seconds without a legal roster after which a proof that none exists is looked for: from the
start, or for each week from the solver's first roster."""
LEAST_BAD_SECONDS = 1.0
"""For each group, once the search has started; starting may take up to `START_SECONDS`."""
START_SECONDS = 3.0
MOST_RENEWALS = 5
CURE_SHARE, CURE_SECONDS_A_WEEK = 0.2, 0.35
"""Cures get that share of the time, or so much for each week if that is more."""
CLOSING_SECONDS, CLOSING_SECONDS_A_WEEK = 0.15, 0.0006
"""Kept back from the time limit for the last verdict and for saving."""


def method_for(goal: Goal) -> Goal:
    """What a solver must be able to do for a goal."""
    return "repair" if goal == "improve" else goal


def _require_finished(task: Task) -> None:
    for group in task.groups:
        cells = task.allocation.cells[group.name]
        if group.name not in task.ceilings:
            at = next(at for at, cell in enumerate(cells) if cell.is_open)
            place = f"group {group.name}, week {task.instance.cell_name(at)}"
            fault = "holds no duty or day code, and only a finished roster has measures"
            raise InputError.at("", place, f"{fault}; repair or solve it first")


class Job:
    """`run` blocks; `stop` may come from any thread, and keeps the best so far.

    `on_progress` gets a `Result` at each better roster, bound or activity, on `run`'s thread.
    `time` counts from `began`, a reading of `time.monotonic` that defaults to now.
    """

    def __init__(
        self,
        goal: Goal,
        instance: Instance,
        roster: Roster | None = None,
        *,
        group: str | None = None,
        solver: str | None = None,
        time: float | None = None,
        seed: int = 0,
        work: int | None = None,
        max_changes: int | None = None,
        on_progress: Callable[[Result], None] | None = None,
        began: float | None = None,
    ) -> None:
        if work is not None and not 0 <= work <= MOST_WORK:
            raise InputError.at("", "work", f"will not do; give a number up to {MOST_WORK}")
        roster = roster or Roster.empty(instance)
        require_fit(instance, roster)
        roster = replace(roster, week_start=instance.week_start)
        groups = select_groups(instance, group)
        task = Task(instance, roster, groups, goal, seed, work, max_changes)
        self.task = replace(task, keeps_pattern=not task.starts_from_roster)
        if goal == "improve":
            _require_finished(self.task)
        method = method_for(goal)
        self.solver = installed().solver(solver or DEFAULT_SOLVERS[method], method)
        self._default_seconds = self.solver.seconds * len(groups) if work is None else math.inf
        self.seconds = self._default_seconds if time is None else time
        self._is_warming, self._renewals = False, MOST_RENEWALS if time is None else 0
        self._began = began
        self._on_progress = on_progress
        self._stopped, self._news = threading.Event(), threading.Event()
        self._activity = ""
        self._curing: Errand[tuple[Cure, ...]] | None = None
        self._first_gain, self._last_gain = math.inf, 0.0
        self._notes = [
            f'The rule "{name}" only checks: the solver cannot aim at it, '
            "but every result is judged by it."
            for name in self.task.unaimed
        ]

    def stop(self) -> None:
        self._stopped.set()

    def run(self) -> Result:
        self._began = self._began or time.monotonic()
        weeks = sum(group.weeks for group in self.task.instance.groups)
        deadline = self._began + self.seconds - CLOSING_SECONDS - CLOSING_SECONDS_A_WEEK * weeks
        session = LiveSession(self.task, deadline, self._hear)
        if self._is_done(session):
            return self._result(session, final=True)
        try:
            if not session.legal and (reasons := counting.reasons(self.task)):
                session.infeasible(*reasons)
            else:
                self._solve(session)
                self._make_up_for_warming(session)
            if session.impossible and self.task.goal != "allocate":
                self._make_the_best_of_it(session)
        finally:
            session.dismiss()
            if self._curing:
                self._curing.stop()
                self._notes += (f"Not all cures were tried. {note}" for note in self._curing.notes)
            SPARE.renew()
        return self._result(session, final=True)

    def _is_done(self, session: LiveSession) -> bool:
        nothing_to_share = self.task.goal == "allocate" and not self.task.instance.is_shared
        return nothing_to_share or session.optimal

    def _solve(self, session: LiveSession) -> None:
        solver = session.start(self.solver.name, self.task, dispatched=True)
        explainer: RemoteSession | None = None
        may_explain = self.task.goal != "allocate" and EXPLAINER in installed().solvers
        while self._carry_on(session):
            in_doubt = may_explain and not session.legal and not session.reasons
            waited = self._elapsed() > self._patience() or session.impossible
            if in_doubt and explainer is None and (waited or not solver.running):
                question = replace(self.task, goal="explain", max_changes=None)
                explainer = session.start(EXPLAINER, question)
            if explainer and session.legal:
                explainer.stop()
            if session.impossible and len(self.task.groups) == 1 and may_explain:
                self._start_cures(session)
            explaining = explainer is not None and explainer.running
            if not explaining and (session.impossible or not solver.running):
                break
        session.dismiss()

    def _patience(self) -> float:
        if self._is_warming:
            return min(3 * PATIENCE, self.seconds)
        weeks = sum(group.weeks for group in self.task.groups)
        return min(PATIENCE, self.seconds / 3, self._first_gain + PATIENCE_A_WEEK * weeks)

    def _make_up_for_warming(self, session: LiveSession) -> None:
        for _ in range(self._renewals):
            if (
                not self._is_warming
                or session.legal
                or session.impossible
                or self._stopped.is_set()
            ):
                return
            self._is_warming = False
            session.deadline += self._default_seconds
            self.seconds += self._default_seconds
            self._solve(session)

    def _make_the_best_of_it(self, session: LiveSession) -> None:
        """The least bad roster, and cures. Those for several groups start from that roster."""
        if len(self.task.groups) == 1:
            self._start_cures(session)
        self._find_least_bad(session)
        if len(self.task.groups) > 1 and not has_pattern(self.task):
            self._start_cures(session, session.best)
        while self._curing and self._curing.running and self._carry_on(session):
            self._activity = "Trying cures"

    def _start_cures(self, session: LiveSession, start: Roster | None = None) -> None:
        from ccrp_tui.solving.curing.search import find_cures  # Few jobs need it.

        task = self.task
        if not (self._curing or self._stopped.is_set() or task.max_changes is not None):
            weeks = sum(group.weeks for group in task.groups)
            share = CURE_SHARE * (self.seconds if task.work is None else self.solver.seconds)
            seconds = max(share, CURE_SECONDS_A_WEEK * weeks)
            deadline = min(session.deadline, time.monotonic() + seconds)
            work = partial(find_cures, replace(task, roster=start or task.roster))
            self._curing = Errand(work, (), deadline, task.seed)

    def _find_least_bad(self, session: LiveSession) -> None:
        task, before = self.task, session.best
        is_found = before != task.roster and session.judged.is_filled and len(task.groups) == 1
        if is_found or self._stopped.is_set() or SEARCH not in installed().solvers:
            return
        seconds = LEAST_BAD_SECONDS * len(task.groups)
        search = session.start(SEARCH, task, START_SECONDS + seconds, dispatched=True)
        until = math.inf
        while self._carry_on(session) and search.running and self._elapsed() < until:
            if session.best is not before and session.judged.is_filled:
                until = min(until, self._elapsed() + seconds)

    def _carry_on(self, session: LiveSession) -> bool:
        if self._news.wait(0.02):
            self._news.clear()
            if self._on_progress:
                self._on_progress(self._result(session, final=False))
        return not self._stopped.is_set()

    def _hear(self, kind: Kind, content: Any) -> None:
        if kind in ("say", "warming up"):
            self._activity = content
            self._is_warming |= kind == "warming up"
        elif kind == "roster":
            self._last_gain = self._elapsed()
            self._first_gain = min(self._first_gain, self._last_gain)
        elif kind == "failed" and content not in self._notes:
            self._notes.append(content)
        self._news.set()

    def _elapsed(self) -> float:
        return time.monotonic() - (self._began or 0)

    def _result(self, session: LiveSession, *, final: bool) -> Result:
        task, judged = self.task, session.judged
        status = self._status(session)
        repaired = changes(task.instance, task.roster, judged.roster)
        has_bound = task.goal in ("solve", "repair") and not session.impossible
        return Result(
            status=status,
            roster=judged.roster,
            verdict=judged.verdict,
            seconds=self._elapsed(),
            bound=session.lower_bound if has_bound else None,
            changes=tuple(repaired) if task.starts_from_roster else None,
            worse=self._worse(judged.roster) if task.goal == "improve" else None,
            reasons=self._reasons(session) if final and not session.legal else (),
            cures=self._curing.latest if self._curing and session.impossible else (),
            notes=tuple(self._notes),
            activity="" if final else self._activity,
        )

    def _worse(self, roster: Roster) -> tuple[str, ...]:
        ceilings = self.task.ceilings
        after = measures_by_group(Allocation(self.task.instance, roster), ceilings)
        worse = [one for name, own in after.items() for one in shifts(ceilings[name], own)[1]]
        return tuple(one.name for one in MEASURES if one in worse)

    def _status(self, session: LiveSession) -> Status:
        if session.impossible:
            return "infeasible"
        return "optimal" if session.optimal else "feasible" if session.legal else "unknown"

    def _reasons(self, session: LiveSession) -> tuple[str, ...]:
        states = {"is_stopped": self._stopped.is_set(), "is_warming": self._is_warming}
        return why_none(session, self.seconds, self._last_gain, **states)
