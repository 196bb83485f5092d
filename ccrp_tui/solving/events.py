"""What work in progress reports: from a session to its parent, and from a child to its job."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field

from ccrp_tui.model.reasons import Reason
from ccrp_tui.model.roster import Roster
from ccrp_tui.solving.proofs import Workload


class Event:
    """Something that has happened. Events cross between processes by `pickle`."""


Emit = Callable[[Event], None]
Program = Callable[[Emit], None]
"""What a child process runs. It must be fit for `pickle`."""


class TaskProgress(Event):
    """A gain on one task. Unlike other events, it means nothing for a different task."""


@dataclass(frozen=True)
class NewIncumbent(TaskProgress):
    """A roster that the validator ranks above all before it."""

    roster: Roster


@dataclass(frozen=True)
class NewBound(TaskProgress):
    """A higher lower bound on the task's objective."""

    value: int


@dataclass(frozen=True)
class NewGroupBound(TaskProgress):
    """A lower bound on one group's penalty, in any roster that gives it these duties."""

    workload: Workload
    value: int


@dataclass(frozen=True)
class ProvedInfeasible(TaskProgress):
    """A proof that the task has no legal roster. Its reasons may follow in a later event."""

    reasons: tuple[Reason, ...]


@dataclass(frozen=True)
class Activity(Event):
    """What is going on, in a few words for the user."""

    text: str


@dataclass(frozen=True)
class WarmingUp(Event):
    """The start of a one-time delay, such as compiling. Each process may have its own."""

    text: str
    process: int = field(default_factory=os.getpid)


@dataclass(frozen=True)
class WarmedUp(Event):
    """The end of a process's delay."""

    process: int = field(default_factory=os.getpid)


@dataclass(frozen=True)
class Notice(Event):
    """A sentence that the user gets with the result."""

    text: str


@dataclass(frozen=True)
class Crash(Event):
    """A child has failed: a sentence for the user, and all that it printed for a report."""

    text: str
    details: str


class Wake(Event):
    """No news, but a reason to look again: a child has ended, or the job is to stop."""


def ignore(event: Event) -> None:
    """Drop an event, for work that nobody watches."""


def without_progress(emit: Emit) -> Emit:
    """Filter the events of a side task: only its warm-up, notices and crashes concern others."""

    def filtered(event: Event) -> None:
        if not isinstance(event, TaskProgress | Activity):
            emit(event)

    return filtered
