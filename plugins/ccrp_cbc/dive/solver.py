"""The solver `dive`: a large neighbourhood search in which each step is a dive."""

import itertools
import math
import random
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ccrp_cbc.cycles.formulation import SUPPORT, Formulation
from ccrp_cbc.cycles.joining import CycleJoiner
from ccrp_cbc.cycles.running import (
    ROUNDS_PER_WORK,
    Budget,
    best_rotation,
    is_applicable,
    load_kernel,
)
from ccrp_cbc.dive.chaining import chained
from ccrp_cbc.dive.diving import Diver
from ccrp_cbc.dive.master import Score
from ccrp_cbc.dive.relaxation import Relaxation
from ccrp_tui.encoding.arrays import Bools, Ints
from ccrp_tui.encoding.presolve import binding_primitives
from ccrp_tui.model.times import started
from ccrp_tui.plugin import Session, Task

MAX_DUTIES = 2000
FEWEST_ROUNDS = 200
"""With less work than this it would not get to a first roster."""
FREED_WEEKS, STRETCH_WEEKS = (10, 18, 28), 5
REGRET_BIAS = 1.5
"""How much more than chance a week's reduced cost counts towards its being freed."""
FRUITLESS_DIVES_A_WEEK = 1.5
ARCS_PER_DIVE, MOST_TIGHTENINGS = 1_000_000, 6
"""Until it is settled, the bound of a network of so many arcs is tightened once for each dive."""
MENDING_SECONDS_A_WEEK, WEEKS_PER_MENDING_WORK = 0.01, 10


def run(task: Task, session: Session) -> None:
    """Bound the penalty, and look for a roster that meets the bound until that stops paying."""
    SUPPORT.decline_unknown(task, session.note)
    has_enough_work = task.work is None or ROUNDS_PER_WORK * task.work >= FEWEST_ROUNDS
    if is_applicable(task, MAX_DUTIES) and has_enough_work:
        load_kernel(session)
        budget = Budget(task, session)
        with budget.enforced():
            _DivingSearch(task, session, budget).run()


class _DivingSearch:
    """Keeps the best weeks so far, and gives the session its bounds and rosters."""

    def __init__(self, task: Task, session: Session, budget: Budget) -> None:
        self._task, self._session, self._budget = task, session, budget
        session.say("Working out how low the penalty can go")
        primitives = binding_primitives(task, task.group)
        self._formulation = formulation = Formulation(task, primitives, for_branching=False)
        self._rng = np.random.default_rng(abs(task.seed))
        self._relaxation = Relaxation(formulation, self._rng, self._report_bound)
        self._diver = Diver(task, formulation, self._rng, self._report_dive)
        self._joiner = CycleJoiner(formulation, random.Random(task.seed))
        self._best_weeks: Ints | None = None
        self._activity = ""

    def run(self) -> None:
        """Dive from the relaxation, and then again and again for a part of the best roster."""
        relaxation, master = self._relaxation, self._relaxation.master
        if not len(self._formulation.network):
            return
        relaxation.approach()
        best_score, last_gain = Score(math.inf, math.inf), 0
        tightenings_due, arc_count = 1.0, len(self._formulation.network)
        for number in itertools.count():
            if number - last_gain > FRUITLESS_DIVES_A_WEEK * self._formulation.weeks:
                return
            while tightenings_due >= 1 and not relaxation.is_settled:
                relaxation.tighten()
                tightenings_due -= 1
            tightenings_due = min(MOST_TIGHTENINGS, tightenings_due + ARCS_PER_DIVE / arc_count)
            weeks = self._dive()
            if weeks is not None and (score := master.score(weeks)) <= best_score:
                if score < best_score:
                    last_gain = number
                self._best_weeks, best_score = weeks, score
                self._offer(weeks, score.cost * self._formulation.unit)

    def _dive(self) -> Ints | None:
        """Dive for all weeks at first, and later for a part of the best ones."""
        master, weeks = self._relaxation.master.copy(), self._best_weeks
        if weeks is None:
            return self._diver.dive(master, fixed=np.zeros((0, 7), np.int64))
        weeks = np.vstack(chained(self._formulation.network, weeks, self._rng))
        is_freed = self._neighbourhood(weeks)
        master.add_columns(weeks[is_freed])
        return self._diver.dive(master, weeks[~is_freed])

    def _neighbourhood(self, weeks: Ints) -> Bools:
        """Choose stretches of weeks to free: round loose ends, and then mostly round dear weeks."""
        master, rng = self._relaxation.master, self._rng
        regrets = np.minimum(master.reduced_costs_of(weeks), 1)
        scores = rng.random(len(weeks)) + REGRET_BIAS * regrets * rng.random(len(weeks))
        is_freed, wanted = np.zeros(len(weeks), bool), rng.choice(FREED_WEEKS)
        for week in np.lexsort((scores, master.lacks_neighbour(weeks)))[::-1]:
            first = week - rng.integers(STRETCH_WEEKS)
            is_freed[np.arange(first, first + STRETCH_WEEKS) % len(weeks)] = True
            if is_freed.sum() >= wanted:
                break
        return is_freed

    def _offer(self, weeks: Ints, points: float) -> None:
        """Offer weeks as a roster if they promise a better one, and let the search mend it.

        The formulation sees neither the order of the weeks nor pins and stretches.
        """
        task, session = self._task, self._session

        def is_promising() -> bool:
            return not session.legal or points < session.value

        if not is_promising():
            return
        walks = chained(self._formulation.network, weeks, self._rng)
        texts, _ = best_rotation(task, self._joiner.joined([w.ravel().tolist() for w in walks]))
        cells = {task.group.name: texts}
        session.offer(cells)
        if is_promising():
            self._mend(cells)

    def _mend(self, cells: Mapping[str, Sequence[str]]) -> None:
        """Have the search start from a roster, for a moment or for as much fixed work."""
        task = replace(self._task, warm_start=cells, seed=int(self._rng.integers(2**31)))
        weeks = task.group.weeks
        if task.work is None:
            self._session.run("anneal", task, MENDING_SECONDS_A_WEEK * weeks)
        else:
            self._session.run("anneal", replace(task, work=started(weeks, WEEKS_PER_MENDING_WORK)))

    def _report_bound(self) -> None:
        self._session.bound(self._relaxation.bound * self._formulation.unit)
        self._budget.spend_round()

    def _report_dive(self, fixed_weeks: int) -> None:
        activity = "Rebuilding the dearest weeks"
        if self._best_weeks is None:
            activity = f"Building a better roster: week {fixed_weeks} of {self._formulation.weeks}"
        if activity != self._activity:
            self._activity = activity
            self._session.say(activity)
        self._budget.spend_round()
