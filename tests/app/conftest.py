import shutil

import pytest
import tomli_w

from tests.app.driving import opened
from tests.support import DATA, SAMPLES, duty


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test works on copies, and has its own recovery files."""
    work = shutil.copytree(SAMPLES, tmp_path / "work")
    for pattern in ("group-D.*", "group-O2.toml"):
        for path in DATA.glob(pattern):
            shutil.copy(path, work)
    monkeypatch.chdir(work)
    monkeypatch.setattr("ccrp_tui.app.state.recovery.user_state_path", tmp_path.joinpath)
    monkeypatch.setattr("ccrp_tui.app.state.nearby.user_data_path", tmp_path.joinpath)
    for name in ("NO_COLOR", "CCRP_THEME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("TERM", "xterm-256color")
    return work


@pytest.fixture
def sample():
    """The README's first run: seven violations, penalty 80."""
    return lambda **options: opened("group.toml", **options)


@pytest.fixture
def pair(folder):
    """Two groups of two weeks, legal and perfectly fair; the duties differ in their score."""
    duties = [
        duty(name, "Mon-Fri", "08:00-15:00", scores={"scenery": score})
        for name, score in (("a", 90), ("b", 110), ("c", 70), ("d", 130))
    ]
    days = {"R": 4, "WTV": 0}
    instance = {
        "duties": duties,
        "groups": [{"name": name, "weeks": 2, "days": days} for name in ("North", "South")],
        "fairness": {"popular": ["scenery"]},
        "rules": {"extends": "ns-2006", "variety": False},
    }
    weeks = {name: [f"{id} " * 5 + "R R" for id in ids] for name, ids in PAIR_DUTIES.items()}
    roster = {"groups": {name: {"weeks": rows} for name, rows in weeks.items()}}
    (folder / "pair.toml").write_text(tomli_w.dumps(instance))
    (folder / "pair.roster.toml").write_text(tomli_w.dumps(roster))
    return lambda **options: opened("pair.toml", **options)


PAIR_DUTIES = {"North": "ab", "South": "cd"}
