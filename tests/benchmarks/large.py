"""Whole garages as one group: synthetic ones, and two zones of Dublin Bus."""

import tempfile
from pathlib import Path
from statistics import median

from ccrp_tui import load_instance
from tests.benchmarks.measuring import header, row, run
from tests.support import DATA, ccrp

SEEDS = 3
ZONE_RULES = "basic,eu-2003-88,comfort"


def measure(options):
    header(
        "Large groups", "Group", "Weeks", "Duties", "`--time`", "Penalty", "Bound",
        "Widest gap", "Seconds", "Most memory, MB",
    )  # fmt: skip
    _group("X50", DATA / "group-X50.toml", 60)
    for zone in (3, 4) if options.outside else ():
        names = (f"{days}_DUTIES_PZ{zone}.csv" for days in ("M-F", "SAT", "SUN"))
        lists = [options.outside / "dublin-bus" / name for name in names]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "zone.toml")
            ccrp("import", *lists, "--rules", ZONE_RULES, "-o", path)
            _group(f"Zone {zone}", path, 60)
    _group("X200", DATA / "group-X200.toml", 120)


def _group(name, path, seconds):
    instance = load_instance(path)
    runs = [
        run("solve", path, "--time", seconds, "--seed", seed, watch_memory=True)
        for seed in range(SEEDS)
    ]
    row(
        name,
        instance.groups[0].weeks,
        len(instance.copies),
        seconds,
        median(done.penalty for done in runs),
        median(done.result["bound"] for done in runs),
        max(done.penalty - done.result["bound"] for done in runs),
        median(done.wall for done in runs),
        max(done.megabytes for done in runs),
    )
