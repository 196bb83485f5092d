"""A large base as a few large groups, whose duties are then dealt out among their members."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ccrp_cbc.allocation.base import Base
from ccrp_tui.encoding.arrays import Floats
from ccrp_tui.plugin import EMPTY, Grid, Group


def alike_groups(base: Base) -> list[list[int]]:
    """By index. A group with pins, duties of its own or a set number of them is like no other."""
    named = {name for duty in base.instance.duties for name in duty.groups}
    alike: dict[object, list[int]] = defaultdict(list)
    for index, group in enumerate(base.groups):
        is_free = group in base.task.groups and set(base.task.fixed(group)) == {EMPTY}
        is_plain = is_free and group.spare and group.free_cells > 0 and group.name not in named
        alike[(frozenset(group.types), group.hours) if is_plain else index].append(index)
    return list(alike.values())


def merged(base: Base, members: Sequence[Sequence[int]]) -> Base:
    """It has the same items. Each group has the name of its first member."""
    task, grids, groups = base.task, {}, []
    for own in members:
        groups.append(group := _merged([base.groups[index] for index in own]))
        grid = task.roster.grids[group.name]
        grids[group.name] = grid if len(own) == 1 else Grid((EMPTY,) * group.size)
    names = {group.name for group in task.groups}
    return Base(
        replace(
            task,
            instance=replace(task.instance, groups=tuple(groups)),
            roster=replace(task.roster, grids=grids),
            groups=tuple(group for group in groups if group.name in names),
        )
    )


def _merged(groups: Sequence[Group]) -> Group:
    days = Counter[str]()
    for group in groups:
        days.update(group.days)
    return replace(groups[0], weeks=sum(group.weeks for group in groups), days=dict(days))


def dealt_out(base: Base, members: Sequence[Sequence[int]], owners: Sequence[int]) -> list[int]:
    """Each item goes to the member that is furthest behind its share of items like it."""
    dealt = [base.nobody] * len(owners)
    starts = [(item.cells[0].day, item.duties[0].start) for item in base.items]
    for number, own in enumerate(members):
        items = sorted((i for i, o in enumerate(owners) if o == number), key=starts.__getitem__)
        room = np.array([max(1, base.groups[index].free_cells) for index in own])
        parts = room / room.sum()
        due = _apportioned(parts * sum(len(base.items[item].cells) for item in items))
        behind: dict[object, Floats] = defaultdict(np.zeros(len(own)).copy)
        for item in items:
            cells = base.items[item].cells
            keys = [k for c in cells for k in (None, c.day, c.symbol, (c.day, c.symbol))]
            for key in keys:
                behind[key] += parts
            chosen = int(np.argmax(np.where(due > 0, sum(behind[key] for key in keys), -np.inf)))
            for key in keys:
                behind[key][chosen] -= 1
            dealt[item] = own[chosen]
            due[chosen] -= len(cells)
    return dealt


def _apportioned(shares: Floats) -> Floats:
    """Whole numbers with the same sum, by the largest remainders."""
    whole = np.floor(shares)
    whole[np.argsort(whole - shares)[: round((shares - whole).sum())]] += 1
    return whole
