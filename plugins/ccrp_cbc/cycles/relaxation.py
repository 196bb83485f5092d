"""The best mix of cycles under some branches, by column generation.

Its bound owes nothing to CBC. For any duals and potentials, a roster costs at least the rows'
levels at those duals, plus its weeks times the least that a sweep gains.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ccrp_cbc.cycles.master import Branch, Master
from ccrp_cbc.cycles.model import Model
from ccrp_cbc.cycles.network import Network
from ccrp_cbc.cycles.pricing import Found, Pricer
from ccrp_tui.encoding.arrays import Floats, Ints

SLACK = 1e-3
"""Far more than rounding can add to a bound."""
NEAR, SHARE_OF_ROOM = 0.02, 0.3
"""How far the solution may stay above the bound: a little, or a share of its room."""
WEEKS_KEPT_A_ROW = 6
SMOOTHING = 0.7
"""The share of the last round's duals in this one's. CBC's own swing wildly."""
OTHER_CYCLES, SURCHARGE = 8, 0.3
MOST_IDLE_ROUNDS = 8
FIRST_FINE, MOST_FINE = 8, 1e7
LOOKAHEAD = 3
"""Weeks after an arc that count towards dropping it."""


class Proof(NamedTuple):
    """A roster costs `bound`, plus what each of its weeks gains beyond `gain`."""

    bound: float
    duals: Floats
    potentials: Floats
    gain: float


@dataclass(frozen=True)
class Node:
    """The rosters that keep some branches and some arcs, with what helps to relax them."""

    network: Network
    duals: Floats
    potentials: Floats
    weeks: Ints
    branches: tuple[Branch, ...] = ()
    bound: float = 0

    @classmethod
    def root(cls, model: Model) -> "Node":
        duals, potentials = np.zeros(len(model.rows)), np.zeros(model.network.states)
        return cls(model.network, duals, potentials, np.zeros((0, 7), np.int64))

    def branched(self, branch: Branch) -> "Node":
        return replace(self, branches=(*self.branches, branch), duals=np.append(self.duals, 0))


class Relaxation:
    """`on_round` gets the bound so far. A `master` is that of the node's parent, to go on with."""

    def __init__(
        self,
        model: Model,
        node: Node,
        on_round: Callable[[float], None],
        master: Master | None = None,
    ) -> None:
        self._model, self._node, self._on_round = model, node, on_round
        if master:
            master.keep(node.weeks)
            master.add_branch(node.branches[-1])
        self.master = master or Master(model, FIRST_FINE, node.branches, node.weeks)
        self._pricer = Pricer(node.network, node.potentials)
        is_duty = np.array([bool(cell.duty) for cell in model.cells])
        self._duties = np.where(is_duty[model.cell], model.cell + 1, 0)[node.network.kinds]
        self._duals = node.duals
        self._proof = Proof(-math.inf, node.duals, node.potentials, 0)

    @property
    def bound(self) -> float:
        return max(self._node.bound, self._proof.bound)

    def refutes(self, target: float) -> bool:
        """Whether every roster costs more. If not, `master` has a solution to branch on."""
        while len(self._node.network):
            self._generate(target)
            if self.bound > target + SLACK:
                return True
            if not self.master.is_fined:
                return False
            if self.master.fine > MOST_FINE:
                raise ArithmeticError("the rows can be neither met nor shown to conflict")
            self.master.raise_fine()
        return True

    def _generate(self, target: float) -> None:
        master, idle = self.master, 0
        master.solve()
        while self.bound <= target + SLACK and idle <= MOST_IDLE_ROUNDS:
            if self._is_enough(self.bound, target):
                return
            share = max(0, 1 - (idle + 1) * (1 - SMOOTHING)) if len(master.weeks) else 1
            self._duals = share * self._duals + (1 - share) * master.duals
            self._pricer.set_prices(master.prices(self._node.network, self._duals))
            found, potentials, gain = self._pricer.cheap_cycles(3 + 3 * idle)
            self._note(potentials, gain)
            mean = min(map(self._pricer.mean, found), default=gain)
            others = self._pricer.other_cycles(found, self._duties, SURCHARGE, OTHER_CYCLES)
            idle = 0 if self._add([*found, *others]) else idle + 1
            estimate = self._worth(mean)
            goal = target if target < math.inf else math.ceil(self.bound - SLACK)
            is_promising = goal + SLACK < estimate <= master.value + SLACK
            if is_promising or idle > 2 or self._is_enough(estimate, target):
                self._prove(mean)
            self._on_round(self.bound)

    def _is_enough(self, bound: float, target: float) -> bool:
        """The further the solution is below a target, the less a precise one is worth."""
        room = target - self.master.value if target < math.inf else 0
        return room >= -SLACK and self.master.value - bound <= max(NEAR, SHARE_OF_ROOM * room)

    def _add(self, found: Sequence[Found]) -> bool:
        if not found:
            return False
        weeks = np.vstack([self._pricer.weeks[cycle] for cycle in found])
        if is_new := self.master.add(self._node.network.names[weeks]):
            self.master.solve()
        return is_new

    def _worth(self, gain: float) -> float:
        return float(self._duals @ self.master.levels) + self._model.weeks * gain

    def _note(self, potentials: Floats, gain: float) -> None:
        if (bound := self._worth(gain)) > self._proof.bound:
            self._proof = Proof(bound, self._duals, potentials, gain)

    def _prove(self, mean: float) -> None:
        """Try to show that no cycle is cheaper than this for each of its weeks."""
        for _ in range(6):
            if (potentials := self._pricer.settled(mean)) is None:
                return
            self._note(potentials, gain := self._pricer.sweep(potentials))
            if (mean - gain) * self._model.weeks < SLACK:
                return

    def narrowed(self, target: float) -> Node:
        """The node without the arcs that only rosters above the target can use."""
        network, (bound, duals, potentials, gain) = self._node.network, self._proof
        if bound > -math.inf and target < math.inf:
            prices, end = self.master.prices(network, duals), -potentials
            for _ in range(min(self._model.weeks - 1, LOOKAHEAD)):
                end = network.sweep_back(prices, end) - gain
            least = bound + network.through(prices, potentials, end) - gain
            network, states = network.part(np.flatnonzero(least <= target + SLACK))
            potentials = potentials[states]
        weeks = self.master.useful(network, WEEKS_KEPT_A_ROW * len(duals))
        return Node(network, duals, potentials, weeks, self._node.branches, self.bound)
