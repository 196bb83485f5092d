"""The columns of a duty list, by what they hold."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from ccrp_tui.files.tables.sheet import Row
from ccrp_tui.model.times import WEEKDAYS


@dataclass(frozen=True)
class ListColumns:
    """The columns that are read, counted from 0, among all that a list has."""

    header: Row
    extent: range
    fields: Mapping[str, int]
    """By role. A weekday is the role of a column in which that day is ticked or counted."""
    scores: Mapping[str, int]
    are_in_sheet: bool = True
    """Those into which cards are gathered are not."""

    @cached_property
    def ticks(self) -> dict[int, int]:
        """The column of each weekday that has one."""
        return {day: self.fields[name] for day, name in enumerate(WEEKDAYS) if name in self.fields}

    @cached_property
    def free(self) -> list[int]:
        """The columns that are not read."""
        taken = {*self.fields.values(), *self.scores.values()}
        return [column for column in self.extent if column not in taken]

    @property
    def unread(self) -> list[str]:
        """The headings of the columns that are not read."""
        return [text for column in self.free if (text := self.header.at(column))]

    def heading(self, role: str) -> str:
        """What the column that has a role is called."""
        return self.name_of(self.fields[role])

    def name_of(self, column: int) -> str:
        """A column's heading or, if it has none, its number."""
        return self.header.at(column) or f"column {column + 1}"
