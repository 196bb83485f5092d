"""The keys for a depot's own days and for several rule sets: what they give, and their errors."""

import json

import pytest

from ccrp_tui import InputError, load_instance, load_roster, save_roster
from tests.support import SAMPLES, ccrp

DEPOT = """
{top}
duties = [
    {{ id = "1", days = "Mon", start = "07:00", end = "15:00", {keys} }},
    {{ id = "2", days = "Tue", start = "07:00", end = "15:00" }},
]
groups = [{{ name = "A", weeks = 2 }}]
{tables}
"""


@pytest.fixture
def depot(tmp_path):
    def load(top="", keys="count = 1", tables=""):
        (path := tmp_path / "depot.toml").write_text(
            DEPOT.format(top=top, keys=keys, tables=tables)
        )
        return load_instance(path)

    return load


@pytest.mark.parametrize(
    ("part", "text", "message"),
    [
        ("top", 'week-starts = "Sunny"', 'line 2, week-starts: "Sunny" is not a weekday'),
        ("top", 'week_starts = "Sun"', 'did you mean "week-starts"?'),
        ("tables", '[codes]\n[fairness]\nweek-starts = "Sun"', "move it up"),
        ("keys", 'breaks = ["06:00-08:00"]', "does not lie within 07:00-15:00"),
        ("keys", 'breaks = ["09:00-11:00", "10:00-12:00"]', "runs into the next break"),
        ("keys", "breaks = 30", 'write it like "11:05-15:47"'),
        ("keys", 'then = "3"', 'then: there is no duty "3" on Tue, the day after Mon'),
        ("keys", 'then = "1"', "add that day to its `days`"),
        ("keys", "count = { min = 3, max = 2 }", "min is above max"),
        ("keys", "count = { min = 1 }", "write it like { min = 0, max = 2 }"),
        ("keys", 'type = "M"', '"M" is not known here; choose from E, L, N'),
        ("tables", '[types]\nL = { starts = "12:00-23:59" }', "passes the tests of no type"),
        ("tables", '[types]\nE = { start = "00:00-08:59" }', 'did you mean "starts"?'),
        ("tables", "[types]\nr = {}", "types, r: has a meaning already"),
        ("tables", '[types]\n"very late" = {}', "is not one word"),
        ("tables", "[types]", "types: is empty"),
        ("tables", "[types]\n1 = {}", '"1" is a day code or a type'),
        ("tables", '[day-codes]\nAL = { name = "leave" }', 'the parameter "like" is missing'),
        ("tables", '[day-codes]\nAL = { like = "E" }', "choose from R, WTV, CO, RES"),
        ("tables", '[day-codes]\nL = { like = "R" }', "has a meaning already"),
        ("tables", '[day-codes]\nAL = "R"', "write a table with some of: name, like, work"),
        ("tables", '[day-codes]\nAL = { like = "R", name = "\\u001b[2J" }', "control character"),
        ("top", 'rules = ["basic", "nl-awt"]', 'did you mean "nl-atw"?'),
        ("top", "rules = []", "will not do; write a name"),
        ("tables", '[rules]\nextends = ["basic", "nl-atw"]', "name the others in also"),
        ("tables", '[rules]\ncount = { of = ["nite"], max = 1 }', '"nite" is not known here'),
        ("tables", '[rules]\nalso = "nl-atw"\nseries = { max = 3, with = "night" }', "not known"),
        ("tables", "[rules.classes]\nlong = { by = 1 }", "classes, long: by needs overlaps"),
        ("tables", "[rules]\nduty-length = true", "it has no limit"),
        ("tables", "[rules]\nweekly-rest = { min = 9, or = { total = 9 } }", '"days" is missing'),
        ("tables", '[rules]\nfree-days = { days = "Sun", min = 13 }', "add to weeks"),
        ("tables", "[rules]\nlone-duty = { by-size = true }", "its own way of counting"),
        ("tables", "[rules]\noverlap = false", "is always on"),
    ],
)
def test_a_mistake_is_named_with_its_place_and_cure(depot, part, text, message):
    with pytest.raises(InputError) as caught:
        depot(**{part: text})
    assert message in str(caught.value)
    assert "depot.toml: line " in str(caught.value)


def test_links_that_go_round_are_refused(tmp_path):
    duty = '{ id = "1", days = "daily", start = "07:00", end = "15:00", then = "1" }'
    (path := tmp_path / "d.toml").write_text(
        f'duties = [{duty}]\ngroups = [{{ name = "A", weeks = 1 }}]'
    )
    with pytest.raises(InputError, match="goes round; end the chain"):
        load_instance(path)


def test_without_nss_types_their_letters_are_free(depot):
    instance = depot(tables='[types]\nD = {}\n[day-codes]\nL = { name = "leave", like = "R" }')
    assert (instance.cell("L", 0).symbol, instance.cell("E", 0).symbol) == ("R", None)
    assert instance.groups[0].days == {"R": 4, "WTV": 1, "CO": 0, "L": 0}


@pytest.mark.parametrize(
    ("part", "text", "names", "is_law", "wtv"),
    [
        ("top", 'rules = ["ns-2006", "nl-atw", "NL-ATW"]', ("ns-2006", "nl-atw"), True, 1),
        ("top", 'rules = "gb-rail, ns-2006"', ("gb-rail", "ns-2006"), False, 0),
        (
            "tables",
            '[rules]\nextends = "ns-2006"\nalso = ["nl-atw"]',
            ("ns-2006", "nl-atw"),
            True,
            1,
        ),
        ("tables", '[rules]\nrest = 9\nalso = "ns-2006"', ("its own", "ns-2006"), False, 0),
        ("tables", '[rules]\nextends = "nl-atw"\nseries = false', ("nl-atw, changed",), False, 0),
    ],
)
def test_the_sets_in_force_and_the_first_ones_day_counts(depot, part, text, names, is_law, wtv):
    instance = depot(**{part: text})
    assert (instance.rules.names, instance.rules.has_statute) == (names, is_law)
    assert instance.groups[0].days["WTV"] == wtv


def test_sets_that_name_each_other_are_each_read_once(depot, tmp_path):
    (tmp_path / "a.toml").write_text('rest = 9\nalso = ["b.toml"]')
    (tmp_path / "b.toml").write_text('rest = 10\nalso = ["a.toml"]')
    assert depot(top='rules = "a.toml"').rules.names == ("a.toml", "b.toml")


def test_a_saved_roster_keeps_its_weekdays_when_the_instance_changes_its_week(depot, tmp_path):
    path, notes = tmp_path / "r.toml", []
    path.write_text('[groups.A]\nweeks = ["R 1 2 R R R R", "CO R R R R R R"]\npinned = ["1 Tue"]')
    sunday = load_roster(path, depot(top='week-starts = "Sun"'))
    assert sunday.grids["A"].pinned == {2}
    save_roster(path, sunday)
    assert load_roster(path, depot(top='week-starts = "Sun"')) == sunday
    grid = load_roster(path, depot(), notify=notes.append).grids["A"]
    assert (grid.rows[0], grid.pinned) == (("1", "2", "R", "R", "R", "R", "CO"), {1})
    assert "cut anew" in notes[0]


def test_a_roster_from_monday_under_weeks_from_sunday_gets_a_word(depot, tmp_path):
    path, notes = tmp_path / "r.toml", []
    path.write_text('[groups.A]\nweeks = ["1 2 R R R R R", "R R R R R R R"]')
    load_roster(path, depot(top='week-starts = "Sun"'), notify=notes.append)
    assert 'put week-starts = "Mon" at its top' in notes[0]


def test_the_commands_say_under_which_sets_and_by_which_article():
    files = SAMPLES / "bus-depot.toml", "--rules", "basic,nl-atw"
    text = ccrp("check", *files).stdout
    assert "! rest (basic; ATW 5:3(2)): Week" in text and text.endswith("Hours Act (nl-atw).\n")
    document = json.loads(ccrp("check", *files, "--json").stdout)
    assert (document["rule_sets"], document["statute"]) == (["basic", "nl-atw"], True)
    found = document["groups"]["Drivers"]["violations"]
    assert {one.get("source") for one in found} == {None, "ATW 5:3(2)"}
    assert {tuple(name[-3:] for name in one["cells"]) for one in found} == {
        ("Sat", "Sun"),
        ("Tue", "Wed"),
    }
    listed = " ".join(ccrp("rules", *files).stdout.split())
    assert all(words in listed for words in ("1 July 2025", "Our reading:", "Not checked: On-call"))
