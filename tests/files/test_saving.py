"""Whatever goes wrong while saving, the old file stays whole."""

import os
import signal
import stat
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from ccrp_tui.errors import InputError
from ccrp_tui.files.atomic import write_atomically
from ccrp_tui.files.overwriting import has_comments, keep_copy, require_roster_place
from ccrp_tui.files.rosters import NOT_LEGAL
from tests.files.tables import put

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals, limits and user ids")

SAVE = """
import os, resource, signal, sys
from pathlib import Path
from ccrp_tui.errors import InputError
from ccrp_tui.files.atomic import write_atomically
{trouble}
try:
    write_atomically(Path(sys.argv[1]), b"new" * 100_000)
except InputError as error:
    sys.exit(str(error))
"""


def save_in_trouble(path, trouble):
    command = [sys.executable, "-B", "-c", SAVE.format(trouble=trouble), path]
    return subprocess.run(command, capture_output=True, text=True, check=False)


@posix_only
def test_a_disk_that_fills_up_half_way(tmp_path):
    old = put(tmp_path / "r.toml", "old")
    ended = save_in_trouble(old, "resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))")
    assert "cannot be written" in ended.stderr
    assert (old.read_text(), list(tmp_path.iterdir())) == ("old", [old])


@posix_only
@pytest.mark.parametrize("step", ["fsync", "replace"])
def test_a_kill_during_saving(tmp_path, step):
    old = put(tmp_path / "r.toml", "old")
    ended = save_in_trouble(old, f"os.{step} = lambda *_: os.kill(os.getpid(), signal.SIGKILL)")
    assert (ended.returncode, old.read_text()) == (-signal.SIGKILL, "old")


@posix_only
def test_a_read_only_folder():
    """Root may write anywhere, so it saves as another user, in a folder that all can enter."""
    with tempfile.TemporaryDirectory() as folder:
        old = put(Path(folder, "r.toml"), "old")
        old.chmod(0o666)
        Path(folder).chmod(0o555)
        ended = save_in_trouble(old, "os.getuid() or os.setuid(65534)")
        Path(folder).chmod(0o700)
        assert "Permission denied" in ended.stderr
        assert old.read_text() == "old"


@posix_only
def test_links_and_permissions_are_kept(tmp_path):
    real = put(tmp_path / "real", "old")
    real.chmod(0o640)
    (link := tmp_path / "link").symlink_to(real)
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert (real.read_text(), stat.S_IMODE(real.stat().st_mode)) == ("new", 0o640)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("new.xlsx", None),
        ("grid.txt", "Mon,Tue\n"),
        ("table.roster.toml", "Mon,Tue\n"),
        ("instance.toml", "duties = []\n[[groups]]\n"),
        ("groups.toml", "[[groups]]\nname = 'A'\n"),
    ],
)
def test_a_roster_is_not_saved_over_anything_else(tmp_path, name, content):
    if content:
        put(tmp_path / name, content)
    with pytest.raises(InputError, match=r"spreadsheet|other than a roster"):
        require_roster_place(tmp_path / name)


@pytest.mark.parametrize(
    ("text", "expected"), [('a = "#1"  # mine', True), ('a = "#1"', False), (NOT_LEGAL, False)]
)
def test_only_a_persons_comments_count(tmp_path, text, expected):
    assert has_comments(put(tmp_path / "r.toml", text)) is expected


def test_a_copy_never_replaces_an_earlier_one(tmp_path):
    copies = [keep_copy(put(tmp_path / "r.toml", text)) for text in ("one", "two")]
    assert [copy.read_text() for copy in copies] == ["one", "two"]
