"""The labelling algorithm, for a load of which less never costs more.

A *label* is a path from the start of the row to a node: its cost and its load. A node keeps those
that no other dominates by being both lighter and cheaper.
"""

import math

from ccrp_cbc.cycles.kernel.tables import IncomingArcs, Labels, Resources
from ccrp_tui.compiling import borrowed, inlined
from ccrp_tui.encoding.arrays import Floats, Ints

MAX_LABELS = 24
"""For one node. Beyond that the last two are merged into one that dominates both."""
DOMINANCE_TOLERANCE = 1e-9
"""It may add up along a path, so it is far below that of `tracing`."""


def set_labels(
    arcs: IncomingArcs, resources: Resources, arc_costs: Floats, start_costs: Floats, labels: Labels
) -> None:
    """Fill in the labels of every node, layer by layer, from the costs of the first layer."""
    arcs, resources, labels = borrowed(arcs), borrowed(resources), borrowed(labels)
    arc_costs, start_costs = borrowed(arc_costs), borrowed(start_costs)
    for node in range(arcs.layer_starts[1]):
        labels.counts[node] = 1 if start_costs[node] < math.inf else 0
        labels.costs[node, 0], labels.loads[node, 0] = start_costs[node], 0
    for layer in range(1, 8):
        harmless_load = resources.harmless_loads[layer]
        for node in range(arcs.layer_starts[layer], arcs.layer_starts[layer + 1]):
            count = 0
            for arc in range(arcs.first[node], arcs.first[node + 1]):
                tail = arcs.tails[arc]
                arc_cost, arc_load = arc_costs[arc], resources.values[arcs.classes[arc], 0]
                # Both lists are sorted by load, so one pass merges the tail's into the node's.
                place = 0
                for index in range(labels.counts[tail]):
                    cost = labels.costs[tail, index] + arc_cost
                    load = max(labels.loads[tail, index] + arc_load, harmless_load)
                    while place < count and labels.loads[node, place] <= load:
                        place += 1
                    if place and labels.costs[node, place - 1] <= cost + DOMINANCE_TOLERANCE:
                        continue
                    if resources.cost_floors[0, load] == math.inf:
                        break
                    if place and labels.loads[node, place - 1] == load:
                        place -= 1
                    count = _insert(labels, node, count, place, cost, load)
                    place = min(place + 1, count)
            labels.counts[node] = count


@inlined
def _insert(labels: Labels, node: int, count: int, place: int, cost: float, load: int) -> int:
    """Put a label in its place, drop those that it dominates, and return the new count."""
    first_kept = place
    while first_kept < count and labels.costs[node, first_kept] >= cost:
        first_kept += 1
    shift = place + 1 - first_kept
    if shift:
        for step in range(count - first_kept):
            source = count - 1 - step if shift > 0 else first_kept + step
            labels.costs[node, source + shift] = labels.costs[node, source]
            labels.loads[node, source + shift] = labels.loads[node, source]
    labels.costs[node, place], labels.loads[node, place] = cost, load
    if count + shift > MAX_LABELS:
        labels.costs[node, MAX_LABELS - 1] = labels.costs[node, MAX_LABELS]
        return MAX_LABELS
    return count + shift


@inlined
def bound_by_labels(resources: Resources, labels: Labels, node: int, later_load: int) -> float:
    """Bound the cost of reaching a node, and of the first resource if `later_load` follows."""
    bound = math.inf
    for index in range(labels.counts[node]):
        load = labels.loads[node, index] + later_load
        bound = min(bound, labels.costs[node, index] + resources.cost_floors[0, load])
    return bound


def bound_arcs_by_labels(
    arcs: IncomingArcs,
    resources: Resources,
    arc_costs: Floats,
    forward: Labels,
    backward: Labels,
    reverse_nodes: Ints,
    bounds: Floats,
) -> None:
    """Fill in, for each arc, a lower bound on the weeks through it.

    `backward` labels the reverse network, in which a node has the number in `reverse_nodes`.
    """
    arcs, resources = borrowed(arcs), borrowed(resources)
    forward, backward = borrowed(forward), borrowed(backward)
    for node in range(arcs.layer_starts[1], arcs.layer_starts[8]):
        reverse_node = reverse_nodes[node]
        for arc in range(arcs.first[node], arcs.first[node + 1]):
            tail, arc_load = arcs.tails[arc], resources.values[arcs.classes[arc], 0]
            bound = math.inf
            for index in range(backward.counts[reverse_node]):
                later_load = backward.loads[reverse_node, index] + arc_load
                later_cost = backward.costs[reverse_node, index]
                bound = min(
                    bound, later_cost + bound_by_labels(resources, forward, tail, later_load)
                )
            bounds[arc] = bound + arc_costs[arc]
