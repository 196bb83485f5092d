"""What the table, the workbook and the page show, and that users' text stays text."""

import csv
import datetime
import re

import openpyxl
import pytest

from ccrp_tui import load_instance, load_roster
from ccrp_tui.exporters.view import group_views
from ccrp_tui.files.exporting import export_roster
from ccrp_tui.model.merging import merged_violations
from tests.files.tables import export_of
from tests.support import FROZEN, SAMPLES, duty, make_instance, make_roster

GROUP = load_instance(SAMPLES / "group.toml")
BROKEN = export_of(GROUP, load_roster(SAMPLES / "group.roster.toml", GROUP))
SHOWN = [found.message for found in merged_violations(GROUP, "A", BROKEN.verdict.violations)]


@pytest.fixture
def write(tmp_path):
    return lambda ending, export: export_roster(tmp_path / f"out{ending}", export)[0]


@pytest.fixture
def hostile():
    instance = make_instance(
        [duty("=1+1", "Mon", "05:00-13:00", route="<b>x</b>"), duty("<i>", "Tue", "00:10-08:00")],
        [{"name": "=A1/<u>", "weeks": 1}, {"name": "+B", "weeks": 1}],
        name="<script>alert(1)</script>",
    )
    return export_of(instance, make_roster(instance, "=1+1 <i> @x [red] =1+1 R R"))


def test_the_table_has_totals_and_violations(write):
    with write(".csv", BROKEN).open(newline="") as file:
        week = list(csv.DictReader(file))[3]
    assert (week["Week"], week["Mon"], week["Hours"], week["Nights"]) == ("4", "106", "47:26", "1")
    assert "6h05 rest" in week["Violations"]


def test_the_workbook_has_times_colours_totals_and_violations(write):
    book = openpyxl.load_workbook(write(".xlsx", BROKEN))
    sheet = book["A"]
    assert sheet["A2"].value.startswith("NOT LEGAL: 7 violations")
    assert sheet["B5"].value == "107\n15:41-22:32"
    assert len({sheet[at].fill.fgColor.rgb for at in ("B5", "D5", "H5")}) == 3
    assert sheet["I8"].value == datetime.timedelta(hours=47, minutes=26)
    assert (sheet["F8"].border.left.style, sheet["B5"].border.left.style) == ("thick", "thin")
    listed = {cell.value for cell in book["Verdict"]["B"]}
    assert listed >= set(SHOWN)


def test_no_cell_is_a_formula(write, hostile):
    book = openpyxl.load_workbook(write(".xlsx", hostile))
    assert {cell.data_type for sheet in book for row in sheet for cell in row} <= set("snd")
    with write(".csv", hostile).open(newline="") as file:
        cells = [cell for row in csv.reader(file) for cell in row]
    assert "'=1+1" in cells
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]


def test_the_page_is_self_contained_and_has_the_verdict(write):
    page = write(".html", BROKEN).read_text()
    assert "NOT LEGAL: 7 violations, penalty 80" in page
    assert all(message in page for message in SHOWN) and page.count("<li>") == len(SHOWN) == 6
    assert not re.search(r"<script|<link|src=|href=|url\(|Fairness", page)


def test_the_page_keeps_text_as_text(write, hostile):
    page = write(".html", hostile).read_text()
    assert "&lt;b&gt;x&lt;/b&gt;" in page
    assert not re.search("<script|<i>|<u>|<b>x", page)


def test_a_base_has_a_fairness_chart(write):
    instance = load_instance(FROZEN / "instance.toml")
    export = export_of(instance, load_roster(FROZEN / "roster.toml", instance))
    page = write(".html", export).read_text()
    assert page.count("<svg") == 2 * 3
    assert re.search(r'class="bar past">.*-100\.0%', page)


@pytest.mark.parametrize(
    ("friday", "rules", "red"),
    [("1", "ns-2006", True), ("2", "ns-2006", False), ("1", "basic", False)],
)
def test_red_weekends_follow_the_rules_in_force(friday, rules, red):
    duties = [duty("1", "Mon-Fri", "08:00-16:00"), duty("2", "Fri", "17:00-00:01")]
    instance = make_instance(duties, {"weeks": 1}, rules)
    (view,) = group_views(export_of(instance, make_roster(instance, f"1 1 1 1 {friday} R R")))
    assert [day.is_red for day in view.weeks[0].days] == [False] * 5 + [red] * 2
