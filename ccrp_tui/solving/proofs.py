"""When what is proved of one task holds for another."""

from collections import Counter
from typing import NamedTuple

from ccrp_tui.model.cells import Duty
from ccrp_tui.model.symbols import EMPTY
from ccrp_tui.model.task import Task


class Workload(NamedTuple):
    """A group with the copies of duties that it must drive, and those that it may."""

    group: str
    required: frozenset[tuple[Duty, int]]
    optional: frozenset[tuple[Duty, int]]

    @classmethod
    def of(cls, task: Task) -> "Workload":
        """Return that of a task for one group."""
        copies = (frozenset(Counter(duties).items()) for duties in (task.duties, task.optional))
        return cls(task.group.name, *copies)


def is_relaxation(loose: Task, strict: Task) -> bool:
    """Whether every roster that one task allows is sure to be allowed by the looser one."""
    if loose is strict:
        return True
    if loose.groups != strict.groups or loose.instance is not strict.instance:
        return False
    if loose.max_changes not in (None, strict.max_changes):
        return False
    if loose.keeps_pattern and not strict.keeps_pattern:
        return False
    if loose.roster is strict.roster:
        return True
    # A whole base is the same puzzle whichever allocation it starts from.
    is_whole_base = strict.groups == strict.instance.groups and strict.goal == "solve"
    return is_whole_base and all(loose.fixed(g) == strict.fixed(g) for g in strict.groups)


def bound_carries_over(source: Task, target: Task) -> bool:
    """Whether a lower bound for one task is one for another: a relaxation with its objective."""
    same_objective = (source.goal, source.counts_changes) == (target.goal, target.counts_changes)
    return same_objective and is_relaxation(source, target)


def bounds_a_group(part: Task, whole: Task) -> bool:
    """Whether a lower bound for one task is one for a group of another, with the same workload."""
    if (
        len(part.groups) > 1
        or part.instance is not whole.instance
        or part.group not in whole.groups
    ):
        return False
    if (part.goal, whole.goal) != ("solve", "solve") or part.max_changes is not None:
        return False
    fixed = zip(part.fixed(part.group), whole.fixed(part.group), strict=True)
    return all(in_part in (EMPTY, in_whole) for in_part, in_whole in fixed)
