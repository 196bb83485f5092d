"""Branching, depth first, for a flow of whole weeks that costs no more than a target."""

import math
import random
from collections.abc import Callable
from typing import NamedTuple

from ccrp_cbc.cycles.branching import Brancher
from ccrp_cbc.cycles.master import Master
from ccrp_cbc.cycles.model import Model
from ccrp_cbc.cycles.relaxation import SLACK, Node, Relaxation
from ccrp_tui.encoding.arrays import Floats, Ints

NODES_A_WEEK = 4
"""What a tree may have at first. One that outgrows it starts anew, with half as many more."""


class Flow(NamedTuple):
    """It keeps all that the model sees, but may fall into several cycles."""

    arcs: Ints
    weights: Floats
    cost: int


class Tree:
    """`on_round` gets a bound on every roster now and then, and may raise to stop the work."""

    def __init__(
        self, model: Model, chance: random.Random, on_round: Callable[[float], None]
    ) -> None:
        self._model, self._on_round = model, on_round
        self._brancher = Brancher(model, chance)
        self.root = Relaxation(model, Node.root(model), on_round)

    def whole_flow(self, target: float) -> Flow | None:
        """None if it is proved that every roster costs more."""
        if self.root.refutes(target):
            return None
        top, most_nodes = self.root.narrowed(target), NODES_A_WEEK * self._model.weeks
        while True:
            waiting: list[Node] = [top]
            master: Master | None = None
            for _ in range(most_nodes):
                node = waiting.pop()
                relaxation = Relaxation(self._model, node, lambda _: self._on_round(0), master)
                if relaxation.refutes(target):
                    if not waiting:
                        return None
                    self._brancher.blame(node.branches[-1])
                    master = None
                    continue
                master = relaxation.master
                if not (branches := self._brancher.branches(*master.flows())):
                    return Flow(*master.flows(), math.ceil(master.value - SLACK))
                narrowed = relaxation.narrowed(target)
                waiting += [narrowed.branched(branch) for branch in reversed(branches)]
            most_nodes += most_nodes // 2
