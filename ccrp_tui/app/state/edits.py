"""Changes by hand. Each makes a new roster, or is refused with a sentence."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ccrp_tui.model.allocation import settle
from ccrp_tui.model.cells import Cell
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.roster import Change, Roster
from ccrp_tui.model.symbols import EMPTY
from ccrp_tui.model.times import WEEKDAY_NAMES
from ccrp_tui.refitting import Refit, refit


class Refusal(Exception):
    """What was asked cannot be done. The message says why, and what to do instead."""


class Place(NamedTuple):
    """One cell of one group."""

    group: str
    at: int

    @property
    def column(self) -> int:
        return self.at % 7

    def name(self, instance: Instance, seen_from: str | None = None) -> str:
        """Name it as "4 Fri", with the group in front if it is another than `seen_from`."""
        prefix = "" if seen_from in (None, self.group) else f"{self.group} "
        return prefix + instance.cell_name(self.at)

    def moved(self, instance: Instance, days: int) -> "Place":
        return self._replace(at=(self.at + days) % instance.group(self.group).size)


def cell_at(instance: Instance, roster: Roster, place: Place) -> Cell:
    """Give what stands at a place."""
    return instance.cell_at(roster.grids[place.group].cells[place.at], place.at)


def is_pinned(roster: Roster, place: Place) -> bool:
    """Whether the cell at a place is pinned."""
    return place.at in roster.grids[place.group].pinned


def require_unpinned(instance: Instance, roster: Roster, places: Iterable[Place]) -> None:
    """Raise a Refusal for the first of some places that is pinned."""
    for place in places:
        if is_pinned(roster, place):
            raise Refusal(f"Week {place.name(instance)} is pinned; p unpins it.")


def write(instance: Instance, roster: Roster, texts: Mapping[Place, str]) -> Roster:
    """Write texts in cells. A duty that leaves the grid stays allocated to its group."""
    require_unpinned(instance, roster, texts)
    grids = {
        name: roster.grids[name].with_cells({p.at: texts[p] for p in texts if p.group == name})
        for name in {place.group for place in texts}
    }
    return settle(instance, roster, roster.with_grids(grids))


def swapped(
    instance: Instance, roster: Roster, these: Sequence[Place], those: Sequence[Place]
) -> dict[Place, str]:
    """What to write so that two runs of cells change places. Linked duties go along."""
    pairs = list(zip(these, those, strict=True))
    for pair in pairs:
        for days in (-1, 1):
            beside = (pair[0].moved(instance, days), pair[1].moved(instance, days))
            is_linked = any(_is_linked(instance, roster, place, days) for place in pair)
            if is_linked and beside not in pairs and pair[0].column == pair[1].column:
                pairs.append(beside)
    if len({place for pair in pairs for place in pair}) < 2 * len(pairs):
        raise Refusal("The two blocks overlap; move further on.")
    texts = {}
    for pair in pairs:
        require_unpinned(instance, roster, pair)
        for source, target in (pair, pair[::-1]):
            cell = cell_at(instance, roster, source)
            if cell.duty and source.column != target.column:
                day = WEEKDAY_NAMES[cell.day]
                raise Refusal(f"{cell.text} is a {day} duty, so it stays in the {day} column.")
            texts[target] = cell.text
    return texts


def _is_linked(instance: Instance, roster: Roster, place: Place, days: int) -> bool:
    """Whether a cell's duty is linked with that of the day before (-1) or after (1)."""
    first, second = (cell_at(instance, roster, place.moved(instance, n)) for n in sorted((0, days)))
    return first.duty is not None and first.duty.then == second.text


def hand_over(roster: Roster, cell: Cell, source: Place, group: str) -> Roster:
    """Allocate to `group` the duty that has just left the cell `source`."""
    entry, giver, taker = (cell.text, cell.day), roster.grids[source.group], roster.grids[group]
    kept = list(giver.unplaced)
    if entry not in kept:
        return roster
    kept.remove(entry)
    return roster.with_grids(
        {
            source.group: replace(giver, unplaced=tuple(kept)),
            group: replace(taker, unplaced=(*taker.unplaced, entry)),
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


def fitted_roster(instance: Instance, roster: Roster) -> Refit:
    """Fit a roster to the groups, the weeks and the first weekday of an instance that has changed.

    Where as many groups have gone as have come, they are taken to be renamed.
    """
    names = [group.name for group in instance.groups]
    come = [name for name in names if name not in roster.grids]
    gone = [name for name in roster.grids if name not in names]
    old_names = dict(zip(come, gone, strict=True)) if len(come) == len(gone) else {}
    if (roster.week_start or 0) != instance.week_start:
        roster = roster.starting_on(instance.week_start)
    if come or gone:
        empty = Roster.empty(instance).grids
        grids = {name: roster.grids.get(old_names.get(name, name), empty[name]) for name in names}
        roster = replace(roster, grids=grids, week_start=instance.week_start)
    return refit(instance, roster)


def differences(before: Roster, after: Roster) -> dict[Place, Change]:
    """Every cell with another text, filled ones too."""
    return {
        Place(name, at): Change(name, at, old, new)
        for name, grid in after.grids.items()
        if grid.cells != before.grids[name].cells
        for at, (old, new) in enumerate(zip(before.grids[name].cells, grid.cells, strict=True))
        if old != new
    }
