"""A roster's people and dates are read strictly, and kept by everything that changes it."""

import json
from datetime import timedelta

import pytest

from ccrp_tui import InputError, load_roster, save_roster
from ccrp_tui.app.state.edits import fitted_roster, shift_weeks
from ccrp_tui.files.rosters import roster_text
from ccrp_tui.people.places import swap_members, with_member
from tests.people.depots import STARTS, load, write_depot, write_pair
from tests.support import ccrp, duty

OFF = "R R R R R R R"
ONE, TWO, THREE = "Driver 1", "Driver 2", "Driver 3"


@pytest.mark.parametrize(
    ("members", "keys", "message"),
    [
        ([ONE, TWO, THREE], {}, "members: has 3 names for 2 weeks"),
        ([ONE, "driver  1"], {}, 'member 2: "driver 1" has week 1 of group G too'),
        ([ONE, 1.5], {}, "member 2: 1.5 is not text"),
        (["x" * 101], {}, "at most 100 characters"),
        ([], {"starts": STARTS + timedelta(1)}, "is a Tuesday, but weeks begin on Monday"),
        ([], {"starts": "04-01-2027"}, "write it like 2027-01-04"),
        ([], {"starts": "9999-12-27"}, "a year from 1900 to 2999"),
        (
            [ONE],
            {"excused": {TWO: [STARTS]}},
            'not a member of this group; did you mean "Driver 1"',
        ),
        ([ONE], {"excused": {ONE: ["2027-02-30"]}}, "is not in the calendar"),
    ],
)
def test_a_faulty_key_is_refused_in_its_place(tmp_path, members, keys, message):
    with pytest.raises(InputError, match=message):
        load(write_depot(tmp_path, "new", [OFF, OFF], members, roster=keys))


def test_follows_names_the_same_file_wherever_the_roster_is_saved(tmp_path):
    instance, roster = write_pair(tmp_path, [OFF], [OFF, OFF], excused=[0, 8])
    (tmp_path / "a" / "b").mkdir(parents=True)
    (tmp_path / "link").symlink_to(tmp_path / "a" / "b")
    save_roster(tmp_path / "link" / "saved.toml", roster)
    (tmp_path / "a" / "recovery.toml").write_text(roster_text(roster))
    for name in ("link/saved.toml", "a/b/saved.toml", "a/recovery.toml"):
        assert load_roster(tmp_path / name, instance) == roster
    assert 'follows = "../../old.toml"' in (tmp_path / "a/b/saved.toml").read_text()


@pytest.mark.parametrize(
    ("members", "weeks", "staying", "departures"),
    [
        ([ONE, TWO, THREE], 4, {ONE, TWO, THREE}, ""),
        (["", TWO, THREE], 2, {TWO, THREE}, ""),
        ([ONE, TWO, THREE], 2, {ONE, TWO}, "Driver 3 has no week any more"),
    ],
)
def test_people_are_carried_on_to_other_weeks(tmp_path, members, weeks, staying, departures):
    keys = {"excused": {THREE: [STARTS]}}
    _, roster = load(write_depot(tmp_path, "old", [OFF] * 3, members, roster=keys))
    instance, _ = load(write_depot(tmp_path, "new", [OFF] * weeks))
    fit = fitted_roster(instance, roster)
    assert {member.name for member in fit.roster.members} == staying
    assert fit.departures.partition(".")[0] == departures
    assert len(fit.roster.grids["G"].members) == weeks
    assert bool(fit.roster.grids["G"].excused) == (THREE in staying)


def test_every_date_keeps_its_cell_when_the_weeks_are_cut_anew(tmp_path):
    _, roster = load(write_depot(tmp_path, "old", ["early R R R R R late", OFF], ["", ONE]))
    recut = roster.starting_on(6)
    assert recut.starts.weekday() == 6
    for day in (STARTS + timedelta(days) for days in range(14)):
        before, after = (
            r.grids["G"].cells[r.position_on(r.members[0], day)] for r in (roster, recut)
        )
        assert before == after


def test_edits_by_hand_keep_the_people(tmp_path):
    _, roster = write_pair(tmp_path, [OFF], ["early R R R R R R", OFF], [ONE], excused=[0])
    assert shift_weeks(roster, "G", range(1), 1).members == roster.members
    swapped = swap_members(roster, ("G", 1), ("G", 2)).grids["G"]
    assert (swapped.members, swapped.excused) == (("", ONE), frozenset())
    with pytest.raises(ValueError, match="has week 1 of group G already"):
        with_member(roster, ("G", 2), ONE.upper())


def test_sizing_carries_people_on_and_says_who_has_no_week(tmp_path):
    rows, duties = ["1 R R R R R R", OFF], [duty("1", "Mon", "06:00-14:00")]
    path = write_depot(tmp_path, "depot", rows, [ONE, TWO], duties=duties)
    done = ccrp("size", path, "-o", tmp_path / "small.toml", "--work", 1, "--json")
    notes = " ".join(json.loads(done.stdout)["notes"])
    assert "Driver 2 has no week any more. That is not by seniority: to choose who stays" in notes
    _, roster = load(tmp_path / "small.toml")
    assert (roster.grids["G"].members, roster.starts) == ((ONE,), STARTS)


def test_a_solve_from_nothing_keeps_a_copy_of_the_people_that_it_writes_over(tmp_path):
    path = write_depot(tmp_path, "depot", [OFF], [ONE])
    out = tmp_path / "depot.roster.toml"
    ccrp("solve", path, "-o", out, "--solver", "anneal", "--work", 1)
    assert ONE not in out.read_text() and ONE in out.with_suffix(".toml.bak").read_text()
