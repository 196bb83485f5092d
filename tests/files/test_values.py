"""Times, lengths, names and weekdays as people type them."""

import datetime
from itertools import combinations

import pytest

from ccrp_tui.model.values import read_duration, read_text, read_time
from ccrp_tui.model.weekdays import days_in_name, read_days, write_days

WORKWEEK = (0, 1, 2, 3, 4)


@pytest.mark.parametrize(
    "value",
    ["17:12", "17:12:00", "17.12", "1712", "5:12 PM", "5.12pm", "17h12", "17u12", "17:12 Uhr"],
)
def test_spellings_of_a_time(value):
    assert read_time(value) == read_time(datetime.time(17, 12)) == 17 * 60 + 12


def test_twelve_o_clock():
    assert (read_time("12:05 AM"), read_time("12:05 p.m.")) == (5, 12 * 60 + 5)


@pytest.mark.parametrize("value", [5.1, 512, "5.1", "5:72", "13:00 PM", "05:12:30", "", True])
def test_what_is_no_certain_time_is_refused(value):
    with pytest.raises(ValueError, match=r"not a time|seconds"):
        read_time(value)


@pytest.mark.parametrize(
    ("value", "minutes"),
    [(36, 2160), ("36", 2160), (7.5, 450), ("7,5", 450), (7.75, 465), (7.6, 456), ("7h30", 450)],
)
def test_lengths(value, minutes):
    assert read_duration(value) == minutes


@pytest.mark.parametrize("value", [7.3, "7.30", 7.45, "7.50"])
def test_decimals_that_could_be_minutes_are_refused(value):
    with pytest.raises(ValueError, match="hours and minutes or decimal hours"):
        read_duration(value)


def test_what_looks_the_same_is_the_same():
    assert read_text("\ufeff Ko\u0308ln\xa0Hbf\u200b ") == "Köln Hbf"


@pytest.mark.parametrize("text", ["a\x1b[31m", "a\nb", "a\u202eb"])
def test_text_cannot_steer_a_terminal(text):
    with pytest.raises(ValueError, match="control character"):
        read_text(text)


@pytest.mark.parametrize(
    "value",
    [
        "Mon-Fri",
        "monday to friday",
        "Ma t/m Vr",
        "Mo. \u2013 Fr.",
        "M-F",
        "weekdays",
        "Mon/Tue, wed & Do en vrijdag",
        ["MON-WED", "Donnerstag", "vr"],
    ],
)
def test_the_working_week(value):
    assert read_days(value) == WORKWEEK


def test_a_range_wraps():
    assert read_days("Sat-Mon") == (0, 5, 6)


@pytest.mark.parametrize("value", ["12345", 1, "werktags", "Mon-", "not Sun", "", []])
def test_unclear_days_are_refused(value):
    with pytest.raises(ValueError, match="weekday"):
        read_days(value)


def test_every_set_of_days_reads_back():
    sets = [days for size in range(1, 8) for days in combinations(range(7), size)]
    assert [read_days(write_days(days)) for days in sets] == sets


@pytest.mark.parametrize(
    ("name", "days"),
    [
        ("M-F_DUTIES_Z3", WORKWEEK),
        ("duties-mon-fri-2027", WORKWEEK),
        ("mon_fri", WORKWEEK),
        ("Mon to Thu", (0, 1, 2, 3)),
        ("SAT_ROUTE23", (5,)),
        ("dienstenZaterdag", (5,)),
        ("sat_sun", (5, 6)),
        ("Dienste mit Pause", ()),
        ("mon_wed", ()),
        ("monthly summary", ()),
    ],
)
def test_days_in_a_name(name, days):
    assert days_in_name(name) == days
