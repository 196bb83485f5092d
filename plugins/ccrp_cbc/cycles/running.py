"""What the solvers on cycles of weeks share: their start, their budget and their end."""

import logging
import math
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ccrp_cbc.cycles.kernel import KERNEL, compiled
from ccrp_cbc.cycles.lagrangian import BOUND_TOLERANCE
from ccrp_tui.compiling import is_jit_disabled
from ccrp_tui.encoding.deadline import OverdueError, time_limit
from ccrp_tui.plugin import EMPTY, Cell, Session, Task

logger = logging.getLogger(__name__)

ROUNDS_PER_WORK = 20
"""Rounds of column generation for each unit of a task's `work`."""


class _BudgetSpentError(Exception):
    """The time or the work is spent, or the session has what it needs."""


def is_applicable(task: Task, max_duties: int) -> bool:
    """Tell whether a task is small enough, has a duty, and has something for every weekday.

    Only a duty is sure to make a timing automaton forget its past. Pricing is too slow unless it
    is compiled.
    """
    can_fill_a_row = all(task.possible(task.group, day) for day in range(7))
    return 0 < len(task.duties) <= max_duties and can_fill_a_row and not is_jit_disabled()


def load_kernel(session: Session) -> None:
    """Load the compiled kernel, and tell the user if it has to be compiled first."""
    if KERNEL.is_first_use():
        session.warming_up("Compiling the proofs, once only")
        try:
            compiled()
        finally:
            session.warmed_up()


class Budget:
    """Ends a piece of work when its seconds or its rounds are spent, or its session is over."""

    def __init__(self, task: Task, session: Session, seconds: float = math.inf) -> None:
        self._task, self._session = task, session
        self._deadline = time.monotonic() + (seconds if task.work is None else math.inf)
        self._rounds_left = math.inf if task.work is None else ROUNDS_PER_WORK * task.work

    def spend_round(self) -> None:
        """Count a round of column generation, and leave `enforced` if it was the last."""
        self._rounds_left -= 1
        if self._rounds_left < 0 or self._session.over or time.monotonic() > self._deadline:
            raise _BudgetSpentError

    @contextmanager
    def enforced(self) -> Iterator[None]:
        """End the work when the budget is spent or the numbers fail. Its proofs so far hold."""
        name = self._task.group.name
        try:
            with time_limit(min(self._deadline - time.monotonic(), self._session.time_left())):
                yield
        except (_BudgetSpentError, OverdueError):
            logger.debug("Column generation on group %s has spent its budget", name)
        except ArithmeticError:
            logger.warning("Column generation on group %s gave up", name, exc_info=True)


def whole_bound(bound: float) -> int:
    """Round a Lagrangian bound up to the least whole cost. One that is infinite says nothing."""
    return math.ceil(bound - BOUND_TOLERANCE) if math.isfinite(bound) else 0


def best_rotation(task: Task, ring: list[Cell]) -> tuple[Sequence[str], bool]:
    """Turn a ring to the row from which it keeps the most pins and cells of the pattern.

    Return its texts, and whether it keeps them all.
    """
    group = task.group
    fixed = [position for position, text in enumerate(task.fixed(group)) if text != EMPTY]

    def misses(first: int) -> int:
        return sum(not task.allows(group, at, ring[(first + at) % len(ring)]) for at in fixed)

    first = min(range(0, len(ring), 7), key=misses)
    return [cell.text for cell in ring[first:] + ring[:first]], not misses(first)
