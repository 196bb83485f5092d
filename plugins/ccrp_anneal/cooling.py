"""Temperatures and prices, scaled to the weights of the rules in force."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from statistics import median

import numpy as np

from ccrp_anneal.kernel.layout import Settings
from ccrp_tui.plugin import Primitive

MELTED, SETTLED = 0.04, 0.88
"""How far into a round the temperature reaches `warm`, and `cool`. The outline of a roster forms
between those two; the heaviest weights settle before, and the last points after."""


@dataclass(frozen=True)
class Cooling:
    """How the settings go from the start of a round to its end."""

    hot: float
    warm: float
    cool: float
    cold: float
    base: Settings
    first_unit: float
    """The price of a hard unit at the start."""
    per_point: float = 1.0

    def at(self, progress: float, batches: float) -> Settings:
        """The settings at a point from 0 to 1 of a round in which a group gets so many batches."""
        heats = np.log([self.hot, self.warm, self.cool, self.cold])
        temperature = float(np.exp(np.interp(progress, (0, MELTED, SETTLED, 1), heats)))
        adaptation = min(0.5, max(self.base.adaptation, 30 / max(batches, 1)))
        return self.base._replace(temperature=temperature, adaptation=adaptation)

    def with_settings(self, **changes: float) -> "Cooling":
        return replace(self, base=self.base._replace(**changes))  # type: ignore[arg-type]

    def gentle(self) -> "Cooling":
        """Cool enough to keep the outline of the roster that it starts from."""
        return replace(self, hot=self.cool, warm=self.cool, cool=self.cold, cold=0.7 * self.cold)

    def hasty(self) -> "Cooling":
        """Legality first, whatever the penalty."""
        return replace(self, first_unit=4 * self.first_unit).with_settings(legal_share=0.9)


def for_penalty(primitives: Iterable[Primitive], base: Settings) -> Cooling:
    weights = {(p.rule, w) for p in primitives if p.points for w in p.points if w}
    points = sorted(weight for _, weight in weights) or [1]
    least, usual, most = points[0], median(points), points[-1]
    warm = max(0.48 * least, 0.16 * usual)
    settings = base._replace(
        adaptation=0.001, legal_share=0.5, cheapest=0.09 * least, dearest=1.0 * most
    )
    return Cooling(max(warm, 0.15 * most), warm, 0.26 * least, 0.14 * least, settings, 0.3 * warm)


def for_fewest_changes(penalty: Cooling) -> Cooling:
    """A change has the energy 1, and the penalty only tips the balance."""
    base = penalty.base._replace(per_change=1.0, legal_share=0.3, cheapest=0.02, dearest=2.0)
    return Cooling(0.5, 0.42, 0.24, 0.15, base, first_unit=0.1, per_point=0.01 / penalty.warm)
