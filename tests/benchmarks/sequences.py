"""Musliu's rotating-workforce instances, also held short, and with free weekends as the goal."""

import tempfile
import tomllib
from collections import Counter
from pathlib import Path

import tomli_w

from tests.benchmarks.measuring import header, row, run

PUBLISHED = "2 3 5 3 5 2 11* 12 34* 15 4* 8 6 4 - 9 11 23 24* -"
"""The most free weekends, as read off Figure 2 of Kletzander, Musliu et al. (ICAPS 2019)."""


def measure(options):
    if not options.outside:
        return
    paths = sorted((options.outside / "musliu").glob("*.toml"))
    documents = [tomllib.loads(path.read_text()) for path in paths]
    for_weekends = [_solved(_with_free_weekends(document)) for document in documents]
    variants = {
        "As given": [_solved(document) for document in documents],
        "Tightened, `--time 5`": [_solved(_tightened(d), "--time", 5) for d in documents],
        "Most free weekends": for_weekends,
    }
    header("Rotating shift work", "Instances", "Outcomes", "Longest, s")
    for title, runs in variants.items():
        counts = Counter(done.result["status"] for done in runs)
        row(title, ", ".join(f"{n} {s}" for s, n in counts.items()), max(r.wall for r in runs))
    header("Free weekends", "Instance", *range(1, len(paths) + 1))
    row("Published", *PUBLISHED.split())
    row("ccrp", *map(_free_weekends, for_weekends))


def _solved(document, *flags):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "instance.toml")
        path.write_text(tomli_w.dumps(document))
        return run("solve", path, *flags)


def _with_free_weekends(document):
    return document | {"rules": document["rules"] | {"worked-weekend": {"weight": 1}}}


def _free_weekends(done):
    """Count the rows of the saved roster that have Saturday and Sunday off."""
    (grid,) = tomllib.loads(done.roster)["groups"].values()
    return sum(week.split()[5:] == ["R", "R"] for week in grid["weeks"])


def _tightened(document):
    """At most four days of work in a row, and at least two off."""
    lengths = [
        own | {"min": 2} if own["of"] == ["R"] else own | {"max": 4}
        for own in document["rules"]["run-length"]
    ]
    return document | {"rules": document["rules"] | {"run-length": lengths}}
