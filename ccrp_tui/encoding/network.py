"""The state network: a weighted DFA unrolled over one row, in which a roster is a closed walk.

Branch-and-price, the flow model and the test of connectivity all work on it.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ccrp_tui.encoding.arrays import Bools, Ints, ints
from ccrp_tui.encoding.automata.dfa import FORBIDDEN, WeightedDfa


class StateNetwork:
    """A graph in eight layers: before each of a row's seven cells, and after the last.

    Nodes are numbered layer by layer, and arcs in the order of their heads. The first and the last
    layer hold the same *boundary states*, so a path from one to the other is a week, and weeks
    chain into closed walks.
    """

    def __init__(self, layer_sizes: Sequence[int], tails: Ints, heads: Ints, arc_ids: Ints) -> None:
        if (heads[1:] < heads[:-1]).any():
            order = np.argsort(heads, kind="stable")
            tails, heads, arc_ids = tails[order], heads[order], arc_ids[order]
        self.tails, self.heads, self.arc_ids = tails, heads, arc_ids
        """By arc: its number in the network that this one was derived from."""
        self.layer_starts = np.cumsum([0, *layer_sizes])
        """The first node of each layer, and at last the number of nodes."""
        self.boundary_count = layer_sizes[0]

    def __len__(self) -> int:
        return len(self.tails)

    @property
    def node_count(self) -> int:
        return int(self.layer_starts[8])

    @cached_property
    def wrapped_heads(self) -> Ints:
        """The heads, with those in the last layer taken back to the first."""
        last_layer = self.layer_starts[7]
        return np.where(self.heads < last_layer, self.heads, self.heads - last_layer)

    def subnetwork(self, arcs: Ints) -> tuple["StateNetwork", Ints]:
        """Keep only these arcs, less any that lead from or to a dead end.

        Return the smaller network, whose `arc_ids` are still those of the whole one, and the
        boundary states that are left, by their numbers here.
        """
        while True:
            tails, heads = self.tails[arcs], self.wrapped_heads[arcs]
            is_left = np.bincount(tails, minlength=self.layer_starts[7]) > 0
            is_entered = np.bincount(heads, minlength=self.layer_starts[7]) > 0
            is_live = is_entered[tails] & is_left[heads]
            if is_live.all():
                break
            arcs = arcs[is_live]
        is_boundary_kept = is_left[: self.boundary_count]
        smaller = self._with_only(arcs, np.concatenate([is_left, is_boundary_kept]))
        return smaller, np.flatnonzero(is_boundary_kept)

    def week_subnetwork(self, arcs: Ints) -> "StateNetwork":
        """Keep only these arcs, which are in order, less any that lie on no whole week.

        Unlike a `subnetwork`, it keeps all boundary states, and the weeks that close no walk.
        """
        first_arcs = np.searchsorted(self.heads, self.layer_starts[2:8])
        layers = np.split(arcs, np.searchsorted(arcs, first_arcs))
        is_reached, is_kept = np.zeros((2, self.node_count), bool)
        is_reached[: self.boundary_count] = is_kept[self.layer_starts[7] :] = True
        for day in range(7):
            layers[day] = layers[day][is_reached[self.tails[layers[day]]]]
            is_reached[self.heads[layers[day]]] = True
        for day in reversed(range(7)):
            layers[day] = layers[day][is_kept[self.heads[layers[day]]]]
            is_kept[self.tails[layers[day]]] = True
        is_kept[: self.boundary_count] = True
        return self._with_only(np.concatenate(layers), is_kept)

    def _with_only(self, arcs: Ints, is_node_kept: Bools) -> "StateNetwork":
        new_numbers = np.cumsum(np.concatenate([[0], is_node_kept]))
        return StateNetwork(
            layer_sizes=np.diff(new_numbers[self.layer_starts]).tolist(),
            tails=new_numbers[self.tails[arcs]],
            heads=new_numbers[self.heads[arcs]],
            arc_ids=self.arc_ids[arcs],
        )

    @cached_property
    def reverse(self) -> "StateNetwork":
        """The network with every arc turned round. Its `arc_ids` are the arcs' numbers here."""
        return StateNetwork(
            layer_sizes=np.diff(self.layer_starts)[::-1].tolist(),
            tails=self.reverse_nodes[self.heads],
            heads=self.reverse_nodes[self.tails],
            arc_ids=np.arange(len(self)),
        )

    @cached_property
    def reverse_nodes(self) -> Ints:
        """By node: its number in `reverse`."""
        shifts = self.node_count - self.layer_starts[1:] - self.layer_starts[:-1]
        return ints(np.arange(self.node_count) + np.repeat(shifts, np.diff(self.layer_starts)))

    def strong_components(self, arcs: Ints | None = None) -> list[Ints]:
        """Return the arcs of each strongly connected component, of all arcs or of these.

        A closed walk lies within one component. Arcs between components are in none.
        """
        if arcs is None:
            arcs = np.arange(len(self))
        tails, heads = self.tails[arcs].tolist(), self.wrapped_heads[arcs].tolist()
        root_of = _component_roots(tails, heads)
        components = defaultdict(list)
        for arc, tail, head in zip(arcs.tolist(), tails, heads, strict=True):
            if root_of[tail] == root_of[head]:
                components[root_of[tail]].append(arc)
        return [ints(component) for component in components.values()]


class UnrolledDfa(NamedTuple):
    """A DFA's state network, and what each of its arcs stands for."""

    network: StateNetwork
    cells: Ints
    """By arc: the number of its cell, counted through the seven alphabets."""
    outputs: Ints
    """By arc: its index into the DFA's weights."""


def unroll(dfa: WeightedDfa) -> UnrolledDfa:
    """Make a node of each state of a DFA, and an arc of each transition that is allowed."""
    layer_sizes = [*dfa.state_counts, dfa.state_counts[0]]
    first_nodes = np.cumsum([0, *layer_sizes])
    first_cells = np.cumsum([0, *(table.shape[1] for table in dfa.targets)])
    tails, heads, cells, outputs = (np.empty(dfa.transition_count, np.int64) for _ in range(4))
    layer = slice(0, 0)
    for column, targets in enumerate(dfa.targets):
        states, letters = np.nonzero(targets != FORBIDDEN)
        order = np.argsort(targets[states, letters], kind="stable")
        states, letters = states[order], letters[order]
        layer = slice(layer.stop, layer.stop + len(order))
        tails[layer] = first_nodes[column] + states
        heads[layer] = first_nodes[column + 1] + targets[states, letters]
        cells[layer] = first_cells[column] + letters
        outputs[layer] = dfa.outputs[column][states, letters]
    network = StateNetwork(layer_sizes, tails, heads, np.arange(len(tails)))
    return UnrolledDfa(network, cells, outputs)


def _component_roots(tails: Sequence[int], heads: Sequence[int]) -> dict[int, int]:
    """Map each node to one node of its strongly connected component, by Kosaraju's algorithm."""
    successors, predecessors = defaultdict(list), defaultdict(list)
    for tail, head in zip(tails, heads, strict=True):
        successors[tail].append(head)
        predecessors[head].append(tail)

    finished, visited = [], set()
    for start in list(successors):
        stack = [] if start in visited else [start]
        while stack:
            node = stack[-1]
            visited.add(node)
            if not successors[node]:
                finished.append(stack.pop())
            elif (successor := successors[node].pop()) not in visited:
                stack.append(successor)

    root_of: dict[int, int] = {}
    for root in reversed(finished):
        stack = [root]
        while stack:
            node = stack.pop()
            if node not in root_of:
                root_of[node] = root
                stack += predecessors[node]
    return root_of
