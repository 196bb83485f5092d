"""The solver `cycles`: raising the bound a target at a time, until a roster meets it."""

import math
import random
from collections.abc import Iterator, Sequence

from ccrp_cbc.cycles.branch_and_price import BranchAndPrice, IntegerSolution
from ccrp_cbc.cycles.formulation import SUPPORT, Formulation
from ccrp_cbc.cycles.joining import CycleJoiner
from ccrp_cbc.cycles.running import Budget, best_rotation, is_applicable, load_kernel, whole_bound
from ccrp_tui.encoding.presolve import binding_primitives
from ccrp_tui.encoding.task_traits import has_fixed_cells
from ccrp_tui.plugin import Primitive, Session, Task

MAX_DUTIES = 600
MAX_SOLUTIONS, MAX_SOLUTIONS_WITH_PINS = 20, 2
"""It gives up after so many integer solutions that gave no roster at their cost."""
JOINS_PER_SOLUTION = 4
ROUNDS_FOR_A_STRIDE = 400
"""What a target above the bound may take, besides as many as all the earlier ones took."""


class _StrideTooLongError(Exception):
    """A target above the bound has had its rounds."""


def run(task: Task, session: Session) -> None:
    """Find a legal roster or prove that there is none, and then bound and lower the penalty."""
    SUPPORT.decline_unknown(task, session.note)
    if not is_applicable(task, MAX_DUTIES):
        return
    load_kernel(session)
    primitives = binding_primitives(task, task.group)
    if not session.legal and proves_infeasible(task, session, primitives, math.inf, offers=True):
        session.infeasible()
    elif not session.over:
        budget = Budget(task, session)
        with budget.enforced():
            _TargetSearch(task, session, primitives, budget).minimise_penalty()


def proves_infeasible(
    task: Task,
    session: Session,
    primitives: Sequence[Primitive],
    seconds: float,
    *,
    offers: bool = False,
) -> bool:
    """Tell whether it is proved, in time, that no roster keeps the hard ones of some primitives.

    With `offers`, the session gets the rosters that seem to keep them.
    """
    if is_applicable(task, MAX_DUTIES):
        hard = [primitive for primitive in primitives if primitive.is_hard]
        budget = Budget(task, session, seconds)
        with budget.enforced():
            return _TargetSearch(task, session, hard, budget).proves_infeasible(offers=offers)
    return False


class _TargetSearch:
    """Runs branch-and-price within a budget, and gives the session its bounds and rosters."""

    def __init__(
        self, task: Task, session: Session, primitives: Sequence[Primitive], budget: Budget
    ) -> None:
        self._task, self._session, self._budget = task, session, budget
        self._max_solutions = MAX_SOLUTIONS_WITH_PINS if has_fixed_cells(task) else MAX_SOLUTIONS
        self._formulation, self._rng = Formulation(task, primitives), random.Random(task.seed)
        self._joiner = CycleJoiner(self._formulation, self._rng)
        self._bound = 0
        """What is proved, in the formulation's units."""
        self._rounds, self._round_limit = 0, math.inf

    def proves_infeasible(self, *, offers: bool) -> bool:
        """Tell whether no roster costs 0, which every roster does under hard primitives alone."""
        tree = BranchAndPrice(self._formulation, self._rng, lambda _: self._budget.spend_round())
        for _ in range(self._max_solutions):
            solution = tree.search(target=0)
            if solution is None:
                return True
            if not offers or any(map(self._session.offer, self._rosters(solution))):
                break
        return False

    def minimise_penalty(self) -> None:
        """Try targets from the bound up, in growing strides and below the cheapest solution.

        A target that is too high has a large tree, so the strides start again if one takes long.
        """
        tree = BranchAndPrice(self._formulation, self._rng, self._on_round)
        tree.solve_root()
        stride, ceiling, solution_count = 0.0, math.inf, 0
        while solution_count < self._max_solutions:
            target = max(self._bound, min(self._bound + int(stride), ceiling - 1))
            is_stride = target > self._bound
            self._round_limit = 2 * self._rounds + ROUNDS_FOR_A_STRIDE if is_stride else math.inf
            try:
                solution = tree.search(target)
            except _StrideTooLongError:
                stride, ceiling = 0, target
                continue
            if solution is None:
                self._raise_bound(target + 1)
                stride = 2 * stride + 0.4
            else:
                ceiling, solution_count = min(ceiling, solution.cost), solution_count + 1
                for roster in self._rosters(solution):
                    self._session.offer(roster)

    def _on_round(self, bound: float) -> None:
        self._raise_bound(bound)
        self._rounds += 1
        if self._rounds > self._round_limit:
            raise _StrideTooLongError

    def _raise_bound(self, bound: float) -> None:
        if whole_bound(bound) > self._bound:
            self._bound = whole_bound(bound)
            self._session.bound(self._bound * self._formulation.unit)
        self._budget.spend_round()

    def _rosters(self, solution: IntegerSolution) -> Iterator[dict[str, Sequence[str]]]:
        """Join a solution's cycles in a few ways, and yield the rosters as a session takes them."""
        for _ in range(JOINS_PER_SOLUTION):
            texts, keeps_pins = best_rotation(self._task, self._joiner.ring(solution.flow))
            if keeps_pins:
                yield {self._task.group.name: texts}
            self._budget.spend_round()
