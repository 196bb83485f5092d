"""The solver `anneal`: simulated annealing over whole grids, compiled by Numba."""

from ccrp_tui.plugin import Session, Solver, Task, hookimpl
from ccrp_tui.plugin.solver import Role


def _prepare() -> None:
    """Import the search and load its kernel, or start the compiler, ahead of any task."""
    from ccrp_anneal import search  # noqa: F401
    from ccrp_anneal.engine import shared_engine

    shared_engine().upgrade()


def _run(task: Task, session: Session) -> None:
    """Run the search, which is imported only in the solver's process."""
    from ccrp_anneal import search

    search.run(task, session)


@hookimpl
def ccrp_solvers() -> list[Solver]:
    return [
        Solver(
            name="anneal",
            summary="Quickest to a good roster, but proves nothing. Simulated annealing.",
            run=_run,
            goals=("solve", "repair"),
            whole_base=True,
            roles=(Role.SEARCH,),
            prepare=_prepare,
        )
    ]
