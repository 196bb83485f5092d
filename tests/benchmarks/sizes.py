"""The fewest weeks for the groups and for real duty lists, and proofs that there is no roster."""

import tempfile
from pathlib import Path

from ccrp_tui import load_instance
from tests.benchmarks.groups import TWELVE
from tests.benchmarks.measuring import header, row, run
from tests.support import DATA, ccrp

LISTS = {
    "Jamestown": (["JAMESTOWN_DUTIES.csv"], ["--days", "Mon-Fri"]),
    "Zone 3": ([f"{days}_DUTIES_PZ3.csv" for days in ("M-F", "SAT", "SUN")], []),
}


def measure(options):
    header("Sizes", "Duties", "Weeks", "Bound", "Seconds", "Proposed weeks", "Legal after, s")
    twelve = [run("size", DATA / f"group-{name}.toml", "--time", 60) for name in TWELVE]
    totals = (sum(one.result[key] for one in twelve) for key in ("weeks", "bound"))
    row("Twelve groups: sums, and the longest", *totals, max(one.wall for one in twelve), "", "")
    for name, (files, flags) in LISTS.items() if options.outside else ():
        for rules in ("ns-2006", "basic"):
            with tempfile.TemporaryDirectory() as folder:
                tables = [options.outside / "dublin-bus" / file for file in files]
                ccrp(
                    "import",
                    *tables,
                    *flags,
                    "--rules",
                    rules,
                    "-o",
                    path := Path(folder, "i.toml"),
                )
                sized, solved = run("size", path, "--time", 60), run("solve", path, "--time", 10)
                figures = sized.result["weeks"], sized.result["bound"], sized.wall
                row(
                    f"{name}, `{rules}`",
                    *figures,
                    load_instance(path).groups[0].weeks,
                    solved.reaches(),
                )
    header("No roster", "Case", "Status", "Seconds", "Cures")
    for name in ("pairs", "blocks"):
        done = run("solve", DATA / "cases" / f"{name}.toml")
        row(name, done.result["status"], done.wall, len(done.result["cures"]))
