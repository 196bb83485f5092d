"""Cooling schedules and the penalty manager's settings, scaled to the weights of the rules."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from statistics import median
from typing import Any

import numpy as np

from ccrp_anneal.kernel.state import AnnealParams
from ccrp_tui.plugin import Primitive

WARM_AT, COOL_AT = 0.04, 0.88
"""How far into a round the temperature reaches `warm`, and `cool`.

The outline of a roster forms between those two. The heaviest weights settle before, and the last
points after.
"""
ADAPTATION_A_ROUND = 30
"""The steps of a hard weight's logarithm add up to at least this, so a short round adapts fast."""
LARGEST_ADAPTATION = 0.5


@dataclass(frozen=True)
class CoolingSchedule:
    """Piecewise geometric cooling through four temperatures, in the course of one round."""

    hot: float
    warm: float
    cool: float
    cold: float
    params: AnnealParams
    """All that stays the same during the round."""
    initial_hard_weight: float
    point_weight: float = 1.0

    def params_at(self, progress: float, num_batches: float) -> AnnealParams:
        """Return the parameters at a point from 0 to 1 of a round of so many batches a group."""
        logarithms = np.log([self.hot, self.warm, self.cool, self.cold])
        temperature = float(np.exp(np.interp(progress, (0, WARM_AT, COOL_AT, 1), logarithms)))
        adaptation = max(self.params.adaptation, ADAPTATION_A_ROUND / max(num_batches, 1))
        return self.params._replace(
            temperature=temperature, adaptation=min(LARGEST_ADAPTATION, adaptation)
        )

    def with_params(self, **changes: Any) -> "CoolingSchedule":
        """Return the same schedule with some other values in `params`."""
        return replace(self, params=self.params._replace(**changes))

    def for_polishing(self) -> "CoolingSchedule":
        """Return a schedule that reheats so little that a roster keeps its outline."""
        return replace(self, hot=self.cool, warm=self.cool, cool=self.cold, cold=0.7 * self.cold)

    def for_mending(self) -> "CoolingSchedule":
        """Return a schedule that makes a good roster legal, and so cold that it stays good."""
        colder = replace(
            self, hot=self.cold, warm=self.cold, cool=0.8 * self.cold, cold=0.7 * self.cold
        )
        # The weight of violations rises slowly, so that the cures that cost nothing come first.
        return colder.with_params(target_feasible=0.15)

    def for_feasibility(self) -> "CoolingSchedule":
        """Return a schedule that puts a legal roster first, whatever its penalty."""
        heavier = replace(self, initial_hard_weight=4 * self.initial_hard_weight)
        return heavier.with_params(target_feasible=0.9)


def schedule_for_penalty(primitives: Iterable[Primitive], params: AnnealParams) -> CoolingSchedule:
    """Return the schedule that minimises the penalty. A point has the energy 1."""
    by_rule = {(p.rule, weight) for p in primitives if p.points for weight in p.points if weight}
    weights = sorted(weight for _, weight in by_rule) or [1]
    lightest, heaviest = weights[0], weights[-1]
    warm = max(0.48 * lightest, 0.16 * median(weights))
    return CoolingSchedule(
        hot=max(warm, 0.15 * heaviest),
        warm=warm,
        cool=0.26 * lightest,
        cold=0.14 * lightest,
        params=params._replace(
            adaptation=0.001,
            target_feasible=0.5,
            min_hard_weight=0.09 * lightest,
            max_hard_weight=float(heaviest),
        ),
        initial_hard_weight=0.3 * warm,
    )


def schedule_for_changes(for_penalty: CoolingSchedule) -> CoolingSchedule:
    """Return the schedule that minimises a repair's changes.

    A change has the energy 1, and the penalty only tips the balance.
    """
    return CoolingSchedule(
        hot=0.5,
        warm=0.42,
        cool=0.24,
        cold=0.15,
        params=for_penalty.params._replace(
            change_weight=1.0, target_feasible=0.3, min_hard_weight=0.02, max_hard_weight=2.0
        ),
        initial_hard_weight=0.1,
        point_weight=0.01 / for_penalty.warm,
    )
