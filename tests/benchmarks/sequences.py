"""Musliu's rotating-workforce instances, and each again with its runs of work held short."""

import tempfile
import tomllib
from pathlib import Path

import tomli_w

from tests.benchmarks.measuring import header, row, run

PEER_SECONDS = 5


def measure(options):
    if not options.outside:
        return
    header(
        "Rotating shift work",
        "Instance",
        "Weeks",
        "`auto`",
        "`cpsat`",
        "Tightened: `auto`",
        "Tightened: `cpsat`",
    )
    for path in sorted((options.outside / "musliu").glob("*.toml")):
        document = tomllib.loads(path.read_text())
        with tempfile.TemporaryDirectory() as folder:
            tight = Path(folder, "tight.toml")
            tight.write_text(tomli_w.dumps(_tightened(document)))
            runs = [
                run("solve", instance, *flags)
                for instance in (path, tight)
                for flags in ((), ("--solver", "cpsat", "--time", PEER_SECONDS))
            ]
        outcomes = (f"{one.result['status']}, {one.wall:.1f} s" for one in runs)
        row(path.stem, document["groups"][0]["weeks"], *outcomes)


def _tightened(document):
    """At most four days of work in a row, and at least two off."""
    lengths = [
        own | {"min": 2} if own["of"] == ["R"] else own | {"max": 4}
        for own in document["rules"]["run-length"]
    ]
    return document | {"rules": document["rules"] | {"run-length": lengths}}
