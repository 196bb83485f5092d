"""The solver `cpsat`, on OR-Tools. It is an optional extra."""

from importlib.util import find_spec

from ccrp_tui.plugin import Session, Solver, Task, hookimpl


def _run(task: Task, session: Session) -> None:
    from ccrp_cpsat.solver import run

    run(task, session)


@hookimpl
def ccrp_solvers() -> list[Solver]:
    return [
        Solver(
            name="cpsat",
            summary="For comparison: the model of mip, on OR-Tools CP-SAT.",
            run=_run,
            goals=("solve", "repair"),
            seconds=60,
            missing="" if find_spec("ortools") else "install ccrp with the extra [cpsat]",
        )
    ]
