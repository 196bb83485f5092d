"""One chain of the search: a state for the kernel, and the groups that it works on."""

import random

import numpy as np

from ccrp_anneal.engine import Engine
from ccrp_anneal.kernel import layout
from ccrp_anneal.kernel.layout import Settings, State, Tables
from ccrp_tui.encoding.arrays import Ints

Bundle = tuple[int, ...]
"""Groups, by their index in the task, that one chain works on together."""
Key = tuple[int, int, int]
"""Hard units, changes that count, and points. Lower is better."""
WORST: Key = (1 << 62, 0, 0)


class Chain:
    def __init__(self, engine: Engine, tables: Tables, seed: int, lane: int) -> None:
        self.engine, self.tables = engine, tables
        places, counters, groups = len(tables.places), len(tables.windows), len(tables.groups)
        longest = int(tables.groups[:, layout.SIZE].max())
        self.state = State(
            ring=_zeros(places + layout.SPARE_PLACES, layout.AT),
            totals=_zeros(places // 7, counters),
            row_cost=_zeros(places // 7),
            tally=_zeros(groups, layout.PENDING + 1),
            prices=np.ones((groups, 2)),
            best=_zeros(places),
            best_key=_zeros(3),
            random=np.array([random.Random(f"{seed} {lane}").getrandbits(60) + 1]),
            segments=_zeros(layout.SPARE_PLACES + 2, 4),
            edits=_zeros(2 * longest, layout.AT + 1),
            pending=_zeros(places // 7, counters, 2),
            touched=_zeros((2 * longest // 7) * counters + 1, 3),
            scan_costs=_zeros(len(tables.scans), places),
            scan_log=_zeros(2 * longest * len(tables.scans) + 1, 3),
            marks=_zeros(places, 2),
            moves=_zeros(1),
            copies=_zeros(len(tables.tokens), 2),
        )
        self.bundle: Bundle = ()
        self._groups = _zeros(0)

    def load(self, bundle: Bundle, tokens: Ints) -> None:
        """Work on these groups from these tokens, and forget the best."""
        self.bundle, self._groups = bundle, np.array(bundle)
        self.engine.reset(self.tables, self.state, self._groups, tokens)
        self.state.best_key[:] = WORST

    def step(self, batches: int, settings: Settings) -> None:
        self.engine.anneal(self.tables, self.state, self._groups, batches, settings)

    @property
    def tokens(self) -> Ints:
        return self.state.ring[: -layout.SPARE_PLACES, layout.TOKEN].copy()

    @property
    def best_key(self) -> Key:
        units, changes, points = self.state.best_key.tolist()
        return units, changes, points

    @property
    def points(self) -> Ints:
        """The present penalty of each group; only those of the bundle are up to date."""
        return self.state.tally[:, layout.TOTAL] % layout.HARD


def _zeros(*shape: int) -> Ints:
    return np.zeros(shape, np.int64)
