"""The functions of the public Python API that run a solver."""

from collections.abc import Callable

from ccrp_tui.model.instance import Instance
from ccrp_tui.model.roster import Roster
from ccrp_tui.solving.job import Job
from ccrp_tui.solving.result import Result
from ccrp_tui.solving.sizing.job import SizeJob
from ccrp_tui.solving.sizing.result import Sizing


def solve(
    instance: Instance,
    roster: Roster | None = None,
    *,
    group: str | None = None,
    solver: str | None = None,
    time: float | None = None,
    seed: int = 0,
    work: int | None = None,
    on_progress: Callable[[Result], None] | None = None,
) -> Result:
    """Roster every group, allocating first where needed. `roster` gives pins and a pattern."""
    return Job(
        "solve",
        instance,
        roster,
        group=group,
        solver=solver,
        time=time,
        seed=seed,
        work=work,
        on_progress=on_progress,
    ).run()


def repair(
    instance: Instance,
    roster: Roster,
    *,
    max_changes: int | None = None,
    group: str | None = None,
    solver: str | None = None,
    time: float | None = None,
    seed: int = 0,
    work: int | None = None,
    on_progress: Callable[[Result], None] | None = None,
) -> Result:
    """The legal roster with the fewest changes or, given `max_changes`, the best within them."""
    return Job(
        "repair",
        instance,
        roster,
        max_changes=max_changes,
        group=group,
        solver=solver,
        time=time,
        seed=seed,
        work=work,
        on_progress=on_progress,
    ).run()


def improve(
    instance: Instance,
    roster: Roster,
    *,
    max_changes: int | None = None,
    group: str | None = None,
    solver: str | None = None,
    time: float | None = None,
    seed: int = 0,
    work: int | None = None,
    on_progress: Callable[[Result], None] | None = None,
) -> Result:
    """A legal roster that is worse on no measure, and better on as many as can be."""
    return Job(
        "improve",
        instance,
        roster,
        max_changes=max_changes,
        group=group,
        solver=solver,
        time=time,
        seed=seed,
        work=work,
        on_progress=on_progress,
    ).run()


def allocate(
    instance: Instance, roster: Roster | None = None, *, time: float | None = None, seed: int = 0
) -> Result:
    """Share the duties among the groups, and place none."""
    return Job("allocate", instance, roster, time=time, seed=seed).run()


def size(
    instance: Instance,
    roster: Roster | None = None,
    *,
    group: str | None = None,
    reserve: float = 0,
    time: float | None = None,
    seed: int = 0,
    on_progress: Callable[[Sizing], None] | None = None,
) -> Sizing:
    """The fewest weeks in which a group has a legal roster. `reserve` is in percent."""
    return SizeJob(
        instance,
        roster,
        group=group,
        reserve=reserve,
        time=time,
        seed=seed,
        on_progress=on_progress,
    ).run()
