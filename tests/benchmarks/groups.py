"""All solvers side by side on single groups."""

from statistics import median

from tests.benchmarks.measuring import header, row, run
from tests.support import DATA

TWELVE = ["A", "B", "C", "D", "E", "O1", "O2", "L1", "L2", "DO", "DR", "DL"]
PLOTTED = "D"


def dordrecht(options):
    paths = (options.outside / "ns-dordrecht").glob("*.toml") if options.outside else ()
    return sorted(path for path in paths if ".roster" not in path.name)


def measure(options):
    header(
        "Groups", "Group", "`auto` 10 s", "Bound", "`auto` 3 s", "`anneal` 10 s", "`cpsat` 60 s",
        "`two-phase` 60 s", "First legal, s", "Matches `cpsat`, s",
    )  # fmt: skip
    sets = {"Twelve": {name: DATA / f"group-{name}.toml" for name in TWELVE}}
    if options.outside:
        sets["Dordrecht"] = {path.stem: path for path in dordrecht(options)}
    overruns = {}
    for title, paths in sets.items():
        lines = [_side_by_side(name, path, overruns, options.plot) for name, path in paths.items()]
        row(f"**{title}**", *map(sum, zip(*lines, strict=True)), "", "")
    path = DATA / "group-X200.toml"
    for solver in ("auto", "anneal", "mip", "cpsat", "two-phase"):
        for instance in (path, DATA / "group-D.toml"):
            late = run("solve", instance, "--solver", solver, "--time", 3).wall - 3
            overruns[solver] = max(overruns.get(solver, late), late)
    header("Longest overrun of --time", *overruns)
    row(*(f"{late:.2f} s" for late in overruns.values()))


def _side_by_side(name, path, overruns, plot):
    def solve(solver, seconds, seed=0):
        done = run("solve", path, "--solver", solver, "--time", seconds, "--seed", seed)
        overruns[solver] = max(overruns.get(solver, -seconds), done.wall - seconds)
        return done

    autos = [solve("auto", 10, seed) for seed in range(3)]
    quick = solve("auto", 3)
    others = {
        "anneal": solve("anneal", 10),
        "cpsat": solve("cpsat", 60),
        "two-phase": solve("two-phase", 60),
    }
    figures = [
        median(one.penalty for one in autos),
        max(one.result["bound"] for one in autos),
        quick.penalty,
        *(one.penalty for one in others.values()),
    ]
    row(
        name,
        *figures,
        median(one.reaches() for one in autos),
        quick.reaches(others["cpsat"].penalty),
    )
    if plot and name == PLOTTED:
        _plot(plot, {"auto, 3 s": quick, "auto, 10 s": autos[0], **others}, figures[1])
    return figures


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
