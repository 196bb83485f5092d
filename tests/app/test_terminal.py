"""The installed program, end to end, with the things that happen to real terminals."""

import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from rich.console import Console
from rich.text import Text

import ccrp_tui.app
from ccrp_tui.app.terminal import spelt_in, squeezed
from tests.app.driving import on_disk
from tests.app.pseudo_terminal import PATIENCE, PROGRAM, Terminal

AMPLE_TIME = b"c\r1000\r"


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def living():
    """Each process that is not a zombie, with its parent."""
    listing = subprocess.check_output(["ps", "-A", "-o", "pid=,ppid=,stat="], text=True)
    rows = map(str.split, listing.splitlines())
    return {int(pid): int(parent) for pid, parent, state in rows if not state.startswith("Z")}


def descendants(pid, parents):
    children = {child for child, parent in parents.items() if parent == pid}
    return children.union(*(descendants(child, parents) for child in children))


def test_the_first_run(tmp_path):
    with Terminal("group.toml", home=tmp_path) as terminal:
        terminal.expect("NOT LEGAL: 7 violations")
        terminal.send(AMPLE_TIME + b"o")
        terminal.expect("Optimising")
        terminal.expect("No violations")
        terminal.send(b"s")
        terminal.expect("Saved as group.roster.toml: legal")
        terminal.send(b"\x1bsq")
        assert terminal.status() == 0
    assert on_disk("group.toml", "group.roster.toml")[1].legal


def test_after_an_import_its_command_stays_on_the_terminal(tmp_path):
    Path("list.csv").write_text("id,days,start,end\n1,Mon-Fri,06:00,14:00\n")
    with Terminal("list.csv", home=tmp_path) as terminal:
        terminal.expect("5 duties a week")
        terminal.send(b"s\r")
        terminal.expect("This command does the same")
        terminal.send(b"\x1bq")
        terminal.expect("Imported as by: ccrp import list.csv -o list.toml")
        assert terminal.status() == 0


@pytest.mark.parametrize("ending", ["hang-up", signal.SIGTERM, signal.SIGKILL])
def test_after_an_end_in_mid_solve_the_work_is_offered_and_no_solver_is_left(tmp_path, ending):
    with Terminal("group.toml", home=tmp_path) as terminal:
        terminal.expect("NOT LEGAL")
        terminal.send(b"p" + AMPLE_TIME + b"o")
        terminal.expect("Optimising 1 of")
        wait_until(lambda: list(tmp_path.glob("ccrp/recovery/*.toml")))
        solvers = descendants(terminal.process.pid, living())
        if ending == "hang-up":
            terminal.hang_up()
        else:
            terminal.process.send_signal(ending)
        assert terminal.status() in (128 + signal.SIGHUP, 128 + signal.SIGTERM, -signal.SIGKILL)
        assert solvers
        wait_until(lambda: not solvers & living().keys())
    with Terminal("group.toml", home=tmp_path) as terminal:
        terminal.expect("Recover unsaved work?")
        terminal.send(b"rsq")
        assert terminal.status() == 0
    assert on_disk("group.toml", "group.roster.toml")[0].grids["A"].pinned == {0}


def test_a_poor_terminal_gets_ascii_without_colours_and_may_send_noise(tmp_path):
    poor = {"LANG": "C", "TERM": "vt100", "NO_COLOR": "1"}
    with Terminal("group.toml", "--no-mouse", home=tmp_path, **poor) as terminal:
        terminal.expect("!106 L !101 E")
        terminal.send(b"\xe9\xff\xc3t")
        terminal.expect("rest due")
        terminal.send(b"\x1b")
        terminal.expect("o optimise")
        terminal.send(b"\x0c")
        terminal.expect("NOT LEGAL")
        terminal.send(b"\x1b[Bt\x1bq")
        assert terminal.status() == 0
    assert terminal.received.isascii()
    assert b"\x1b[?1000h" not in terminal.received
    styles = b";".join(re.findall(rb"\x1b\[([0-9;]*)m", terminal.received)).split(b";")
    assert set(styles) <= {b"0", b"1", b"2", b"4", b"7", b"39", b"49"}
    assert b"7" in styles


def test_every_sign_that_the_app_draws_has_an_ascii_spelling():
    sources = Path(ccrp_tui.app.__file__).parent.rglob("*.py")
    signs = {c for path in sources for c in path.read_text("utf-8") if not c.isascii()}
    assert "?" not in spelt_in("ascii", "".join(signs))
    assert spelt_in("iso8859-1", "Liège│東") == "Liège|??"


def test_squeezing_keeps_every_colour():
    styles = ["38;5;1;48;5;9", "38;5;2;48;5;9", "38;5;2;48;5;9", "1;38;5;2;48;5;8"] * 2
    verbose = "".join(f"\x1b[{style}m{n}\x1b[0m" for n, style in enumerate(styles)) + "plain"

    def looks(ansi):
        text = Text.from_ansi(ansi)
        return [(c, text.get_style_at_offset(Console(), n)) for n, c in enumerate(text.plain)]

    assert looks(squeezed(verbose)) == looks(verbose)
    assert len(squeezed(verbose)) < len(verbose)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["group.toml"], "needs a terminal"), (["group.toml", "--group", "B"], 'no group "B"')],
)
def test_what_cannot_be_opened_gets_a_message(arguments, message):
    done = subprocess.run([PROGRAM, *arguments], input="", capture_output=True, text=True)
    assert (done.returncode, message in done.stderr) == (2, True)


def test_the_state_and_the_views_do_without_textual():
    code = (
        "import sys, ccrp_tui.app.views.status, ccrp_tui.cli.open; print('textual' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"


FAULTY_KEY = """
import sys
if "-m" not in sys.orig_argv:
    from ccrp_tui.app.actions import showing
    showing.show_penalty = lambda bench: 1 / 0
"""


def test_a_crash_gives_one_sentence_with_a_report_and_keeps_the_work(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(FAULTY_KEY)
    path = os.pathsep.join([str(tmp_path), *sys.path])
    with Terminal("group.toml", home=tmp_path, PYTHONPATH=path) as terminal:
        terminal.expect("q quit")
        terminal.send(b"xw")
        terminal.expect("unsaved work is kept")
        assert terminal.status() == 3 and b"Traceback" not in terminal.received
    (report,) = (tmp_path / "ccrp" / "crashes").iterdir()
    assert "ZeroDivisionError" in report.read_text() and report.name.encode() in terminal.received
    with Terminal("group.toml", home=tmp_path) as terminal:
        terminal.expect("Recover unsaved work?")
