"""The best grids that any chain has found, and offering them to the session."""

import time

import numpy as np

from ccrp_anneal.chain import WORST, Bundle, Chain, Key
from ccrp_anneal.start import first_grid
from ccrp_anneal.tables import Encoding
from ccrp_tui.encoding.arrays import Ints
from ccrp_tui.plugin import Session

PERFECT: Key = (0, 0, 0)
FIRST_OFFER_A_GROUP = 0.1
"""Seconds. What is not legal yet is not worth judging any sooner."""


class Record:
    def __init__(self, encoding: Encoding, session: Session) -> None:
        self.encoding, self.task, self.session = encoding, encoding.task, session
        self.slots = first_grid(self.task, session.best)
        self.best = encoding.tokens_of(self.slots)
        self.stuck = {at: int(self.best[at]) for at, slot in enumerate(self.slots) if slot.is_stuck}
        self.everyone: Bundle = tuple(range(len(self.task.groups)))
        self._keys: dict[Bundle, Key] = {}
        self._firsts = np.cumsum([0, *(group.size for group in self.task.groups)])
        self._offered = self.best[:0]
        self._next_offer = time.monotonic() + FIRST_OFFER_A_GROUP * len(self.everyone)

    def key(self, bundle: Bundle) -> Key:
        """How good `best` is in these groups, if they have been worked on."""
        if bundle not in self._keys and all((group,) in self._keys for group in bundle):
            units, changes, points = map(sum, zip(*(self._keys[g,] for g in bundle), strict=True))
            return units, changes, points
        return self._keys.get(bundle, WORST)

    def is_broken(self, bundle: Bundle) -> bool:
        return self.key(bundle)[0] > 0

    def is_finished(self, bundle: Bundle) -> bool:
        """The key knows nothing of rules that only check."""
        if self.task.unaimed and not (self.session.legal and self.session.value == 0):
            return False
        return self.key(bundle) == PERFECT

    def places(self, bundle: Bundle) -> Ints:
        return np.concatenate([np.arange(*self._firsts[group : group + 2]) for group in bundle])

    def adopt(self, chain: Chain) -> None:
        units, changes, points = chain.best_key
        if self.task.max_changes is None:
            self.consider(chain.bundle, chain.best_key, chain.state.best)
        elif changes <= self.task.max_changes:
            self.consider(chain.bundle, (units, 0, points), chain.state.best)
        if self.task.unaimed and not units:
            # Only the validator knows these rules, so it sees each slice's best, better or not.
            self.session.offer(self._cells(chain.state.best, chain.bundle))
            chain.state.best_key[:] = WORST

    def consider(self, bundle: Bundle, key: Key, tokens: Ints) -> None:
        if key < self.key(bundle):
            groups, places = set(bundle), self.places(bundle)
            self._keys = {b: k for b, k in self._keys.items() if groups.isdisjoint(b)}
            self._keys[bundle] = key
            self.best[places] = tokens[places]

    def offer(self, *, at_once: bool = False) -> None:
        """Judging takes time, so offers get a small share of it."""
        began = time.monotonic()
        is_due = at_once or self.task.work is not None or began >= self._next_offer
        if is_due and not np.array_equal(self.best, self._offered):
            self._offered = self.best.copy()
            self.session.offer(self._cells(self.best, self.everyone))
            self._next_offer = began + max(0.1, 40 * (time.monotonic() - began))

    def _cells(self, tokens: Ints, bundle: Bundle) -> dict[str, list[str]]:
        return {
            self.task.groups[group].name: [
                self.slots[at].fixed
                if self.slots[at].is_stuck
                else self.encoding.cells[tokens[at]].text
                for at in self.places((group,))
            ]
            for group in bundle
        }
