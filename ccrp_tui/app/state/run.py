"""A solver at work in the background."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from ccrp_tui.model.instance import Instance
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.task import Goal
from ccrp_tui.solving.job import Job, method_for
from ccrp_tui.solving.result import Result


@dataclass
class Settings:
    """The user's choice of solvers and of time; by default each solver's own."""

    solvers: dict[Goal, str] = field(default_factory=dict)
    seconds: float | None = None
    runs: int = 0
    """Each run takes the next seed, so that trying again tries something else."""


class Run:
    """The screen reads `latest` when it suits it, so a flood of results costs nothing.

    Only the first legal one cannot wait: `on_legal` is called for it, on another thread.
    """

    def __init__(
        self,
        goal: Goal,
        instance: Instance,
        roster: Roster,
        settings: Settings,
        on_legal: Callable[[], object],
        group: str | None = None,
        max_changes: int | None = None,
    ) -> None:
        self.goal, self.group, self.max_changes = goal, group, max_changes
        self.job = Job(
            goal,
            instance,
            roster,
            group=group,
            solver=settings.solvers.get(method_for(goal)),
            time=settings.seconds,
            seed=settings.runs,
            max_changes=max_changes,
            on_progress=self._hear,
        )
        settings.runs += 1
        self._on_legal = on_legal
        self.latest: Result | None = None
        self.curve: list[tuple[float, float]] = []
        """The seconds and the `value` of each result that counts."""
        self.failure = ""
        self.stopped = False
        self._began = time.monotonic()
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    @property
    def proposes(self) -> bool:
        """Whether its roster is the user's only once it is accepted."""
        return self.job.task.starts_from_roster

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def stop(self) -> None:
        """Returns when `latest` is final and the solver's process is killed."""
        self.stopped = self.stopped or self.running
        self.job.stop()
        self._thread.join()

    def _run(self) -> None:
        try:
            self._hear(self.job.run())
        except Exception as error:
            # A plugin's fault must not cost the user the app and the roster in it.
            self.failure = f"The solver failed: {error!r}. Choose another with c."

    def _hear(self, result: Result) -> None:
        if self.goal == "allocate":
            if result.verdict.unfairness is not None:
                self.curve.append((result.seconds, float(result.verdict.unfairness)))
        elif result.legal:
            value = len(result.changes or ()) if self.job.task.counts_changes else result.penalty
            self.curve.append((result.seconds, value))
        was_legal, self.latest = self.latest and self.latest.legal, result
        if result.legal and not was_legal:
            self._on_legal()
