"""What a check and a move cost at 20 and at 200 weeks, and a whole solve of the large group."""

import tempfile
import time
import timeit
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
import tomli_w

from ccrp_anneal.chain import Chain
from ccrp_anneal.cooling import for_penalty
from ccrp_anneal.engine import Engine
from ccrp_anneal.kernel.layout import Settings
from ccrp_anneal.kernel.loop import BATCH
from ccrp_anneal.start import first_grid
from ccrp_anneal.tables import Encoding
from ccrp_tui import check, load_instance, solve
from ccrp_tui.model.task import Task
from ccrp_tui.model.times import WEEKDAYS
from tests.benchmarks.measuring import header, row, run
from tests.support import DATA, ccrp, duty

BATCHES = 10_000


def measure(options):
    header(
        "Size",
        "Group",
        "Check, ms",
        "Move, ns",
        "First legal, s",
        "Penalty at 20 s",
        "Bound",
        "Memory, MB",
    )
    for name in ("D", "X50", "X200"):
        path = DATA / f"group-{name}.toml"
        instance = load_instance(path)
        roster = solve(instance, solver="anneal", work=4).roster
        checks = timeit.repeat(partial(check, instance, roster), number=1, repeat=101)
        move = _nanoseconds(Task(instance, roster, instance.groups))
        done = run("solve", path, "--time", 20, watch_memory=True)
        figures = done.reaches(), done.penalty, done.result["bound"], done.megabytes
        row(name, 1000 * median(checks), move, *figures)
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


def _nanoseconds(task):
    """The mean over a whole cooling."""
    engine, encoding = Engine(), Encoding(task)
    engine.compile()
    chain = Chain(engine, encoding.tables({}), seed=0, lane=0)
    chain.load((0,), encoding.tokens_of(first_grid(task, task.roster)))
    cooling, began = for_penalty(encoding.distinct, Settings()), time.perf_counter()
    for progress in np.linspace(0, 1, 20):
        chain.step(BATCHES, cooling.at(progress, 20 * BATCHES))
    return round(1e9 * (time.perf_counter() - began) / (20 * BATCHES * BATCH))
