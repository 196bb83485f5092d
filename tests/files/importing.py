"""Running `ccrp import` in a scratch folder, and looking at what it made."""

import shlex
from pathlib import Path

from ccrp_tui import load_instance, load_roster
from ccrp_tui.model.times import WEEKDAYS
from ccrp_tui.model.values import write_period
from tests.files.tables import put, run

CASES = Path(__file__).parent / "cases"
"""Small synthetic files, each of a kind that operators keep."""
DAYS = ",".join(WEEKDAYS)


def attempt(files, options=""):
    """`files` is the names of cases, a table's text, or contents by file name."""
    if isinstance(files, str) and "\n" not in files:
        paths = [CASES / name for name in files.split()]
    else:
        contents = files if isinstance(files, dict) else {"list.csv": files}
        paths = [put(Path(name), content) for name, content in contents.items()]
    return run("import", *paths, "-o", "out.toml", "--force", *shlex.split(options))


def imported(files, options=""):
    status, said = attempt(files, options)
    assert status == 0, said
    return load_instance("out.toml"), said


def refused(files, options=""):
    status, said = attempt(files, options)
    assert status == 2, said
    return said


def roster_of(instance):
    return load_roster("out.roster.toml", instance)


def on(day, instance):
    """The times, the work and the breaks of a weekday's duties, by id."""
    return {
        duty.id: (duty.times, duty.work, *map(write_period, duty.breaks))
        for duty in instance.duties
        if WEEKDAYS[duty.day] == day
    }
