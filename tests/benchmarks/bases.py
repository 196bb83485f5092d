"""Whole bases: the sample, real duties that are pooled, and ten times the size."""

import random
import tempfile
import tomllib
from pathlib import Path
from statistics import median

import tomli_w

from ccrp_tui.model.times import clock
from ccrp_tui.model.values import read_time
from tests.benchmarks.measuring import header, row, run
from tests.support import SAMPLES

BASE = SAMPLES / "base.toml"
SEEDS = 3


def measure(options):
    header(
        "Bases", "Run", "Seconds", "Legal groups", "Best for their duties", "Unfairness",
        "Penalty", "First legal, s", "Memory, MB",
    )  # fmt: skip
    base = _read(BASE)
    _solve("The base, in its default time", base, seeds=SEEDS)
    if options.outside:
        _solve("Dordrecht, pooled", _pooled(options.outside / "ns-dordrecht"))
    _solve("Ten times the base, `--time 60`", _tenfold(base), "--time", 60)


def _solve(title, document, *flags, seeds=1):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "base.toml")
        path.write_text(tomli_w.dumps(document))
        runs = [run("solve", path, *flags, "--seed", s, watch_memory=True) for s in range(seeds)]

    def groups_that(test):
        counts = (sum(map(test, done.result["groups"].values())) for done in runs)
        return f"{median(counts)} of {len(document['groups'])}"

    row(
        title,
        median(done.wall for done in runs),
        groups_that(lambda group: group["legal"]),
        groups_that(lambda group: group["penalty"] == group["bound"]),
        f"{median(done.result['unfairness'] for done in runs):.2%}",
        median(done.penalty for done in runs),
        median(done.reaches() for done in runs),
        max(done.megabytes for done in runs),
    )


def _read(path):
    return tomllib.loads(path.read_text())


def _pooled(folder):
    """The duties of all the instances in a folder, with no group."""
    parts = [_read(path) for path in sorted(folder.glob("*.toml")) if ".roster" not in path.name]
    duties = [duty for part in parts for duty in part["duties"]]
    return {
        "duties": [duty | {"id": f"{duty['id']}-{number}"} for number, duty in enumerate(duties)],
        "groups": [group for part in parts for group in part["groups"]],
    }


def _tenfold(base):
    """Synthetic: ten copies, each duty moved by up to ten minutes and its scores by up to 10%."""
    chance, duties = random.Random(0), []
    for copy in range(10):
        for duty in base["duties"]:
            start, end = read_time(duty["start"]), read_time(duty["end"])
            shift = min(chance.randint(-10, 10), 24 * 60 - 1 - start)
            scores = {k: round(v * chance.uniform(0.9, 1.1)) for k, v in duty["scores"].items()}
            times = {"start": clock(start + shift), "end": clock(end + shift)}
            duties.append(duty | times | {"id": f"{duty['id']}-{copy}", "scores": scores})
    groups = [g | {"name": f"{g['name']}-{copy}"} for copy in range(10) for g in base["groups"]]
    return base | {"duties": duties, "groups": groups}
