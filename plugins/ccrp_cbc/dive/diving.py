"""Diving: fixing the weeks that the relaxation likes best, a few at a time, until all are fixed."""

from collections import Counter
from collections.abc import Callable

import numpy as np

from ccrp_cbc.cycles.formulation import Formulation
from ccrp_cbc.cycles.subproblem import Subproblem
from ccrp_cbc.dive.master import ProximalMaster
from ccrp_cbc.dive.pricing import price, samples
from ccrp_tui.encoding.arrays import Floats, Ints
from ccrp_tui.plugin import Task

DUTIES_PER_SAMPLE = 140
ROUNDS_PER_STEP, ROUNDS_FOR_A_NEW_PART = 4, 20
ITERATIONS, SETTLING_ITERATIONS = 15, 40
SHARPENING_ROUNDS, SHARPENING_ITERATIONS = 5, 10
SHARE_PER_STEP, LEAST_VALUE = 0.15, 0.6
"""A step fixes the best column, and up to this share of the open weeks that have such a value."""
NEIGHBOUR_BONUS = 2
"""For each fixed week that a column adjoins. Few long gaps are easier to fill than many short."""


class Diver:
    """Completes some weeks to a roster's worth, without backtracking.

    `on_round` gets the number of fixed weeks after each round, and may raise to stop the work.
    """

    def __init__(
        self,
        task: Task,
        formulation: Formulation,
        rng: np.random.Generator,
        on_round: Callable[[int], None],
    ) -> None:
        self._formulation, self._rng, self._on_round = formulation, rng, on_round
        copies = Counter(task.duties + task.optional)
        self._copies = np.array([copies[c.duty] if c.duty else np.inf for c in formulation.cells])
        """By cell: how often it may stand."""

    def dive(self, master: ProximalMaster, fixed: Ints) -> Ints | None:
        """Return these weeks and the missing ones, or None at a dead end. The master is used up.

        The weeks may miss some rows, and need not form closed walks.
        """
        formulation, subproblem = self._formulation, self._formulation.subproblem
        rounds = ROUNDS_PER_STEP
        if len(fixed):
            master.values[:] = 0
            rounds += ROUNDS_FOR_A_NEW_PART
        while open_weeks := formulation.weeks - len(fixed):
            fixed_cells = formulation.cells_of(fixed.ravel())
            copies_left = self._copies - np.bincount(fixed_cells, minlength=len(self._copies))
            subproblem = self._with_cells_left(subproblem, copies_left)
            master.fix(fixed)
            master.keep_columns((copies_left[formulation.cells_of(master.weeks)] > 0).all(axis=1))
            parts = samples(formulation, subproblem, DUTIES_PER_SAMPLE, self._rng)
            for _ in range(rounds):
                master.solve(ITERATIONS)
                price(formulation, master, parts)
                self._on_round(len(fixed))
            master.solve(SETTLING_ITERATIONS)
            master.sharpen(SHARPENING_ROUNDS, SHARPENING_ITERATIONS)
            chosen = self._take_best_columns(master, copies_left, open_weeks)
            if not chosen:
                return None
            fixed, rounds = np.vstack([fixed, master.weeks[chosen]]), ROUNDS_PER_STEP
        return fixed

    def _with_cells_left(self, subproblem: Subproblem, copies_left: Floats) -> Subproblem:
        is_class_left = copies_left[self._formulation.class_cells] > 0
        if is_class_left.all():
            return subproblem
        arcs = np.flatnonzero(is_class_left[subproblem.arc_classes])
        return self._formulation.subproblem_on(subproblem.network.week_subnetwork(arcs))

    def _take_best_columns(
        self, master: ProximalMaster, copies_left: Floats, open_weeks: int
    ) -> list[int]:
        """Choose the columns with the highest scores that fit together, and take 1 off each."""
        chosen: list[int] = []
        scores = master.values * (1 + NEIGHBOUR_BONUS * master.neighbour_counts())
        for column in np.argsort(-scores)[:open_weeks].tolist():
            is_doubtful = master.values[column] < LEAST_VALUE
            if chosen and (is_doubtful or len(chosen) >= SHARE_PER_STEP * open_weeks):
                break
            cells = self._formulation.cells_of(master.weeks[column])
            if (copies_left[cells] > 0).all():
                copies_left[cells] -= 1
                master.values[column] = max(0, master.values[column] - 1)
                chosen.append(column)
        return chosen
