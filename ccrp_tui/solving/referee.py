"""Which of two rosters is the better answer to a task."""

import math
from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass

from ccrp_tui.model.allocation import Allocation, duty_range
from ccrp_tui.model.instance import Group
from ccrp_tui.model.measures import MEASURES, Measures, measures_by_group, shifts, summed
from ccrp_tui.model.roster import Roster, changes
from ccrp_tui.model.task import Task
from ccrp_tui.model.times import HOUR
from ccrp_tui.model.verdict import COVERAGE, Verdict
from ccrp_tui.validate import check_groups

FAIRNESS_STEPS = 1000
"""Above the target, unfairness counts in steps of 0.1%; within a step the penalty decides."""
_recent: deque[tuple[tuple[Group, ...], Roster, Allocation, Verdict]] = deque(maxlen=3)


@dataclass(frozen=True)
class Judged:
    """A roster with the validator's verdict. A lower `rank` is better."""

    roster: Roster
    verdict: Verdict
    value: int
    """What the task minimises first: the penalty, or the number of changes.

    For an improvement it is the penalty and all measures, of which only 0 is known to be best.
    """
    legal: bool
    """For an allocation: whether it is complete, and has no `share_faults`."""
    is_fair: bool
    """Whether nothing is left to gain in sharing the duties."""
    is_filled: bool
    """Whether every cell has its content."""
    rank: tuple[float, ...]


def judge(task: Task, roster: Roster) -> Judged | None:
    """None for a roster that changes what the task says must stay."""
    if any(len(roster.grids[group.name].cells) != group.size for group in task.instance.groups):
        return None
    allocation, verdict = _checked(task, roster)
    if not _keeps_what_is_fixed(task, allocation):
        return None
    changed = len(changes(task.instance, task.roster, roster)) if task.starts_from_roster else 0
    if task.max_changes is not None and changed > task.max_changes:
        return None
    off_share, excess = _unevenness(task, allocation)
    loose, is_fair = len(allocation.loose), not (off_share or excess)
    if task.goal == "allocate":
        faults = share_faults(verdict)
        left_out = sum(len(allocation.vacant[n]) - len(allocation.offered[n]) for n in roster.grids)
        rank = (loose, faults, off_share, excess, left_out, float(verdict.unfairness or 0))
        is_sound = not (loose or faults)
        return Judged(roster, verdict, 0, is_sound, is_fair and not left_out, False, rank)
    open_cells = sum(cell.is_open for group in task.groups for cell in allocation.cells[group.name])
    value = changed if task.counts_changes else verdict.penalty
    standing: tuple[float, ...] = ()
    if task.goal == "improve" and not open_cells:
        measures = measures_by_group(allocation, task.ceilings)
        value += sum(summed(measures.values()).values())
        standing = _standing(task, measures, verdict.penalty)
    worst = max(verdict.groups[group.name].penalty / group.weeks for group in task.groups)
    # On the way to a legal roster, an allocation is a step forward even though it opens cells.
    unallocated = loose if task.goal == "solve" and not verdict.legal else 0
    size = sum(max(1, found.size) for found in verdict.violations)
    flaws = (unallocated, open_cells, size, len(verdict.violations), off_share, excess)
    order = (*flaws, *standing, value, verdict.penalty, changed, worst, loose)
    return Judged(roster, verdict, value, verdict.legal, is_fair, not open_cells, order)


def _checked(task: Task, roster: Roster) -> tuple[Allocation, Verdict]:
    """A roster is judged again by each session that it passes, so the last few are kept."""
    for groups, own, allocation, verdict in tuple(_recent):
        if allocation.instance is task.instance and (groups, own) == (task.groups, roster):
            return allocation, verdict
    allocation = Allocation(task.instance, roster)
    verdict = check_groups(allocation, task.groups)
    _recent.appendleft((task.groups, roster, allocation, verdict))
    return allocation, verdict


def _standing(task: Task, measures: Mapping[str, Measures], penalty: int) -> tuple[int, int, float]:
    """Fewest measures above their ceilings, then most below, then all low as parts of those."""
    worse = better = 0
    parts = [penalty / sum(group.size for group in task.groups)]
    for name, ceilings in task.ceilings.items():
        gains, losses = shifts(ceilings, measures[name])
        worse, better = worse + len(losses), better + len(gains)
        parts += (
            measures[name][one.name] / max(ceilings[one.name], HOUR if one.in_minutes else 1)
            for one in MEASURES
        )
    return worse, -better, sum(parts)


def share_faults(verdict: Verdict) -> int:
    """The violations that lie in no cell but in what a group has been given, such as its hours."""
    return sum(not found.cells and found.rule != COVERAGE for found in verdict.violations)


def _keeps_what_is_fixed(task: Task, allocation: Allocation) -> bool:
    names = {group.name for group in task.groups}
    for group in task.instance.groups:
        cells, original = allocation.cells[group.name], task.allocation.cells[group.name]
        for at, (cell, was) in enumerate(zip(cells, original, strict=True)):
            if cell.text != was.text and not (group.name in names and task.allows(group, at, cell)):
                return False
    return True


def _unevenness(task: Task, allocation: Allocation) -> tuple[int, int]:
    """How many groups miss their share of duties, and by how many steps the target is missed."""
    if not task.shares or task.starts_from_roster or allocation.unfairness is None:
        return 0, 0
    ranges = {group.name: duty_range(task.instance, group) for group in task.groups}
    off = sum(not low <= len(allocation.held(n)) <= high for n, (low, high) in ranges.items())
    excess = allocation.unfairness - task.instance.fairness.target
    return off, max(0, math.ceil(excess * FAIRNESS_STEPS))
