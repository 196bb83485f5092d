"""Rounds: one cooling for each of some bundles of groups, which do not affect each other."""

import itertools
from collections.abc import Callable, Sequence

from ccrp_anneal.chain import Bundle, Chain
from ccrp_anneal.cooling import Cooling
from ccrp_anneal.pool import ChainPool
from ccrp_anneal.record import Record
from ccrp_tui.encoding.arrays import Ints


class Rounds:
    def __init__(self, pool: ChainPool, record: Record) -> None:
        self.pool, self.record = pool, record

    def unfinished(self, bundles: Sequence[Bundle]) -> list[Bundle]:
        return [] if self.pool.over else [b for b in bundles if not self.record.is_finished(b)]

    def size(self, bundle: Bundle) -> int:
        return sum(self.record.task.groups[group].size for group in bundle)

    def run(
        self,
        bundles: Sequence[Bundle],
        seconds: float,
        plan: Cooling | Callable[[Bundle], Cooling],
        start: Ints | None = None,
        *,
        until_legal: bool = False,
    ) -> None:
        """Anneal each bundle once, a wave of them at a time. Spare chains double up."""
        waiting = sorted(self.unfinished(bundles), key=self.size)
        end = self.pool.left() - seconds
        while waiting and not self.pool.over:
            lanes = len(self.pool.chains)
            weights = [self.size(bundle) ** 2 for bundle in waiting[::-1][::lanes]]
            count = (len(waiting) - 1) % lanes + 1
            wave, waiting = waiting[:count], waiting[count:]
            jobs = []
            for chain, bundle in zip(self.pool.chains, itertools.cycle(wave)):
                own = plan if isinstance(plan, Cooling) else plan(bundle)
                chain.load(bundle, self.record.best if start is None else start)
                chain.state.prices[:] = own.first_unit, own.per_point
                exchanges = self.record.task.shares and len(bundle) > 1
                jobs.append((chain, own.with_settings(exchanges=exchanges)))
            self._wave(jobs, (self.pool.left() - end) * weights[-1] / sum(weights), until_legal)

    def _wave(
        self, jobs: Sequence[tuple[Chain, Cooling]], seconds: float, until_legal: bool
    ) -> None:
        bundles = [chain.bundle for chain, _ in jobs]
        for progress, length in self.pool.slices(seconds):
            batches = self.pool.batches_in(seconds) / len(bundles[0])
            self.pool.run([(chain, plan.at(progress, batches)) for chain, plan in jobs], length)
            for chain, _ in jobs:
                self.record.adopt(chain)
            self.record.offer()
            is_enough = until_legal and not any(map(self.record.is_broken, bundles))
            if self.pool.speed_up() or is_enough or not self.unfinished(bundles):
                return
