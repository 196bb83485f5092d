"""The page on rules says what the shipped rules do."""

import re
import tomllib

from ccrp_tui.files.rule_sets import load_rules, shipped_sets
from ccrp_tui.registry import installed
from tests.support import ROOT

PAGE = (ROOT / "docs" / "rules.md").read_text(encoding="utf-8")
SETS_PAGE = (ROOT / "docs" / "rule-sets.md").read_text(encoding="utf-8")
ROWS = dict(re.findall(r"^\| `([a-z-]+)`[ †]*\| ([A-Za-z].*)$", PAGE, re.MULTILINE))


def test_every_rule_has_a_row():
    assert ROWS.keys() == installed().rules.keys()


def test_the_rows_give_the_numbers_of_ns_2006():
    for rule in load_rules("ns-2006", None, print):
        shown = "\n".join(re.findall(r"`([a-z-]+ = [^`]+)`", ROWS[rule.name]))
        assert tomllib.loads(shown) == rule.settings()


def test_the_preferences_that_fall_on_a_day_are_marked():
    marked = set(re.findall(r"`([a-z-]+)` †", PAGE))
    assert marked == {name for name, rule in installed().rules.items() if rule.daily}


def test_every_shipped_set_has_a_row_that_says_whether_it_is_a_statute():
    rows = dict(re.findall(r"^\| `([a-z0-9-]+)` \|.*\| (yes|no) \|$", SETS_PAGE, re.MULTILINE))
    assert rows == {about.name: "yes" if about.statute else "no" for about in shipped_sets()}


def test_the_example_set_loads():
    (example,) = re.findall(r"```toml\n(\[rules\]\n.*?)```", SETS_PAGE, re.DOTALL)
    rules = load_rules(tomllib.loads(example)["rules"], None, print)
    assert [rule.weight for rule in rules if rule.name == "week-hours"] == [None, (20,) * 7]
