"""What a solver is, and how it talks to the program. It runs in a process of its own."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Protocol

from ccrp_tui.model.cells import Duty
from ccrp_tui.model.reasons import Reason
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.task import Goal, Task


class Outcome(Protocol):
    """How far a task has got."""

    @property
    def best(self) -> Roster:
        """The best roster so far; at first the task's own."""

    @property
    def legal(self) -> bool:
        """Whether `best` is legal in the task's groups."""

    @property
    def value(self) -> int:
        """What the task minimises first, for `best`: its penalty or its changes."""

    @property
    def lower_bound(self) -> int:
        """No legal roster has a lower `value`."""

    @property
    def impossible(self) -> bool:
        """Whether it is proved that no legal roster exists."""


class Colleague(Outcome, Protocol):
    """Another solver, at work in another process. What it finds joins the caller's session."""

    @property
    def running(self) -> bool:
        """Whether its process is still at work."""

    def wait(self) -> None:
        """Wait until it ends, its time is up or the caller's session is over."""

    def stop(self) -> None:
        """Kill its process. What it has offered stays."""


class Session(Outcome, Protocol):
    """A solver's way to report. It may be killed at any moment, so it reports at once."""

    @property
    def over(self) -> bool:
        """Whether to stop: the time is up, or `best` is proved optimal."""

    def time_left(self) -> float:
        """Seconds until the solver should have made its last offer."""

    def offer(self, cells: Mapping[str, Sequence[str]]) -> bool:
        """Hand in the cells of some groups, by name. Returns whether they are legal."""

    def share(self, duties: Mapping[str, Iterable[Duty]]) -> None:
        """Hand in an allocation: all the duties of each group, by name."""

    def bound(self, value: int) -> None:
        """State a proved lower bound on what the task minimises first: penalty or changes."""

    def infeasible(self, *reasons: Reason | str) -> None:
        """State that no legal roster exists. Only when it is proved."""

    def say(self, text: str) -> None:
        """Tell the user, in a few words, what is going on."""

    def warming_up(self, text: str) -> None:
        """Tell the user of a one-time delay. If it costs the result, a default time is renewed."""

    def warmed_up(self) -> None:
        """State that the one-time delay is over, so that a default time can start afresh."""

    def note(self, text: str) -> None:
        """Give the user a sentence to read with the result."""

    def wait_for(self, condition: Callable[[], bool], seconds: float = math.inf) -> bool:
        """Sleep until news of this session or a colleague makes a condition true, or for some time.

        Returns whether the condition holds.
        """

    def run(self, solver: str, task: Task, seconds: float | None = None) -> Outcome:
        """Run another solver here, in this process, and return when it has ended."""

    def start(self, solver: str, task: Task, seconds: float | None = None) -> Colleague:
        """Start another solver in a process of its own, which is killed when its time is up."""


class Role(Enum):
    """A use that ccrp makes of a solver by itself. Of several with one role, the first serves."""

    DEFAULT = auto()
    """Serves its goals when the user names no solver."""
    SEARCH = auto()
    """A heuristic that is quick on any task: for improving, sizing and cures."""
    PORTFOLIO = auto()
    """Runs that search in its own process, with other solvers beside it."""
    RELAXATION = auto()
    """Proves bounds and infeasibility for a group of any usual size, from some of the rules."""
    EXACT = auto()
    """Decides small tasks, and the changes of a repair, from all the rules."""
    EXPLAINER = auto()
    """Finds rules and pins that conflict."""


@dataclass(frozen=True, kw_only=True)
class Solver:
    """A solver, as a plugin declares it."""

    name: str
    summary: str
    run: Callable[[Task, Session], None]
    goals: tuple[Goal, ...] = ("solve",)
    whole_base: bool = False
    """Whether it takes several groups at once. If not, it gets them one by one, allocated."""
    seconds: float = 10
    """Its time for each group, unless the user gives one."""
    seconds_a_week: float = 0
    """To solve a group, it gets so much for each week instead, where that is more."""
    is_part: bool = False
    """A step that other solvers call, and that users are not offered."""
    missing: str = ""
    """Why it cannot run here and what to install, if so."""
    prepare: Callable[[], None] = lambda: None
    """Loads its engine, in a process that is started ahead of a task."""
    roles: tuple[Role, ...] = ()

    @property
    def runs_search(self) -> bool:
        """Whether the search runs in its process, so that a worker that has it loaded suits it."""
        return Role.SEARCH in self.roles or Role.PORTFOLIO in self.roles
