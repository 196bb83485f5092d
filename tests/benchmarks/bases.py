"""Whole bases: allocating, rostering with and without exchange, and ten times the size."""

import random
import tempfile
import tomllib
from pathlib import Path

import tomli_w

from ccrp_tui.model.times import clock
from ccrp_tui.model.values import read_time
from tests.benchmarks.measuring import header, row, run
from tests.support import SAMPLES

BASE = SAMPLES / "base.toml"
SECONDS, LARGE_SECONDS = 60, 60


def measure(options):
    header(
        "Bases", "Run", "Seconds", "Legal groups", "Unfairness", "Penalty", "Worst group, a week",
        "First legal, s", "Memory, MB",
    )  # fmt: skip
    base = _read(BASE)
    allocation = run("allocate", BASE, "--time", 20, watch_memory=True)
    unfairness = f"{allocation.result['unfairness']:.2%}"
    row("`allocate`", allocation.wall, "", unfairness, "", "", "", allocation.megabytes)
    _solve("`solve`", base, SECONDS)
    first = _fixed_as(base, tomllib.loads(allocation.roster))
    _solve(
        "`allocate`, then `solve` without exchange", first, SECONDS - allocation.wall, unfairness
    )
    if options.outside:
        _solve("Dordrecht, pooled", _pooled(options.outside / "ns-dordrecht"), 30)
    _solve("Ten times the base", _tenfold(base), LARGE_SECONDS)


def _solve(title, document, seconds, unfairness=None):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "base.toml")
        path.write_text(tomli_w.dumps(document))
        done = run("solve", path, "--time", seconds, watch_memory=True)
    groups = done.result["groups"]
    worst = max(groups[group["name"]]["penalty"] / group["weeks"] for group in document["groups"])
    row(
        title,
        done.wall,
        f"{sum(group['legal'] for group in groups.values())} of {len(groups)}",
        unfairness or f"{done.result['unfairness']:.2%}",
        done.result["penalty"],
        f"{worst:.2f}",
        done.reaches(),
        done.megabytes,
    )


def _read(path):
    return tomllib.loads(path.read_text())


def _fixed_as(base, roster):
    owners = {
        (id_, day): name
        for name, grid in roster["groups"].items()
        for day, ids in grid["unplaced"].items()
        for id_ in ids
    }
    return base | {"duties": [d | {"group": owners[d["id"], d["days"]]} for d in base["duties"]]}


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
