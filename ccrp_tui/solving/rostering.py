"""The plan for any of the goals: run one solver on a task, and diagnose it if it has no answer."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from ccrp_tui.errors import InputError
from ccrp_tui.model.allocation import Allocation
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.limits import MOST_WORK
from ccrp_tui.model.measures import MEASURES, measures_by_group, shifts
from ccrp_tui.model.roster import Roster, changes
from ccrp_tui.model.task import Goal, Task
from ccrp_tui.plugin.solver import Solver
from ccrp_tui.refitting import Refit, refits
from ccrp_tui.registry import installed
from ccrp_tui.solving import counting
from ccrp_tui.solving.advice import why_none
from ccrp_tui.solving.diagnosis import Diagnosis
from ccrp_tui.solving.events import Activity, Event, NewIncumbent
from ccrp_tui.solving.goals import GOALS
from ccrp_tui.solving.job import Job, WarmUp
from ccrp_tui.solving.referee import Judged
from ccrp_tui.solving.refit_choice import RefitChosen, choose_refit
from ccrp_tui.solving.result import Result, Status
from ccrp_tui.solving.session import LiveSession
from ccrp_tui.solving.trials import start_trials
from ccrp_tui.validate import require_fit, select_groups, with_changeover

PATIENCE, PATIENCE_A_WEEK = 2.0, 0.04
"""Seconds without a legal roster after which a proof that none exists is looked for: from the
start, or for each week from the solver's first roster."""
REFIT_SHARE = 0.4
"""The most of a repair's time that goes to choosing which weeks to add or remove."""
CLOSING_SECONDS, CLOSING_SECONDS_A_WEEK = 0.15, 0.0006


def require_sound_work(work: int | None) -> None:
    """Refuse an amount of work that is out of range."""
    if work is not None and not 0 <= work <= MOST_WORK:
        raise InputError.at("", "work", f"will not do; give a number up to {MOST_WORK}")


class RosterPlan:
    """Implements `job.Plan` for the goals in `GOALS`. It refuses bad input when it is made."""

    def __init__(
        self,
        goal: Goal,
        instance: Instance,
        roster: Roster | None = None,
        *,
        group: str | None = None,
        solver: str | None = None,
        seed: int = 0,
        work: int | None = None,
        max_changes: int | None = None,
    ) -> None:
        require_sound_work(work)
        roster = roster or Roster.empty(instance)
        self.traits = GOALS[goal]
        self._refits = (
            refits(instance, roster) if self.traits.takes_other_weeks else [Refit(roster)]
        )
        self._refit = self._refits[0]
        require_fit(instance, self._refit.roster)
        roster = replace(self._refit.roster, week_start=instance.week_start)
        groups = select_groups(instance, group)
        task = Task(instance, roster, groups, goal, seed, work, max_changes)
        self.task = replace(task, keeps_pattern=not task.starts_from_roster)
        if self.traits.needs_finished_roster:
            _require_finished(self.task)
        self.solver = installed().solver(solver, self.traits.solver_goal)
        self.default_seconds = (
            _default_seconds(self.solver, self.task) if work is None else math.inf
        )
        weeks = sum(group.weeks for group in instance.groups)
        self.closing_seconds = CLOSING_SECONDS + CLOSING_SECONDS_A_WEEK * weeks
        self._first_gain, self._last_gain = math.inf, 0.0

    def carry_out(self, job: Job[Result]) -> None:
        job.notes += _on_unaimed_rules(self.task)
        self._open_session(job, None)
        if len(self._refits) > 1 and not counting.reasons(_unpinned(self.task)):
            self._choose_refit(job)
        session = self._session
        has_nothing_to_share = self.task.goal == "allocate" and not self.task.instance.is_shared
        if has_nothing_to_share or session.optimal:
            return
        with session:
            if not session.legal and (reasons := counting.reasons(self.task)):
                session.infeasible(*reasons)
            else:
                job.repeat_after_warm_up(lambda: self._run_solver(job), self._is_settled)
            if session.impossible and self.traits.fills_grids:
                self._diagnosis.find_ways_out()

    def handle(self, event: Event, job: Job[Result]) -> None:
        if isinstance(event, NewIncumbent):
            self._last_gain = job.elapsed
            self._first_gain = min(self._first_gain, self._last_gain)
        elif isinstance(event, RefitChosen):
            self._refit = self._refits[event.index]
            start = replace(self._refit.roster, week_start=self.task.instance.week_start)
            self.task = replace(self.task, roster=start)
            self._open_session(job, event.repaired)
        self._diagnosis.handle(event)

    def result(self, job: Job[Result]) -> Result:
        task, session = self.task, self._session
        judged, status, bound = session.snapshot()
        if self._refit.weeks_added or self._refit.weeks_removed:
            status, bound = _over_all_refits(task, judged, status), 0
        has_bound = self.traits.has_bound and status != "infeasible"
        changed = changes(task.instance, task.roster, judged.roster)
        has_failed = job.is_finished and not judged.legal
        verdict, notes = judged.verdict, list(job.notes)
        group_bounds = {}
        if job.is_finished:
            if task.goal == "solve" and len(task.instance.groups) > 1:
                group_bounds = session.group_bounds(judged.roster)
            verdict = with_changeover(verdict, task.instance, judged.roster)
            notes += filter(None, [self._refit.departures, verdict.changeover_advice])
        return Result(
            status=status,
            roster=judged.roster,
            verdict=verdict,
            seconds=job.elapsed,
            bound=bound if has_bound else None,
            group_bounds=group_bounds,
            changes=tuple(changed) if task.starts_from_roster else None,
            weeks_added=self._refit.weeks_added,
            weeks_removed=self._refit.weeks_removed,
            worse=self._worse_measures(judged.roster) if task.goal == "improve" else None,
            reasons=self._reasons(job, status) if has_failed else (),
            cures=self._diagnosis.cures if status == "infeasible" else (),
            notes=tuple(notes),
            activity=job.activity,
        )

    def _open_session(self, job: Job[Result], incumbent: Roster | None) -> None:
        self._session = LiveSession(self.task, job.deadline, job.post, incumbent)
        self._diagnosis = Diagnosis(job, self._session, self.solver)

    def _choose_refit(self, job: Job[Result]) -> None:
        """Have a child try the ways to fit the weeks. Each better one becomes the task's start."""
        job.post(Activity("Choosing which weeks to add or remove"))
        child = start_trials(
            job,
            partial(choose_refit, replace(self.task), [refit.roster for refit in self._refits]),
            seed=self.task.seed,
            work=self.task.work,
            seconds=REFIT_SHARE * job.seconds,
            loss="Not all ways to add or remove weeks were tried.",
        )
        job.wait_for(lambda: not child.running)
        child.stop()

    def _run_solver(self, job: Job[Result]) -> None:
        """Run the solver once, with the explainer beside it while nothing legal turns up."""
        session = self._session
        session.deadline = job.deadline
        solver = session.drive_apart(self.traits.driver, self.solver, self.task)

        def has_ended() -> bool:
            return not solver.running or session.impossible or job.should_restart

        if self.traits.fills_grids:
            self._wait_patiently(job, lambda: session.legal or has_ended())
            if not (session.legal or session.reasons or job.should_restart or job.is_stopped):
                self._diagnosis.explain()
        job.wait_for(has_ended)
        session.stop_children()

    def _wait_patiently(self, job: Job[Result], is_done: Callable[[], bool]) -> None:
        """Wait for as long as a first legal roster may well take, which the news can change."""
        patience = self._patience(job)
        job.wait_for(lambda: is_done() or self._patience(job) != patience, patience - job.elapsed)
        if not is_done() and self._patience(job) != patience:
            self._wait_patiently(job, is_done)

    def _patience(self, job: Job[Result]) -> float:
        if job.warm_up is WarmUp.ONGOING:
            return min(3 * PATIENCE, job.seconds)
        weeks = sum(group.weeks for group in self.task.groups)
        return min(PATIENCE, job.seconds / 3, self._first_gain + PATIENCE_A_WEEK * weeks)

    def _is_settled(self) -> bool:
        """Whether more time is of no use. Only the search is known to gain by its warm-up."""
        session = self._session
        if session.impossible or session.optimal:
            return True
        return session.legal and not self.solver.runs_search

    def _reasons(self, job: Job[Result], status: Status) -> tuple[str, ...]:
        reasons = why_none(self._session, job, self._last_gain)
        if self._session.impossible and status != "infeasible":
            return ("This holds for the weeks that were chosen, and may not for others.", *reasons)
        return reasons

    def _worse_measures(self, roster: Roster) -> tuple[str, ...]:
        ceilings = self.task.ceilings
        after = measures_by_group(Allocation(self.task.instance, roster), ceilings)
        losses = [loss for name in after for loss in shifts(ceilings[name], after[name])[1]]
        return tuple(measure.name for measure in MEASURES if measure in losses)


def _default_seconds(solver: Solver, task: Task) -> float:
    seconds_a_week = solver.seconds_a_week if task.goal == "solve" else 0
    return sum(max(solver.seconds, seconds_a_week * group.weeks) for group in task.groups)


def _unpinned(task: Task) -> Task:
    grids = {name: replace(grid, pinned=frozenset()) for name, grid in task.roster.grids.items()}
    return replace(task, roster=task.roster.with_grids(grids))


def _over_all_refits(task: Task, judged: Judged, status: Status) -> Status:
    """Weaken what is proved for one choice of weeks to what holds for every choice."""
    if status == "optimal" and judged.value > 0:
        return "feasible"
    has_pins = any(grid.pinned for grid in task.roster.grids.values())
    if status == "infeasible" and (has_pins or task.max_changes is not None):
        return "infeasible" if counting.reasons(_unpinned(task)) else "unknown"
    return status


def _on_unaimed_rules(task: Task) -> Iterator[str]:
    """Tell of each rule that solvers know nothing of, and why."""
    for name in task.unaimed:
        why = "only checks"
        if name in task.failed_rules:
            why = f"has a plugin that failed to describe it ({task.failed_rules[name]})"
        consequence = "the solver cannot aim at it, but every result is judged by it"
        yield f'The rule "{name}" {why}: {consequence}.'


def _require_finished(task: Task) -> None:
    for group in task.groups:
        if group.name not in task.ceilings:
            cells = task.allocation.cells[group.name]
            position = next(position for position, cell in enumerate(cells) if cell.is_open)
            place = f"group {group.name}, week {task.instance.cell_name(position)}"
            fault = "holds no duty or day code, and only a finished roster has measures"
            raise InputError.at("", place, f"{fault}; repair or solve it first")
