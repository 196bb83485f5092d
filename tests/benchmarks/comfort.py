"""The measures of the planners' rosters, of their improvements, and of rosters from nothing."""

from ccrp_tui import load_instance, load_roster, measures
from ccrp_tui.model.measures import MEASURES, shifts, summed
from tests.benchmarks.groups import dordrecht
from tests.benchmarks.measuring import header, row, run
from tests.support import DATA


def measure(options):
    paths = dordrecht(options)
    columns = {}
    if paths:
        rosters = [path.with_suffix(".roster.toml") for path in paths]
        columns["Planners"] = list(map(_of_file, paths, rosters))
        columns["`improve`"] = [
            _of_run("improve", *pair) for pair in zip(paths, rosters, strict=True)
        ]
    synthetic = [DATA / f"group-{name}.toml" for name in ("A", "D", "L2")]
    for title, own in (("", paths), ("A, D, L2: ", synthetic)):
        for rules in ("ns-2006", "ns-2006,comfort") if own else ():
            columns[f"{title}`{rules}`"] = [_of_run("solve", p, "--rules", rules) for p in own]
    header("Measures", "Measure", *columns)
    for one in MEASURES:
        row(one.title, *(one.show(summed(own)[one.name]) for own in columns.values()))
    if paths:
        pairs = map(shifts, columns["Planners"], columns["`improve`"])
        better, worse = (sum(map(len, own)) for own in zip(*pairs, strict=True))
        print(f"\n`improve` makes {better} measures better and {worse} worse.")


def _of_file(path, roster):
    instance = load_instance(path)
    (own,) = measures(instance, load_roster(roster, instance)).values()
    return own


def _of_run(*arguments):
    (group,) = run(*arguments, "--time", 10).result["groups"].values()
    assert group["legal"]
    return group["measures"]
