"""Musliu's rotating-workforce instances, and each again with its runs of work held short."""

import tempfile
import tomllib
from collections import Counter
from pathlib import Path

import tomli_w

from tests.benchmarks.measuring import header, row, run


def measure(options):
    if not options.outside:
        return
    given, tightened = [], []
    for path in sorted((options.outside / "musliu").glob("*.toml")):
        given.append(run("solve", path))
        with tempfile.TemporaryDirectory() as folder:
            tight = Path(folder, "tight.toml")
            tight.write_text(tomli_w.dumps(_tightened(tomllib.loads(path.read_text()))))
            tightened.append(run("solve", tight, "--time", 5))
    header("Rotating shift work", "Instances", "Outcomes", "Longest, s")
    for title, runs in (("As given", given), ("Tightened, `--time 5`", tightened)):
        counts = Counter(one.result["status"] for one in runs)
        row(title, ", ".join(f"{n} {s}" for s, n in counts.items()), max(one.wall for one in runs))


def _tightened(document):
    """At most four days of work in a row, and at least two off."""
    lengths = [
        own | {"min": 2} if own["of"] == ["R"] else own | {"max": 4}
        for own in document["rules"]["run-length"]
    ]
    return document | {"rules": document["rules"] | {"run-length": lengths}}
