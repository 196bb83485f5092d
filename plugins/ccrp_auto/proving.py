"""Putting the exact methods to the groups of a solve: which, in what order and for how long."""

from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from ccrp_tui.cores import cores
from ccrp_tui.encoding.task_traits import choice_count, has_fixed_cells, has_pattern
from ccrp_tui.plugin import Session, Task
from ccrp_tui.plugin.solver import Outcome

TINY, PROVABLE = 150, 450
"""With up to this many choices for cells, the cell model proves the optimum at once, or may."""
BRANCHING_ALONE, BRANCHING_AFTER_DIVING = 20, 60
"""Up to so many weeks, branch-and-price finds the optimum by itself, or may still raise a bound."""
CELL_MODEL_SHARE, DIVING_SHARE = 0.4, 0.7
BASE_SHARE = 0.4
"""The most of a base's time that is kept back for solving its groups exactly."""
LEAST_SECONDS_A_WEEK = 0.2
"""With less time than this on one core, few groups would be proved."""
MOST_LANES = 4
"""Each takes a process of a few hundred megabytes."""
OVERBOOKING = 1.5
"""A group of a base may take this many times its share of the time, since most need less."""


class _Prover(NamedTuple):
    name: str
    share: float = 1
    """The most that it may take of its group's time that is left."""


def independent_parts(task: Task) -> list[Task]:
    """Cut the task into its groups, where they have nothing to do with each other."""
    if len(task.groups) == 1 or task.shares or task.max_changes is not None:
        return [task]
    return [task.narrowed([group]) for group in task.groups]


def is_proved(outcome: Outcome) -> bool:
    return outcome.legal and outcome.value == outcome.lower_bound


def prove_in_turn(task: Task, session: Session) -> None:
    """Bound independent groups, each in its share of the time, and add the bounds up."""
    parts, total = independent_parts(task), 0
    weeks_left = sum(map(_weeks, parts))
    for part in parts:
        total += _prove(part, session, _weeks(part) / weeks_left)
        session.bound(total)
        weeks_left -= _weeks(part)


def seconds_for_proofs(task: Task, seconds: float) -> float:
    """Return how much of a base's time to keep for `prove_for_their_duties`: none, or enough."""
    is_enough = BASE_SHARE * seconds * _lanes(task) >= LEAST_SECONDS_A_WEEK * _weeks(task)
    return BASE_SHARE * seconds if is_enough and task.work is None else 0


def prove_for_their_duties(task: Task, session: Session) -> None:
    """Solve each group of a base with the duties that it has now, the smallest first."""
    groups, roster = sorted(task.groups, key=lambda group: group.weeks), session.best
    lanes = _lanes(task)

    def prove(number: int) -> None:
        group, weeks_left = groups[number], sum(later.weeks for later in groups[number:])
        session.say(f"Making each group the best for its duties: {number + 1} of {len(groups)}")
        share = min(1, OVERBOOKING * lanes * group.weeks / weeks_left)
        _prove(task.narrowed([group], roster), session, share)

    with ThreadPoolExecutor(lanes) as threads:
        list(threads.map(prove, range(len(groups))))


def _prove(part: Task, session: Session, share: float) -> int:
    """Run a group's provers in turn within a share of the time, and return their best bound."""
    kept_for_later = 0 if part.work is not None else (1 - share) * session.time_left()
    bound = 0
    for name, own_share in _provers(part):
        if session.over:
            break
        prover = session.start(name, part, own_share * (session.time_left() - kept_for_later))
        prover.wait()
        bound = max(bound, prover.lower_bound)
        if prover.impossible or (prover.legal and prover.value == bound):
            break
    return bound


def _provers(task: Task) -> list[_Prover]:
    """Choose the exact methods. Only the cell model sees pins, and it is best on few weeks."""
    choices, cell_model = choice_count(task), _Prover("mip", CELL_MODEL_SHARE)
    if choices <= (PROVABLE if has_fixed_cells(task) else TINY):
        return [cell_model]
    if choices <= PROVABLE:
        return [_Prover("cycles"), cell_model]
    if _weeks(task) <= BRANCHING_ALONE or has_pattern(task):
        return [_Prover("cycles")]
    diving_share = DIVING_SHARE if _weeks(task) <= BRANCHING_AFTER_DIVING else 1
    return [_Prover("dive", diving_share), _Prover("cycles")]


def _weeks(task: Task) -> int:
    return sum(group.weeks for group in task.groups)


def _lanes(task: Task) -> int:
    """Return how many groups are solved at once. Fixed work must not depend on the cores."""
    return min(cores(), MOST_LANES, len(task.groups)) if task.work is None else 1
