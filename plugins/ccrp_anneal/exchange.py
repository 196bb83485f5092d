"""Annealing a whole base as one, with duties moving between its groups."""

import random

import numpy as np

from ccrp_anneal.cooling import Cooling
from ccrp_anneal.kernel import layout
from ccrp_anneal.kernel.layout import Settings
from ccrp_anneal.pool import SLICE, ChainPool
from ccrp_anneal.record import Record

LARGEST_BUNDLE = 6
QUENCH = 0.95
"""From this far into an exchange on, all groups are driven to be legal at once."""
EVENNESS = 0.1
"""How much dearer a point is in a group that has twice the base's penalty per week."""


class Exchange:
    """One cooling. Each sweep deals the groups anew into bundles that trade among themselves."""

    def __init__(
        self, pool: ChainPool, record: Record, plan: Cooling, chance: random.Random
    ) -> None:
        self.pool, self.record, self.chance = pool, record, chance
        self.plan = plan.with_settings(exchanges=True)
        self.weeks = np.array([group.weeks for group in record.task.groups])
        self.current = record.best.copy()
        self.prices = np.tile([plan.first_unit, 1.0], (len(self.weeks), 1))

    @property
    def waves(self) -> int:
        return -(-len(self.weeks) // (LARGEST_BUNDLE * len(self.pool.chains)))

    def run(self, seconds: float) -> None:
        batches = self.pool.batches_in(seconds) * len(self.pool.chains) / len(self.weeks)
        for progress, length in self.pool.slices(seconds, self.waves * SLICE):
            settings = self.plan.at(min(1.0, progress / QUENCH), batches)
            if progress > QUENCH:
                settings = settings._replace(legal_share=0.98, adaptation=0.05)
            self._sweep(settings, length, keeps_best=progress > QUENCH)
            self.pool.speed_up()
            self.record.offer()

    def _sweep(self, settings: Settings, length: float, *, keeps_best: bool) -> None:
        chains, everyone = self.pool.chains, self.record.everyone
        groups, count = self.chance.sample(everyone, len(everyone)), self.waves * len(chains)
        bundles = [tuple(groups[at::count]) for at in range(min(count, len(groups)))]
        candidate, key, points = self.current.copy(), np.zeros(3, np.int64), np.zeros(len(groups))
        for first in range(0, len(bundles), len(chains)):
            wave = list(zip(chains, bundles[first:], strict=False))
            for chain, bundle in wave:
                chain.load(bundle, self.current)
                chain.state.prices[:] = self.prices
            self.pool.run([(chain, settings) for chain, _ in wave], length / self.waves)
            for chain, bundle in wave:
                own, places = list(bundle), self.record.places(bundle)
                candidate[places] = chain.state.best[places]
                self.current[places] = (candidate if keeps_best else chain.tokens)[places]
                self.prices[own], points[own] = chain.state.prices[own], chain.points[own]
                key += chain.best_key
        rates = points / self.weeks
        above = np.clip(rates / max(rates.mean(), 1e-9) - 1, -1, 2)
        self.prices[:, layout.PER_POINT] = 1 + EVENNESS * above
        self.record.consider(everyone, (int(key[0]), int(key[1]), int(key[2])), candidate)
