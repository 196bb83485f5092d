"""Changes by hand. Each makes a new roster, or is refused with a sentence."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ccrp_tui.model.allocation import settle
from ccrp_tui.model.cells import EMPTY, Cell
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.roster import Change, Grid, Roster
from ccrp_tui.model.times import WEEKDAY_NAMES, cell_name


class Refusal(Exception):
    """What was asked cannot be done. The message says why, and what to do instead."""


class Place(NamedTuple):
    """One cell of one group."""

    group: str
    at: int

    @property
    def day(self) -> int:
        return self.at % 7

    def name(self, seen_from: str | None = None) -> str:
        """ "4 Fri", with the group in front if it is another than `seen_from`."""
        prefix = "" if seen_from in (None, self.group) else f"{self.group} "
        return prefix + cell_name(self.at)


def cell_at(instance: Instance, roster: Roster, place: Place) -> Cell:
    return instance.cell(roster.grids[place.group].cells[place.at], place.day)


def is_pinned(roster: Roster, place: Place) -> bool:
    return place.at in roster.grids[place.group].pinned


def require_unpinned(roster: Roster, places: Iterable[Place]) -> None:
    for place in places:
        if is_pinned(roster, place):
            raise Refusal(f"Week {place.name()} is pinned; p unpins it.")


def write(instance: Instance, roster: Roster, texts: Mapping[Place, str]) -> Roster:
    """A duty that leaves the grid stays allocated to its group."""
    require_unpinned(roster, texts)
    grids = {
        name: roster.grids[name].with_cells({p.at: texts[p] for p in texts if p.group == name})
        for name in {place.group for place in texts}
    }
    return settle(instance, roster, roster.with_grids(grids))


def swapped(
    instance: Instance, roster: Roster, these: Sequence[Place], those: Sequence[Place]
) -> dict[Place, str]:
    """What to write so that two runs of cells change places."""
    if set(these) & set(those):
        raise Refusal("The two blocks overlap; move further on.")
    texts = {}
    for pair in zip(these, those, strict=True):
        require_unpinned(roster, pair)
        for source, target in (pair, pair[::-1]):
            cell = cell_at(instance, roster, source)
            if cell.duty and source.day != target.day:
                day = WEEKDAY_NAMES[source.day]
                raise Refusal(f"{cell.text} is a {day} duty, so it stays in the {day} column.")
            texts[target] = cell.text
    return texts


def hand_over(roster: Roster, text: str, source: Place, group: str) -> Roster:
    """Allocate to `group` the duty that has just left the cell `source`."""
    entry, own, other = (text, source.day), roster.grids[source.group], roster.grids[group]
    kept = list(own.unplaced)
    if entry not in kept:
        return roster
    kept.remove(entry)
    return roster.with_grids(
        {
            source.group: replace(own, unplaced=tuple(kept)),
            group: replace(other, unplaced=(*other.unplaced, entry)),
        }
    )


def toggle_pins(roster: Roster, group: str, positions: Iterable[int]) -> Roster:
    """Pin the filled cells or, if all of them are pinned, unpin them."""
    grid = roster.grids[group]
    chosen = {at for at in positions if grid.cells[at] != EMPTY or at in grid.pinned}
    if not chosen:
        raise Refusal("An empty cell has nothing to pin; Enter fills it.")
    pinned = grid.pinned - chosen if chosen <= grid.pinned else grid.pinned | chosen
    return roster.with_grids({group: replace(grid, pinned=pinned)})


def shift_weeks(roster: Roster, group: str, weeks: range, step: int) -> Roster:
    """Move whole weeks, with their pins, one row down (1) or up (-1), round the end too."""
    grid = roster.grids[group]
    order = list(range(len(grid.cells) // 7))
    if len(weeks) == len(order):
        raise Refusal("There is no other week to move past.")
    for week in weeks[::-step]:
        other = (week + step) % len(order)
        order[week], order[other] = order[other], order[week]
    sources = [7 * week + day for week in order for day in range(7)]
    cells = tuple(grid.cells[source] for source in sources)
    pinned = frozenset(at for at, source in enumerate(sources) if source in grid.pinned)
    return roster.with_grids({group: replace(grid, cells=cells, pinned=pinned)})


def fitted(instance: Instance, roster: Roster) -> Roster:
    """The roster cut or padded to the groups and weeks of an instance that has changed.

    Where as many groups have gone as have come, they are taken to be renamed.
    """
    names = [group.name for group in instance.groups]
    come = [name for name in names if name not in roster.grids]
    gone = [name for name in roster.grids if name not in names]
    old_names = dict(zip(come, gone, strict=True)) if len(come) == len(gone) else {}
    grids = {}
    for group in instance.groups:
        grid = roster.grids.get(old_names.get(group.name, group.name), Grid(()))
        if len(grid.cells) != group.size:
            cells = (grid.cells + (EMPTY,) * group.size)[: group.size]
            grid = Grid(cells, frozenset(p for p in grid.pinned if p < group.size), grid.unplaced)
        grids[group.name] = grid
    return roster if grids == roster.grids else Roster(grids)


def differences(before: Roster, after: Roster) -> dict[Place, Change]:
    """Every cell with another text, filled ones too."""
    return {
        Place(name, at): Change(name, at, old, new)
        for name, grid in after.grids.items()
        if grid.cells != before.grids[name].cells
        for at, (old, new) in enumerate(zip(before.grids[name].cells, grid.cells, strict=True))
        if old != new
    }
