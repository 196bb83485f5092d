"""The commands as a script sees them: exit status, JSON and files."""

import json
import shutil
import tomllib
from importlib.metadata import version

import pytest

from ccrp_tui import load_instance, load_roster
from ccrp_tui.cli.root import COMMANDS
from tests.support import SAMPLES, ccrp


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(SAMPLES, tmp_path / "samples"))
    return tmp_path / "samples"


def test_check_finds_the_roster_beside_the_instance():
    done = ccrp("check", "group.toml", "--json")
    verdict = json.loads(done.stdout)
    assert (done.returncode, verdict["legal"], verdict["penalty"]) == (1, False, 80)
    assert verdict["groups"]["A"]["penalties"]["short-rest"] == 29
    assert verdict["groups"]["A"]["violations"][0] == {
        "rule": "rest",
        "cells": ["4 Fri", "4 Sat"],
        "message": "Week 4 Fri to Sat: 6h05 rest after duty 106, 12h needed",
    }


def test_solve_writes_what_check_calls_legal():
    done = ccrp("solve", "group.toml", "-o", "new.toml", "--work", 1, "--json")
    result = json.loads(done.stdout)
    checked = ccrp("check", "group.toml", "new.toml", "--json")
    assert (done.returncode, checked.returncode) == (0, 0)
    assert json.loads(checked.stdout).items() <= result.items()
    assert {"status", "seconds", "bound"} <= result.keys()
    assert "legal, penalty" in done.stderr


def test_two_phase_fills_the_published_pattern_without_changing_it(folder):
    done = ccrp(
        "solve",
        "table-4.toml",
        "table-4.roster.toml",
        "-o",
        "new.toml",
        "--solver",
        "two-phase",
        "--work",
        1,
    )
    instance = load_instance("table-4.toml")
    pattern, filled = (
        load_roster(name, instance).grids["D"].cells for name in ("table-4.roster.toml", "new.toml")
    )
    assert done.returncode == 0
    assert tuple(instance.cell(text, at % 7).symbol for at, text in enumerate(filled)) == pattern


def test_repair_prints_each_change():
    done = ccrp("repair", "group.toml", "group.roster.toml", "-o", "new.toml", "--time", 120)
    assert done.returncode == 0
    assert done.stdout.startswith("6 changes:\n")
    assert done.stdout.count(" -> ") == 6
    assert "Status: optimal" in done.stdout


def test_allocate_is_done_but_not_legal_and_solve_keeps_other_groups(folder):
    done = ccrp("allocate", "base.toml", "-o", "shared.toml", "--json")
    result = json.loads(done.stdout)
    assert (done.returncode, result["legal"]) == (0, False)
    assert result["unfairness"] <= 0.02
    done = ccrp("solve", "base.toml", "shared.toml", "-o", "one.toml", "--group", "O2", "--work", 1)
    before, after = (
        tomllib.loads((folder / n).read_text())["groups"] for n in ("shared.toml", "one.toml")
    )
    assert done.returncode == 0
    assert [name for name in before if before[name] != after[name]] == ["O2"]


def test_comments_in_the_file_that_is_replaced_are_kept_in_a_copy(folder):
    old = "# agreed with the crew\n" + (folder / "group.roster.toml").read_text()
    (folder / "mine.toml").write_text(old)
    done = ccrp("solve", "group.toml", "mine.toml", "-o", "mine.toml", "--work", 1)
    assert (folder / "mine.toml.bak").read_text() == old
    assert "mine.toml.bak" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("check nothing.toml", "nothing.toml"),
        ("check group.toml --group Z", 'no group "Z"'),
        ("check group.roster.toml group.toml", "name the instance first"),
        ("chek group.toml", 'did you mean "check"?'),
        ("solve group.toml", "--out"),
        ("solve group.toml -o group.toml", "something other than a roster"),
        ("solve group.toml -o no/such/folder.toml", "folder does not exist"),
        ("solve group.toml -o x.toml --solver aneal", 'did you mean "anneal"?'),
        ("solve group.toml -o x.toml --time nan", "--time"),
        ("solve group.toml -o x.toml --time 0", "--time"),
    ],
)
def test_bad_input_gives_a_message_and_changes_nothing(arguments, message, folder):
    before = {path: path.read_bytes() for path in folder.iterdir()}
    done = ccrp(*arguments.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert "Traceback" not in done.stderr
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(command):
    _, _, example = ccrp(command, "--help").stdout.partition("Example")
    assert "ccrp " in example


def test_version():
    assert version("ccrp") in ccrp("--version").stdout


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("ccrp re", "plain,repair"),
        ("ccrp solve --ti", "plain,--time"),
        ("ccrp check ", "file,"),
        ("ccrp gr", "file,gr"),
    ],
)
def test_shell_completion(line, offered, monkeypatch):
    monkeypatch.setenv("_CCRP_COMPLETE", "bash_complete")
    monkeypatch.setenv("COMP_WORDS", line)
    monkeypatch.setenv("COMP_CWORD", str(line.count(" ")))
    assert offered in ccrp().stdout.splitlines()
