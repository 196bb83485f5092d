"""All solvers side by side on single groups."""

from statistics import median

from tests.benchmarks.measuring import header, row, run
from tests.support import DATA

TWELVE = ["A", "B", "C", "D", "E", "O1", "O2", "L1", "L2", "DO", "DR", "DL"]
SEEDS = 5
PLOTTED = "D"


def dordrecht(options):
    paths = (options.outside / "ns-dordrecht").glob("*.toml") if options.outside else ()
    return sorted(path for path in paths if ".roster" not in path.name)


def measure(options):
    header(
        "Groups", "Group", "Penalty, 60 s", "Bound", "Penalty, 10 s", "Bound", "Proved after, s",
        "First legal, s",
    )  # fmt: skip
    sets = {"Twelve": {name: DATA / f"group-{name}.toml" for name in TWELVE}}
    if options.outside:
        sets["Dordrecht"] = {path.stem: path for path in dordrecht(options)}
    for title, paths in sets.items():
        lines = [_group(name, path) for name, path in paths.items()]
        row(f"**{title}**", *map(sum, zip(*lines, strict=True)), "", "")


def _group(name, path):
    long = run("solve", path, "--time", 60)
    short = [run("solve", path, "--time", 10, "--seed", seed) for seed in range(SEEDS)]
    figures = [long.penalty, long.result["bound"], median(one.penalty for one in short)]
    figures.append(median(one.result["bound"] for one in short))
    proved = long.wall if long.result["status"] == "optimal" else "no"
    row(name, *figures, proved, f"{median(one.reaches() for one in short):.2f}")
    return figures


def measure_peers(options):
    seconds = {"auto": 60, "anneal": 10, "cpsat": 60, "two-phase": 60}
    header("Solvers", "Group", *(f"`{solver}`, {n} s" for solver, n in seconds.items()))
    path = DATA / f"group-{PLOTTED}.toml"
    runs = {s: run("solve", path, "--solver", s, "--time", n) for s, n in seconds.items()}
    row(PLOTTED, *(done.penalty for done in runs.values()))
    if options.plot:
        _plot(options.plot, runs, runs["auto"].result["bound"])
    solvers, paths = (*seconds, "mip"), (DATA / "group-X200.toml", DATA / "group-D.toml")
    header("Longest overrun of --time", *solvers)
    walls = ([run("solve", p, "--solver", s, "--time", 3).wall for p in paths] for s in solvers)
    row(*(f"{max(own) - 3:.2f} s" for own in walls))


def _plot(path, runs, bound):
    from matplotlib import pyplot, rcParams

    rcParams["svg.fonttype"] = "none"
    figure, axes = pyplot.subplots(figsize=(7, 3.8), layout="constrained")
    for label, one in runs.items():
        if one.curve:
            axes.step(*zip(*one.curve, strict=True), where="post", label=label, marker=".")
    axes.axhline(bound, color="grey", linestyle=":", label="lower bound")
    axes.set(xscale="log", yscale="log", title=f"Group {PLOTTED}, 20 weeks")
    axes.set(xlabel="seconds since the command started", ylabel="penalty of the best legal roster")
    for axis, ticks in (
        (axes.xaxis, [1, 2, 3, 5, 10, 20, 60]),
        (axes.yaxis, [5, 10, 20, 50, 100, 200]),
    ):
        axis.set_ticks(ticks, labels=map(str, ticks))
        axis.set_ticks([], minor=True)
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    figure.savefig(path, metadata={"Date": None})
