"""The search for the cheapest weeks, which is exact for all resources."""

from typing import NamedTuple

from ccrp_cbc.cycles.kernel.labels import bound_by_labels
from ccrp_cbc.cycles.kernel.load_table import bound_by_table
from ccrp_cbc.cycles.kernel.tables import IncomingArcs, Labels, Resources
from ccrp_tui.compiling import Floats2D, Ints2D, borrowed, inlined
from ccrp_tui.encoding.arrays import Floats

COST_TOLERANCE = 1e-7
FIRST_WIDENING = 0.25
MAX_ARC_VISITS = 200_000_000
"""In one sweep. The search for each week gets an equal share."""
NODE, ARC, AMOUNTS = range(3)
"""The columns of the stack. `AMOUNTS` is the first of one for each resource."""


class Estimates(NamedTuple):
    """What it costs at least to reach each node. Either the labels or the table is filled in."""

    start_costs: Floats
    labels: Labels
    table: Floats2D


@inlined
def _bound_to(
    resources: Resources, estimates: Estimates, node: int, layer: int, later_load: int
) -> float:
    if resources.load_step:
        return bound_by_table(resources, estimates.table, node, layer, later_load)
    return bound_by_labels(resources, estimates.labels, node, later_load)


def trace_weeks(
    arcs: IncomingArcs,
    resources: Resources,
    arc_costs: Floats,
    estimates: Estimates,
    week_costs: Floats,
    weeks: Ints2D,
    stack: Ints2D,
    suffix_costs: Floats,
) -> None:
    """Fill in the arcs of the cheapest week to each node of the last layer, and its cost.

    `week_costs` comes with a cutoff for each, and only cheaper weeks are looked for. A search that
    runs out of visits leaves the best week that it has met, if any, and a lower bound as its cost.

    This is iterative-deepening A*, backwards. By layer, `stack` has the node, the arc in hand and
    the amounts from there on, and `suffix_costs` the arcs' costs from there on. Both come as zeros.
    """
    resource_count, end_count = len(resources.costs), len(week_costs)
    arcs, resources, estimates = borrowed(arcs), borrowed(resources), borrowed(estimates)
    arc_costs, stack, suffix_costs = borrowed(arc_costs), borrowed(stack), borrowed(suffix_costs)
    for end in range(end_count):
        stack[7, NODE], visits_left = arcs.layer_starts[7] + end, MAX_ARC_VISITS // end_count
        lower, best = _bound_to(resources, estimates, stack[7, NODE], 7, 0), week_costs[end]
        # A tight threshold finds the week at once if the estimates are exact.
        threshold, widening = lower + COST_TOLERANCE, FIRST_WIDENING
        while lower < best - COST_TOLERANCE and visits_left:
            layer, lowest_pruned = 7, best
            stack[7, ARC] = arcs.first[stack[7, NODE]] - 1
            while layer < 8 and lower < best - COST_TOLERANCE and visits_left:
                visits_left -= 1
                stack[layer, ARC] += 1
                arc = stack[layer, ARC]
                if arc == arcs.first[stack[layer, NODE] + 1]:
                    layer += 1
                    continue
                tail, arc_class = arcs.tails[arc], arcs.classes[arc]
                suffix_cost = suffix_costs[layer] + arc_costs[arc]
                load = stack[layer, AMOUNTS] + resources.values[arc_class, 0]
                cost = suffix_cost + _bound_to(resources, estimates, tail, layer - 1, load)
                is_whole_week = layer == 1
                if cost <= threshold:
                    if is_whole_week:
                        cost = suffix_cost + estimates.start_costs[tail] + resources.costs[0, load]
                    for other in range(1, resource_count):
                        amount = stack[layer, AMOUNTS + other] + resources.values[arc_class, other]
                        stack[layer - 1, AMOUNTS + other] = amount
                        if is_whole_week:
                            cost += resources.costs[other, amount]
                        else:
                            cost += resources.cost_floors[other, amount]
                if cost > threshold:
                    lowest_pruned = min(lowest_pruned, cost)
                elif is_whole_week:
                    best, threshold = cost, cost - COST_TOLERANCE
                    for day in range(7):
                        weeks[end, day] = stack[day + 1, ARC]
                else:
                    layer -= 1
                    stack[layer, NODE], stack[layer, ARC] = tail, arcs.first[tail] - 1
                    stack[layer, AMOUNTS], suffix_costs[layer] = load, suffix_cost
            if visits_left:
                lower = min(best, lowest_pruned)
            threshold = min(lowest_pruned + widening, best - COST_TOLERANCE)
            widening *= 2
        week_costs[end] = best if visits_left else lower
