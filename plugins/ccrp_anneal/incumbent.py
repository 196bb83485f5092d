"""The incumbent: the best solution that any chain has found, which is offered to the session."""

import time

import numpy as np

from ccrp_anneal.chain import PERFECT, WORST, Bundle, Chain, SearchObjective
from ccrp_anneal.construction import initial_solution, starting_roster
from ccrp_anneal.tables.encoding import Encoding
from ccrp_tui.encoding.arrays import Ints
from ccrp_tui.plugin import Session

FIRST_OFFER_A_GROUP = 0.1
"""Seconds. What is not legal yet is not worth judging any sooner."""
SHORTEST_OFFER_INTERVAL = 0.1
SEARCHING_PER_JUDGING = 40
"""The validator takes time, so an offer is followed by this many times as long without one."""


class Incumbent:
    """The best tokens for all groups. Groups are independent, so it improves bundle by bundle."""

    def __init__(self, encoding: Encoding, session: Session) -> None:
        self._encoding, self._task, self._session = encoding, encoding.task, session
        self._slots = initial_solution(self._task, starting_roster(self._task, session.best))
        self.tokens = encoding.tokens_of(self._slots)
        self.frozen = {
            position: int(self.tokens[position])
            for position, slot in enumerate(self._slots)
            if slot.is_stuck
        }
        """The token that stands in, at each position whose fixed content cannot be had."""
        self.all_groups: Bundle = tuple(range(len(self._task.groups)))
        self._objectives: dict[Bundle, SearchObjective] = {}
        self._offered: Ints | None = None
        self._next_offer = time.monotonic() + FIRST_OFFER_A_GROUP * len(self.all_groups)

    def objective(self, bundle: Bundle) -> SearchObjective:
        """Return how good it is in these groups, or `WORST` if no chain has said so."""
        if bundle in self._objectives:
            return self._objectives[bundle]
        if all((group,) in self._objectives for group in bundle):
            return SearchObjective.total(self._objectives[(group,)] for group in bundle)
        return WORST

    def is_illegal(self, bundle: Bundle) -> bool:
        """Return whether these groups are not known to be legal."""
        return self.objective(bundle).hard_units > 0

    def is_perfect(self, bundle: Bundle) -> bool:
        """Return whether nothing is left to gain in these groups."""
        # The objective knows nothing of the rules that only check.
        if self._task.unaimed and not (self._session.legal and self._session.value == 0):
            return False
        return self.objective(bundle) == PERFECT

    def positions(self, bundle: Bundle) -> Ints:
        """Return the positions of these groups."""
        first = self._encoding.first_positions
        return np.concatenate([np.arange(first[group], first[group + 1]) for group in bundle])

    def update_from(self, chain: Chain) -> None:
        """Take a chain's best solution, if it is better."""
        objective, max_changes = chain.best_objective, self._task.max_changes
        if max_changes is None:
            self.update(chain.bundle, objective, chain.best_tokens)
        elif objective.changes <= max_changes:
            self.update(chain.bundle, objective._replace(changes=0), chain.best_tokens)
        if self._task.unaimed and objective.hard_units == 0:
            # Only the validator knows these rules, so it sees each slice's best, better or not.
            self._session.offer(self._grids(chain.best_tokens, chain.bundle))
            chain.forget_best()

    def update(self, bundle: Bundle, objective: SearchObjective, tokens: Ints) -> None:
        """Take the tokens of these groups, if their objective is better."""
        if objective >= self.objective(bundle):
            return
        groups, positions = set(bundle), self.positions(bundle)
        self._objectives = {
            other: known for other, known in self._objectives.items() if groups.isdisjoint(other)
        }
        self._objectives[bundle] = objective
        self.tokens[positions] = tokens[positions]

    def offer(self, *, at_once: bool = False) -> None:
        """Offer it to the session, if it has changed and an offer is due."""
        began = time.monotonic()
        is_due = at_once or self._task.work is not None or began >= self._next_offer
        is_known = self._offered is not None and np.array_equal(self.tokens, self._offered)
        if is_due and not is_known:
            self._offered = self.tokens.copy()
            self._session.offer(self._grids(self.tokens, self.all_groups))
            pause = SEARCHING_PER_JUDGING * (time.monotonic() - began)
            self._next_offer = began + max(SHORTEST_OFFER_INTERVAL, pause)

    def _grids(self, tokens: Ints, bundle: Bundle) -> dict[str, list[str]]:
        """Return the texts of the cells of these groups, by name."""

        def text(position: int) -> str:
            slot = self._slots[position]
            return slot.fixed if slot.is_stuck else self._encoding.cells[tokens[position]].text

        groups = self._task.groups
        return {groups[g].name: list(map(text, self.positions((g,)))) for g in bundle}
