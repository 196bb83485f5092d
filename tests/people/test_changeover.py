"""A member's own days are judged across the change by the rules as they are."""

import json
from dataclasses import replace
from datetime import date, timedelta

import pytest

from ccrp_tui import check
from ccrp_tui.people.own_days import OwnDays
from ccrp_tui.people.previous import previous_of
from ccrp_tui.plugin import Fault, Rule
from tests.people.depots import DUTIES, STARTS, breaches, load, write_depot, write_pair
from tests.support import ccrp, duty

OFF = "R R R R R R R"
ENDS_LATE = "R R late late late late late"
BEGINS_EARLY = "early early early early early R R"
SIX_DAYS = "early early early early early early R"
FOUR_DAYS = "early early early early R R R"


def with_rule(instance, rule):
    return replace(instance, rules=replace(instance.rules, rules=(*instance.rules.rules, rule)))


def test_two_legal_rosters_can_make_an_illegal_changeover(tmp_path):
    write_pair(tmp_path, [ENDS_LATE], [BEGINS_EARLY])
    done = ccrp("check", tmp_path / "new.toml", "--json")
    document = json.loads(done.stdout)
    assert (done.returncode, document["legal"], document["groups"]["G"]["legal"]) == (
        1,
        False,
        True,
    )
    message = "Sun 2027-01-03 to Mon 2027-01-04: 6h rest after duty late, 11h needed"
    assert document["changeover"] == [
        {"member": "Driver 4", "rule": "rest", "date": "2027-01-04", "message": message}
    ]


def test_an_excused_day_is_a_day_off(tmp_path):
    assert check(*write_pair(tmp_path, [ENDS_LATE], [BEGINS_EARLY], excused=[0])).legal


def test_an_excused_day_of_the_old_roster_counts_too(tmp_path):
    old = {"roster": {"excused": {"Driver 4": [STARTS - timedelta(1)]}}}
    assert breaches(*write_pair(tmp_path, [ENDS_LATE], [BEGINS_EARLY], old=old)) == []


def test_an_excused_day_must_itself_keep_the_rules(tmp_path):
    rows, rules = ["R night night early R R R"], {"day-off": "30:00"}
    pair = write_pair(tmp_path, [OFF], rows, rules=rules, excused=[9])
    assert breaches(*pair) == [("day-off", 8, 10)]


@pytest.mark.parametrize(
    ("weeks_ago", "expected"), [(3, [("rest", -1, 0)]), (4, []), (-3, [("rest", -1, 0)])]
)
def test_the_old_starts_tells_where_each_had_got_to(tmp_path, weeks_ago, expected):
    old = {"roster": {"starts": STARTS - timedelta(weeks=weeks_ago)}}
    pair = write_pair(tmp_path, [OFF, OFF, ENDS_LATE], [BEGINS_EARLY], old=old)
    assert breaches(*pair) == expected


def test_old_weeks_may_start_on_another_day(tmp_path):
    sunday = STARTS - timedelta(1)
    old = {"week-starts": "Sun", "roster": {"starts": sunday}}
    instance, roster = write_pair(tmp_path, ["late R R R R R R", OFF], [BEGINS_EARLY], old=old)
    assert breaches(instance, roster) == [("rest", -1, 0)]
    days = OwnDays(instance, roster, previous_of(roster))
    first, second = (days.on(roster.members[0], day) for day in (sunday, STARTS))
    assert (first.cell.text, second.cell.text, second.old.text) == ("late", "early", "R")


def test_a_newcomer_has_been_off_and_is_named(tmp_path):
    pair = write_pair(tmp_path, [ENDS_LATE], [BEGINS_EARLY], old={"members": ["Driver 44"]})
    verdict = check(*pair)
    assert verdict.legal
    assert verdict.changeover.notes == (
        "Not in the old roster, and so taken to have been off: Driver 4.",
    )


def test_case_and_spacing_make_no_newcomer(tmp_path):
    pair = write_pair(tmp_path, [ENDS_LATE], [BEGINS_EARLY], old={"members": ["DRIVER  4"]})
    assert breaches(*pair) == [("rest", -1, 0)]


@pytest.mark.parametrize("weeks", [13, 16, 52])
def test_a_long_window_is_seen_to_its_ends(tmp_path, weeks):
    """Each ring has one heavy week in a window, and the two are just within one window, or not."""
    rules = {"count": {"of": ["work"], "max": 6, "weeks": weeks}}
    old_rows = [OFF, SIX_DAYS, *[OFF] * (weeks - 2)]
    for gap, expected in ((0, [("count", 7 - 7 * weeks, 5)]), (1, [])):
        new_rows = [*[OFF] * gap, SIX_DAYS, *[OFF] * (weeks - 1 - gap)]
        assert breaches(*write_pair(tmp_path, old_rows, new_rows, rules=rules)) == expected


def test_a_breach_that_marks_only_one_side_is_found(tmp_path):
    rules = {"run-length": {"of": ["work"], "min": 2}}
    pair = write_pair(tmp_path, ["early R R R R R early"], ["R early early R R R R"], rules=rules)
    assert breaches(*pair) == [("run-length", -1, -1)]


def test_what_the_old_days_break_by_themselves_is_a_note(tmp_path):
    verdict = check(*write_pair(tmp_path, ["R R R R late early R"], [BEGINS_EARLY]))
    assert verdict.legal
    assert verdict.changeover.notes == (
        "The old days of Driver 4 break rest by themselves. Fri 2027-01-01 to Sat 2027-01-02: "
        "6h rest after duty late, 11h needed.",
    )


def test_making_an_old_breach_worse_is_a_violation(tmp_path):
    rows, rules = (["R R early early early early early"], [FOUR_DAYS]), {"series": 4}
    assert breaches(*write_pair(tmp_path, *rows, rules=rules)) == [("series", -5, 3)]
    assert breaches(*write_pair(tmp_path, *rows, rules=rules, excused=[0])) == []


def test_the_new_grids_own_violations_are_not_told_twice(tmp_path):
    verdict = check(*write_pair(tmp_path, [OFF], ["R late early R R R R"]))
    assert (len(verdict.violations), verdict.changeover.violations) == (1, ())


def test_old_duties_types_and_codes_count_though_the_new_instance_has_none_of_them(tmp_path):
    old = {
        "duties": [duty("x", "Sat-Sun", "12:00-20:00")],
        "types": {"M": {"name": "middle"}},
        "day-codes": {"T": {"like": "RES"}},
    }
    rules = {"rest": "11:00", "run-length": {"of": ["work"], "max": 6}}
    pair = write_pair(tmp_path, ["R R R R T x x"], [FOUR_DAYS], old=old, rules=rules)
    assert sorted(breaches(*pair)) == [("rest", -1, 0), ("run-length", -3, 3)]


def test_links_hold_across_the_change(tmp_path):
    linked = [duty("out", "Sun", "14:00-20:00", then="back"), duty("back", "Mon", "09:00-15:00")]
    rows, keys = ["back R R R R R R", "R R R R R R out"], {"duties": linked}
    assert breaches(*write_pair(tmp_path, rows, rows, old=keys, **keys)) == []
    assert breaches(*write_pair(tmp_path, rows, rows[::-1], old=keys, **keys)) == [
        ("linked", -1, 0)
    ]
    notes = check(*write_pair(tmp_path, rows, [OFF], old=keys, duties=DUTIES)).changeover.notes
    assert "Driver 4 ends the old roster away from base" in notes[0]


def test_a_least_of_work_binds_neither_a_newcomers_past_nor_an_excused_day(tmp_path):
    rules = {"average-hours": {"min": "30:00", "max": "36:00", "weeks": 2}}
    newcomer = {"members": ["Driver 9"]}
    assert breaches(*write_pair(tmp_path, [OFF], [FOUR_DAYS], rules=rules, old=newcomer)) == []
    assert breaches(*write_pair(tmp_path, [FOUR_DAYS], [FOUR_DAYS], rules=rules, excused=[0])) == []
    too_much = breaches(*write_pair(tmp_path, [SIX_DAYS], [FOUR_DAYS], rules=rules))
    assert too_much == [("average-hours", -7, 3)]


def test_a_night_anywhere_in_a_long_ring_binds_across_the_change(tmp_path):
    when = {"of": ["N"], "anywhere": True}
    rules = {"average-hours": {"max": "40:00", "weeks": 2, "when": when}}
    rows = [SIX_DAYS, *[OFF] * 10, "night R R R R R R"]
    assert breaches(*write_pair(tmp_path, [SIX_DAYS], rows, rules=rules)) == [
        ("average-hours", -7, 5)
    ]


class FreshStart(Rule):
    """A plugin's rule that protects a person, and only checks."""

    name = "fresh-start"

    def sentence(self):
        return "No early duty follows a late one within three days."

    def check(self, schedule):
        for day in range(len(schedule)):
            if (schedule[day].symbol, schedule[day + 3].symbol) == ("L", "E"):
                yield Fault([day, day + 3], f"{schedule.where(day, day + 3)}: too soon")


class FewEarlies(Rule):
    """A plugin's rule about the whole grid, which does not say so."""

    name = "few-earlies"

    def sentence(self):
        return "A group has five early duties at most."

    def check(self, schedule):
        earlies = [day for day, cell in enumerate(schedule) if cell.symbol == "E"]
        if len(earlies) > 5:
            yield Fault(earlies, "too many")


class OnlyKnownDuties(FreshStart):
    def check(self, schedule):
        if any(cell.text == "late" for cell in schedule):
            raise KeyError("late")
        return []


def test_a_plugins_rule_is_checked_if_it_protects_a_person(tmp_path):
    instance, roster = write_pair(tmp_path, ["early R R R late R R"], [BEGINS_EARLY])
    assert breaches(with_rule(instance, FreshStart()), roster) == [("fresh-start", -3, 0)]
    assert breaches(with_rule(instance, FewEarlies()), roster) == []
    verdict = check(with_rule(instance, OnlyKnownDuties()), roster)
    assert verdict.grids_are_legal and not verdict.legal
    assert "The plugin of rule fresh-start failed" in verdict.changeover.unchecked


@pytest.mark.parametrize(
    ("file", "old", "new", "reason"),
    [
        ("old.toml", "duties", "dutie", "old.toml"),
        ("old.roster.toml", "starts = 2027-01-04", "", "has no `starts`"),
        ("old.roster.toml", "Driver 4", "", "names no members"),
        ("old.roster.toml", "R R R R", "R . R R", "week 1 Tue of group G holds no duty"),
        ("new.roster.toml", "old.toml", "gone.toml", "gone.toml"),
        ("new.roster.toml", "starts = 2027-01-04", "", "has no first date"),
    ],
)
def test_unknown_old_days_are_never_legal(tmp_path, file, old, new, reason):
    assert check(*write_pair(tmp_path, [OFF], [BEGINS_EARLY])).legal
    (tmp_path / file).write_text((tmp_path / file).read_text().replace(old, new))
    verdict = check(*load(tmp_path / "new.toml"))
    assert verdict.grids_are_legal and not verdict.legal
    assert reason in verdict.changeover.unchecked


def test_what_the_old_roster_follows_is_not_read(tmp_path):
    top = {"follows": "new.toml", "starts": date(2028, 1, 3)}
    verdict = check(*write_pair(tmp_path, [OFF], [BEGINS_EARLY], old={"roster": top}))
    assert verdict.legal and "later than this one" in verdict.changeover.notes[0]
    path = write_depot(tmp_path, "same", [OFF], ["Driver 4"], roster={"follows": "same.toml"})
    assert "follows itself" in check(*load(path)).changeover.notes[0]


def test_a_solver_keeps_the_people_and_says_when_they_need_assigning_again(tmp_path):
    write_pair(tmp_path, [ENDS_LATE], [BEGINS_EARLY])
    out = tmp_path / "elsewhere" / "new.roster.toml"
    out.parent.mkdir()
    paths = (tmp_path / "new.toml", tmp_path / "new.roster.toml")
    done = ccrp("repair", *paths, "-o", out, "--json")
    document = json.loads(done.stdout)
    assert (done.returncode, document["status"], document["legal"]) == (1, "optimal", False)
    assert "needs assigning again" in document["notes"][-1]
    assert out.read_text().startswith("# NOT LEGAL")
    assert 'follows = "../old.toml"' in out.read_text() and "Driver 4" in out.read_text()
