"""The proximal master, its bound, diving and chaining, against every roster."""

import math
from collections import Counter

import numpy as np
import pytest

from ccrp_cbc.cycles.formulation import Formulation
from ccrp_cbc.dive.chaining import chained
from ccrp_cbc.dive.diving import Diver
from ccrp_cbc.dive.master import ProximalMaster
from ccrp_cbc.dive.pricing import samples
from ccrp_cbc.dive.relaxation import Relaxation
from ccrp_tui.encoding.deadline import OverdueError, time_limit
from tests.solvers.exact.brute_force import SEEDS, random_network, solved_group, weeks_in


@pytest.fixture(params=SEEDS)
def group(request):
    return solved_group(request.param)


def rng():
    return np.random.default_rng(0)


def relaxed(group):
    relaxation = Relaxation(group.formulation, rng(), lambda: None)
    relaxation.approach()
    for _ in range(30):
        relaxation.tighten()
        if relaxation.is_settled:
            break
    return relaxation


def test_the_master_charges_a_roster_its_penalty_and_sees_a_broken_one(group):
    master = ProximalMaster(group.formulation, rng())
    for texts in list(group.costs)[::20]:
        weeks = group.walks[texts]
        assert master.score(weeks) == pytest.approx((0, group.costs[texts]))
        assert not master.lacks_neighbour(weeks).any()
        assert master.score(weeks[[0, 0]]).infeasibility > 0


def test_the_master_converges_on_the_only_solution_of_its_columns(group):
    texts = max(group.costs, key=group.costs.get)
    master = ProximalMaster(group.formulation, rng())
    master.add_columns(np.vstack([group.walks[texts]] * 2))
    master.solve(3000)
    assert master.values == pytest.approx([1, 1], abs=1e-3)
    assert master.dual_objective == pytest.approx(group.costs[texts], abs=0.01)


def test_the_bound_settles_at_or_below_the_optimum(group):
    relaxation = relaxed(group)
    assert relaxation.is_settled and 0 < relaxation.bound <= group.optimum
    assert relaxation.bound == math.ceil(relaxation.master.dual_objective - 0.03)


def test_a_dive_completes_half_of_the_best_roster_at_no_more_cost(group):
    master, best = relaxed(group).master, min(group.costs, key=group.costs.get)
    duals = master.duals.copy()
    diver = Diver(group.task, group.formulation, rng(), lambda fixed_weeks: None)
    weeks = diver.dive(master.copy(), group.walks[best][:1])
    assert list(weeks[0]) == list(group.walks[best][0])
    assert master.score(weeks) == pytest.approx((0, group.optimum))
    assert list(master.duals) == list(duals)


def test_samples_share_the_duties_out(group):
    formulation = group.formulation
    parts = samples(formulation, formulation.subproblem, 3, rng())
    cells = [set(formulation.cells_of(part.network.arc_ids).tolist()) for part in parts]
    duties = Counter(number for part in cells for number in part if formulation.cells[number].duty)
    assert len(parts) == 3 and list(duties.values()) == [1] * len(group.instance.duties)


@pytest.mark.parametrize("seed", range(5))
def test_chaining_uses_each_week_once_and_opens_no_more_walks_than_it_must(seed):
    network = random_network(seed, 4, 12)
    weeks = np.random.default_rng(seed).choice(np.array(weeks_in(network)), 15)
    walks = chained(network, weeks, rng())
    assert sorted(np.vstack(walks).tolist()) == sorted(weeks.tolist())
    starts = [network.tails[walk[:, 0]].tolist() for walk in walks]
    ends = [network.wrapped_heads[walk[:, 6]].tolist() for walk in walks]
    assert all(start[1:] == end[:-1] for start, end in zip(starts, ends, strict=True))
    surplus = Counter(network.tails[weeks[:, 0]]) - Counter(network.wrapped_heads[weeks[:, 6]])
    assert sum(s[0] != e[-1] for s, e in zip(starts, ends, strict=True)) == surplus.total()


def test_building_a_network_heeds_a_deadline_and_no_later_one_lifts_it(group):
    primitives = group.task.primitives(group.task.group)
    with time_limit(-1), time_limit(math.inf), pytest.raises(OverdueError):
        Formulation(group.task, primitives)
    assert len(Formulation(group.task, primitives).network) == len(group.formulation.network)
