"""Finding subtours in the outline of a flow: parts with their own rhythm of work and days off.

A flow may give some weeks every Saturday and Sunday off and others every Monday and Tuesday, and
never pay for the change from one to the other, as a ring must. In the network itself, a flow would
avoid a cut by like nodes at no cost. So nodes are merged if they have the same *rhythm*: the same
possible lengths of the run of work, or of days off, that leads to them.
"""

import numpy as np

from ccrp_cbc.cycles.formulation import Formulation
from ccrp_tui.encoding.arrays import Bools, Floats, Ints, distinct_pairs
from ccrp_tui.encoding.network import StateNetwork

LONGEST_WORK, LONGEST_OFF = 6, 2
"""Longer runs count as these."""
THRESHOLDS = (1e-4, 0.25, 0.5)
"""Flows up to each of these in turn are overlooked, to find parts that are joined only weakly."""
WEAKEST_JOIN = 0.7
"""A part is a subtour if less flow than this leaves it."""


class SubtourFinder:
    """Separates subtours on the *outline*: the network with the nodes of each rhythm merged."""

    def __init__(self, formulation: Formulation) -> None:
        network = formulation.network
        is_work = np.array([cell.is_work for cell in formulation.cells])
        rhythms = _rhythms(network, is_work[formulation.cells_of(network.arc_ids)])
        layers = np.repeat(np.arange(8), np.diff(network.layer_starts))
        examples, merged = distinct_pairs(layers, rhythms)
        layer_sizes = np.bincount(layers[examples], minlength=8).tolist()
        tails, heads = merged[network.tails], merged[network.heads]
        examples, self._outline_arcs = distinct_pairs(heads, tails)
        """By arc of the network: its arc in the outline."""
        self._outline = StateNetwork(layer_sizes, tails[examples], heads[examples], examples)

    def find(self, arcs: Ints, amounts: Floats) -> tuple[Bools, Bools] | None:
        """Find the subtour that splits a flow most evenly, if it has any.

        Return, by arc of the network, whether its tail is in the subtour, and whether its head is.
        """
        outline = self._outline
        flows = np.bincount(self._outline_arcs[arcs], amounts, len(outline))
        best, best_size = None, 7 * WEAKEST_JOIN
        for threshold in THRESHOLDS:
            for component in outline.strong_components(np.flatnonzero(flows > threshold)):
                has_tail = np.isin(outline.tails, outline.tails[component])
                has_head = np.isin(outline.wrapped_heads, outline.tails[component])
                size = min(flows[has_head].sum(), flows[~has_head].sum())
                if size > best_size and flows[has_tail & ~has_head].sum() < WEAKEST_JOIN:
                    best, best_size = (has_tail, has_head), size
            if best:
                return best[0][self._outline_arcs], best[1][self._outline_arcs]
        return None


def _rhythms(network: StateNetwork, is_work: Bools) -> Ints:
    """Return each node's rhythm as bits: for 1 to 6 days of work, and then for 1 or 2 days off."""
    first_work, first_off = 1, 1 << LONGEST_WORK
    last_work, last_off = first_off >> 1, first_off << (LONGEST_OFF - 1)
    any_work, any_off = first_off - 1, 2 * last_off - first_off
    rhythms = np.full(network.node_count, any_work | any_off)
    # Each step looks one day further back.
    for _ in range(LONGEST_WORK):
        before = rhythms[network.tails]
        work, off = before & any_work, before & any_off
        worked = (work << 1) & any_work | work & last_work | np.where(off, first_work, 0)
        rested = (off << 1) & any_off | off & last_off | np.where(work, first_off, 0)
        rhythms = np.zeros_like(rhythms)
        np.bitwise_or.at(rhythms, network.wrapped_heads, np.where(is_work, worked, rested))
    rhythms[network.layer_starts[7] :] = rhythms[: network.boundary_count]
    return rhythms
