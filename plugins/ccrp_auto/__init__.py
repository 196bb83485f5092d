"""The default solver, `auto`: the search and CBC, each on what it does best."""

from ccrp_auto.plan import run
from ccrp_tui.plugin import Solver, hookimpl
from ccrp_tui.plugin.solver import Role


@hookimpl
def ccrp_solvers() -> list[Solver]:
    return [
        Solver(
            name="auto",
            summary="The usual choice: finds a good roster quickly, then proves how good it is.",
            run=run,
            goals=("solve", "repair"),
            whole_base=True,
            seconds_a_week=0.6,
            roles=(Role.DEFAULT, Role.PORTFOLIO),
        )
    ]
