"""ccrp never opens its pages and calendars, but crews keep them. Later ones must agree."""

import csv
import re
import time

import openpyxl
import pytest
from icalendar import Calendar

from ccrp_tui import load_instance, load_roster
from tests.exporters.in_service import write_depot
from tests.files.tables import run
from tests.support import FROZEN

DEPOT = FROZEN / "own-days.toml", FROZEN / "own-days.roster.toml"


def events(path):
    return {event["uid"]: event for event in Calendar.from_ical(path.read_bytes()).events}


def grid_cells(path):
    grids = re.findall(r'<table class="grid">.*?</table>', path.read_text("utf-8"), re.DOTALL)
    cells = re.findall(r"<td.*?</td>", "".join(grids), re.DOTALL)
    return [re.sub(r"<.*?>", " ", cell).split()[0] for cell in cells]


def plan_cells(path):
    if path.suffix == ".xlsx":
        return list(openpyxl.load_workbook(path).worksheets[0].values)[3:]
    if path.suffix == ".csv":
        return list(csv.reader(path.read_text("utf-8-sig").splitlines()))
    return re.findall(r'<t[dh] class="(?:is-|name).*?>(.*?)<', path.read_text("utf-8"))


@pytest.mark.parametrize(
    "name", ["in-service.plan.csv", "in-service.plan.xlsx", "in-service.plan.html"]
)
def test_a_plan_by_date_has_the_cells_of_the_frozen_one(name, tmp_path):
    options = "--by-date", "--start", "2026-12-28", "--weeks", 2, "--holidays", "NL"
    assert run("export", write_depot(tmp_path), "-o", tmp_path / name, *options)[0] == 0
    assert "Driver 2" in str(old := plan_cells(FROZEN / name))
    assert plan_cells(tmp_path / name) == old


def test_a_named_member_keeps_the_identifiers_of_the_frozen_calendar(tmp_path):
    options = "-o", tmp_path / "new.ics", "--member", "Driver 2", "--weeks", 1
    assert run("export", write_depot(tmp_path), *options)[0] == 0
    old = events(FROZEN / "in-service.roster.ics")
    assert len(old) == 7 and events(tmp_path / "new.ics").keys() == old.keys()


@pytest.mark.parametrize("name", ["in-service.roster.csv", "in-service.roster.xlsx"])
def test_a_frozen_spreadsheet_with_names_opens(name, tmp_path):
    roster = load_roster(FROZEN / name, load_instance(write_depot(tmp_path)))
    assert roster.grids["A"].rows[1] == ("R", "R", "l", "l", "l", "l", "l")


def test_a_later_calendar_replaces_each_event_of_the_frozen_one(tmp_path, monkeypatch):
    old = events(FROZEN / "own-days.roster.ics")
    written = max(event["DTSTAMP"].dt for event in old.values())
    ahead = written.timestamp() + 60 - time.monotonic()
    monkeypatch.setattr(time, "time", lambda: time.monotonic() + ahead)
    options = "--member", 1, "--start", "2027-01-03", "--time-zone", "Europe/Amsterdam"
    assert run("export", *DEPOT, "-o", tmp_path / "new.ics", *options)[0] == 0
    new = events(tmp_path / "new.ics")
    assert len(old) == 15 and new.keys() == old.keys()
    for uid, event in old.items():
        assert (new[uid].start, new[uid].end) == (event.start, event.end)
        assert new[uid]["sequence"] > event["sequence"]


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("own-days.roster.html", ("export", *DEPOT)),
        ("own-days.comparison.html", ("compare", *DEPOT, FROZEN / "own-days.roster.csv")),
    ],
)
def test_a_page_shows_the_cells_of_the_frozen_one(name, command, tmp_path):
    assert run(*command, "-o", tmp_path / name)[0] == 0
    old = grid_cells(FROZEN / name)
    assert old[:4] == ["back", "split", "R", "extra"]
    assert grid_cells(tmp_path / name) == old
