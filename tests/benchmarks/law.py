"""The groups and the base under the Dutch act and the directive, on top of ns-2006."""

import timeit
from functools import partial
from statistics import median

from ccrp_tui import check, load_instance, solve
from tests.benchmarks.groups import TWELVE, dordrecht
from tests.benchmarks.measuring import header, row, run
from tests.support import DATA, SAMPLES

LAW = ("--rules", "ns-2006,nl-atw,eu-2003-88")


def measure(options):
    header("The law", "Run", "Legal groups", "Penalty", "Latest first legal, s", "Unfairness")
    twelve = [DATA / f"group-{name}.toml" for name in TWELVE]
    for title, paths in (("Twelve groups", twelve), ("Dordrecht", dordrecht(options))):
        _row(f"{title}, 10 s each", [run("solve", path, *LAW, "--time", 10) for path in paths])
    _row("The base, 60 s", [run("solve", SAMPLES / "base.toml", *LAW, "--time", 60)])
    _row("Group A, `two-phase`, 60 s", [run("solve", twelve[0], *LAW, "--solver", "two-phase")])
    instance = load_instance(DATA / "group-D.toml", rules=LAW[1])
    roster = solve(instance, solver="anneal", work=4).roster
    checks = timeit.repeat(partial(check, instance, roster), number=1, repeat=101)
    print(f"\nA check of 20 weeks takes {1000 * median(checks):.1f} ms.")


def _row(title, runs):
    if runs:
        legal = [own["legal"] for done in runs for own in done.result["groups"].values()]
        unfairness = runs[0].result.get("unfairness")
        row(
            title,
            f"{sum(legal)} of {len(legal)}",
            sum(done.penalty for done in runs),
            max(done.reaches() for done in runs),
            "" if unfairness is None else f"{unfairness:.2%}",
        )
