"""The rules that hold in every rule set: coverage, types and day counts."""

import pytest

from ccrp_tui import check
from tests.rules.drawing import counts, reported
from tests.support import duty, make_instance, make_roster

DUTIES = [duty("1", "Mon-Tue", "06:00-14:00"), duty("2", "Wed", "14:00-22:00", count=2)]
DAYS = {"R": 6, "WTV": 1, "CO": 1}
FIRST, SECOND = "1 1 2 WTV R R R", "RES RES 2 CO R R R"


def judge(*rows, **group):
    instance = make_instance(DUTIES, {"weeks": 2, "days": DAYS, **group}, rules={})
    return check(instance, make_roster(instance, *rows)).groups["G"]


def test_a_complete_roster_is_legal():
    assert judge(FIRST, SECOND).legal


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        ("RES RES RES CO R R R", [("Wednesday: 1 duty not placed: 2", [])]),
        (
            "RES RES L CO R R R",
            [
                ("Wednesday: 1 duty not placed: 2", ["2 Wed"]),
                ("Week 2: Wed still to fill", ["2 Wed"]),
            ],
        ),
        (". RES 2 CO R R .", [("Week 2: Mon, Sun still to fill", ["2 Mon", "2 Sun"])]),
        (
            "1 RES 2 CO R R R",
            [("Monday: duty 1 stands 2 times (week 1, 2), 1 needed", ["1 Mon", "2 Mon"])],
        ),
        ("2 RES 2 CO R R R", [("Week 2 Mon: duty 2 runs only on Wed", ["2 Mon"])]),
        ("RES 9 2 CO R R R", [("Week 2 Tue: there is no duty 9; replace or clear it", ["2 Tue"])]),
    ],
)
def test_coverage(second, expected):
    assert reported(judge(FIRST, second), "coverage") == expected


def test_a_long_list_of_missing_duties_is_cut_short():
    duties = [duty(str(number), "Mon", "06:00-14:00") for number in range(15)]
    instance = make_instance(duties, {"weeks": 1}, rules={})
    verdict = check(instance, make_roster(instance, "R R R R R R R")).groups["G"]
    ((message, _),) = reported(verdict, "coverage")
    assert message.startswith("Monday: 15 duties") and message.endswith("11 and 3 more")


@pytest.mark.parametrize("cell", ["2", "L"])
def test_duty_type_holds_for_duties_and_type_cells(cell):
    rows = (FIRST, f"RES RES {cell} CO R R R")
    assert counts(judge(*rows, types=["E", "L"]))["duty-type"] == 0
    cells = [cells for _, cells in reported(judge(*rows, types=["E", "N"]), "duty-type")]
    assert cells == [["1 Wed"], ["2 Wed"]]


@pytest.mark.parametrize(
    ("second", "messages"),
    [
        (
            "RES R 2 CO R R R",
            [
                "7 R days, but the group should have 6: remove 1",
                "1 RES day, but the group should have 2: add 1",
            ],
        ),
        (
            "RES RES 2 WTV R R R",
            [
                "2 WTV days, but the group should have 1: remove 1",
                "0 CO days, but the group should have 1: add 1",
            ],
        ),
        ("RES RES 2 . R R R", []),
        ("RES RES 2 E R R R", ["0 CO days, but the group should have 1: add 1"]),
    ],
)
def test_day_counts(second, messages):
    """An empty cell may still take the missing code, and a type cell may not."""
    assert [message for message, _ in reported(judge(FIRST, second), "day-counts")] == messages


def test_a_stated_number_of_reserve_days_holds():
    assert judge(FIRST, SECOND, days={**DAYS, "RES": 2}).legal
    assert counts(judge(FIRST, SECOND, days={**DAYS, "RES": 1})) == {"day-counts": 1}
