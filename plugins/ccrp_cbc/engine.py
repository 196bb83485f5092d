"""Solving a linear model with CBC. The only module that imports python-mip."""

import itertools
import math
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

import mip
import mip.cbc

from ccrp_tui.encoding.linear.cell_model import CellModel
from ccrp_tui.encoding.linear.program import Linear
from ccrp_tui.plugin import Session, Task

NODES_OF_WORK = 100
"""The branch-and-bound nodes of each solve, for each unit of a task's `work`."""
ROUNDS_OF_WORK = 50
"""The same for the times that a model is solved again with new cuts."""


@dataclass(frozen=True)
class Answer:
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    values: Sequence[float] | None = None
    objective: float = math.inf

    @property
    def whole_bound(self) -> int:
        """For an optimum: the least whole number that it proves, allowing for rounding."""
        return math.ceil(self.objective - 0.02 - 1e-6 * abs(self.objective))


class Cbc:
    """CBC for one task: its seed, and its limit in seconds or in work."""

    def __init__(self, task: Task, session: Session) -> None:
        if not mip.cbc.has_cbc:
            raise RuntimeError("the CBC library did not load; reinstall the package cbcbox")
        self._task, self._session = task, session
        self._calls = 0

    def solve(
        self,
        model: Linear,
        seconds: float = math.inf,
        *,
        relaxed: bool = False,
        gap: float = 0,
        proof: bool = False,
        cuts: bool = True,
    ) -> Answer:
        """With a `gap`, a solution that near the optimum will do, and is called feasible.

        With `proof`, "infeasible" is checked a second way.
        """
        if model.is_contradictory:
            return Answer("infeasible")
        if not model.most:
            return Answer("optimal", [], model.objective.constant)
        if self._task.work is not None:
            seconds = math.inf
        # CBC overruns its limit a little, and a solve that is killed hands back nothing.
        deadline = time.monotonic() + min(seconds, 0.95 * self._session.time_left() - 0.1)
        self._calls += 1
        attempt = partial(self._once, model, deadline, relaxed, gap, cuts)
        answer = attempt(preprocess=True)
        if answer.status == "infeasible" and proof and not relaxed:
            return attempt(preprocess=False)
        return answer

    def solve_cells(
        self,
        cell_model: CellModel,
        seconds: float = math.inf,
        *,
        proof: bool = False,
        on_optimum: Callable[[Answer], None] = lambda answer: None,
    ) -> Iterator[Answer]:
        """Solve a model until it sees all that its solution breaks, or the time is up.

        Yields each solution that breaks nothing hard, and a last answer that may have none. Each
        round is a relaxation, so `on_optimum` gets a true bound.
        """
        deadline, work = time.monotonic() + seconds, self._task.work
        for _ in itertools.count() if work is None else range(ROUNDS_OF_WORK * work):
            answer = self.solve(cell_model.model, deadline - time.monotonic(), proof=proof)
            if answer.status == "optimal":
                on_optimum(answer)
            if answer.values is None or not (unseen := cell_model.cut_off(answer.values)):
                yield answer
                return
            if not any(stretch.is_hard for stretch in unseen):
                yield replace(answer, status="feasible")
        yield Answer("unknown")

    def _once(
        self,
        model: Linear,
        deadline: float,
        relaxed: bool,
        gap: float,
        cuts: bool,
        preprocess: bool,
    ) -> Answer:
        if time.monotonic() >= deadline:
            return Answer("unknown")
        problem, variables = _build(model, relaxed)
        problem.seed = (self._task.seed + self._calls) % 2**30 + 1
        # To python-mip, -1 is "as CBC sees fit" and 0 is "off".
        problem.preprocess, problem.cuts = -preprocess, -cuts
        problem.max_mip_gap = gap
        limits: dict[str, float] = {}
        if deadline < math.inf:
            limits["max_seconds"] = max(0.05, deadline - time.monotonic())
        if self._task.work is not None:
            limits["max_nodes"] = NODES_OF_WORK * self._task.work
        status = problem.optimize(**limits)
        # A solve that is cut off in its preprocessing may call itself infeasible.
        in_time = time.monotonic() < deadline
        if status in (mip.OptimizationStatus.INFEASIBLE, mip.OptimizationStatus.INT_INFEASIBLE):
            return Answer("infeasible" if in_time else "unknown")
        if status not in (mip.OptimizationStatus.OPTIMAL, mip.OptimizationStatus.FEASIBLE):
            return Answer("unknown")
        values = [variable.x for variable in variables]
        if None in values:
            return Answer("unknown")
        is_optimal = status == mip.OptimizationStatus.OPTIMAL and in_time and not gap
        return Answer(
            "optimal" if is_optimal else "feasible", values, model.objective.value(values)
        )


def _build(model: Linear, relaxed: bool) -> tuple[Any, list[Any]]:
    problem = mip.Model(solver_name=mip.CBC)
    problem.verbose = 0
    costs = model.objective.terms
    variables = [
        problem.add_var(
            f"v{var}",
            ub=most,
            obj=costs.get(var, 0),
            var_type=mip.INTEGER if is_integer and not relaxed else mip.CONTINUOUS,
        )
        for var, (most, is_integer) in enumerate(zip(model.most, model.is_integer, strict=True))
    ]
    for terms, least, most in model.rows:
        row = {variables[var]: factor for var, factor in terms.items()}
        sides = [("=", most)] if least == most else [(">", least), ("<", most)]
        for sense, bound in sides:
            if math.isfinite(bound):
                problem.add_constr(mip.LinExpr(expr=row, const=-bound, sense=sense))
    return problem, variables
