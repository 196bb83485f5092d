"""The plan of the search: which groups are annealed when, on what schedule, and for how long."""

import itertools
import random
from collections.abc import Sequence
from functools import cached_property

from ccrp_anneal.chain import Bundle
from ccrp_anneal.construction import initial_solution
from ccrp_anneal.cooling import CoolingSchedule, schedule_for_changes, schedule_for_penalty
from ccrp_anneal.engine import shared_engine
from ccrp_anneal.exchange import ExchangeRound
from ccrp_anneal.incumbent import Incumbent
from ccrp_anneal.kernel.state import NO_LIMIT, AnnealParams
from ccrp_anneal.loading import EngineLoader
from ccrp_anneal.pool import SLICE, ChainPool
from ccrp_anneal.rounds import RoundRunner
from ccrp_anneal.support import SUPPORT
from ccrp_anneal.tables.encoding import Encoding
from ccrp_tui.encoding.arrays import Ints
from ccrp_tui.encoding.task_traits import has_fixed_cells
from ccrp_tui.plugin import Session, Task

USUAL_SIZE = 140
"""The cells of 20 weeks. The lengths of short rounds are given for that, and grow with the size."""
FIRST_ROUND = 0.01
"""Seconds for the first attempt at a legal roster."""
LONGEST_ROUND_ALONE = 0.03
"""In a base, groups that are still illegal after longer rounds than this may need other duties."""
MOST_REALLOCATED = 8
"""The illegal groups that get partners in one round."""
INTERPRETED_SLOWDOWN = 150
"""How much longer the rounds for a legal roster are while the kernel is interpreted."""


def run(task: Task, session: Session) -> None:
    """Solve or repair. Until the kernel is compiled, an interpreted search stands in for it."""
    SUPPORT.decline_unknown(task, session.note)
    loader = EngineLoader(shared_engine(), session)
    loader.start(waits=task.work is not None)
    if not loader.engine.is_compiled:
        _search(task, session, loader)
    if loader.engine.is_compiled:
        _search(task, session, loader)


def _search(task: Task, session: Session, loader: EngineLoader) -> None:
    """Search within the fairness that has been reached, and then if need be without it."""
    search = AnnealingSearch(task, session, loader, is_fairness_hard=True)
    search.run()
    may_go_on = not (session.legal or session.over or search.is_superseded)
    if task.shares and task.goal == "solve" and may_go_on:
        session.say("No legal roster was found that fair, so fairness gives way")
        AnnealingSearch(task, session, loader, is_fairness_hard=False).run()


class AnnealingSearch:
    """Simulated annealing with reheating: short rounds for a first roster, a long one for the best.

    It starts from the session's best roster.
    """

    def __init__(
        self, task: Task, session: Session, loader: EngineLoader, *, is_fairness_hard: bool
    ) -> None:
        self._task, self._session, self._is_fairness_hard = task, session, is_fairness_hard
        self._encoding = Encoding(task, is_fairness_hard=is_fairness_hard)
        self._incumbent = Incumbent(self._encoding, session)
        self._pool = ChainPool(task, session, loader, self._encoding.tables(self._incumbent.frozen))
        self._rounds = RoundRunner(task, self._pool, self._incumbent)
        self._rng = random.Random(task.seed)
        self._all_groups = self._incumbent.all_groups
        self._single_groups: list[Bundle] = [(group,) for group in self._all_groups]
        params = AnnealParams(
            is_repair=task.goal == "repair",
            max_changes=NO_LIMIT if task.max_changes is None else task.max_changes,
            has_fixed_cells=has_fixed_cells(task),
        )
        self._schedule = schedule_for_penalty(self._encoding.primitives, params)

    @property
    def is_superseded(self) -> bool:
        """Whether it ended because the compiled kernel has become ready."""
        return self._pool.is_superseded

    def run(self) -> None:
        """Search until the time is up, or nothing is left to gain."""
        if self._task.max_changes is not None:
            self._repair_within_limit()
        elif self._task.goal == "repair":
            self._repair()
        elif self._task.warm_start:
            mending = self._schedule.for_mending()
            self._rounds.run(self._single_groups, self._pool.time_left(), mending)
        else:
            self._solve()
        self._incumbent.offer(at_once=True)

    def _solve(self) -> None:
        """Find a legal roster, polish it, and then anneal in ever longer rounds."""
        pool, groups = self._pool, self._single_groups
        self._find_legal(self._schedule.for_feasibility(), 0.1 if self._task.shares else 0.6)
        if pool.is_superseded:
            return
        self._session.say("Lowering the penalty")
        seconds = min(0.02 * pool.time_left(), 0.2 * len(groups))
        self._rounds.run(groups, seconds, self._schedule.for_polishing())
        if self._task.shares and not self._solve_base():
            return
        for share in itertools.chain([0.03, 0.07], itertools.repeat(1.0)):
            if pool.time_left() < SLICE or not self._rounds.unfinished(groups):
                return
            seconds = share * pool.time_left()
            if self._task.unaimed and not self._session.legal:
                # A rule that only checks refuses all that was found, so many tries are better.
                seconds = min(seconds, 0.1)
            self._rounds.run(groups, seconds, self._schedule)

    def _solve_base(self) -> bool:
        """Exchange duties between the groups. Return False if fairness has to give way first."""
        pool = self._pool
        self._rounds.run(self._single_groups, 0.03 * pool.time_left(), self._schedule)
        self._session.say("Exchanging duties between groups")
        self._exchange(0.08 * pool.time_left())
        if not self._is_legal():
            self._exchange(0.25 * pool.time_left())
        if self._is_fairness_hard and not self._is_legal():
            return False
        self._exchange(0.95 * pool.time_left())
        self._rounds.run(self._single_groups, pool.time_left(), self._schedule.for_polishing())
        return True

    def _exchange(self, seconds: float) -> None:
        """Run one round on the whole base. If it has few groups, each chain anneals them all."""
        task, pool = self._task, self._pool
        if len(task.groups) < 2 * len(pool.chains):
            self._rounds.run([self._all_groups], seconds, self._schedule)
        else:
            ExchangeRound(task, pool, self._incumbent, self._schedule, self._rng).run(seconds)

    def _repair(self) -> None:
        """Minimise the changes. Every fourth round lowers the penalty within them instead.

        The others start in turn from the original roster and from the incumbent.
        """
        fewest_changes = schedule_for_changes(self._schedule)
        self._find_legal(fewest_changes.for_feasibility(), 0.3)
        bundles = [self._all_groups] if self._task.shares else self._single_groups
        for turn in itertools.count():
            if not self._rounds.unfinished(bundles):
                return
            seconds = min(self._pool.time_left(), min(0.1 * 1.3**turn, 1.0) * self._relative_size)
            objectives = map(self._incumbent.objective, bundles)
            can_change_less = any(found.hard_units or found.changes for found in objectives)
            if turn % 4 < 3 and can_change_less:
                start = self._incumbent.tokens if turn % 2 else self._original_tokens
                self._rounds.run(bundles, seconds, fewest_changes, start)
            else:
                self._rounds.run(bundles, seconds, self._schedule_within_changes)

    def _schedule_within_changes(self, bundle: Bundle) -> CoolingSchedule:
        """Return the schedule that lowers the penalty with no more changes than the incumbent's."""
        objective = self._incumbent.objective(bundle)
        return self._schedule.with_params(
            max_changes=NO_LIMIT if objective.hard_units else objective.changes,
            change_weight=2 * self._schedule.warm,
        )

    def _repair_within_limit(self) -> None:
        """Minimise the penalty within the task's limit on changes, which all groups share."""
        bundles = [self._all_groups]
        fewest_changes = schedule_for_changes(self._schedule).with_params(max_changes=NO_LIMIT)
        for turn in itertools.count():
            if not self._rounds.unfinished(bundles):
                return
            seconds = min(self._pool.time_left(), 0.1 * 1.4**turn * self._relative_size)
            if self._incumbent.is_illegal(self._all_groups) and turn % 2 == 0:
                self._rounds.run(bundles, seconds, fewest_changes, self._original_tokens)
            else:
                self._rounds.run(bundles, seconds, self._schedule)

    def _find_legal(self, schedule: CoolingSchedule, share_of_time: float) -> None:
        """Run ever longer rounds on the illegal groups, for at most a share of the time.

        An interpreted search does not give up, since it could do nothing better.
        """
        pool = self._pool
        left_at_end = (1 - share_of_time) * pool.time_left()
        slowdown, growth = (INTERPRETED_SLOWDOWN, 1.2) if pool.is_interpreted else (1, 2)
        round_length = FIRST_ROUND
        while not pool.is_over:
            illegal = list(filter(self._incumbent.is_illegal, self._single_groups))
            if not illegal or (pool.time_left() < left_at_end and not pool.is_interpreted):
                break
            size = sum(map(self._rounds.size, illegal))
            seconds = round_length * size / USUAL_SIZE * slowdown
            self._rounds.run(illegal, seconds, schedule, until_legal=True)
            may_reallocate = self._task.shares and self._task.goal == "solve"
            if may_reallocate and round_length > LONGEST_ROUND_ALONE:
                self._reallocate(schedule, seconds / size)
            round_length *= growth
        self._incumbent.offer(at_once=True)

    def _reallocate(self, schedule: CoolingSchedule, seconds_a_cell: float) -> None:
        """Anneal illegal groups as one with some partners, with which they exchange duties.

        The allocation sees no sequences, so it may give a group duties that no order makes legal.
        """
        illegal = [group for group in self._all_groups if self._incumbent.is_illegal((group,))]
        if not illegal:
            return
        legal = [group for group in self._all_groups if group not in illegal]
        self._rng.shuffle(illegal)
        self._rng.shuffle(legal)
        bundle = self._with_partners(illegal[:MOST_REALLOCATED], illegal[MOST_REALLOCATED:] + legal)
        # All of them must be legal at the same time.
        target = max(schedule.params.target_feasible, 0.5 ** (1 / len(bundle)))
        seconds = seconds_a_cell * self._rounds.size(bundle)
        schedule = schedule.with_params(target_feasible=target)
        self._rounds.run([bundle], seconds, schedule, until_legal=True)

    def _with_partners(self, groups: Sequence[int], candidates: Sequence[int]) -> Bundle:
        """Add candidates to some groups, up to three times their cells or the usual size."""
        members, wanted = list(groups), max(3 * self._rounds.size(groups), USUAL_SIZE)
        for candidate in candidates:
            if self._rounds.size(members) >= wanted:
                break
            members.append(candidate)
        return tuple(sorted(members))

    def _is_legal(self) -> bool:
        """Return whether the validator has found any roster legal, the incumbent included."""
        self._incumbent.offer(at_once=True)
        return self._session.legal

    @property
    def _relative_size(self) -> float:
        return len(self._incumbent.tokens) / USUAL_SIZE

    @cached_property
    def _original_tokens(self) -> Ints:
        """The solution that is nearest to the roster under repair."""
        return self._encoding.tokens_of(initial_solution(self._task, self._task.roster))
