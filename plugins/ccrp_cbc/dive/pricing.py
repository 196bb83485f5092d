"""Partial pricing: sweeping several small samples of the network in place of the whole.

The arcs grow with the square of the duties, so k samples that share the duties out have only about
a k-th of the arcs together. And while the best weeks of one sweep all want the same few duties,
those of different samples have none in common.
"""

from collections.abc import Sequence

import numpy as np

from ccrp_cbc.cycles.formulation import Formulation
from ccrp_cbc.cycles.subproblem import Subproblem
from ccrp_cbc.dive.master import ProximalMaster

COLUMNS_PER_ROUND = 1600
LEAST_GAIN = 1e-3
"""The reduced cost, in the master's steps, that a new column must be below 0."""
_IN_EVERY_SAMPLE = -1


def samples(
    formulation: Formulation, whole: Subproblem, duties_per_sample: int, rng: np.random.Generator
) -> list[Subproblem]:
    """Deal a subproblem's duties out at random, and return the subproblem of each share."""
    has_arcs = np.bincount(whole.arc_classes, minlength=len(formulation.class_cells)) > 0
    cells = np.unique(formulation.class_cells[has_arcs]).tolist()
    duties = [number for number in rng.permutation(cells) if formulation.cells[number].duty]
    count = round(len(duties) / duties_per_sample)
    if count <= 1:
        return [whole]
    duties.sort(key=lambda number: formulation.cells[number].day)
    shares = np.full(len(formulation.cells), _IN_EVERY_SAMPLE, np.int16)
    shares[duties] = np.arange(len(duties)) % count
    arc_shares = shares[formulation.class_cells][whole.arc_classes]
    is_shared = arc_shares == _IN_EVERY_SAMPLE
    arcs = (np.flatnonzero(is_shared | (arc_shares == share)) for share in range(count))
    return [formulation.subproblem_on(whole.network.week_subnetwork(kept)) for kept in arcs]


def price(
    formulation: Formulation, master: ProximalMaster, subproblems: Sequence[Subproblem]
) -> float:
    """Give the master the best weeks of a sweep of each subproblem.

    Return a lower bound on the reduced cost of all the subproblems' weeks.
    """
    class_costs, potentials = formulation.reduced_class_costs(master.duals), master.potentials
    found, lowest = [], 0.0
    for subproblem in subproblems:
        arc_costs = class_costs[subproblem.arc_classes]
        cheapest = subproblem.cheapest_weeks(arc_costs, potentials, cutoffs=potentials)
        reduced_costs = cheapest.costs - potentials
        lowest = min(lowest, reduced_costs.min())
        ends = np.flatnonzero(cheapest.is_found & (reduced_costs < -LEAST_GAIN * master.step))
        ends = ends[np.argsort(reduced_costs[ends])[: COLUMNS_PER_ROUND // len(subproblems)]]
        found.append(subproblem.network.arc_ids[cheapest.weeks[ends]])
    master.add_columns(np.vstack(found))
    return lowest
