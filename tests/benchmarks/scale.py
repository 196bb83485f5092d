"""What a check and a move cost at 20 and at 200 weeks, and a check of a large base."""

import tempfile
import timeit
from functools import partial
from pathlib import Path
from statistics import median

import tomli_w

from ccrp_tui import check, load_instance, solve
from ccrp_tui.model.times import WEEKDAYS
from tests.benchmarks.measuring import header, row
from tests.benchmarks.move_cost import move_nanoseconds
from tests.support import DATA, ccrp, duty


def measure(options):
    header("Size", "Group", "Check, ms", "Move, ns")
    for name in ("D", "X50", "X200"):
        path = DATA / f"group-{name}.toml"
        instance = load_instance(path)
        roster = solve(instance, solver="anneal", work=4).roster
        checks = timeit.repeat(partial(check, instance, roster), number=1, repeat=101)
        row(name, 1000 * median(checks), round(move_nanoseconds(instance)))
    header("Check of a large base", "Groups", "Duties", "Seconds")
    for groups in (250, 500, 1000):
        row(groups, 50 * groups, _check_seconds(groups))


def _check_seconds(groups):
    """Of the whole command, on synthetic duties and empty grids; the median of three."""
    times = [f"{hour}:10-{hour + 7}:30" for hour in range(5, 16)]
    duties = [duty(str(n), WEEKDAYS[n % 7], times[n % len(times)]) for n in range(50 * groups)]
    tables = [{"name": f"G{number}", "weeks": 13} for number in range(groups)]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "base.toml")
        path.write_text(tomli_w.dumps({"duties": duties, "groups": tables}))
        return median(timeit.repeat(partial(ccrp, "check", path), number=1, repeat=3))
