"""Repairs of the broken rosters."""

from tests.benchmarks.measuring import header, row, run
from tests.support import DATA

BROKEN = ["A.broken-3", "B.broken-4", "D.broken-2", "D.broken-6", "D-retimed.roster"]


def measure(options):
    header(
        "Repairs", "Roster", "Changes", "Status", "Penalty", "First legal, s", "Whole command, s"
    )
    paths = [DATA / f"group-{name}.toml" for name in BROKEN]
    if options.outside:
        paths.append(options.outside / "ns-dordrecht" / "dordrecht-MIX.roster.toml")
    for path in paths:
        instance = path.with_name(path.name.split(".")[0] + ".toml")
        done = run("repair", instance, path, "--time", 30)
        result = done.result
        row(path.stem, result["changes"], result["status"], done.penalty, done.reaches(), done.wall)
