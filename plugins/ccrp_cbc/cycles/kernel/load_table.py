"""The dynamic program for a load that can also be too light, so that no path dominates another.

Its *table* has, for each node and each load that may still follow, the least cost of getting there
plus that of the week's whole load. Loads are rounded to steps, and the table is a lower bound.
"""

import math

from ccrp_cbc.cycles.kernel.tables import IncomingArcs, Resources
from ccrp_tui.compiling import Floats2D, borrowed, inlined
from ccrp_tui.encoding.arrays import Floats


def fill_table(
    arcs: IncomingArcs,
    resources: Resources,
    arc_costs: Floats,
    start_costs: Floats,
    table: Floats2D,
) -> None:
    """Fill in the table layer by layer, from the costs of the first layer."""
    arcs, resources, table = borrowed(arcs), borrowed(resources), borrowed(table)
    arc_costs, start_costs = borrowed(arc_costs), borrowed(start_costs)
    for node in range(arcs.layer_starts[1]):
        for later in range(resources.later_steps[0] + 1):
            table[node, later] = start_costs[node] + resources.step_costs[later]
    for layer in range(1, 8):
        for node in range(arcs.layer_starts[layer], arcs.layer_starts[layer + 1]):
            for later in range(resources.later_steps[layer] + 1):
                table[node, later] = math.inf
            for arc in range(arcs.first[node], arcs.first[node + 1]):
                tail, arc_cost = arcs.tails[arc], arc_costs[arc]
                steps = _steps(resources, resources.values[arcs.classes[arc], 0])
                for later in range(_most_steps_after(resources, layer, steps) + 1):
                    cost = table[tail, later + steps] + arc_cost
                    table[node, later] = min(table[node, later], cost)


@inlined
def bound_by_table(
    resources: Resources, table: Floats2D, node: int, layer: int, later_load: int
) -> float:
    """Bound the cost of reaching a node, and of the week's load if `later_load` follows."""
    later = _steps(resources, later_load)
    return table[node, later] if later <= resources.later_steps[layer] else math.inf


def bound_arcs_by_table(
    arcs: IncomingArcs,
    resources: Resources,
    arc_costs: Floats,
    table: Floats2D,
    onward_costs: Floats2D,
    bounds: Floats,
) -> None:
    """Fill in, for each arc, a lower bound on the weeks through it.

    `onward_costs` gets, by node and steps, the least cost of ending the week with just that load.
    It comes infinite, but for the cost of each node of the last layer at no load.
    """
    arcs, resources = borrowed(arcs), borrowed(resources)
    table, onward_costs = borrowed(table), borrowed(onward_costs)
    for layer in range(7, 0, -1):
        for node in range(arcs.layer_starts[layer], arcs.layer_starts[layer + 1]):
            for arc in range(arcs.first[node], arcs.first[node + 1]):
                tail, arc_cost, bound = arcs.tails[arc], arc_costs[arc], math.inf
                steps = _steps(resources, resources.values[arcs.classes[arc], 0])
                for later in range(_most_steps_after(resources, layer, steps) + 1):
                    cost = onward_costs[node, later] + arc_cost
                    onward_costs[tail, later + steps] = min(onward_costs[tail, later + steps], cost)
                    bound = min(bound, table[tail, later + steps] + cost)
                bounds[arc] = bound


@inlined
def _steps(resources: Resources, load: int) -> int:
    """Round a load to the nearest step."""
    return (load + resources.load_step // 2) // resources.load_step


@inlined
def _most_steps_after(resources: Resources, layer: int, arc_steps: int) -> int:
    """Return the most steps that may follow an arc into this layer."""
    most: int = min(resources.later_steps[layer], resources.later_steps[layer - 1] - arc_steps)
    return most
