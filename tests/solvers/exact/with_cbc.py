"""The checks that need CBC, which the test runner must not load. test_master.py runs each."""

import logging
import math
import random
from unittest import TestCase, mock

import numpy as np
import pytest

from ccrp_cbc.cycles import running, solver
from ccrp_cbc.cycles.branch_and_price import BranchAndPrice
from ccrp_cbc.cycles.branching import Branch
from ccrp_cbc.cycles.column_generation import ColumnGeneration, SearchNode
from ccrp_cbc.cycles.master import RestrictedMaster
from ccrp_cbc.engine import IncrementalLp
from ccrp_tui.solving.session import LiveSession


def master_of_rosters(group, rosters):
    weeks = np.vstack([group.walks[texts] for texts in rosters])
    master = RestrictedMaster(group.formulation, (), weeks)
    solve_without_artificials(master)
    return master


def solve_without_artificials(master):
    master.solve()
    while master.uses_artificials and master.artificial_cost < 1e4:
        master.raise_artificial_cost()
        master.solve()


def check_that_weeks_of_one_roster_cost_its_penalty(group):
    for texts in list(group.costs)[::40]:
        master = master_of_rosters(group, [texts])
        flow = master.flow()
        assert master.objective == pytest.approx(group.costs[texts])
        assert sorted(flow.arcs) == sorted(group.walks[texts].ravel())
        assert flow.amounts == pytest.approx(1)


def check_that_without_columns_the_artificials_are_used(group):
    master = RestrictedMaster(group.formulation, (), np.zeros((0, 7), np.int64))
    master.solve()
    objective = master.objective
    assert master.uses_artificials
    master.raise_artificial_cost()
    master.solve()
    assert master.objective > objective > 0


def check_that_duals_prove_the_masters_objective(group):
    master = master_of_rosters(group, group.costs)
    assert master.duals @ master.rhs == pytest.approx(master.objective)
    assert master.objective <= group.optimum + 1e-6
    formulation = group.formulation
    arc_costs = master.reduced_arc_costs(formulation.subproblem, master.duals)
    for walk in group.walks.values():
        assert arc_costs[walk].sum() + formulation.subproblem.total_costs(walk).sum() >= -1e-6


def check_that_columns_are_added_once_and_can_be_dropped(group):
    best, worst = min(group.costs, key=group.costs.get), max(group.costs, key=group.costs.get)
    master = master_of_rosters(group, [best, worst])
    assert not master.add_columns(group.walks[best])
    master.keep_columns(group.walks[worst])
    solve_without_artificials(master)
    assert master.objective == pytest.approx(group.costs[worst])
    assert master.add_columns(group.walks[best])


def check_that_a_branch_binds_old_columns_new_columns_and_arc_costs(group):
    master = master_of_rosters(group, group.costs)
    weeks, arc = master.weeks, master.flow().arcs[0]
    coefficients = (np.arange(len(group.formulation.network)) == arc).astype(np.int8)
    branch = Branch(coefficients, 0, is_lower=False, count_id=(0, 0))
    master.add_branch(branch)
    branched_first = RestrictedMaster(group.formulation, [branch], weeks)
    for branched in (master, branched_first):
        solve_without_artificials(branched)
        assert arc not in branched.flow().arcs
    assert master.objective == pytest.approx(branched_first.objective)
    duals = np.append(np.zeros(len(group.formulation.rows)), -5)
    subproblem = group.formulation.subproblem
    plain = master.reduced_arc_costs(subproblem, 0 * duals)
    assert master.reduced_arc_costs(subproblem, duals) - plain == pytest.approx(5 * coefficients)


def check_that_column_generation_closes_the_gap_from_below(group):
    bounds = []
    root = ColumnGeneration(group.formulation, SearchNode.root(group.formulation), bounds.append)
    assert not root.proves_above(math.inf)
    assert bounds == sorted(bounds) and 0 < root.bound <= group.optimum + 1e-6
    assert root.master.objective == pytest.approx(root.bound, abs=0.02)
    assert root.proves_above(math.ceil(root.bound) - 1.5)
    fixed = root.node_with_arcs_fixed(group.optimum).subproblem.network
    assert len(fixed) < len(group.formulation.network) / 2
    for texts, walk in group.walks.items():
        assert group.costs[texts] > group.optimum or np.isin(walk, fixed.arc_ids).all()


def check_that_the_tree_refutes_no_target_that_a_roster_meets(group):
    tree = BranchAndPrice(group.formulation, random.Random(0), lambda bound: None)
    target = next(target for target in range(int(group.optimum) + 1) if tree.search(target))
    (arcs, amounts), cost = tree.search(target)
    flows = np.bincount(arcs, amounts)
    assert cost == target > 0
    assert flows == pytest.approx(flows.round())


def check_that_a_numerical_failure_is_logged_and_proves_nothing(group):
    failing = mock.patch.object(IncrementalLp, "solve", side_effect=ArithmeticError("singular"))
    task = group.task
    with failing, TestCase().assertLogs(running.logger, logging.WARNING) as logs:
        assert not solver.proves_infeasible(
            task, LiveSession(task, math.inf), task.primitives(task.group), math.inf
        )
    assert "ArithmeticError: singular" in logs.output[0]
