"""The solver `flow`: the flow model on CBC, which is exact where only sequences matter."""

import logging
import math
import random
from collections.abc import Sequence
from functools import partial

from ccrp_cbc.engine import Cbc
from ccrp_tui.encoding.deadline import OverdueError, time_limit
from ccrp_tui.encoding.linear.flow_model import SUPPORT, FlowModel, NetworkTooLargeError
from ccrp_tui.encoding.linear.solve_and_cut import MipResult, round_limit, solve_and_cut
from ccrp_tui.encoding.presolve import binding_primitives
from ccrp_tui.plugin import Primitive, Session, Task

logger = logging.getLogger(__name__)


def run(task: Task, session: Session) -> None:
    """Solve a task's rules on sequences. Any others are relaxed, so what it proves still holds."""
    SUPPORT.decline_unknown(task, session.note)
    flow_model = _built(task, binding_primitives(task, task.group), session.time_left())
    if flow_model is None:
        return
    result = _cheapest_walk(task, Cbc(task, session), flow_model, session.time_left())
    if result.status == "infeasible":
        session.infeasible()
    elif result.values is not None:
        cells = flow_model.euler_tour(result.values, random.Random(task.seed))
        session.offer({task.group.name: [cell.text for cell in cells]})
        if result.status == "optimal":
            session.bound(result.integer_bound)


def proves_infeasible(
    task: Task, cbc: Cbc, primitives: Sequence[Primitive], seconds: float
) -> bool:
    """Tell whether the flow model shows, in time, that no roster keeps these primitives."""
    flow_model = _built(task, primitives, seconds)
    if flow_model is None:
        return False
    return _cheapest_walk(task, cbc, flow_model, seconds).status == "infeasible"


def _built(task: Task, primitives: Sequence[Primitive], seconds: float) -> FlowModel | None:
    try:
        with time_limit(seconds if task.work is None else math.inf):
            return FlowModel(task, primitives)
    except (NetworkTooLargeError, OverdueError) as error:
        logger.info("Group %s gets no flow model: %r", task.group.name, error)
        return None


def _cheapest_walk(task: Task, cbc: Cbc, flow_model: FlowModel, seconds: float) -> MipResult:
    engine = partial(cbc.solve, confirms_infeasible=True, cutting_planes=False)
    return solve_and_cut(flow_model, engine, seconds=seconds, max_rounds=round_limit(task))
