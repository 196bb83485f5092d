"""Cells and ranges in a spreadsheet's own notation: C7, 74:79, Sheet!A5:R214."""

import re
from collections.abc import Iterable
from string import ascii_uppercase
from typing import NamedTuple

from ccrp_tui.model.limits import MOST_COLUMNS, MOST_ROWS
from ccrp_tui.model.values import quote, tidy

ALL_ROWS = range(1, MOST_ROWS + 1)
ALL_COLUMNS = range(MOST_COLUMNS)

_CORNER = re.compile(r"\$?([A-Za-z]{1,3})?\$?([0-9]{1,7})?")
_ASSIGNMENT = re.compile(r"((?:.*?!)?\$?[A-Za-z]{1,3}\$?[0-9]{1,7}) ?=(.*)", re.DOTALL)


class Area(NamedTuple):
    """A rectangle of cells. Rows count from 1, and columns from 0."""

    rows: range
    columns: range = ALL_COLUMNS

    @classmethod
    def of_cell(cls, row: int, column: int) -> "Area":
        """The area of one cell."""
        return cls(range(row, row + 1), range(column, column + 1))

    @property
    def corner(self) -> "Area":
        """Its top left cell."""
        return self.of_cell(self.rows.start, self.columns.start)

    def holds(self, row: int, column: int) -> bool:
        """Whether a cell is in it."""
        return row in self.rows and column in self.columns

    def overlaps(self, other: "Area") -> bool:
        """Whether it has a cell in common with another."""
        return overlap(self.rows, other.rows) and overlap(self.columns, other.columns)

    def __str__(self) -> str:
        first, last = str(self.rows.start), str(self.rows.stop - 1)
        if self.columns != ALL_COLUMNS:
            first = letters(self.columns.start) + first
            last = letters(self.columns.stop - 1) + last
        return first if first == last else f"{first}:{last}"


class Reference(NamedTuple):
    """An area, and what stands before its "!": a sheet, a file, "[file]sheet" or nothing."""

    table: str
    area: Area

    def __str__(self) -> str:
        return f"{self.table}!{self.area}" if self.table else str(self.area)


def overlap(first: range, second: range) -> bool:
    """Whether two ranges have a number in common."""
    return max(first.start, second.start) < min(first.stop, second.stop)


def letters(column: int) -> str:
    """A column's name: 0 is A, and 26 is AA."""
    before, last = divmod(column, len(ascii_uppercase))
    return (letters(before - 1) if before else "") + ascii_uppercase[last]


def read_column(value: object) -> int:
    """The column, from 0, that letters name."""
    if not isinstance(value, str) or not re.fullmatch("[A-Za-z]{1,3}", value):
        raise ValueError(f'{quote(value)} is not a column; write its letter, such as "C"')
    number = 0
    for letter in value.upper():
        number = number * len(ascii_uppercase) + ascii_uppercase.index(letter) + 1
    if number > MOST_COLUMNS:
        raise ValueError(f"{quote(value)} is past the last column, {letters(MOST_COLUMNS - 1)}")
    return number - 1


def read_area(value: object) -> Area:
    """A cell, a range, whole rows or whole columns. "A5:R" goes down to the last row."""
    texts = re.split("[:-]", str(value).replace(" ", ""))
    corners = [match for text in texts if text and (match := _CORNER.fullmatch(text))]
    if len(corners) != len(texts) or len(corners) > 2 or (texts[0].isalpha() and len(texts) == 1):
        raise ValueError(f"{quote(value)} names no cells; write it like A5:R214, 74:79 or C7")
    rows, columns = ALL_ROWS, ALL_COLUMNS
    if numbers := [int(corner[2]) for corner in corners if corner[2]]:
        if not 0 < min(numbers) <= max(numbers) or min(numbers) > MOST_ROWS:
            raise ValueError(f"{quote(value)} names no row; rows count from 1 to {MOST_ROWS}")
        last = min(max(numbers), MOST_ROWS) if corners[-1][2] else MOST_ROWS
        rows = range(min(numbers), last + 1)
    if named := [read_column(corner[1]) for corner in corners if corner[1]]:
        columns = range(min(named), max(named) + 1)
    return Area(rows, columns)


def read_reference(text: str) -> Reference:
    """An area, perhaps after a name and "!". Excel puts a name with spaces in single quotes."""
    table, _, area = text.rpartition("!")
    if len(table) > 1 and table[0] == table[-1] == "'":
        table = table[1:-1].replace("''", "'")
    return Reference(tidy(table), read_area(area))


def split_assignment(text: str) -> tuple[Reference, str] | None:
    """The cell and the value in "Sheet!C7=06:15", if the text has that form."""
    match = _ASSIGNMENT.fullmatch(text)
    return (read_reference(match[1]), tidy(match[2])) if match else None


def fewest_ranges(ranges: Iterable[range]) -> list[range]:
    """The numbers of some ranges as the fewest ranges, in order."""
    runs: list[range] = []
    for numbers in sorted(ranges, key=lambda numbers: numbers.start):
        if runs and numbers.start <= runs[-1].stop:
            runs[-1] = range(runs[-1].start, max(runs[-1].stop, numbers.stop))
        else:
            runs.append(numbers)
    return runs


def runs_of(numbers: Iterable[int]) -> list[range]:
    """Row numbers as the fewest ranges."""
    return fewest_ranges(range(number, number + 1) for number in numbers)
