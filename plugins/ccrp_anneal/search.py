"""The plan of the search: which groups are annealed when, and what is offered."""

import itertools
import random
import time
from collections.abc import Callable, Sequence

import numpy as np

from ccrp_anneal import cooling
from ccrp_anneal.chain import WORST, Chain, Key
from ccrp_anneal.cooling import Cooling
from ccrp_anneal.crew import SLICE, Crew
from ccrp_anneal.kernel import layout
from ccrp_anneal.kernel.layout import Ints, Settings
from ccrp_anneal.start import first_grid
from ccrp_anneal.tables import Encoding
from ccrp_tui.plugin import EMPTY, Session, Task

Bundle = tuple[int, ...]
"""Groups, by their index in the task, that one chain works on together."""

PERFECT: Key = (0, 0, 0)
LARGEST_BUNDLE = 6
QUENCH = 0.95
"""From this far into an exchange on, all groups are driven to be legal at once."""
EVENNESS = 0.1
"""How much dearer a point is in a group that has twice the base's penalty per week."""


class Search:
    def __init__(self, task: Task, session: Session, *, insists_on_fairness: bool = True) -> None:
        self.task, self.session, self.insists = task, session, insists_on_fairness
        self.encoding = Encoding(task, insists_on_fairness=insists_on_fairness)
        self.slots = first_grid(task, session.best)
        self.best = self.encoding.tokens_of(self.slots)
        self.first = self.encoding.tokens_of(first_grid(task, task.roster))
        stuck = {at: int(self.best[at]) for at, slot in enumerate(self.slots) if slot.is_stuck}
        self.tables = self.encoding.tables(stuck)
        self.crew = Crew(task, session, self.tables)
        self.random = random.Random(task.seed)
        self.everyone: Bundle = tuple(range(len(task.groups)))
        self.keys: dict[Bundle, Key] = {}
        """How good `best` is, for the bundles that have been worked on."""
        self._offered, self._next_offer = self.best[:0], 0.0
        base = Settings(
            is_repair=task.goal == "repair",
            max_changes=-1 if task.max_changes is None else task.max_changes,
            has_fixed=any(text != EMPTY for g in task.groups for text in task.fixed(g)),
        )
        self.cooling = cooling.for_penalty(self.encoding.distinct, base)

    def run(self) -> None:
        if self.task.max_changes is not None:
            self._repair_within_limit()
        elif self.task.goal == "repair":
            self._repair()
        else:
            self._solve()
        self._offer(at_once=True)

    def _solve(self) -> None:
        singles = [(group,) for group in self.everyone]
        self._find_legal(singles, self.cooling.hasty(), patience=0.1 if self.task.shares else 0.6)
        self.session.say("Lowering the penalty")
        self._round(
            singles, min(0.03 * self.crew.left(), 0.2 * len(singles)), self.cooling.gentle()
        )
        if self.task.shares:
            self._round(singles, 0.03 * self.crew.left(), self.cooling)
            self.session.say("Exchanging duties between groups")
            self._exchange(0.08 * self.crew.left())
            if not self._is_legal():
                self._exchange(0.25 * self.crew.left())
            if self.insists and not self._is_legal():
                return
            self._exchange(0.95 * self.crew.left())
            self._round(singles, self.crew.left(), self.cooling.gentle())
        for share in itertools.chain([0.04, 0.12], itertools.repeat(1.0)):
            if self.crew.left() < SLICE or not self._unfinished(singles):
                return
            self._round(singles, self._at_most(share * self.crew.left()), self.cooling)

    def _repair(self) -> None:
        """Rounds for fewer changes take turns with rounds for a lower penalty within them."""
        bundles: list[Bundle] = [(group,) for group in self.everyone]
        fewest = cooling.for_fewest_changes(self.cooling)
        self._find_legal(bundles, fewest.hasty(), patience=0.3)
        if self.task.shares:
            bundles = [self.everyone]
        for turn in itertools.count():
            if not self._unfinished(bundles):
                return
            size = len(self.best) / 140
            seconds = min(self.crew.left(), min(0.1 * 1.3**turn, 1.0) * size)
            if turn % 4 < 3 and any(self.keys.get(b, WORST)[:2] != (0, 0) for b in bundles):
                self._round(bundles, seconds, fewest, self.best if turn % 2 else self.first)
            else:
                self._round(bundles, seconds, self._within_changes)

    def _within_changes(self, bundle: Bundle) -> Cooling:
        units, changes, _ = self.keys.get(bundle, WORST)
        limit = -1 if units else changes
        return self.cooling.with_settings(max_changes=limit, per_change=2 * self.cooling.warm)

    def _repair_within_limit(self) -> None:
        """The limit on changes is the whole task's, so all its groups are one bundle."""
        bundles = [self.everyone]
        fewest = cooling.for_fewest_changes(self.cooling).with_settings(max_changes=-1)
        for turn in itertools.count():
            if not self._unfinished(bundles):
                return
            seconds = min(self.crew.left(), 0.1 * 1.4**turn * len(self.best) / 140)
            if self.keys.get(self.everyone, WORST)[0] and turn % 2 == 0:
                self._round(bundles, seconds, fewest, self.first)
            else:
                self._round(bundles, seconds, self.cooling)

    def _find_legal(self, bundles: Sequence[Bundle], plan: Cooling, patience: float) -> None:
        """Ever longer rounds on the illegal groups, for at most this share of the time."""
        give_up, effort = (1 - patience) * self.crew.left(), 0.01
        while not self.crew.over:
            broken = [bundle for bundle in bundles if self.keys.get(bundle, WORST)[0]]
            if not broken or (self.crew.left() < give_up and not self.crew.is_slow):
                return
            size = sum(self.tables.groups[list(bundle), layout.SIZE].sum() for bundle in broken)
            seconds = effort * size / 140 * (150 if self.crew.is_slow else 1)
            self._round(broken, seconds, plan, until_legal=True)
            effort *= 1.2 if self.crew.is_slow else 2

    def _is_legal(self) -> bool:
        self._offer(at_once=True)
        return self.session.legal

    def _at_most(self, seconds: float) -> float:
        """Rounds are kept short while a rule that only checks refuses all that they find."""
        return min(seconds, 0.1) if self.task.unaimed and not self.session.legal else seconds

    def _unfinished(self, bundles: Sequence[Bundle]) -> list[Bundle]:
        if self.crew.over:
            return []
        refused = self.task.unaimed and not (self.session.legal and self.session.value == 0)
        return [bundle for bundle in bundles if refused or self.keys.get(bundle) != PERFECT]

    def _round(
        self,
        bundles: Sequence[Bundle],
        seconds: float,
        plan: Cooling | Callable[[Bundle], Cooling],
        start: Ints | None = None,
        *,
        until_legal: bool = False,
    ) -> None:
        """Anneal each bundle once, a wave of them at a time. Spare chains double up."""
        waiting = sorted(self._unfinished(bundles), key=self._size)
        end = self.crew.left() - seconds
        while waiting and not self.crew.over:
            lanes = len(self.crew.chains)
            weights = [self._size(bundle) ** 2 for bundle in waiting[::-1][::lanes]]
            count = (len(waiting) - 1) % lanes + 1
            wave, waiting = waiting[:count], waiting[count:]
            jobs = []
            for chain, bundle in zip(self.crew.chains, itertools.cycle(wave)):
                own = plan if isinstance(plan, Cooling) else plan(bundle)
                chain.load(bundle, self.best if start is None else start)
                chain.state.prices[:] = own.first_unit, own.per_point
                jobs.append((chain, own.with_settings(exchanges=self._exchanges(bundle))))
            self._wave(jobs, (self.crew.left() - end) * weights[-1] / sum(weights), until_legal)

    def _wave(
        self, jobs: Sequence[tuple[Chain, Cooling]], seconds: float, until_legal: bool
    ) -> None:
        for progress, length in self.crew.slices(seconds):
            batches = self.crew.batches_in(seconds) / len(jobs[0][0].bundle)
            self.crew.run([(chain, plan.at(progress, batches)) for chain, plan in jobs], length)
            for chain, _ in jobs:
                self._adopt(chain)
            self._offer()
            keys = [self.keys.get(chain.bundle, WORST) for chain, _ in jobs]
            if self.crew.speed_up() or (until_legal and not any(key[0] for key in keys)):
                break
            if not self._unfinished([chain.bundle for chain, _ in jobs]):
                break
        self._offer(at_once=until_legal and not any(key[0] for key in self.keys.values()))

    def _exchange(self, seconds: float) -> None:
        """Anneal all groups as one. Each sweep deals them anew into bundles that trade duties."""
        if len(self.everyone) < 2 * len(self.crew.chains):
            self._round([self.everyone], seconds, self.cooling)
            return
        plan = self.cooling.with_settings(exchanges=True)
        current, prices = self.best.copy(), np.tile([plan.first_unit, 1.0], (len(self.everyone), 1))
        batches = self.crew.batches_in(seconds) * len(self.crew.chains) / len(self.everyone)
        for progress, length in self.crew.slices(seconds):
            settings = plan.at(min(1.0, progress / QUENCH), batches)
            if progress > QUENCH:
                settings = settings._replace(legal_share=0.98, adaptation=0.05)
            self._sweep(current, prices, settings, length, keeps_best=progress > QUENCH)
            self.crew.speed_up()
            self._offer()

    def _sweep(
        self,
        current: Ints,
        prices: layout.Floats,
        settings: Settings,
        length: float,
        keeps_best: bool,
    ) -> None:
        chains, groups = self.crew.chains, self.random.sample(self.everyone, len(self.everyone))
        waves = -(-len(groups) // (LARGEST_BUNDLE * len(chains)))
        bundles = [tuple(groups[at :: waves * len(chains)]) for at in range(waves * len(chains))]
        candidate, key, points = current.copy(), np.zeros(3, np.int64), np.zeros(len(groups))
        for first in range(0, len(bundles), len(chains)):
            for chain, bundle in zip(chains, bundles[first:], strict=False):
                chain.load(bundle, current)
                chain.state.prices[:] = prices
            self.crew.run([(chain, settings) for chain in chains], length / waves)
            for chain in chains:
                own, places = list(chain.bundle), self._places(chain.bundle)
                candidate[places] = chain.state.best[places]
                current[places] = (candidate if keeps_best else chain.tokens)[places]
                prices[own], points[own] = chain.state.prices[own], chain.points[own]
                key += chain.best_key
        rates = points / self.tables.groups[:, layout.WEEKS]
        above = np.clip(rates / max(rates.mean(), 1e-9) - 1, -1, 2)
        prices[:, layout.PER_POINT] = 1 + EVENNESS * above
        self._record(self.everyone, (int(key[0]), int(key[1]), int(key[2])), candidate)

    def _exchanges(self, bundle: Bundle) -> bool:
        return self.task.shares and len(bundle) > 1

    def _adopt(self, chain: Chain) -> None:
        units, changes, points = chain.best_key
        if self.task.max_changes is None:
            self._record(chain.bundle, chain.best_key, chain.state.best)
        elif changes <= self.task.max_changes:
            self._record(chain.bundle, (units, 0, points), chain.state.best)
        if self.task.unaimed and not units:
            # Only the validator knows these rules, so it sees each slice's best, better or not.
            self.session.offer(self._cells(chain.state.best, chain.bundle))
            chain.state.best_key[:] = WORST

    def _record(self, bundle: Bundle, key: Key, tokens: Ints) -> None:
        if bundle not in self.keys and all((group,) in self.keys for group in bundle):
            units, changes, points = map(sum, zip(*(self.keys[g,] for g in bundle), strict=True))
            self.keys[bundle] = (units, changes, points)
        if key < self.keys.get(bundle, WORST):
            self.keys = {b: k for b, k in self.keys.items() if set(b).isdisjoint(bundle)}
            self.keys[bundle] = key
            places = self._places(bundle)
            self.best[places] = tokens[places]

    def _offer(self, *, at_once: bool = False) -> None:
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
                for at in self._places((group,))
            ]
            for group in bundle
        }

    def _size(self, bundle: Bundle) -> int:
        return sum(self.task.groups[group].size for group in bundle)

    def _places(self, bundle: Bundle) -> Ints:
        return np.flatnonzero(np.isin(self.tables.places[:, layout.GROUP], bundle))
