"""Jobs at work in the background, while the screen goes on."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from ccrp_tui import crashes
from ccrp_tui.app.state.edits import differences
from ccrp_tui.errors import InputError
from ccrp_tui.model.task import Goal
from ccrp_tui.model.verdict import changes_words
from ccrp_tui.solving.job import Job, Plan
from ccrp_tui.solving.result import Result
from ccrp_tui.solving.rostering import RosterPlan

R = TypeVar("R")


@dataclass
class SolverSettings:
    """The user's choice of solvers and of time; by default each solver's own."""

    solvers: dict[Goal, str] = field(default_factory=dict)
    seconds: float | None = None
    runs: int = 0
    """Each run takes the next seed, so that trying again tries something else."""


def in_background(work: Callable[[], R]) -> Future[R]:
    """Start some work on a thread. Unlike an executor's, this one does not hold up quitting."""
    future: Future[R] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except Exception as error:  # It is raised again where the result is asked for.
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


class BackgroundJob(Generic[R]):
    """A job on a thread. The screen reads `latest` when it likes, so a flood of news is free."""

    def __init__(self, plan: Plan[R], seconds: float | None) -> None:
        self.job = Job(plan, time=seconds, on_progress=self._receive)
        self.latest: R | None = None
        self.failure = ""
        """Why it has ended without a last result, if it has."""
        self.reports: list[str] = []
        """A sentence on the report of each child that crashed."""
        self.is_stopped = False
        """Whether it was stopped before its end."""
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    def stop(self) -> None:
        """Stop the job, and return when `latest` is final and its processes are killed."""
        self.is_stopped = self.is_stopped or self.running
        self.job.stop()
        self._thread.join()

    def _run(self) -> None:
        try:
            self._receive(self.job.run())
        except InputError as error:
            self.failure = str(error)
        except Exception as error:
            # A fault here must not cost the user the app and the roster in it.
            self.failure = crashes.report_error(error)
        self.reports = crashes.report_children(crash.details for crash in self.job.crashes)

    def _receive(self, result: R) -> None:
        self.latest = result


class SolverRun(BackgroundJob[Result]):
    """A solver at work on the open roster.

    Its first legal roster cannot wait for the screen: `on_legal` is called, on the job's thread.
    """

    def __init__(
        self, plan: RosterPlan, seconds: float | None, on_legal: Callable[[], object]
    ) -> None:
        self.plan, self.task, self._on_legal = plan, plan.task, on_legal
        self.curve: list[tuple[float, float]] = []
        """The second and the objective of each result that counts."""
        super().__init__(plan, seconds)

    @property
    def proposes(self) -> bool:
        """Whether its roster is the user's only once it is accepted."""
        return self.task.starts_from_roster

    def changes_words(self, result: Result) -> str:
        """Count what a result changes and fills, which together are the cells that are marked."""
        changed = len(result.changes or ())
        return changes_words(changed, len(differences(self.task.roster, result.roster)) - changed)

    def _receive(self, result: Result) -> None:
        if self.task.goal == "allocate":
            if result.verdict.unfairness is not None:
                self.curve.append((result.seconds, float(result.verdict.unfairness)))
        elif result.legal:
            value = len(result.changes or ()) if self.task.counts_changes else result.penalty
            self.curve.append((result.seconds, value))
        was_legal = self.latest is not None and self.latest.legal
        self.latest = result
        if result.legal and not was_legal:
            self._on_legal()
