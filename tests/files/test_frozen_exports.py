"""ccrp never opens its pages and calendars, but crews keep them. Later ones must agree."""

import re
import time

import pytest
from icalendar import Calendar

from tests.files.tables import run
from tests.support import FROZEN

DEPOT = FROZEN / "own-days.toml", FROZEN / "own-days.roster.toml"


def events(path):
    return {event["uid"]: event for event in Calendar.from_ical(path.read_bytes()).events}


def grid_cells(path):
    grids = re.findall(r'<table class="grid">.*?</table>', path.read_text("utf-8"), re.DOTALL)
    cells = re.findall(r"<td.*?</td>", "".join(grids), re.DOTALL)
    return [re.sub(r"<.*?>", " ", cell).split()[0] for cell in cells]


def test_a_later_calendar_replaces_each_event_of_the_frozen_one(tmp_path, monkeypatch):
    old = events(FROZEN / "own-days.roster.ics")
    ahead = max(event.stamp for event in old.values()).timestamp() + 60 - time.monotonic()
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
