"""Every export of a depot with its own weeks, types, codes, breaks and links."""

import datetime
from dataclasses import replace

import icalendar
import openpyxl
import pytest

from ccrp_tui import InputError, check, load_instance, load_roster
from ccrp_tui.files.exporting import export_roster
from ccrp_tui.plugin import Export
from tests.support import SAMPLES

SUNDAY = datetime.date(2027, 1, 3)


def bus(rules=None, cells=None, **options):
    instance = load_instance(SAMPLES / "bus-depot.toml", rules=rules)
    roster = load_roster(SAMPLES / "bus-depot.roster.toml", instance)
    grid = replace(roster.grids["Drivers"].with_cells(cells or {}), pinned=frozenset({0, 13}))
    roster = roster.with_grids({"Drivers": grid})
    return Export(instance=instance, roster=roster, verdict=check(instance, roster), **options)


@pytest.mark.parametrize("rules", [None, "basic,nl-atw"])
@pytest.mark.parametrize("name", ["r.csv", "r.xlsx"])
def test_a_table_reads_back_without_a_word(name, rules, tmp_path):
    export, notes = bus(rules), []
    (path,) = export_roster(tmp_path / name, export)
    assert load_roster(path, export.instance, notify=notes.append) == export.roster
    assert notes == []


def test_each_export_says_under_which_sets_it_was_judged(tmp_path):
    export = bus("basic,nl-atw", member=1)
    for name in ("r.csv", "r.html", "r.ics"):
        assert "nl-atw" in export_roster(tmp_path / name, export)[0].read_text()
    sheet = openpyxl.load_workbook(export_roster(tmp_path / "r.xlsx", export)[0]).worksheets[0]
    assert sheet["A2"].value.endswith("under basic and nl-atw")


def test_the_page_shows_breaks_links_own_names_and_what_is_left_open(tmp_path):
    page = export_roster(tmp_path / "r.html", bus(cells={1: "RES"}))[0].read_text()
    assert page.index("<th>Sun</th>") < page.index("<th>Mon</th>")
    for words in ("break 10:40-14:50", "then 72", "annual leave", "Monday: duty 82 is left open"):
        assert words in page


def test_a_calendar_starts_on_the_first_weekday_and_has_each_piece(tmp_path):
    (path,) = export_roster(tmp_path / "r.ics", bus(start=SUNDAY, member=2, weeks=1))
    events = icalendar.Calendar.from_ical(path.read_bytes()).events
    pieces = [f"{e.start:%a %H:%M}-{e.end:%H:%M}" for e in events if e["SUMMARY"].startswith("51")]
    assert pieces == ["Mon 06:50-10:40", "Mon 14:50-18:30"]
    assert len({event["UID"] for event in events}) == len(events)
    with pytest.raises(InputError, match="weeks begin on Sunday; take 2027-01-03 or 2027-01-10"):
        export_roster(path, bus(start=datetime.date(2027, 1, 4)))
