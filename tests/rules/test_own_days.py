"""A depot's own weeks, types and day codes, and its linked and optional duties."""

import pytest

from ccrp_tui import check, load_instance, load_roster
from ccrp_tui.plugin import TYPES, WORK, OneOf
from tests.rules.chance import OWN_CODES, OWN_TYPES
from tests.rules.drawing import NS, counts, draw, judge, lay, reported
from tests.rules.limits import EARLY, LATE, NIGHT
from tests.support import DATA, duty, make_instance, make_roster

OWN = {"types": OWN_TYPES, "day-codes": OWN_CODES}
MIDDLE = "10:00-18:00"


def case(name, tmp_path, before="", after="", roster=".roster.toml"):
    """The verdict on one of the small cases, with more lines in its instance, and the notes."""
    path, notes = tmp_path / "depot.toml", []
    path.write_text(before + (DATA / "cases" / f"{name}.toml").read_text() + after)
    instance = load_instance(path, notify=notes.append)
    roster = load_roster(DATA / "cases" / f"{name}{roster}", instance, notify=notes.append)
    return check(instance, roster), " ".join(notes)


def test_duties_that_overlap_are_not_legal_under_any_rules(tmp_path):
    (found,) = case("overlap", tmp_path)[0].violations
    assert found.rule == "overlap"
    assert "duty am starts 2h30 before duty nt has ended" in found.message


@pytest.mark.parametrize("start", range(7))
def test_a_duty_may_start_just_as_the_last_one_ends(start):
    assert judge(lay(f"{NIGHT} {EARLY}", 1, start), {}).legal
    assert counts(judge(lay(f"{NIGHT} 05:59-14:00", 1, start), {})) == {"overlap": 1}


def test_contract_hours_of_a_lone_group_get_a_note_and_bind_on_request(tmp_path):
    verdict, notes = case("part", tmp_path)
    assert verdict.legal
    assert "works 40h a week on a contract of 20h" in notes and "contract-hours = true" in notes
    rules = {"contract-hours": True}
    assert judge(lay(f"{EARLY} {EARLY}", 1), rules, hours=16).legal
    assert counts(judge(lay(f"{EARLY} 06:00-14:01", 1), rules, hours=16)) == {"contract-hours": 1}


def test_a_sheet_from_sunday_is_judged_by_its_own_rows_once_the_instance_says_so(tmp_path):
    verdict, notes = case("sunday", tmp_path, roster=".csv")
    assert verdict.legal and 'week-starts = "Sun"' in notes
    verdict, notes = case("sunday", tmp_path, before='week-starts = "Sun"\n', roster=".csv")
    assert [found.message for found in verdict.violations] == [
        "Week 1: 48h of work, at most 40h allowed"
    ]
    assert not notes


def test_a_default_day_count_is_called_one(tmp_path):
    message = case("dupont-default", tmp_path)[0].violations[0].message
    assert message.endswith("give the group days = { R = 14 }, since 8 is only the default")
    assert "default" not in judge(lay("RES", 1), {}, days={"R": 2}).violations[0].message


def test_a_weekend_is_a_saturday_and_the_sunday_in_the_next_row():
    rules, depot = {"red-weekend": {"weeks": 2}}, {"week-starts": "Sun"}
    assert judge("RES RES RES RES RES R R  R R RES RES RES RES RES", rules, depot).legal
    assert not judge("R R RES RES RES R R  RES RES RES RES RES RES RES", rules, depot).legal


def test_a_duty_gets_the_first_type_whose_tests_it_passes():
    instance, _ = draw(lay(f"{EARLY} {MIDDLE} {LATE} 00:30-08:00 {EARLY},type=m", 1), {}, OWN)
    assert [one.type for one in instance.duties] == ["E", "M", "L", "N", "M"]


def test_the_shipped_sets_count_a_depots_own_types_as_work():
    assert counts(judge(lay(f"{MIDDLE} " * 7, 2), "basic", OWN)) == {"run-length": 1}
    assert judge(lay(MIDDLE, 1), "basic", OWN).penalties == {"lone-duty": 2}
    assert judge(lay(f"{EARLY} {MIDDLE}", 1), "basic", OWN).penalties == {"type-change": 2}
    assert judge(lay(f"{MIDDLE} {EARLY}", 1), "basic", OWN).penalties == {"type-change": 8}


def test_a_plugins_ready_tests_take_in_a_depots_own_types():
    middle = draw(lay(MIDDLE, 1), {}, OWN)[0].cell("d0", 0)
    assert all(test(middle) for test in (OneOf(WORK), OneOf(TYPES), ~OneOf(("R",)), ~OneOf(("E",))))
    assert not any(test(middle) for test in (~OneOf(WORK), OneOf(("E", "L", "N")), ~OneOf(("M",))))


def test_an_own_code_is_taken_for_the_one_it_is_like_but_has_its_own_count_and_hours():
    assert counts(judge(lay(f"16:00-00:30 AL {EARLY}", 1), NS, OWN)) == {"day-off": 1}
    assert judge(lay("AL SB RES Z", 1), {"week-hours": "20:12"}, OWN).legal
    assert not judge(lay("AL SB RES Z", 1), {"week-hours": "20:11"}, OWN).legal
    verdict = judge(lay("AL", 1), {}, OWN, days={"R": 7})
    assert [found.message.split(",")[0] for found in verdict.violations] == ["6 R days", "1 AL day"]


def test_breaks_are_not_work_unless_work_is_given():
    words = "07:17-19:37,breaks=11:05-15:47 20:00-06:00,breaks=02:00-03:00;23:30-00:15"
    first, second, third = draw(lay(f"{words} {EARLY},breaks=10:00-11:00,work=8", 1))[0].duties
    assert (first.work, second.work, third.work) == (458, 495, 480)
    assert second.pieces == [(1200, 1410), (1455, 1560), (1620, 1800)]


def linked(*rows, rules=None, **keys):
    duties = [duty("out", "Sun", LATE, then="back", **keys), duty("back", "Mon", EARLY, **keys)]
    days = {"R": " ".join(rows).split().count("R")}
    instance = make_instance(duties, {"weeks": len(rows), "days": days}, rules or {})
    return check(instance, make_roster(instance, *rows)).groups["G"]


def test_a_link_crosses_rows_and_the_wrap():
    assert linked("back R R R R R out").legal
    assert linked("back R R R R R R", "R R R R R R out").legal
    message = "Week 1 Sun to week 2 Mon: duty out ends away from base, so duty back must follow it"
    parted = linked("back R R R R R out", "R R R R R R R")
    assert reported(parted, "linked") == [(message, ["1 Sun", "2 Mon"])]


def test_the_return_of_an_optional_pair_does_not_stand_alone():
    optional = {"count": {"min": 0, "max": 1}}
    assert linked("R R R R R R R", **optional).legal
    assert counts(linked("back R R R R R R", **optional)) == {"linked": 1}


def test_away_holds_between_linked_duties_only_and_in_its_own_set_only():
    away = {"rest": {"min": 11, "away": 8}}
    assert linked("back R R R R R out", rules=away).legal
    assert not judge(lay(f"{LATE} {EARLY}", 1), away).legal
    assert counts(linked("back R R R R R out", rules=[away, "eu-2003-88"])) == {"rest": 1}


@pytest.mark.parametrize(
    ("placed", "rules", "violations", "penalty"),
    [
        (0, {}, {"coverage": 1}, 20),
        (1, {}, {}, 20),
        (2, "ns-2006,basic", {}, 10),
        (2, {"open-duties": {"weight": 3}}, {}, 3),
        (2, {"open-duties": False}, {}, 0),
        (3, {}, {}, 0),
        (4, {}, {"coverage": 1}, 0),
    ],
)
def test_a_range_of_copies(placed, rules, violations, penalty):
    duties = [duty("x", "Mon", EARLY, count={"min": 1, "max": 3})]
    instance = make_instance(duties, {"weeks": 4, "days": {"R": 24, "WTV": 0}}, rules)
    rows = (f"{'x' if week < placed else 'RES'} R R R R R R" for week in range(4))
    verdict = check(instance, make_roster(instance, *rows)).groups["G"]
    assert (counts(verdict), verdict.penalties.get("open-duties", 0)) == (violations, penalty)
