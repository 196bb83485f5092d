"""Solving the flow model: a roster where it is exact, and a lower bound where it is not."""

import random
import time
from collections.abc import Sequence

from ccrp_cbc.engine import Answer, Cbc
from ccrp_cbc.network import Network, Node, TooLargeError
from ccrp_tui.encoding.pruning import binding
from ccrp_tui.encoding.task_traits import is_sequence_only
from ccrp_tui.plugin import Primitive, Run, Session, Task

LONGEST_BOUNDING_RUN = 4
"""Longer soft runs multiply the nodes and seldom raise the bound."""


def run(task: Task, session: Session) -> None:
    cbc, primitives = Cbc(task, session), binding(task, task.group)
    is_exact = is_sequence_only(task)
    try:
        kept = primitives if is_exact else list(filter(_helps_bound, primitives))
        network = Network(task, kept)
    except TooLargeError:
        return
    answer = cbc.solve(network.model, relaxed=True)
    if answer.status == "optimal":
        session.bound(answer.whole_bound)
    if is_exact or answer.status == "infeasible":
        answer = connected_flow(cbc, network, session.time_left())
    if answer.status == "infeasible":
        session.infeasible()
    elif is_exact and answer.values is not None:
        cells = network.tour(answer.values, random.Random(task.seed))
        session.offer({task.group.name: [cell.text for cell in cells]})
        if answer.status == "optimal":
            session.bound(answer.whole_bound)


def _helps_bound(primitive: Primitive) -> bool:
    is_long = isinstance(primitive, Run) and len(primitive.steps) > LONGEST_BOUNDING_RUN
    return primitive.is_hard or not is_long


def connected_flow(cbc: Cbc, network: Network, seconds: float) -> Answer:
    """The cheapest flow that is one closed walk. Loose cycles are cut off as they turn up."""
    deadline = time.monotonic() + seconds
    while True:
        answer = cbc.solve(network.model, deadline - time.monotonic(), proof=True, cuts=False)
        pieces: Sequence[set[Node]] = network.pieces(answer.values) if answer.values else ()
        if len(pieces) <= 1:
            return answer
        for piece in pieces:
            network.connect(piece)
