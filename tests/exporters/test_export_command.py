"""`ccrp export`, and what it does with an exporter's answer."""

import pytest

from ccrp_tui.plugin import Exporter
from ccrp_tui.registry import installed
from tests.files.tables import put, run
from tests.support import SAMPLES

GROUP = SAMPLES / "group.toml"


@pytest.mark.parametrize("name", ["out.csv", "out.XLSX", "out.html", "out.ics"])
def test_there_is_a_file_at_out_and_the_verdict_is_told(tmp_path, name):
    status, said = run("export", GROUP, "-o", tmp_path / name)
    assert (status, "NOT LEGAL" in said) == (0, True)
    assert (tmp_path / name).stat().st_size


def test_one_members_calendar_is_the_only_file(tmp_path):
    options = ["--member", 3, "--start", "2027-01-04", "--time-zone", "Europe/Dublin"]
    assert run("export", GROUP, "-o", tmp_path / "me.ics", *options)[0] == 0
    assert [path.name for path in tmp_path.iterdir()] == ["me.ics"]


def test_the_input_is_never_written_over(tmp_path):
    original = (SAMPLES / "group.roster.csv").read_bytes()
    table = put(tmp_path / "mine.csv", original)
    (tmp_path / "link.csv").symlink_to(table)
    assert "were read" in run("export", GROUP, table, "-o", tmp_path / "link.csv")[1]
    assert table.read_bytes() == original


def test_an_unknown_ending_and_a_missing_roster(tmp_path):
    assert ".csv, .xlsx, .html, .ics" in run("export", GROUP, "-o", tmp_path / "out.pdf")[1]
    assert "ccrp solve" in run("export", SAMPLES / "tiny.toml", "-o", tmp_path / "out.csv")[1]


@pytest.mark.parametrize("render", [lambda export: 1 / 0, lambda export: "text", lambda export: {}])
def test_a_failing_plugin_leaves_the_old_file(tmp_path, monkeypatch, render):
    broken = Exporter(ending=".bad", summary="", render=render)
    monkeypatch.setitem(installed().exporters, ".bad", broken)
    old = put(tmp_path / "out.bad", "old")
    status, said = run("export", GROUP, "-o", old)
    assert (status, "update its plugin" in said, old.read_text()) == (2, True, "old")
