"""The solvers on python-mip and CBC."""

from collections.abc import Callable
from importlib import import_module

from ccrp_tui.plugin import Session, Solver, Task, hookimpl
from ccrp_tui.plugin.solver import Role


def _later(module: str) -> Callable[[Task, Session], None]:
    """Return a module's `run`, which is imported only in the solver's process."""

    def run(task: Task, session: Session) -> None:
        import_module(f"{__name__}.{module}").run(task, session)

    return run


@hookimpl
def ccrp_solvers() -> list[Solver]:
    return [
        Solver(
            name="two-phase",
            summary="For comparison: the published method of the Dutch railways. Slower.",
            run=_later("two_phase"),
            goals=("solve", "repair"),
            seconds=60,
        ),
        Solver(
            name="mip",
            summary="For groups of a few weeks, and repairs. One exact model on CBC.",
            run=_later("mip_solver"),
            goals=("solve", "repair"),
            seconds=60,
            roles=(Role.EXACT,),
        ),
        Solver(
            name="allocate",
            summary="Shares a base's duties among its groups.",
            run=_later("allocation.solver"),
            goals=("allocate",),
            whole_base=True,
            roles=(Role.DEFAULT,),
        ),
        Solver(
            name="flow",
            summary="Exact where only the sequence of types matters.",
            run=_later("flow"),
            is_part=True,
        ),
        Solver(
            name="cycles",
            summary="Bounds a group's penalty over cycles of weeks, and branches to the optimum.",
            run=_later("cycles.solver"),
            is_part=True,
            roles=(Role.RELAXATION,),
        ),
        Solver(
            name="dive",
            summary="Bounds a large group's penalty, and builds its roster week by week.",
            run=_later("dive.solver"),
            is_part=True,
        ),
        Solver(
            name="explain",
            summary="Finds a smallest set of rules and pins that conflict.",
            run=_later("explain"),
            goals=("explain",),
            whole_base=True,
            is_part=True,
            roles=(Role.EXPLAINER,),
        ),
    ]
