"""The arrays that describe a pricing subproblem to the kernel."""

from typing import NamedTuple

from ccrp_tui.compiling import Floats2D, Ints2D
from ccrp_tui.encoding.arrays import Floats, Ints


class IncomingArcs(NamedTuple):
    """A state network as lists of the arcs that lead to each node."""

    layer_starts: Ints
    """The first node of each layer, and at last the number of nodes."""
    first: Ints
    """By node: the first of the arcs that lead to it."""
    tails: Ints
    classes: Ints


class Resources(NamedTuple):
    """The totals that a week adds up, and what they cost. The first is called its *load*."""

    values: Ints2D
    """By arc class and resource; never negative."""
    costs: Floats2D
    """By resource and amount; infinite where it is forbidden."""
    cost_floors: Floats2D
    """The least cost of that amount or any higher."""
    harmless_loads: Ints
    """By layer: the load up to which all are alike, since no cost follows from it."""
    load_step: int
    """To what a load table rounds loads. It is 0 if labels serve, and the next two are unused."""
    step_costs: Floats
    """By a week's load in steps: the least cost of any load whose parts may round to that."""
    later_steps: Ints
    """By layer: the most steps of load that may follow."""


class Labels(NamedTuple):
    """By node and label, from the lightest to the cheapest."""

    counts: Ints
    costs: Floats2D
    loads: Ints2D
