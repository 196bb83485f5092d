"""Two real agreements need no code: the manual's example, and the British bus drivers' hours."""

import re
import tomllib

import pytest

from tests.rules.drawing import judge
from tests.rules.test_law import words_of
from tests.support import ROOT

MANUAL = (ROOT / "docs" / "rule-sets.md").read_text(encoding="utf-8")
(EXAMPLE,) = re.findall(r"## An agreement, worked out.*?```toml\n(.*?)```", MANUAL, re.DOTALL)
RAILWAY = tomllib.loads(EXAMPLE)
BUS = {
    "duty-length": {"max-span": "16:00"},
    "rest": {"min": "10:00", "shortened": {"to": "08:30", "times": 3, "days": 7}},
    "weekly-rest": {"min": "24:00", "days": 14},
}
FREE, DAWN = " / R R R R R R R", "05:30-13:00"
CUT = "14:00-23:00 08:00-16:00"


@pytest.mark.parametrize(
    ("rules", "rule", "roster", "at", "past"),
    [
        (RAILWAY, "rest", "14:00-22:00 @ R R R R R", "10:00-18:00", "09:59-18:00"),
        (RAILWAY, "duty-length", "@ R R R R R R", "D(4:00)", "D(3:59)"),
        (RAILWAY, "duty-length", "@ R R R R R R", "08:00-17:00(9:00)", "08:00-17:00(9:01)"),
        (RAILWAY, "duty-length", "@ R R R R R R", "05:59-14:00(8:00)", "05:59-14:00(8:01)"),
        (RAILWAY, "duty-length", "@ R R R R R R", "08:00-14:00(5:00)", "08:00-13:59(5:00)"),
        (RAILWAY, "duty-length", "@ R R R R R R" + FREE * 4, "08:00-17:30", "08:00-17:31"),
        (RAILWAY, "duty-length", "@ R R R R R R", "05:00-12:00(6:30)", "05:00-12:01(6:30)"),
        (RAILWAY, "count", "@ R R R R R R" + FREE * 3, "08:00-17:00", "08:00-17:01"),
        (
            RAILWAY,
            "count",
            f"{DAWN} " * 5 + "R R " + f"{DAWN} " * 5 + "R R @ R R R R R R" + FREE,
            "06:01-13:00",
            "06:00-13:00",
        ),
        (RAILWAY, "day-off", "16:00-00:30 R @ R R R R", "06:30-14:00", "06:29-14:00"),
        (RAILWAY, "day-off", "16:00-00:30 R R @ R R R", "06:30-14:00", "06:29-14:00"),
        (RAILWAY, "run-length", "D D D D D D D / @ R R R R R R", "R", "D"),
        (RAILWAY, "red-weekend", "R R R R R R D / R R R R R R D / R R R R R @ R", "R", "D"),
        (RAILWAY, "rest-after", "N N N R @ R R" + FREE, "R", "14:00-22:00"),
        (BUS, "duty-length", "@ R R R R R R", "06:00-22:00", "06:00-22:01"),
        (BUS, "rest", "14:00-23:00 @ R R R R R", "07:30-15:00", "07:29-15:00"),
        (
            BUS,
            "rest",
            f"{CUT} {CUT} {CUT} 14:00-23:00 / @ R R R R R R",
            "09:00-16:00",
            "08:59-16:00",
        ),
        (BUS, "weekly-rest", "D D D D D D D / D D D D D D @", "16:00-22:00", "15:59-22:00"),
    ],
)
def test_a_clause_at_its_limit_and_past_it(rules, rule, roster, at, past):
    legal, broken = (judge(words_of(roster.replace("@", cell)), rules) for cell in (at, past))
    assert legal.violations == ()
    assert {found.rule for found in broken.violations} == {rule}
