"""Whole rosters whose totals were worked out apart from this program."""

import pytest

from ccrp_tui import check, load_instance, load_roster
from tests.rules.drawing import counts
from tests.support import DATA

TOTALS = {
    "group-A.broken-3": (
        "rest 3, week-hours 1, red-weekend 3",
        "short-rest 29, type-change 28, lone-day-off 9, heavy-week 8, wtv-then-off 4, lone-duty 2",
    ),
    "group-B.broken-4": (
        "rest 2, red-weekend 4",
        "short-rest 25, lone-day-off 21, type-change 18, wtv-then-off 8, lone-duty 4, "
        "wtv-weekday 2",
    ),
    "group-D.broken-2": (
        "rest 2, night-duties 1",
        "short-rest 22, type-change 21, wtv-weekday 6, heavy-week 1",
    ),
    "group-D.broken-6": (
        "rest 6, standby 1, week-hours 1, red-weekend 1",
        "short-rest 54, type-change 53, heavy-week 9, lone-day-off 6, wtv-weekday 6, variety 2",
    ),
    "group-D-retimed.roster": (
        "night-duties 1, red-weekend 1",
        "short-rest 19, wtv-weekday 6, type-change 3",
    ),
}


def verdict_on(name):
    instance = load_instance(DATA / f"{name.split('.')[0]}.toml")
    (verdict,) = check(instance, load_roster(DATA / f"{name}.toml", instance)).groups.values()
    return verdict


def by_rule(text):
    return {rule: int(number) for rule, number in map(str.split, text.split(", "))}


@pytest.mark.parametrize("name", TOTALS)
def test_broken_rosters(name):
    violations, penalties = TOTALS[name]
    verdict = verdict_on(name)
    assert counts(verdict) == by_rule(violations)
    assert verdict.penalties == by_rule(penalties)


def test_the_papers_pattern_breaks_only_coverage():
    verdict = verdict_on("table-4.roster")
    assert set(counts(verdict)) == {"coverage"}
    assert verdict.penalties == by_rule(
        "lone-day-off 30, type-change 11, lone-duty 8, long-run 4, wtv-spacing 2"
    )
