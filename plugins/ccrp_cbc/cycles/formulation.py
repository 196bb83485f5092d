"""A group's primitives as the pricing subproblem and the rows of the master problem.

What neither can say is left out, so the formulation is a relaxation: stretches, where a long window
begins, where a pin stands, and automata that would make the network too large.
"""

import logging
import math
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ccrp_cbc.cycles.subproblem import Subproblem
from ccrp_cbc.cycles.week_totals import MAX_LOAD_STEPS, week_totals
from ccrp_tui.encoding.arrays import Floats, Ints, distinct_pairs, distinct_rows, ints
from ccrp_tui.encoding.automata.dfa import WeightedDfa, bounded_product
from ccrp_tui.encoding.automata.primitive_dfas import (
    free_time_limit,
    has_window_dfa,
    primitive_dfas,
)
from ccrp_tui.encoding.network import StateNetwork, unroll
from ccrp_tui.encoding.support import PrimitiveSupport
from ccrp_tui.model.primitives import (
    FreeDays,
    FreeWeekend,
    Gap,
    Pair,
    Primitive,
    Run,
    StandIns,
    Sum,
    SumWhen,
    Vacancy,
    vacancy_points,
)
from ccrp_tui.model.stretches import Stretch
from ccrp_tui.model.task import Task

logger = logging.getLogger(__name__)

SUPPORT = PrimitiveSupport(
    engine="branch-and-price",
    modelled=(Run, Pair, Gap, StandIns, FreeWeekend, FreeDays, Sum, Vacancy),
    relaxed=(SumWhen, Stretch),
)

MAX_ARCS_FOR_BRANCHING, MAX_ARCS = 400_000, 4_000_000
MAX_LOAD_TABLE = 10_000_000
"""Its entries, for all nodes together."""
_PREVIOUS_CELL = object()
"""The name of the weight that tells which cell came before an arc."""


class MasterRow(NamedTuple):
    """A roster's coefficients add up to `rhs`, or it pays for each unit under or over that.

    An infinite cost makes that side of the row hard, and a cost of 0 leaves it open.
    """

    coefficients: Floats
    """By letter."""
    rhs: float
    shortfall_cost: float = math.inf
    surplus_cost: float = math.inf


class Formulation:
    """The data of the master problem and of the subproblem, for a task's one group.

    Costs are in `unit` points, the greatest divisor of all weights, so a roster's cost is whole.
    Arcs have the same *letter* if they count alike in every row, and the same *class* if each rule
    charges them alike too. A network that is not `for_branching` may be ten times as large.
    """

    def __init__(
        self, task: Task, primitives: Sequence[Primitive], *, for_branching: bool = True
    ) -> None:
        self._task, self._primitives = task, primitives
        self._alphabets = [task.possible(task.group, day) for day in task.instance.weekdays]
        self.weeks = task.group.weeks
        self.cells = [cell for alphabet in self._alphabets for cell in alphabet]
        all_points = {points for p in primitives for points in p.points or () if points}
        self.unit = math.gcd(*all_points) or 1
        self.weights = sorted(points // self.unit for points in all_points)
        """The distinct weights of the rules."""

        dfa = self._product_dfa(for_branching)
        self.network, arc_cells, arc_outputs = unroll(dfa)
        weights = dict(dfa.weights)
        self.previous_cells: Ints | None = None
        """By arc: the number of the cell before it, if the network knows."""
        if _PREVIOUS_CELL in weights:
            self.previous_cells = weights.pop(_PREVIOUS_CELL)[arc_outputs]
        _, output_groups = distinct_rows(dfa.weight_table(weights))
        examples, self.arc_classes = distinct_pairs(arc_cells, output_groups[arc_outputs])

        self.class_cells: Ints = arc_cells[examples]
        """By arc class, as are the next three: the number of its cell in `cells`."""
        cell_columns = np.repeat(np.arange(7), [len(alphabet) for alphabet in self._alphabets])
        self.class_columns: Ints = cell_columns[self.class_cells]
        self.class_weights: dict[Hashable, Ints] = {
            name: by_output[arc_outputs[examples]] for name, by_output in weights.items()
        }
        rule_points = (w for name, w in self.class_weights.items() if isinstance(name, str))
        self.class_costs: Floats = sum(rule_points, np.zeros(len(examples))) / self.unit

        max_steps = min(MAX_LOAD_STEPS, MAX_LOAD_TABLE // (self.network.node_count + 1) + 1)
        resources = week_totals(primitives, self._alphabets, self.unit, max_steps)
        self._resources = resources._replace(values=resources.values[self.class_cells])
        self.subproblem = Subproblem(self.network, self.arc_classes, self._resources)

        counts = (w for name, w in self.class_weights.items() if not isinstance(name, str))
        self._letter_classes, self._class_letters = distinct_rows(
            np.column_stack([self.class_cells, *counts])
        )
        starts_week = self.class_columns[self._letter_classes] == 0
        week_count_row = MasterRow(starts_week.astype(float), self.weeks)
        limit_rows = list(self._limit_rows())
        self.rows = [week_count_row, *self._coverage_rows(), *limit_rows]
        self.most_rows_of_a_week = 1 + 2 * 7 + len(limit_rows)
        self._row_matrix = np.column_stack([row.coefficients for row in self.rows])
        """By letter and row."""

    def subproblem_on(self, network: StateNetwork) -> Subproblem:
        """Return the subproblem on the network or on a subnetwork of it."""
        return Subproblem(network, self.arc_classes[network.arc_ids], self._resources)

    def week_costs(self, weeks: Ints) -> Floats:
        """Return the cost of some weeks of the whole network. The last axis has their arcs."""
        arc_costs: Floats = self.class_costs[self.arc_classes[weeks]].sum(axis=-1)
        return arc_costs + self.subproblem.total_costs(weeks)

    def week_coefficients(self, weeks: Ints) -> Floats:
        """Return what some weeks of the whole network add to each row, by week and row."""
        letters = self._class_letters[self.arc_classes[weeks]]
        coefficients: Floats = np.zeros((len(weeks), len(self.rows)))
        for day_letters in letters.T:
            coefficients += self._row_matrix[day_letters]
        return coefficients

    def reduced_class_costs(self, duals: Floats) -> Floats:
        """Return the cost of each arc class, less what it earns at the rows' duals."""
        costs: Floats = self.class_costs - (self._row_matrix @ duals)[self._class_letters]
        return costs

    def cells_of(self, arcs: Ints) -> Ints:
        """Return the numbers of the cells of some arcs of the whole network."""
        cells: Ints = self.class_cells[self.arc_classes[arcs]]
        return cells

    def long_windows(self) -> list[tuple[Sum, Ints]]:
        """Return the sums that only a row of the master stands for, with their values by cell."""
        return [
            (limit, ints([limit.value(cell) for cell in self.cells]))
            for limit in self._primitives
            if isinstance(limit, Sum)
            and (limit.weeks or 0) > 1
            and not has_window_dfa(limit, self._alphabets)
        ]

    def _product_dfa(self, for_branching: bool) -> WeightedDfa:
        """Multiply the primitives' DFAs and, for branching, one that recalls the last cell."""
        factors, max_arcs = list(primitive_dfas(self._primitives, self._alphabets)), MAX_ARCS
        if for_branching:
            numbers = {cell: number for number, cell in enumerate(self.cells)}
            recalling = WeightedDfa.construct(
                self._alphabets, 0, lambda last, cell: (numbers[cell], (last,)), [_PREVIOUS_CELL]
            )
            factors, max_arcs = [*factors, recalling], MAX_ARCS_FOR_BRANCHING
        dfa, is_complete = bounded_product(self._alphabets, factors, max_arcs)
        if not is_complete:
            logger.info("Some automata do not fit into the network of %s", self._task.group.name)
        return dfa

    def _by_letter(self, by_cell: Sequence[float]) -> Floats:
        return np.array(by_cell, float)[self.class_cells[self._letter_classes]]

    def _coverage_rows(self) -> Iterator[MasterRow]:
        """Yield a row for each duty, and a second if only some of its copies may be left open."""
        required, optional = Counter(self._task.duties), Counter(self._task.optional)
        open_points = vacancy_points(self._primitives)
        for duty, copies in (required + optional).items():
            holds_duty = self._by_letter([cell.duty == duty for cell in self.cells])
            if not optional[duty]:
                yield MasterRow(holds_duty, copies)
                continue
            yield MasterRow(holds_duty, copies, shortfall_cost=open_points[duty.day] / self.unit)
            if required[duty]:
                yield MasterRow(holds_duty, required[duty], surplus_cost=0)

    def _limit_rows(self) -> Iterator[MasterRow]:
        """Yield the rows of the sums over several weeks, and of the free weekends and days."""
        for primitive in self._primitives:
            if isinstance(primitive, Sum) and primitive.weeks != 1:
                limit = primitive
                amounts = self._by_letter([primitive.value(cell) for cell in self.cells])
            elif isinstance(primitive, FreeWeekend | FreeDays) and primitive in self.class_weights:
                limit = free_time_limit(primitive)
                amounts = self.class_weights[primitive][self._letter_classes].astype(float)
            else:
                continue
            # The points of a window that has a DFA are on the arcs already.
            if limit.is_hard or not has_window_dfa(limit, self._alphabets):
                yield from self._surrogate_rows(limit, amounts)

    def _surrogate_rows(self, limit: Sum, amounts: Floats) -> Iterator[MasterRow]:
        """Yield the bounds of all a limit's windows added up, in which each week counts alike.

        Rows are scaled to coefficients of at most 1. A soft limit without a step charges once for
        an excess of any size, so here each unit costs its share of the largest that there can be.
        """
        windows_per_week, window_count = (limit.weeks, self.weeks) if limit.weeks else (1, 1)
        scale = max(1.0, np.abs(amounts).max(initial=0))
        for bound, is_lower in ((limit.least, True), (limit.most, False)):
            if bound is None:
                continue
            rhs = bound * window_count / windows_per_week
            if limit.points:
                largest_excess = 7 * (limit.weeks or self.weeks) * scale + abs(bound)
                cost = limit.points[0] / self.unit * windows_per_week * scale
                cost /= limit.step or largest_excess
            else:
                rhs, cost = math.ceil(rhs) if is_lower else math.floor(rhs), math.inf
            if is_lower:
                yield MasterRow(amounts / scale, rhs / scale, shortfall_cost=cost, surplus_cost=0)
            else:
                yield MasterRow(amounts / scale, rhs / scale, shortfall_cost=0, surplus_cost=cost)
