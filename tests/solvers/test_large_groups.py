"""Groups beyond 20 weeks, and what is proved of each group in a base."""

import json
import math
from dataclasses import replace

import pytest
import tomli_w

from ccrp_tui import Roster, load_instance, solve
from ccrp_tui.model.times import WEEKDAYS
from ccrp_tui.solving.events import NewBound, Notice
from ccrp_tui.solving.result import closeness, group_closeness
from ccrp_tui.solving.rostering import RosterPlan
from ccrp_tui.solving.session import REFUTED, LiveSession
from tests.solvers.planted import plant
from tests.support import DATA, SAMPLES, ccrp, duty, make_instance, make_roster, step, task_for


@pytest.fixture(scope="module")
def fifty_weeks():
    return load_instance(DATA / "group-X50.toml")


def test_diving_bounds_fifty_weeks_and_beats_the_search(fifty_weeks):
    """The search alone stays at 18 or more, however long it runs."""
    outcome = step("dive", fifty_weeks, work=20)
    assert outcome.legal and 10 <= outcome.lower_bound <= 11 <= outcome.value < 18


def test_diving_keeps_pins():
    instance = load_instance(DATA / "group-A.toml")
    weeks = instance.groups[0].weeks
    rows = ["R . . . . . .", ". . RES . . . .", *[". . . . . . ."] * (weeks - 2)]
    outcome = step(
        "dive", instance, make_roster(instance, *rows, pinned=["1 Mon", "2 Wed"]), work=12
    )
    cells = outcome.best.grids["A"].cells
    assert outcome.legal and (cells[0], cells[9]) == ("R", "RES")


@pytest.mark.parametrize("seed", [4, 10])
def test_diving_proves_nothing_that_a_planted_roster_refutes(seed):
    depot = plant(seed)
    outcome = step("dive", depot.instance, work=12)
    assert 0 < outcome.lower_bound <= depot.penalty


def test_the_bound_knows_that_days_off_must_move_in_one_ring():
    """Two rhythms of five days and two off cover the duties for nothing, but make two rings."""
    days = ["Mon-Fri", "Wed-Sun"]
    duties = [duty(f"d{n}", own, "08:00-16:00", count=2) for n, own in enumerate(days)]
    rules = {
        "run-length": [{"of": ["work"], "max": 5}],
        "lone-day-off": {"weight": 3},
        "rest": True,
    }
    instance = make_instance(duties, {"weeks": 4, "days": {"R": 8}}, rules)
    best = solve(instance, solver="mip", work=20)
    assert best.status == "optimal" and best.penalty > 0
    assert step("cycles", instance, work=50).lower_bound == best.penalty


def test_the_default_time_grows_with_a_group_that_is_solved(fifty_weeks):
    small = load_instance(DATA / "group-A.toml")
    assert RosterPlan("solve", small).default_seconds == 10
    assert RosterPlan("solve", fifty_weeks).default_seconds == 30
    assert RosterPlan("repair", fifty_weeks).default_seconds == 10


def small_base_document(**more):
    """Two groups of two weeks, with an early and a late duty on five days, and one on Sunday."""
    duties = [
        duty(f"{name}{day}", day, times)
        for day in WEEKDAYS[:5]
        for name, times in (("e", "05:00-13:00"), ("l", "14:00-22:00"))
    ]
    duties.append(duty("s", "Sun", "10:00-18:00", **more))
    groups = [{"name": name, "weeks": 2} for name in "AB"]
    rules = {"rest": True, "worked-weekend": {"weight": 5}, "type-change": True}
    return {"duties": duties, "groups": groups, "rules": rules}


def small_base(**more):
    return make_instance(**small_base_document(**more))


@pytest.mark.parametrize("sunday", [{}, {"count": {"min": 1, "max": 3}}])
def test_each_group_of_a_base_is_proved_for_its_duties_but_the_base_is_not(sunday):
    result = solve(small_base(**sunday), work=2)
    penalties = {name: group.penalty for name, group in result.verdict.groups.items()}
    assert result.group_bounds == penalties and result.penalty >= 5
    assert (result.status, result.bound, result.notes) == ("feasible", 0, ())
    assert closeness(result) == "each group is the best possible for its duties"
    name = max(penalties, key=penalties.get)
    unproved = replace(result, group_bounds={**penalties, name: penalties[name] - 2})
    assert group_closeness(unproved, name) == "at most 2 points from the best for its duties"
    assert closeness(unproved) == "1 of 2 groups is the best possible for its duties"


def with_claimed_bound(instance, roster, name, bound, events):
    """A base's session, in which a solver of one of its groups has stated a bound."""
    session = LiveSession(task_for(instance), math.inf, events.append, roster)
    part = session.task.narrowed([instance.group(name)], roster)
    session.drive(lambda solver, task, nested: nested._emit(NewBound(bound)), None, part)
    return session


def test_a_groups_bound_goes_with_its_duties_and_a_false_one_is_withdrawn():
    instance, events = small_base(), []
    result = solve(instance, solver="anneal", work=2)
    name = max("AB", key=lambda name: result.verdict.groups[name].penalty)
    session = with_claimed_bound(instance, result.roster, name, 5, events)
    assert session.group_bounds(result.roster)[name] == 5
    swapped = Roster({"A": result.roster.grids["B"], "B": result.roster.grids["A"]})
    assert session.group_bounds(swapped) == {"A": 0, "B": 0}
    session = with_claimed_bound(instance, result.roster, name, 99, events)
    assert session.group_bounds(result.roster) == {"A": 0, "B": 0}
    assert Notice(REFUTED) in events


def test_the_json_of_a_base_has_each_groups_bound_and_that_of_one_group_has_none(tmp_path):
    out = tmp_path / "roster.toml"
    alone = ccrp("solve", SAMPLES / "tiny.toml", "-o", out, "--json", "--work", 1)
    assert all("bound" not in group for group in json.loads(alone.stdout)["groups"].values())
    path = tmp_path / "base.toml"
    path.write_text(tomli_w.dumps(small_base_document()))
    groups = json.loads(ccrp("solve", path, "-o", out, "--json", "--work", 1).stdout)["groups"]
    assert sorted(group["bound"] for group in groups.values()) == [0, 5]
