"""The linear relaxation of a whole group, and the Lagrangian bound that it gives."""

from collections.abc import Callable

import numpy as np

from ccrp_cbc.cycles.formulation import Formulation
from ccrp_cbc.cycles.lagrangian import lagrangian_value
from ccrp_cbc.cycles.running import whole_bound
from ccrp_cbc.dive.master import ProximalMaster
from ccrp_cbc.dive.pricing import price, samples
from ccrp_tui.encoding.arrays import Floats

DUTIES_PER_SAMPLE = 100
ROUNDS_PER_SAMPLING, MAX_SAMPLINGS = 10, 20
ITERATIONS, ITERATIONS_AFTER_WHOLE_SWEEP = 20, 25
WHOLE_SWEEPS, BELLMAN_FORD_SWEEPS = 8, 4
SMALL_RESIDUAL_A_WEEK = 0.01
MAX_LIMIT_RAISES = 3
FAR_IN_STEPS = 10_000
"""How far above all others the potential of an unused state starts."""
AVERAGED_ROUNDS = 4
"""The mean of the last few duals has less noise than any of them, and so gives a better bound."""
ESTIMATE_TOLERANCE = 0.03
"""How far the master's estimate is believed to be off once it has converged."""


class Relaxation:
    """Solves the relaxation by column generation: roughly first, and then as precisely as is asked.

    `on_round` is called after each round, and may raise to stop the work.
    """

    def __init__(
        self, formulation: Formulation, rng: np.random.Generator, on_round: Callable[[], None]
    ) -> None:
        self._formulation, self._rng, self._on_round = formulation, rng, on_round
        self.master = ProximalMaster(formulation, rng)
        self.bound = 0
        """No roster costs less, in the formulation's units."""
        self._rhs = np.array([row.rhs for row in formulation.rows])

    @property
    def is_settled(self) -> bool:
        """Whether the bound seems to be as high as the relaxation can make it."""
        estimate = self.master.dual_objective - ESTIMATE_TOLERANCE
        return self._has_converged() and self.bound >= estimate

    def approach(self) -> None:
        """Come near the optimum by partial pricing, which proves nothing."""
        formulation, master = self._formulation, self.master
        for _ in range(MAX_LIMIT_RAISES + 1):
            for _ in range(MAX_SAMPLINGS):
                parts = samples(formulation, formulation.subproblem, DUTIES_PER_SAMPLE, self._rng)
                for _ in range(ROUNDS_PER_SAMPLING):
                    price(formulation, master, parts)
                    master.solve(ITERATIONS)
                    self._on_round()
                if self._has_converged():
                    break
            if not master.raise_limit():
                return

    def tighten(self) -> None:
        """Do a few rounds on the whole network, and prove the bound of their last duals' mean."""
        formulation, master = self._formulation, self.master
        duals, potentials = [], []
        for _ in range(WHOLE_SWEEPS):
            price(formulation, master, [formulation.subproblem])
            master.solve(ITERATIONS_AFTER_WHOLE_SWEEP)
            duals.append(master.duals)
            potentials.append(master.potentials)
            self._on_round()
        self._certify(*(np.mean(each[-AVERAGED_ROUNDS:], axis=0) for each in (duals, potentials)))

    def _certify(self, duals: Floats, potentials: Floats) -> None:
        """Prove the bound of some duals, with potentials that Bellman-Ford sweeps make fit them.

        They start from the states that the master uses, since it knows nothing of the others.
        """
        formulation, subproblem = self._formulation, self._formulation.subproblem
        arc_costs = formulation.reduced_class_costs(duals)[subproblem.arc_classes]
        is_used = np.isin(np.arange(len(potentials)), self.master.used_states)
        far = potentials.max() + FAR_IN_STEPS * self.master.step
        potentials = np.where(is_used, potentials, far)
        for _ in range(BELLMAN_FORD_SWEEPS):
            arrivals = subproblem.cheapest_weeks(arc_costs, potentials, cutoffs=potentials).costs
            lowest = (arrivals - potentials).min()
            value = lagrangian_value(duals, self._rhs, formulation.weeks, lowest)
            self.bound, potentials = max(self.bound, whole_bound(value)), arrivals
            self._on_round()

    def _has_converged(self) -> bool:
        return self.master.residual < SMALL_RESIDUAL_A_WEEK * self._formulation.weeks
