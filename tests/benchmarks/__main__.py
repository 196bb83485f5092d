"""The solvers' benchmarks: `python -m tests.benchmarks`. Run it while nothing else runs."""

import argparse
from pathlib import Path

from tests.benchmarks import (
    bases,
    changeovers,
    claims,
    comfort,
    groups,
    importing,
    large,
    law,
    planted,
    repairs,
    scale,
    sequences,
    sizes,
)
from tests.support import compile_solvers

SECTIONS = {
    "groups": groups.measure,
    "large": large.measure,
    "peers": groups.measure_peers,
    "claims": claims.measure,
    "planted": planted.measure,
    "sizes": sizes.measure,
    "law": law.measure,
    "measures": comfort.measure,
    "scale": scale.measure,
    "repairs": repairs.measure,
    "changeovers": changeovers.measure,
    "bases": bases.measure,
    "sequences": sequences.measure,
    "import": importing.measure,
}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--only", nargs="+", choices=SECTIONS, default=SECTIONS)
parser.add_argument("--outside", type=Path, help="a folder with others' data in it")
parser.add_argument("--plot", type=Path, help="where to draw penalty against time")
options = parser.parse_args()
compile_solvers()
for section in options.only:
    SECTIONS[section](options)
