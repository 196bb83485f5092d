"""The rules that look at several weeks, or at the whole ring."""

import pytest

from tests.rules.drawing import NS, counts, findings, judge, lay
from tests.rules.limits import EARLY, NIGHT

FORTY_HOURS = "RES RES RES RES RES R R "
FREE, WORKED = "R R R R R R R ", "R R R R R RES R "


def nights(*by_week):
    return [word for count in by_week for word in [NIGHT] * count + ["R"] * (7 - count)]


@pytest.mark.parametrize(
    ("weeks", "windows"), [(1, 1), (2, 2), (12, 12), (13, 13), (14, 13), (20, 13)]
)
def test_average_hours_fail_by_one_minute_in_each_window_that_holds_it(weeks, windows):
    def violations(end):
        return counts(judge(FORTY_HOURS * (weeks - 1) + f"RES RES RES RES 06:00-{end} R R"))

    assert violations("14:00")["average-hours"] == 0
    assert violations("14:01")["average-hours"] == windows


def test_average_hours_wrap_more_than_once():
    """Two weeks of 41h and 39h average 40h, but 13 weeks hold seven of the one."""
    verdict = judge("RES RES RES RES 06:00-15:00 R R  RES RES RES RES 06:00-13:00 R R")
    (found,) = findings(verdict, "average-hours")
    assert found.message.startswith("The 13 weeks from week 1: the mean week is 40h05")


@pytest.mark.parametrize(
    ("by_week", "violations"),
    [
        ((5, 0, 0, 5, *[0] * 9), 0),
        ((5, 0, 0, 6, *[0] * 9), 1),
        ((5, 0, 0, 0, 6, *[0] * 8), 0),
        ((0, 0, 5, *[0] * 9, 5), 0),
        ((0, 0, 6, *[0] * 9, 5), 1),
        ((2,), 0),
        ((3,), 2),
        ((2, 2), 0),
        ((3, 2), 1),
        ((3, 3), 4),
        ((3, 2, 3, 2, 3, 2, 3, 2, 3, 2, 3, 2, 2), 0),
        ((3, 2, 3, 2, 3, 2, 3, 2, 3, 2, 3, 2, 3, 0), 1),
    ],
)
def test_night_duties_are_10_in_4_weeks_and_32_in_13(by_week, violations):
    assert counts(judge(nights(*by_week)))["night-duties"] == violations


def test_a_night_may_begin_before_midnight():
    rules = {"night-duties": {"max": 0, "weeks": 1, "from": "23:00", "until": "05:00"}}
    times = ["15:00-23:00", "15:00-23:01", "05:00-13:00", "04:59-13:00", "23:10-23:20"]
    assert [judge(lay(word, 1), rules).legal for word in times] == [True, False, True, False, False]


@pytest.mark.parametrize(
    ("rows", "violations"),
    [
        (FREE, 0),
        (WORKED, 1),
        (FREE + WORKED, 0),
        (WORKED * 2, 2),
        (WORKED + FREE + WORKED, 0),
        (FREE + WORKED * 3, 1),
        (WORKED + FREE + WORKED * 2, 1),
        (FREE + WORKED * 4, 2),
    ],
)
def test_a_red_weekend_comes_in_every_three_weeks(rows, violations):
    assert counts(judge(rows))["red-weekend"] == violations


@pytest.mark.parametrize(("length", "legal"), [("16:00", True), ("16:01", False)])
def test_reserve_keeps_its_stand_in_without_any_duty(length, legal):
    """Friday's stand-in starts at 04:00; from its end at 20:00 to Monday 08:00 is 60h."""
    rules = {"red-weekend": True, "standby": {"length": length}}
    assert judge("RES R R R RES R R", rules).legal == legal


@pytest.mark.parametrize(
    ("rows", "points"),
    [
        ("WTV R R R R R R", 2),
        ("WTV R R R R R R " + FREE, 0),
        ("WTV R R R R R R " * 2, 4),
        (("WTV R R R R R R " + FREE) * 2, 0),
        ("WTV R R R R R R " + FREE * 2 + "WTV R R R R R R", 2),
        ("WTV R WTV R WTV R R " + FREE * 2, 8),
    ],
)
def test_wtv_spacing_counts_each_pair_of_weeks(rows, points):
    assert judge(rows).penalties.get("wtv-spacing", 0) == points


@pytest.mark.parametrize(
    ("rows", "points"),
    [
        ("WTV WTV WTV WTV WTV R R", 0),
        ("WTV WTV WTV WTV R R R  WTV R R R R R R", 2),
        ("WTV WTV WTV WTV WTV R R  WTV R R R R R R", 0),
        ("WTV R R R R R R " * 6, 8),
    ],
)
def test_wtv_weekday_allows_a_fifth_rounded_up(rows, points):
    assert judge(rows).penalties.get("wtv-weekday", 0) == points


@pytest.mark.parametrize(
    ("days", "weeks", "points"), [(6, 1, 0), (7, 1, 28), (6, 2, 0), (7, 2, 4), (9, 2, 12)]
)
def test_long_run_counts_each_day_beyond_the_sixth(days, weeks, points):
    verdict = judge(lay(f"{EARLY} " * days, weeks, start=-3))
    assert verdict.penalties.get("long-run", 0) == points


def test_variety_counts_within_a_row():
    assert "variety" not in judge(lay(f"{EARLY},route=A " * 4, 2, start=-2)).penalties


@pytest.mark.parametrize(("bounds", "violations"), [({"max": 100}, 1), ({"min": 100}, 0)])
def test_a_run_that_fills_the_ring_never_ends(bounds, violations):
    verdict = judge(FREE, {**NS, "run-length": [{"of": ["R"], **bounds}]})
    assert counts(verdict)["run-length"] == violations


def test_a_run_may_be_held_to_one_length():
    rules = {"run-length": [{"of": ["RES"], "min": 2, "max": 2}]}
    assert [judge(lay("RES " * days, 1), rules).legal for days in (1, 2, 3)] == [False, True, False]


def test_a_forbidden_sequence_may_be_longer_than_the_roster():
    rules = {"forbidden-sequence": ["CO R R R R R R CO"]}
    assert not judge(lay("CO", 1), rules).legal
    assert judge(lay("CO", 2), rules).legal


def test_a_single_duty_follows_itself():
    assert judge(lay(EARLY, 1), {"rest": "160:00"}).legal
    assert not judge(lay(EARLY, 1), {"rest": "160:01"}).legal
