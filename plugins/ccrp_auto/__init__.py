"""The default solver."""

from ccrp_tui.plugin import Session, Solver, Task, hookimpl


def _run(task: Task, session: Session) -> None:
    session.run("anneal", task)


@hookimpl
def ccrp_solvers() -> list[Solver]:
    return [
        Solver(
            name="auto", summary="The search.", run=_run, goals=("solve", "repair"), whole_base=True
        )
    ]
