"""Whatever goes wrong while saving, the old file stays whole."""

import os
import signal
import stat
import struct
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


@posix_only
def test_hard_links_stay_one_file(tmp_path):
    old = put(tmp_path / "r.toml", "a longer old text")
    (other := tmp_path / "other").hardlink_to(old)
    write_atomically(old, b"new")
    assert (other.read_text(), sorted(tmp_path.iterdir())) == ("new", [other, old])


def access_list(*entries):
    """As Linux keeps it: a tag, permissions and an id for each entry."""
    return struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)


ONE_MORE_USER = access_list((1, 6, -1), (2, 6, 4242), (4, 0, -1), (16, 6, -1), (32, 0, -1))


def access(path):
    names = os.listxattr(path) if hasattr(os, "listxattr") else ()
    status = path.stat()
    return status.st_uid, status.st_gid, status.st_mode, {n: os.getxattr(path, n) for n in names}


@posix_only
@pytest.mark.parametrize("kind", [None, "access", "default"])
def test_a_file_and_its_copy_are_open_to_the_same_people_as_before(tmp_path, kind):
    old = put(tmp_path / "r.toml", "old")
    old.chmod(0o600 if kind != "default" else 0o660)
    try:
        if kind:
            holder = old if kind == "access" else tmp_path
            os.setxattr(holder, f"system.posix_acl_{kind}", ONE_MORE_USER)
    except (OSError, AttributeError):
        pytest.skip("this file system has no access lists")
    before, copy = access(old), keep_copy(old)
    write_atomically(old, b"new")
    assert access(old) == access(copy) == before


@pytest.mark.skipif(os.name != "posix" or os.getuid(), reason="only root can be two users")
@pytest.mark.parametrize(("mode", "is_saved"), [(0o660, True), (0o640, False)])
def test_a_colleagues_file_in_a_sticky_folder(mode, is_saved):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o1777)
        old = put(Path(folder, "r.toml"), "old")
        os.chown(old, 4241, 4240)
        old.chmod(mode)
        before = access(old)
        ended = save_in_trouble(old, "os.setgroups([4240]); os.setgid(4242); os.setuid(4242)")
        assert ("Permission denied" not in ended.stderr) == is_saved
        assert old.read_text().startswith("new" if is_saved else "old")
        assert (access(old), list(Path(folder).iterdir())) == (before, [old])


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
