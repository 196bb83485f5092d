"""The exact solvers on a group that is too large for one model."""

from dataclasses import replace

import pytest

from ccrp_tui import Roster, load_instance, load_roster, solve
from tests.solvers.tiny import EXACT
from tests.support import DATA


@pytest.mark.parametrize("solver", EXACT)
def test_parts_lower_the_penalty_around_pins_and_claim_no_proof(solver):
    instance = load_instance(DATA / "table-4.toml")
    pattern = load_roster(DATA / "table-4.roster.toml", instance)
    filled = solve(instance, pattern, solver="anneal", work=1)
    ((name, grid),) = filled.roster.grids.items()
    start = Roster({name: replace(grid, pinned=frozenset(range(7)))})
    result = solve(instance, start, solver=solver, work=1)
    assert filled.legal and result.penalty < filled.penalty
    assert result.roster.grids[name].cells[:7] == grid.cells[:7]
    assert (result.status, result.bound) == ("feasible", 0)
