"""The state of one task: its incumbent and its lower bound.

Sessions nest when one solver calls another, in the same process or in a child. Events travel
upwards, and a proof is accepted above only if it holds there too.
"""

import logging
import math
import threading
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from types import TracebackType
from typing import Self

from ccrp_tui.model.allocation import allocated, settle
from ccrp_tui.model.cells import Duty
from ccrp_tui.model.instance import Group
from ccrp_tui.model.reasons import Reason, StatedReason
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.task import Task
from ccrp_tui.plugin.solver import Solver
from ccrp_tui.registry import installed
from ccrp_tui.solving.child import LONGEST_WAIT, Child
from ccrp_tui.solving.events import (
    Activity,
    Emit,
    Event,
    NewBound,
    NewGroupBound,
    NewIncumbent,
    Notice,
    ProvedInfeasible,
    WarmedUp,
    WarmingUp,
    ignore,
    without_progress,
)
from ccrp_tui.solving.proofs import Workload, bound_carries_over, bounds_a_group, is_relaxation
from ccrp_tui.solving.referee import Judged, judge
from ccrp_tui.solving.result import Status

Driver = Callable[[Solver, Task, "LiveSession"], None]
"""A way to put a solver to a task. To run in a child, it must stand at module level."""

REFUTED = (
    "A solver's proof was refuted by a legal roster, and is not believed. The roster has been "
    "checked and is sound, but the solver has a fault: please report it."
)

logger = logging.getLogger(__name__)


def run_directly(solver: Solver, task: Task, session: "LiveSession") -> None:
    """Give a solver its task as it stands. This is the plainest `Driver`."""
    solver.run(task, session)


class LiveSession:
    """Implements `plugin.solver.Session`. Any thread may call it.

    Leaving it as a context stops every process that it has started.
    """

    def __init__(
        self,
        task: Task,
        deadline: float,
        emit: Emit = ignore,
        incumbent: Roster | None = None,
        parent: "LiveSession | None" = None,
    ) -> None:
        self.task, self.deadline = task, deadline
        self.reasons: tuple[Reason, ...] = ()
        self._parent = parent
        self._children: list[RemoteSession] = []
        self._bound, self._is_claimed_infeasible, self._is_refuted = 0, False, False
        self._group_bounds: dict[Workload, int] = {}
        # One lock for all nested sessions, so that an event reaches the top in one step.
        self._changed: threading.Condition = parent._changed if parent else threading.Condition()
        start = judge(task, task.roster)
        assert start
        self.judged: Judged = start
        self._listener: Emit = ignore  # Whoever gave the incumbent need not hear of it.
        if incumbent and incumbent != task.roster:
            self._adopt(incumbent, task.groups)
        self._listener = emit

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.stop_children()

    @property
    def best(self) -> Roster:
        return self.judged.roster

    @property
    def legal(self) -> bool:
        return self.judged.legal

    @property
    def value(self) -> int:
        return self.judged.value

    @property
    def lower_bound(self) -> int:
        with self._changed:
            return 0 if self._is_refuted else self._bound

    @property
    def impossible(self) -> bool:
        return self._is_claimed_infeasible and not self.legal

    @property
    def optimal(self) -> bool:
        """Whether the incumbent is proved best."""
        if self.task.goal == "allocate":
            return self.legal and self.judged.is_fair and not self.judged.verdict.unfairness
        return self.legal and self.judged.is_fair and self.value == self.lower_bound

    @property
    def over(self) -> bool:
        # The lock keeps a process from ending before it has passed on the news that ends it.
        with self._changed:
            if self.time_left() <= 0 or (self._parent and self._parent.over):
                return True
            # A repair with the fewest changes goes on to lower the penalty.
            return self.optimal and not (self.task.counts_changes and self.judged.verdict.penalty)

    def snapshot(self) -> tuple[Judged, Status, int]:
        """Read the incumbent, its status and the lower bound, all at one moment."""
        with self._changed:
            status: Status = "unknown"
            if self.impossible:
                status = "infeasible"
            elif self.legal:
                status = "optimal" if self.optimal else "feasible"
            return self.judged, status, self.lower_bound

    def group_bounds(self, roster: Roster) -> dict[str, int]:
        """Return, by group, the least penalty possible with the duties that a roster gives it."""
        groups = self.task.groups
        with self._changed:
            least = self.lower_bound if len(groups) == 1 else 0
            return {
                group.name: max(least, self._group_bound(group.name, roster)) for group in groups
            }

    def time_left(self) -> float:
        return self.deadline - time.monotonic()

    def offer(self, cells: Mapping[str, Sequence[str]]) -> bool:
        with self._changed:
            best = self.best
            grids = {name: replace(best.grids[name], cells=tuple(cells[name])) for name in cells}
            judged = self._consider(settle(self.task.instance, best, best.with_grids(grids)))
        return judged is not None and all(judged.verdict.groups[name].legal for name in cells)

    def share(self, duties: Mapping[str, Iterable[Duty]]) -> None:
        self._consider(allocated(self.task.instance, self.task.roster, duties))

    def bound(self, value: int) -> None:
        with self._changed:
            if value > self._bound:
                self._bound = value
                self._check_proofs()
                self._emit(NewBound(value))

    def infeasible(self, *reasons: Reason | str) -> None:
        records = tuple(
            reason if isinstance(reason, Reason) else StatedReason(text=reason)
            for reason in reasons
        )
        with self._changed:
            self._is_claimed_infeasible, self.reasons = True, records or self.reasons
            self._check_proofs()
            self._emit(ProvedInfeasible(records))

    def say(self, text: str) -> None:
        self._emit(Activity(text))

    def warming_up(self, text: str) -> None:
        self._emit(WarmingUp(text))

    def warmed_up(self) -> None:
        self._emit(WarmedUp())

    def note(self, text: str) -> None:
        self._emit(Notice(text))

    def wait_for(self, condition: Callable[[], bool], seconds: float = math.inf) -> bool:
        until = time.monotonic() + seconds
        with self._changed:
            while not condition() and (seconds := until - time.monotonic()) > 0:
                self._changed.wait(min(seconds, LONGEST_WAIT))
            return condition()

    def run(self, solver: str, task: Task, seconds: float | None = None) -> "LiveSession":
        return self.drive(run_directly, installed().solvers[solver], task, seconds)

    def start(self, solver: str, task: Task, seconds: float | None = None) -> "RemoteSession":
        return self.drive_apart(run_directly, installed().solvers[solver], task, seconds)

    def drive(
        self, driver: Driver, solver: Solver, task: Task, seconds: float | None = None
    ) -> "LiveSession":
        """Run a driver in this process, in a nested session, and return that when it has ended."""
        deadline, emit = self._deadline_in(seconds), self._receiver(task)
        with LiveSession(task, deadline, emit, self.best, self) as nested:
            if bound_carries_over(self.task, task):
                nested._bound = self.lower_bound
            driver(solver, task, nested)
        return nested

    def drive_apart(
        self, driver: Driver, solver: Solver, task: Task, seconds: float | None = None
    ) -> "RemoteSession":
        """Start a driver in a child process, and return the mirror of its session at once."""
        deadline, emit = self._deadline_in(seconds), self._receiver(task)
        mirror = RemoteSession(task, deadline, emit, self.best, self)
        mirror.launch(driver, solver)
        self._children.append(mirror)
        return mirror

    def aside(self, task: Task, seconds: float) -> "LiveSession":
        """Open a session for a side question, whose rosters and proofs are not this one's."""
        emit = without_progress(self._emit)
        return LiveSession(task, self._deadline_in(seconds), emit, parent=self)

    def stop_children(self) -> None:
        """Stop every process that this session has started."""
        while self._children:
            self._children.pop().stop()

    def _deadline_in(self, seconds: float | None) -> float:
        return self.deadline if seconds is None else min(self.deadline, time.monotonic() + seconds)

    def _emit(self, event: Event) -> None:
        with self._changed:
            self._listener(event)
            self._changed.notify_all()

    def _receiver(self, nested_task: Task) -> Emit:
        """Make the function by which a nested task's events reach this session."""
        takes_bounds = bound_carries_over(nested_task, self.task)
        takes_group_bound = len(self.task.instance.groups) > 1 and bounds_a_group(
            nested_task, self.task
        )
        # Reasons that are known already stay: the first proof is the plainest.
        takes_infeasibility = is_relaxation(nested_task, self.task) and not self.reasons

        def receive(event: Event) -> None:
            match event:
                case NewIncumbent(roster):
                    self._adopt(roster, nested_task.groups)
                case NewBound(value):
                    if takes_bounds:
                        self.bound(value)
                    elif takes_group_bound:
                        self._bound_group(NewGroupBound(Workload.of(nested_task), value))
                case NewGroupBound(workload):
                    group = self.task.instance.group(workload.group)
                    if bounds_a_group(nested_task.narrowed([group]), self.task):
                        self._bound_group(event)
                case ProvedInfeasible(reasons):
                    if takes_infeasibility:
                        self.infeasible(*reasons)
                case _:
                    self._emit(event)

        return receive

    def _bound_group(self, news: NewGroupBound) -> None:
        with self._changed:
            if news.value > self._group_bounds.get(news.workload, 0):
                self._group_bounds[news.workload] = news.value
                self._check_proofs()
                self._emit(news)

    def _group_bound(self, name: str, roster: Roster) -> int:
        if self._is_refuted or all(workload.group != name for workload in self._group_bounds):
            return 0
        part = self.task.narrowed([self.task.instance.group(name)], roster)
        return self._group_bounds.get(Workload.of(part), 0)

    def _adopt(self, roster: Roster, groups: Iterable[Group]) -> None:
        """Consider a roster whole, and also its grids of these groups within the incumbent."""
        with self._changed:
            merged = self.best.with_grids({g.name: roster.grids[g.name] for g in groups})
            if merged != roster:
                self._consider(merged)
            self._consider(roster)

    def _consider(self, roster: Roster) -> Judged | None:
        """Judge a roster, and make it the incumbent if it ranks higher."""
        with self._changed:
            judged = self.judged if roster == self.best else judge(self.task, roster)
            if judged and judged.rank < self.judged.rank:
                self.judged = judged
                self._check_proofs()
                self._emit(NewIncumbent(roster))
            return judged

    def _check_proofs(self) -> None:
        """Withdraw the proofs for good, and say so, if the incumbent contradicts one."""
        if self.legal and self._is_claimed_infeasible:
            self._refute("infeasibility")
        elif self.legal and self._bound > self.value:
            self._refute(f"the bound {self._bound}")
        for workload, bound in self._group_bounds.items():
            verdict = self.judged.verdict.groups[workload.group]
            is_above = verdict.legal and bound > verdict.penalty
            if is_above and self._group_bound(workload.group, self.best) == bound:
                self._refute(f"the bound {bound} of group {workload.group}")

    def _refute(self, claim: str) -> None:
        if not self._is_refuted:
            self._is_refuted = True
            logger.error(
                "A legal roster of value %d refutes %s, for the goal %r",
                self.value,
                claim,
                self.task.goal,
            )
            self.note(REFUTED)


class RemoteSession(LiveSession):
    """The mirror of a session in a child process. Implements `plugin.solver.Colleague`."""

    def launch(self, driver: Driver, solver: Solver) -> None:
        """Start the child."""
        # `replace` drops the task's cached tables, which are quicker to rebuild than to send.
        task = replace(self.task)
        self._child = Child(
            partial(_serve, driver, solver.name, task, self.best, self.deadline),
            self._receiver(self.task),
            subject=f'The solver "{solver.name}"',
            deadline=self.deadline,
            runs_search=solver.runs_search,
        )

    @property
    def running(self) -> bool:
        return self._child.running

    def wait(self) -> None:
        # Once its time is up, the child still has a moment to hand in its last roster.
        self.wait_for(lambda: not self.running or (self.time_left() > 0 and self.over))
        self.stop()

    def stop(self) -> None:
        self._child.stop()


def _serve(
    driver: Driver, solver: str, task: Task, incumbent: Roster, deadline: float, emit: Emit
) -> None:
    """Run a driver in the child, in the session that a `RemoteSession` mirrors."""
    driver(installed().solvers[solver], task, LiveSession(task, deadline, emit, incumbent))
