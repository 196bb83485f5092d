"""The pricing subproblem and the pricer, against a list of every week."""

import itertools
import math

import numpy as np
import pytest

from ccrp_cbc.cycles import subproblem
from ccrp_cbc.cycles.kernel import KernelFunctions, tracing
from ccrp_cbc.cycles.pricing import Pricer
from ccrp_cbc.cycles.subproblem import Subproblem
from ccrp_cbc.cycles.week_totals import week_totals
from ccrp_tui.plugin import Sum
from tests.solvers.exact.brute_force import random_network, weeks_in

STATES, ARCS_PER_LAYER = 3, 9


class RandomSubproblem:
    """Each arc is a cell of its own. Long cells are cheap, so that nodes need many labels."""

    def __init__(self, seed, least_hours, max_steps):
        rng = np.random.default_rng(seed)
        self.network = network = random_network(seed, STATES, ARCS_PER_LAYER)
        hours, nights = rng.integers(0, 100, len(network)), rng.integers(0, 2, len(network))
        limits = [
            Sum(value=hours.__getitem__, weeks=1, most=420),
            Sum(
                value=hours.__getitem__,
                weeks=1,
                least=least_hours,
                most=250,
                step=20,
                points=(2,) * 7,
            ),
            Sum(value=nights.__getitem__, weeks=1, least=2, most=3, points=(3,) * 7),
        ]
        arcs = np.arange(len(network))
        totals = week_totals(limits, arcs.reshape(7, ARCS_PER_LAYER).tolist(), 1, max_steps)
        self.subproblem = Subproblem(network, arcs, totals)
        self.arc_costs = rng.normal(size=len(network)) * 0.1 - hours / 12
        self.potentials = rng.normal(size=STATES)
        self.weeks = np.array(weeks_in(network))
        self.starts = network.tails[self.weeks[:, 0]]
        self.ends = network.wrapped_heads[self.weeks[:, 6]]
        week_hours, week_nights = hours[self.weeks].sum(axis=1), nights[self.weeks].sum(axis=1)
        excess_hours = np.maximum(0, np.maximum(least_hours - week_hours, week_hours - 250))
        self.total_costs = 2 * np.ceil(excess_hours / 20) + 3 * ~np.isin(week_nights, (2, 3))
        self.total_costs[week_hours > 420] = math.inf
        self.costs = self.arc_costs[self.weeks].sum(axis=1) + self.total_costs

    def minimum_mean(self):
        """That of the cheapest cycle, which has no more weeks than there are states."""
        step = np.full((STATES, STATES), math.inf)
        np.minimum.at(step, (self.starts, self.ends), self.costs)
        walks, means = step, []
        for length in range(1, STATES + 1):
            means.append(walks.diagonal().min() / length)
            walks = (walks[:, :, None] + step).min(axis=1)
        return min(means)


LOADS = {"labels": (0, 800), "exact table": (200, 800), "rounded table": (200, 12)}


@pytest.fixture(params=itertools.product(range(4), LOADS), ids=str, scope="module")
def case(request):
    seed, load = request.param
    case = RandomSubproblem(seed, *LOADS[load])
    assert min(case.subproblem.resources.load_step, 2) == list(LOADS).index(load)
    return case


def minima(costs, keys, count):
    return [costs[keys == key].min(initial=math.inf) for key in range(count)]


def test_the_totals_of_a_week_cost_what_its_sums_do(case):
    assert case.subproblem.total_costs(case.weeks) == pytest.approx(case.total_costs)


def test_a_sweep_finds_the_cheapest_week_to_each_state(case):
    costs, weeks = case.subproblem.cheapest_weeks(case.arc_costs, case.potentials)
    every = case.costs + case.potentials[case.starts]
    assert costs == pytest.approx(minima(every, case.ends, STATES))
    for state in np.flatnonzero(costs < math.inf):
        (index,) = np.flatnonzero((case.weeks == weeks[state]).all(axis=1))
        assert (case.ends[index], every[index]) == (state, pytest.approx(costs[state]))


def test_a_sweep_finds_nothing_at_or_above_a_cutoff(case):
    costs = case.subproblem.cheapest_weeks(case.arc_costs, case.potentials).costs
    cutoffs = np.minimum(costs, 100) + np.array([0.5, -0.5, 0.5])
    cheapest = case.subproblem.cheapest_weeks(case.arc_costs, case.potentials, cutoffs)
    assert cheapest.costs == pytest.approx(np.minimum(costs, cutoffs))
    assert list(cheapest.is_found) == list(costs < cutoffs)


def test_a_search_that_runs_out_of_visits_still_bounds_the_weeks(case, monkeypatch):
    exact = case.subproblem.cheapest_weeks(case.arc_costs, case.potentials).costs
    monkeypatch.setattr(subproblem, "compiled", KernelFunctions)
    monkeypatch.setattr(tracing, "MAX_ARC_VISITS", 5 * STATES)
    cheapest = case.subproblem.cheapest_weeks(case.arc_costs, case.potentials)
    assert not cheapest.is_found.any()
    assert (cheapest.costs <= exact + 1e-9).all() and cheapest.costs.min() > -math.inf


def test_a_subnetwork_of_weeks_has_just_the_weeks_of_its_arcs(case):
    arcs = np.flatnonzero(np.arange(len(case.network)) % 4 != 1)
    smaller = case.network.week_subnetwork(arcs)
    expected = case.weeks[np.isin(case.weeks, arcs).all(axis=1)]
    assert sorted(smaller.arc_ids[weeks_in(smaller)].tolist()) == sorted(expected.tolist())
    assert set(smaller.arc_ids) == set(expected.ravel()) and smaller.boundary_count == STATES


def test_a_sweep_backwards_finds_the_cheapest_week_from_each_state(case):
    costs = case.subproblem.cheapest_costs_from(case.arc_costs, case.potentials)
    every = case.costs + case.potentials[case.ends]
    assert costs == pytest.approx(minima(every, case.starts, STATES))


def test_no_week_is_cheaper_than_the_bound_through_its_arcs(case):
    bounds = case.subproblem.bounds_through_arcs(case.arc_costs, case.potentials, -case.potentials)
    ends_and_starts = case.potentials[case.starts] - case.potentials[case.ends]
    assert (bounds[case.weeks].max(axis=1) <= case.costs + ends_and_starts + 1e-9).all()
    without_totals = case.arc_costs[case.weeks].sum(axis=1) + ends_and_starts
    assert bounds.min() >= without_totals.min() - 1e-9


def test_the_pricer_bounds_the_cheapest_cycle_and_closes_in_on_it(case):
    pricer, minimum_mean = Pricer(case.subproblem, case.potentials), case.minimum_mean()
    pricer.set_arc_costs(case.arc_costs)
    for _ in range(12):
        priced = pricer.find_cycles(iterations=5)
        assert priced.mean_bound <= minimum_mean + 1e-6
        for weeks in map(pricer.weeks_of, priced.cycles):
            arcs = weeks.ravel()
            assert list(case.network.wrapped_heads[arcs]) == list(
                case.network.tails[np.roll(arcs, -1)]
            )
    assert min(map(pricer.mean_cost, priced.cycles)) == pytest.approx(minimum_mean)
    assert pricer.sweep(pricer.certifying_potentials(minimum_mean)) == pytest.approx(minimum_mean)
    assert pricer.certifying_potentials(minimum_mean + 0.1) is None
