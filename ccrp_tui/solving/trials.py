"""Trying many variants of an instance in one process, each for a moment."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, Generic, TypeVar

from ccrp_tui.model.instance import Instance
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.task import Task
from ccrp_tui.model.times import started
from ccrp_tui.registry import installed
from ccrp_tui.solving.child import Child, Kind, Listener
from ccrp_tui.solving.processes import SEARCH
from ccrp_tui.solving.session import LiveSession

T = TypeVar("T")
WEEKS_A_UNIT = 16
"""A unit of work finds so many weeks a legal roster, unless that is hard."""
MOST_WARMING_SECONDS = 5


class Trials:
    """In the solver's process."""

    def __init__(self, deadline: float, seed: int, send: Listener) -> None:
        self.deadline, self._seed, self._send = deadline, seed, send
        self._is_warming: bool | None = None
        """Whether the search is still being compiled. Fixed work would wait for that."""

    def time_left(self) -> float:
        return self.deadline - time.monotonic()

    def report(self, news: object) -> None:
        self._send("news", news)

    def search(self, task: Task, effort: int = 1) -> LiveSession:
        """For a fixed amount of work, so that a busy host finds what an idle one does."""
        weeks = sum(group.weeks for group in task.groups)
        if self._is_warming is None:
            self.run(SEARCH, task, 0.05)
        if self._is_warming:
            return self.run(SEARCH, task, min(MOST_WARMING_SECONDS, effort * weeks / 8))
        return self.run(SEARCH, replace(task, work=effort * started(weeks, WEEKS_A_UNIT)), math.inf)

    def run(self, solver: str, task: Task, seconds: float) -> LiveSession:
        self._seed += 1
        task, until = replace(task, seed=self._seed), min(self.deadline, time.monotonic() + seconds)
        heard: set[Kind] = set()
        session = LiveSession(task, until, lambda kind, content: heard.add(kind))
        if solver in installed().solvers and not session.over:
            installed().solvers[solver].run(task, session)
            self._is_warming = "warming up" in heard if solver == SEARCH else self._is_warming
        return session


class Errand(Child, Generic[T]):
    """Some trials as their parent sees them. `latest` is what they last reported."""

    def __init__(
        self, work: Callable[[Trials], None], first: T, deadline: float, seed: int
    ) -> None:
        self.latest = first
        self.notes: list[str] = []
        super().__init__(SEARCH, partial(_carry_out, work, deadline, seed), deadline, self._hear)

    def _hear(self, kind: Kind, content: Any) -> None:
        if kind == "news":
            self.latest = content
        elif kind == "failed":
            self.notes.append(content)


def _carry_out(work: Callable[[Trials], None], deadline: float, seed: int, send: Listener) -> None:
    work(Trials(deadline, seed, send))


def without_points(instance: Instance, but: str = "") -> Instance:
    """The same rosters are legal, and a search ends at the first."""
    rules = tuple(
        rule if rule.weight is None or rule.name == but else replace(rule, weight=(0,) * 7)
        for rule in instance.rules
    )
    return replace(instance, rules=replace(instance.rules, rules=rules))


def task_for(instance: Instance, roster: Roster | None = None) -> Task:
    return Task(instance, roster or Roster.empty(instance), instance.groups)
