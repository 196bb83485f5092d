"""Rosters as people write them: text in cells. Every change makes a new value."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from ccrp_tui.model.cells import EMPTY, TYPES
from ccrp_tui.model.instance import Instance


@dataclass(frozen=True)
class Grid:
    """One group's roster. Position `7 * week + weekday` counts from 0, Monday first."""

    cells: tuple[str, ...]
    pinned: frozenset[int] = frozenset()
    unplaced: tuple[tuple[str, int], ...] = ()
    """The id and weekday of each duty that is allocated to the group but stands in no cell."""

    @property
    def rows(self) -> list[tuple[str, ...]]:
        return [self.cells[start : start + 7] for start in range(0, len(self.cells), 7)]

    @property
    def is_pattern(self) -> bool:
        return any(text in TYPES for text in self.cells)

    def with_cells(self, changes: Mapping[int, str]) -> "Grid":
        cells = tuple(changes.get(position, text) for position, text in enumerate(self.cells))
        return replace(self, cells=cells)


@dataclass(frozen=True)
class Roster:
    """A grid for every group of an instance."""

    grids: Mapping[str, Grid]

    @classmethod
    def empty(cls, instance: Instance) -> "Roster":
        return cls({group.name: Grid((EMPTY,) * group.size) for group in instance.groups})

    def with_grids(self, grids: Mapping[str, Grid]) -> "Roster":
        return Roster({**self.grids, **grids})


@dataclass(frozen=True)
class Change:
    """One cell that differs between two rosters."""

    group: str
    position: int
    old: str
    new: str


def is_change(old: str, new: str, new_symbol: str | None) -> bool:
    """Filling an empty cell, or a type cell with a duty of that type, is no change."""
    return old not in (new, EMPTY, new_symbol)


def changes(instance: Instance, before: Roster, after: Roster) -> list[Change]:
    """The cells that a repair from `before` to `after` counts."""
    return [
        Change(name, position, old, new)
        for name, grid in before.grids.items()
        for position, (old, new) in enumerate(zip(grid.cells, after.grids[name].cells, strict=True))
        if old != new and is_change(old, new, instance.cell(new, position % 7).symbol)
    ]
