"""The formulation, its bound, arc fixing, branching and joining, against every roster."""

import itertools
import random
from collections import Counter

import numpy as np
import pytest

from ccrp_cbc.cycles.branching import ArcFlow, BranchingRule
from ccrp_cbc.cycles.joining import CycleJoiner
from ccrp_cbc.cycles.lagrangian import LagrangianBound, lagrangian_value, unfixed_arcs
from ccrp_cbc.cycles.pricing import Pricer
from tests.solvers.exact.brute_force import SEEDS, solved_group


@pytest.fixture(params=SEEDS)
def group(request):
    return solved_group(request.param)


def cost_of(formulation, weeks):
    """What the formulation charges for some weeks, with their rows' shortfalls and surpluses."""
    amounts = formulation.week_coefficients(weeks).sum(axis=0)
    cost = formulation.week_costs(weeks).sum()
    for row, amount in zip(formulation.rows, amounts, strict=True):
        if amount < row.rhs - 1e-9:
            cost += row.shortfall_cost * (row.rhs - amount)
        elif amount > row.rhs + 1e-9:
            cost += row.surplus_cost * (amount - row.rhs)
    return cost


def arbitrary_bounds(formulation, count):
    """Bounds from random duals and potentials, small and large, each with its arc costs."""
    rng = np.random.default_rng(0)
    rhs, shortfall_costs, surplus_costs = np.array([row[1:] for row in formulation.rows]).T
    for scale in np.geomspace(0.01, 30, count):
        duals = np.clip(scale * rng.normal(size=len(rhs)), -surplus_costs, shortfall_costs)
        arc_costs = formulation.reduced_class_costs(duals)[formulation.arc_classes]
        potentials = scale * rng.normal(size=formulation.network.boundary_count)
        pricer = Pricer(formulation.subproblem, potentials)
        pricer.set_arc_costs(arc_costs)
        for _ in range(3):
            _, potentials, mean_bound = pricer.find_cycles(iterations=5)
            value = lagrangian_value(duals, rhs, formulation.weeks, mean_bound)
            yield LagrangianBound(value, duals, potentials, mean_bound), arc_costs


def flow_of(*walks):
    """The mean of some closed walks."""
    arcs = np.concatenate([walk.ravel() for walk in walks])
    return ArcFlow(arcs, np.full(len(arcs), 1 / len(walks)))


def test_each_legal_roster_is_a_closed_walk_that_costs_its_penalty(group):
    costs = {texts: cost_of(group.formulation, walk) for texts, walk in group.walks.items()}
    assert costs == pytest.approx(group.costs)


def test_no_illegal_roster_is_a_solution(group):
    walks = [walk for walk in map(group.closed_walk, group.illegal) if walk is not None]
    assert group.illegal and all(cost_of(group.formulation, walk) == np.inf for walk in walks)


def test_the_lagrangian_bound_holds_for_arbitrary_duals_and_potentials(group):
    """It is below each roster's cost at those duals, and that is below the roster's true cost."""
    formulation, walks = group.formulation, np.array(list(group.walks.values()))
    rhs = [row.rhs for row in formulation.rows]
    total_costs = formulation.subproblem.total_costs(walks).sum(axis=1)
    for bound, arc_costs in arbitrary_bounds(formulation, 30):
        dualised = bound.duals @ rhs + arc_costs[walks].sum(axis=(1, 2)) + total_costs
        assert (dualised <= np.array(list(group.costs.values())) + 1e-6).all()
        reduced = formulation.subproblem.cheapest_weeks(arc_costs, bound.potentials).costs
        assert (bound.mean_bound <= reduced - bound.potentials).all()
        assert -np.inf < bound.value <= dualised.min() + 1e-6


def test_arc_fixing_keeps_every_roster_within_the_target_and_drops_arcs(group):
    formulation, fewest_kept = group.formulation, len(group.formulation.network)
    for bound, arc_costs in arbitrary_bounds(formulation, 5):
        for target in (group.optimum, group.optimum + 5):
            kept = unfixed_arcs(formulation.subproblem, arc_costs, bound, formulation.weeks, target)
            cheap = [walk for texts, walk in group.walks.items() if group.costs[texts] <= target]
            assert np.isin(cheap, kept).all()
            fewest_kept = min(fewest_kept, len(kept))
    assert fewest_kept < len(formulation.network)


def test_two_branches_cut_off_a_fractional_flow_and_share_out_the_rosters(group):
    rule, walks = BranchingRule(group.formulation, random.Random(0)), list(group.walks.values())

    def keeps(flow, branch):
        count = branch.coefficients[flow.arcs] @ flow.amounts
        return count >= branch.rhs if branch.is_lower else count <= branch.rhs

    for first, second in itertools.pairwise(walks[:15]):
        mixed = flow_of(first, second)
        branches = rule.branches(mixed)
        assert [keeps(mixed, branch) for branch in branches] == [False, False]
        assert all(sum(keeps(flow_of(walk), b) for b in branches) == 1 for walk in walks)
        assert rule.branches(flow_of(first)) == ()


def test_a_count_whose_branches_were_pruned_is_chosen_first(group):
    walks = list(group.walks.values())
    mixed = flow_of(walks[0], walks[-1])
    rule = BranchingRule(group.formulation, random.Random(0))
    usual, _ = rule.branches(mixed)
    choices = (rule.branches(flow_of(*pair))[0] for pair in itertools.pairwise(walks))
    other = next(
        branch
        for branch in choices
        if branch.count_id != usual.count_id and branch.coefficients[mixed.arcs].sum() % 2
    )
    for _ in range(3):
        rule.record_conflict(other)
    assert rule.branches(mixed)[0].count_id == other.count_id


def test_joining_gives_a_connected_flow_back_as_its_roster(group):
    best = min(group.costs, key=group.costs.get)
    ring = CycleJoiner(group.formulation, random.Random(0)).ring(flow_of(group.walks[best]))
    assert tuple(cell.text for cell in ring) in (best, best[7:] + best[:7])


def test_joining_splices_two_cycles_where_that_costs_least(group):
    joiner, joined = CycleJoiner(group.formulation, random.Random(0)), 0
    for texts in itertools.islice(group.costs, 0, None, 7):
        first, second = texts[:7], texts[7:]
        subtours = [group.closed_walk(first), group.closed_walk(second)]
        if subtours[0] is None or subtours[1] is None:
            continue
        ring = joiner.ring(flow_of(np.vstack(subtours)))
        assert Counter(cell.text for cell in ring) == Counter(texts)
        assert [cell.day for cell in ring] == [*range(7)] * 2
        splices = [first[:cut] + second[cut:] + second[:cut] + first[cut:] for cut in range(7)]
        verdicts = [group.verdict(cells) for cells in splices]
        verdict = group.verdict(cell.text for cell in ring)
        assert verdict.legal and verdict.penalty == min(v.penalty for v in verdicts if v.legal)
        joined += 1
    assert joined
