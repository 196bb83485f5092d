"""Exports of a roster that is in service: names, dates, holidays and the changeover."""

import csv
from datetime import datetime

import openpyxl
import pytest
from icalendar import Calendar

from ccrp_tui import load_instance, load_roster
from ccrp_tui.files.exporting import export_roster
from ccrp_tui.plugin import Exporter
from ccrp_tui.registry import installed
from tests.exporters.in_service import TOO_SOON, write_depot
from tests.files.tables import export_of, run
from tests.support import SAMPLES, duty, make_instance, make_roster

EXCUSED = {"Driver 2": ["2027-01-04"]}


def export(depot, name, *options):
    status, said = run("export", depot, "-o", depot.parent / name, *options)
    assert status == 0, said
    return depot.parent / name


def plan(depot, *options):
    text = export(depot, "plan.csv", "--by-date", *options).read_text("utf-8-sig")
    return {row["Member"]: row for row in csv.DictReader(text.splitlines())}


def cells(row):
    return " ".join(text for heading, text in row.items() if heading[0].isdigit())


def events(path):
    return {event["uid"]: event for event in Calendar.from_ical(path.read_bytes()).events}


def text_of(path):
    if path.suffix != ".xlsx":
        return path.read_text("utf-8")
    return str([list(sheet.values) for sheet in openpyxl.load_workbook(path)])


def test_a_plan_has_the_old_days_then_the_new_and_marks_them(tmp_path):
    depot = write_depot(tmp_path, TOO_SOON, EXCUSED)
    rows = plan(depot, "--start", "2027-01-01", "--weeks", 1, "--holidays", "de-by")
    assert cells(rows["Driver 2"]) == "l l l R e e e"
    assert rows["Driver 2"]["Excused"] == "2027-01-04"
    assert rows["Driver 2"]["Differs from the old roster"].endswith("2027-01-06 2027-01-07")
    assert rows["Driver 1"]["Differs from the old roster"] == ""
    assert rows["Driver 2"]["Holidays worked"] == "2"
    assert rows["Public holidays in DE-BY"]["2027-01-06"] == "Epiphany"


def test_a_plan_is_a_year_from_the_rosters_start_and_counts_no_holiday_off(tmp_path):
    row = plan(write_depot(tmp_path), "--holidays", "NL", "--member", "driver 1")["Driver 1"]
    dates = [heading for heading in row if heading[0].isdigit()]
    assert (len(dates), dates[0], dates[-1]) == (364, "2027-01-04", "2028-01-02")
    rows = plan(tmp_path / "2027.toml", "--holidays", "NL", "--start", "2027-03-29", "--weeks", 1)
    assert [rows[f"Driver {n}"]["Holidays worked"] for n in (1, 2, 3)] == ["0", "0", "1"]


@pytest.mark.parametrize(
    ("region", "start", "note"),
    [
        ("GB", "2027-01-04", "all of GB has are marked; GB-ENG has more"),
        ("IN-DL", "2040-01-02", "some may be missing"),
        ("DE-Bayern", "2027-01-04", ""),
    ],
)
def test_the_user_hears_of_holidays_that_are_not_marked(tmp_path, region, start, note):
    options = "-o", tmp_path / "plan.csv", "--by-date", "--holidays", region, "--start", start
    status, said = run("export", write_depot(tmp_path), *options)
    assert status == 0 and note in said and ("holidays" in said.splitlines()[0]) == bool(note)


def test_the_workbook_and_the_page_mark_days_and_keep_names_as_text(tmp_path):
    depot = write_depot(tmp_path, ("Driver 2", "=1+1", "<b>"), EXCUSED)
    options = "--by-date", "--weeks", 1, "--holidays", "DE-BY"
    sheet = openpyxl.load_workbook(export(depot, "plan.xlsx", *options))["A"]
    assert (sheet["A6"].value, sheet["A6"].data_type) == ("=1+1", "s")
    assert (sheet["C4"].value, sheet["C5"].value) == (datetime(2027, 1, 4), "R")
    assert (sheet["C5"].border.top.style, sheet["D5"].font.u) == ("thick", "single")
    page = text_of(export(depot, "plan.html", *options))
    assert 'excused">R<' in page and "Epiphany" in page and "&lt;b&gt;" in page
    assert "'=1+1" in plan(depot, "--weeks", 1)


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_a_roster_with_names_reads_back_its_cells_and_says_that_the_names_are_left(tmp_path, name):
    depot = write_depot(tmp_path, ("Mon", "Total", "=e"))
    instance, path = load_instance(depot), export(depot, name)
    assert "Total" in text_of(path) and "2027-01-04" in text_of(path)
    saved = load_roster(tmp_path / "2027.roster.toml", instance)
    notes = []
    read = load_roster(path, instance, notify=notes.append)
    assert read.grids["A"].cells == saved.grids["A"].cells
    assert any("no changeover is checked" in note for note in notes)


@pytest.mark.parametrize("ending", [".csv", ".xlsx", ".html", ".ics"])
def test_no_export_calls_a_broken_or_unchecked_changeover_legal(tmp_path, ending):
    def texts(depot):
        ways = [("--weeks", 1), ("--weeks", 1, "--by-date")]
        return [text_of(export(depot, f"out{ending}", *options)) for options in ways]

    def is_told(text):
        return ("NOT LEGAL" in text or "hangeover" in text) and "Legal" not in text

    assert not any(map(is_told, texts(write_depot(tmp_path))))
    assert all(map(is_told, texts(write_depot(tmp_path, TOO_SOON))))
    depot = write_depot(tmp_path)
    (tmp_path / "2026.toml").unlink()
    assert all(map(is_told, texts(depot)))
    status, said = run("export", depot, "-o", tmp_path / "x.ics", "--start", "2027-01-03")
    assert (status, "are the old roster's, which cannot be read" in said) == (2, True)


def test_a_members_new_events_replace_those_of_the_old_roster(tmp_path):
    depot = write_depot(tmp_path, TOO_SOON, EXCUSED, old_late={"breaks": ["18:00-19:00"]})
    options = "--start", "2027-01-04", "--weeks", 3, "--member", "Driver 2"
    old = events(export(tmp_path / "2026.toml", "old.ics", *options))
    new = events(export(depot, "new.ics", *options))
    assert len(old) == 21 + 5 and new.keys() == old.keys()
    assert sum(event.get("status") == "CANCELLED" for event in new.values()) == 5
    assert next(iter(new.values()))["summary"] == "R (excused)"


@pytest.mark.parametrize(
    "names",
    [("../../x", "CON", ".."), ("é" * 99 + "a", "é" * 99 + "b", "/" * 100), ("A-2", "", "x")],
)
def test_each_member_gets_a_file_of_their_own_in_the_folder(tmp_path, names):
    (tmp_path / "out").mkdir()
    export(write_depot(tmp_path, names), "out/crew.ics", "--weeks", 1)
    files = [path.name for path in (tmp_path / "out").iterdir()]
    assert len({name.casefold() for name in files}) == 4
    assert all(name.startswith("crew") and len(name.encode()) < 150 for name in files)


def test_groups_that_differ_in_case_or_late_in_their_names_stay_apart(tmp_path):
    names = ["a", "A", "🚌" * 16 + "1", "🚌" * 16 + "2"]
    groups = [{"name": name, "weeks": 1} for name in names]
    instance = make_instance([duty("x", "Mon", "06:00-14:00")], groups, "basic")
    roster = make_roster(instance, "R R R R R R R")
    roster = roster.with_grids(dict.fromkeys(names, roster.grids["a"]))
    files = export_roster(tmp_path / "c.ics", export_of(instance, roster))
    assert len({path.name.casefold() for path in files}) == 5
    (path,) = export_roster(tmp_path / "c.xlsx", export_of(instance, roster))
    titles = openpyxl.load_workbook(path).sheetnames
    assert max(len(title.encode("utf-16-le")) for title in titles) <= 2 * 31


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--holidays", "XX"], 'holidays: none are known for a country "XX"'),
        (["--holidays", "Holland"], "two-letter code"),
        (["--holidays", "DE-ZZ"], "choose from BB, BE"),
        (["--holidays", "NL", "--start", "2500-01-04"], "are known from"),
        (["--weeks", 10**12], "at most 265 weeks"),
        (["--member", "Drivre 1"], 'did you mean "Driver 1"'),
    ],
)
def test_bad_options_are_refused(tmp_path, options, words):
    out = tmp_path / "plan.csv"
    status, said = run("export", write_depot(tmp_path), "-o", out, "--by-date", *options)
    assert (status, words in said, out.exists()) == (2, True, False)


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("a.html", ["--start", "2027-01-04"], "--start is ignored: the .html export uses it only"),
        ("a.csv", ["--by-date", "--tz", "UTC"], "--time-zone is ignored"),
        ("a.ics", ["--holidays", "NL"], "--holidays is ignored"),
        ("a.ics", [], "Warning: the times have no time zone"),
        ("a.txt", ["--weeks", 2], "--weeks may have no effect"),
    ],
)
def test_the_user_hears_of_an_option_that_is_not_used(tmp_path, monkeypatch, name, options, words):
    silent = Exporter(ending=".txt", summary="", render=lambda export: b"")
    monkeypatch.setitem(installed().exporters, ".txt", silent)
    status, said = run("export", SAMPLES / "group.toml", "-o", tmp_path / name, *options)
    assert (status, words in said) == (0, True)
