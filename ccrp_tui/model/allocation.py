"""Which group has which duties, as far as a roster says, and how fair that is."""

import heapq
import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from ccrp_tui.model.cells import Cell, Duty
from ccrp_tui.model.instance import Group, Instance, total_score
from ccrp_tui.model.roster import Grid, Roster
from ccrp_tui.model.symbols import EMPTY


class Allocation:
    """A roster's cells looked up, and every duty traced to a group."""

    def __init__(self, instance: Instance, roster: Roster) -> None:
        self.instance = instance
        self.cells: dict[str, tuple[Cell, ...]] = {
            name: instance.cells_of(grid.cells) for name, grid in roster.grids.items()
        }
        self.placed = {
            name: [cell.duty for cell in cells if cell.duty] for name, cells in self.cells.items()
        }
        self.times_placed = Counter(duty for duties in self.placed.values() for duty in duties)
        self.unplaced: dict[str, list[Duty]] = {name: [] for name in self.cells}
        """Duties that are a group's own, by the roster or by the instance, but in no cell."""
        self.loose: list[Duty] = []
        """Duties that no group has yet."""
        self.offered: dict[str, list[Duty]] = {name: [] for name in self.cells}
        """Copies that the roster gives a group, and that may stay out of its cells."""
        self.vacant: dict[str, list[Duty]] = {name: [] for name in self.cells}
        """The copies left open that a group answers for: those, and those that nobody has."""
        self._trace(roster)

    def _trace(self, roster: Roster) -> None:
        instance = self.instance
        missing = {duty: duty.count for duty in instance.duties}
        for placed, times in self.times_placed.items():
            missing[placed] -= times
        for name, grid in roster.grids.items():
            for text, day in grid.unplaced:
                duty = instance.cell(text, day).duty
                if duty and missing[duty] > 0 and instance.group(name).may_drive(duty):
                    home = self.unplaced if missing[duty] > duty.optional else self.offered
                    home[name].append(duty)
                    missing[duty] -= 1
            self.vacant[name] += self.offered[name]
        for duty, count in missing.items():
            if duty.optional and count > 0:
                self.vacant[instance.stewards[duty].name] += [duty] * min(count, duty.optional)
            if count > duty.optional:
                owners = duty.groups or self.cells
                owner = self.unplaced[next(iter(owners))] if len(owners) == 1 else self.loose
                owner.extend([duty] * (count - duty.optional))

    def held(self, name: str) -> list[Duty]:
        """A group's duties. What it is offered counts as long as its grid has room."""
        has_room = self.offered[name] and any(cell.is_open for cell in self.cells[name])
        return self.placed[name] + self.unplaced[name] + (self.offered[name] if has_room else [])

    @cached_property
    def owed(self) -> Mapping[str, Sequence[Duty]]:
        """What each group has still to place.

        A loose duty is laid at the door of the group that may drive it and has most room on its
        weekday, so that no missing duty goes unreported and sound groups stay legal.
        """
        owed = {name: list(duties) for name, duties in self.unplaced.items()}
        if not self.loose:
            return owed
        room, reserves = ({name: [0] * 7 for name in self.cells} for _ in range(2))
        for name, cells in self.cells.items():
            spare = self.instance.group(name).spare
            for cell in cells:
                room[name][cell.day] += cell.is_open
                reserves[name][cell.day] += cell.text == spare
            for duty in owed[name]:
                room[name][duty.day] -= 1
        queues: dict[object, tuple[list[str], list[int]]] = {}
        for duty in self.loose:
            day, kind = duty.day, (duty.day, duty.type, duty.groups)
            if kind not in queues:
                names = sorted(self._takers(duty), key=lambda name: -reserves[name][day])
                keys = (rank - room[name][day] * len(names) for rank, name in enumerate(names))
                queues[kind] = names, sorted(keys)
            # One number orders the groups by room and then by rank. Room only shrinks, so a number
            # that is out of date has only to sink to its place.
            names, queue = queues[kind]
            while True:
                name = names[rank := queue[0] % len(names)]
                if (key := rank - room[name][day] * len(names)) == queue[0]:
                    break
                heapq.heapreplace(queue, key)
            room[name][day] -= 1
            owed[name].append(duty)
        return owed

    def _takers(self, duty: Duty) -> Iterable[str]:
        """In the instance's order: the groups that may drive it, or else all that it names."""
        instance = self.instance
        named = sorted(map(instance.group, duty.groups), key=self._order.__getitem__)
        able = [group.name for group in named or instance.groups if group.may_drive(duty)]
        return able or duty.groups or self.cells

    @cached_property
    def _order(self) -> Mapping[Group, int]:
        return {group: number for number, group in enumerate(self.instance.groups)}

    @cached_property
    def ratios(self) -> Mapping[str, Mapping[str, Fraction]]:
        """For each group with duties, its mean of each score over the base's."""
        return {
            name: {
                label: total_score(held, label) / len(held) / mean
                for label, mean in self.instance.score_means.items()
            }
            for name in self.cells
            if (held := self.held(name))
        }

    @cached_property
    def unfairness(self) -> Fraction | None:
        """None unless there is something to allocate and all of it is allocated."""
        if self.loose or not self.instance.is_shared:
            return None
        distances = (abs(ratio - 1) for own in self.ratios.values() for ratio in own.values())
        return max(distances, default=Fraction(0))


def duty_range(instance: Instance, group: Group) -> tuple[int, int]:
    """The least and most duties that an allocation gives a group.

    With all its day counts stated, they decide. Otherwise it is within one of its share by free
    cells: of the duties that must stand, up to all that may.
    """
    if not group.spare:
        return group.free_cells, group.free_cells
    stated = sum(other.free_cells for other in instance.groups if not other.spare)
    part = Fraction(group.free_cells, max(sum(g.free_cells for g in instance.groups) - stated, 1))
    least = (len(instance.copies) - stated) * part
    most = least + len(instance.optional_copies) * part
    return max(0, math.ceil(least - 1)), min(group.free_cells, math.floor(most + 1))


def settle(instance: Instance, before: Roster, after: Roster) -> Roster:
    """`after`, in which a duty that has left the grids stays allocated to the group it was in."""
    if not instance.is_shared:
        return after
    grids = {}
    for name, grid in after.grids.items():
        old = before.grids[name]
        pairs = enumerate(zip(old.cells, grid.cells, strict=True))
        left = tuple((was, instance.weekday(at)) for at, (was, now) in pairs if was != now)
        grids[name] = replace(grid, unplaced=grid.unplaced + left)
    traced = Allocation(instance, after.with_grids(grids))
    return after.with_grids(
        {n: _with_unplaced(g, traced.unplaced[n] + traced.offered[n]) for n, g in grids.items()}
    )


def allocated(instance: Instance, roster: Roster, duties: Mapping[str, Iterable[Duty]]) -> Roster:
    """The roster with these duties for these groups. A cell whose duty has gone is opened."""
    grids = {}
    for name, own in duties.items():
        grid, left, opened = roster.grids[name], Counter(own), {}
        is_pattern = grid.is_pattern(instance)
        for at in sorted(range(len(grid.cells)), key=lambda at: at not in grid.pinned):
            if duty := instance.cell_at(grid.cells[at], at).duty:
                if left[duty] <= 0 and at not in grid.pinned:
                    opened[at] = duty.type if is_pattern else EMPTY
                left[duty] -= 1
        grids[name] = _with_unplaced(grid.with_cells(opened), left.elements())
    return roster.with_grids(grids)


def _with_unplaced(grid: Grid, duties: Iterable[Duty]) -> Grid:
    in_order = sorted(duties, key=lambda duty: (duty.day, duty.start, duty.id))
    return replace(grid, unplaced=tuple((duty.id, duty.day) for duty in in_order))
