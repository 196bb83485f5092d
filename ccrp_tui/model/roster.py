"""Rosters as people write them: text in cells. Every change makes a new value."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from ccrp_tui.model.cells import Cell
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.symbols import EMPTY
from ccrp_tui.model.times import row_shift

VACANCY = ""


def name_key(name: str) -> str:
    """What two spellings of one person's name have in common: case and spacing do not count."""
    return " ".join(name.split()).casefold()


class Member(NamedTuple):
    """A person, and the week that they work from the roster's `starts`, counted from 1."""

    name: str
    group: str
    week: int


@dataclass(frozen=True)
class Applicant:
    """Somebody who is to be given a week."""

    name: str
    group: str | None = None
    """None for the one that they were in or, for a newcomer, for any."""
    wishes: tuple[int, ...] = ()
    """Weeks of that group, counted from 1, best first."""


@dataclass(frozen=True)
class Grid:
    """One group's roster. Position `7 * week + column` counts from 0."""

    cells: tuple[str, ...]
    pinned: frozenset[int] = frozenset()
    unplaced: tuple[tuple[str, int], ...] = ()
    """The id and weekday of each duty that is allocated to the group but stands in no cell."""
    members: tuple[str, ...] = ()
    """Who works each week from the roster's `starts`; "" is a vacancy. Empty if nobody is named."""
    excused: frozenset[tuple[str, date]] = frozenset()
    """The name and date of each day on which a member is let off work."""

    @property
    def rows(self) -> list[tuple[str, ...]]:
        """The cells, a week at a time."""
        return [self.cells[start : start + 7] for start in range(0, len(self.cells), 7)]

    @property
    def is_empty(self) -> bool:
        """Whether no cell holds anything."""
        return all(text == EMPTY for text in self.cells)

    @cached_property
    def excused_by_name(self) -> Mapping[str, Sequence[date]]:
        """The excused days of each member who has any, in order."""
        days: dict[str, list[date]] = {}
        for name, day in sorted(self.excused):
            days.setdefault(name, []).append(day)
        return days

    def is_pattern(self, instance: Instance) -> bool:
        """Whether any cell holds a type."""
        return any(text in instance.types for text in self.cells)

    def with_cells(self, changes: Mapping[int, str]) -> "Grid":
        """The grid with these texts at these positions."""
        cells = tuple(changes.get(position, text) for position, text in enumerate(self.cells))
        return replace(self, cells=cells)

    def with_members(self, names: Sequence[str]) -> "Grid":
        """The grid with these people on its first weeks. Those who go lose their excused days."""
        vacancies = (VACANCY,) * (len(self.cells) // 7 - len(names))
        staying = set(names)
        excused = frozenset((name, day) for name, day in self.excused if name in staying)
        return replace(self, members=(*names, *vacancies) if any(names) else (), excused=excused)

    def with_people_of(self, old: "Grid", rows: Sequence[int | None] | None = None) -> "Grid":
        """The grid with the members and excused days of one that may have other weeks.

        `rows` has each week's index in `old`, or None for a new week; by default the same index.
        Members stay with their week. Those whose week has gone take the vacancies, while any last.
        """
        rows = range(len(self.cells) // 7) if rows is None else rows
        by_row: dict[int | None, str] = dict(enumerate(old.members))
        staying = [by_row.pop(row, VACANCY) for row in rows]
        displaced = filter(None, by_row.values())
        names = [name or next(displaced, VACANCY) for name in staying]
        return replace(self, excused=old.excused).with_members(names)

    def shifted(self, days: int) -> "Grid":
        """The same ring with every cell and pin so many positions later."""
        size = len(self.cells)
        cells = tuple(self.cells[(position - days) % size] for position in range(size))
        pinned = frozenset((position + days) % size for position in self.pinned)
        return replace(self, cells=cells, pinned=pinned)


@dataclass(frozen=True)
class Roster:
    """A grid for every group of an instance."""

    grids: Mapping[str, Grid]
    week_start: int | None = field(default=None, compare=False)
    """The weekday on which its rows begin. One that is made by hand may leave it unsaid."""
    starts: date | None = None
    """The date from which it is worked, which is the first day of a row."""
    follows: Path | None = None
    """The instance that is in force until then, as an absolute path. Its roster is beside it."""

    @classmethod
    def empty(cls, instance: Instance) -> "Roster":
        """A roster with nothing in any cell."""
        grids = {group.name: Grid((EMPTY,) * group.size) for group in instance.groups}
        return cls(grids, instance.week_start)

    def with_grids(self, grids: Mapping[str, Grid]) -> "Roster":
        """The roster with these grids for these groups."""
        return replace(self, grids={**self.grids, **grids})

    def starting_on(self, week_start: int) -> "Roster":
        """The same rings, cut into rows on another weekday. `starts` moves with the cut."""
        shift = row_shift(self.week_start or 0, week_start)
        grids = {name: grid.shifted(shift) for name, grid in self.grids.items()}
        starts = self.starts and self.starts - timedelta(shift)
        return replace(self, grids=grids, week_start=week_start, starts=starts)

    @property
    def members(self) -> list[Member]:
        """Everyone who is named, by group and week."""
        return [
            Member(name, group, week)
            for group, grid in self.grids.items()
            for week, name in enumerate(grid.members, 1)
            if name != VACANCY
        ]

    def excused_days(self, member: Member) -> list[date]:
        """The days on which a member is let off work, in order."""
        return list(self.grids[member.group].excused_by_name.get(member.name, ()))

    def position_on(self, member: Member, day: date) -> int:
        """The position in their group's grid that a member has got to on a date.

        Raises ValueError if the roster has no `starts`.
        """
        if self.starts is None:
            raise ValueError("the roster has no dates")
        position = 7 * (member.week - 1) + (day - self.starts).days
        return position % len(self.grids[member.group].cells)


@dataclass(frozen=True)
class Change:
    """One cell that differs between two rosters."""

    group: str
    position: int
    old: str
    new: str


def is_change(old: str, new: Cell) -> bool:
    """Whether a repair counts it as a change to put `new` where `old` stood.

    Filling an empty cell, or a type cell with a duty of that type, is none.
    """
    return old not in (new.text, EMPTY) and not (new.duty and old == new.duty.type)


def changes(instance: Instance, before: Roster, after: Roster) -> list[Change]:
    """The cells that a repair from `before` to `after` counts."""
    return [
        Change(name, position, old, new)
        for name, grid in before.grids.items()
        for position, (old, new) in enumerate(zip(grid.cells, after.grids[name].cells, strict=True))
        if old != new and is_change(old, instance.cell_at(new, position))
    ]
