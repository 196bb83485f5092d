"""Change any parameter of any rule, and the validator and every solver follow."""

from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import pytest

from ccrp_rules.duty_limit import DutyLimit
from ccrp_tui import check
from ccrp_tui.registry import installed
from tests.rules.changes import CHANGES, ONE_FOR_EACH_RULE, is_followed


def test_no_parameter_is_left_out():
    """But for what no swap of two cells answers; tests/solvers/test_any_depot.py has those."""
    assert {change.rule for change in ONE_FOR_EACH_RULE} == {change.rule for change in CHANGES}
    assert {(change.rule, change.key) for change in CHANGES} == {
        (name, key)
        for name, rule in installed().rules.items()
        for key in rule.parameters()
        if not (
            rule.always_on or issubclass(rule, DutyLimit) or key in ("away", "by-size", "source")
        )
    }


@pytest.mark.parametrize("change", CHANGES, ids=str)
def test_the_validator_follows(change):
    instance, drawn, swapped = change.puzzle(changed=False)
    best, other = check(instance, drawn), check(instance, swapped)
    assert best.legal and best.penalty < other.penalty

    instance, drawn, swapped = change.puzzle(changed=True)
    best, other = check(instance, swapped), check(instance, drawn)
    assert best.legal and (not other.legal or best.penalty < other.penalty)


@pytest.mark.parametrize("solver", installed().solvers_for("solve"), ids=lambda solver: solver.name)
def test_every_solver_follows(solver):
    """One fresh process takes all the cases: engines are slow to load, and cannot share one."""
    if solver.missing:
        pytest.skip(solver.missing)
    # `auto` is made of the others, and starts a process for each case.
    changes = ONE_FOR_EACH_RULE[::5] if solver.name == "auto" else CHANGES
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        followed = list(process.map(partial(is_followed, solver.name), changes))
    assert [str(change) for change, ok in zip(changes, followed, strict=True) if not ok] == []
