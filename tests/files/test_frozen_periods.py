"""The files of a synthetic depot that was imported, assigned, updated and edited open whole."""

import hashlib
import os
import shutil
from datetime import date
from fractions import Fraction
from pathlib import Path

import pytest
from icalendar import Calendar

from ccrp_tui import check, import_tables, load_instance, load_roster
from ccrp_tui.app.state.document import Document
from tests.files.tables import run
from tests.support import FROZEN

PERIODS = (FROZEN / "periods").resolve()
WINTER = load_instance(PERIODS / "winter.toml")


def times_on(day, instance):
    return {duty.id: duty.times for duty in instance.duties if duty.day == day}


def test_an_updated_instance():
    assert times_on(0, WINTER) == {"11": "06:00-14:00", "2": "14:00-22:00"}
    assert times_on(5, WINTER) == {"3": "09:00-17:00"}
    assert (WINTER.name, WINTER.rules.names) == ("winter", ("basic", "nl-atw"))


@pytest.mark.parametrize("recipe", ["summer", "winter"])
@pytest.mark.parametrize("table", ["summer", "winter"])
def test_the_recipe_of_either_period_reads_the_table_of_either(tmp_path, recipe, table):
    out, recipe_path = tmp_path / "again.toml", PERIODS / f"{recipe}.toml"
    again = import_tables(PERIODS / f"{table}.csv", out, recipe=recipe_path, rules="basic")
    assert set(again.duties) == set(load_instance(PERIODS / f"{table}.toml").duties)


def test_the_roster_that_update_writes_waits_for_its_date():
    roster = load_roster(PERIODS / "winter.roster.toml", WINTER)
    assert (roster.starts, roster.follows) == (None, PERIODS / "summer.toml")
    assert roster.grids["A"].members == ("Driver 2", "Driver 3", "Driver 1")
    verdict = check(WINTER, roster)
    assert verdict.grids_are_legal and verdict.changeover.unchecked


def test_the_roster_that_assign_writes_has_a_legal_changeover():
    roster = load_roster(PERIODS / "winter.assigned.roster.toml", WINTER)
    assert roster.starts == date(2027, 1, 4)
    assert roster.grids["A"].members == ("Driver 1", "Driver 2", "Driver 3")
    assert check(WINTER, roster).changeover.legal


def test_an_instance_whose_duties_group_and_rules_were_edited():
    instance = load_instance(PERIODS / "edited.toml")
    assert times_on(3, instance)["2"] == "14:00-22:00"
    assert times_on(4, instance)["2"] == "14:00-21:30"
    assert times_on(6, instance) == {"4": "10:00-16:00"}
    assert (instance.groups[0].hours, instance.groups[0].days["R"]) == (36 * 60, 7)
    agreed = {rule.name: rule.settings() for rule in instance.rules if not rule.citation}
    assert agreed["rest"]["min"] == "12:00"
    assert agreed["free-weekend"] == {"weeks": 3, "weight": 10}
    assert instance.rules.has_statute


def test_a_sized_instance_keeps_the_proportion_of_its_days_off():
    (group,) = load_instance(PERIODS / "sized.toml").groups
    assert (group.weeks, group.days["R"], group.proportion("R")) == (3, 7, Fraction(5, 2))


def test_the_calendar_of_all_members_keeps_its_identifiers(tmp_path):
    files = PERIODS / "winter.toml", PERIODS / "winter.assigned.roster.toml"
    options = "-o", tmp_path / "crew.ics", "--weeks", 1, "--time-zone", "Europe/Amsterdam"
    assert run("export", *files, *options)[0] == 0
    old, new = (
        {event["uid"]: event.start for event in Calendar.from_ical(path.read_bytes()).events}
        for path in (PERIODS / "crew.ics", tmp_path / "crew.ics")
    )
    assert len(old) == 21 and new == old


def test_unsaved_work_is_recovered(tmp_path, monkeypatch):
    depot = shutil.copytree(PERIODS, tmp_path / "depot").resolve()
    paths = depot / "winter.toml", depot / "winter.assigned.roster.toml"
    monkeypatch.setattr("ccrp_tui.app.state.recovery.user_state_path", lambda app: depot)
    # A recovery file's name begins with a digest of the paths that were open.
    subject = hashlib.sha256(b"\0".join(map(os.fsencode, paths))).hexdigest()[:16]
    for path in list((depot / "recovery").iterdir()):
        path.rename(path.with_name(path.name.replace("SUBJECT", subject)))
    document = Document(*paths)
    (leftover,) = document.leftovers()
    document.recover(leftover)
    assert document.source.text == (PERIODS / "edited.toml").read_text("utf-8")
    assert document.roster.grids["A"].rows[0] == ("2", "2", "2", "R", "RES", "R", "R")
    assert document.roster.follows == Path("/rosters/summer.toml")
    assert not document.would_overwrite_instance and not document.would_overwrite(paths[1])
