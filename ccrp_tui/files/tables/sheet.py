"""A table as rows of text."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from ccrp_tui.errors import InputError, Problem
from ccrp_tui.files.problems import Keys, Problems
from ccrp_tui.model.limits import MOST_CELLS, MOST_ROWS
from ccrp_tui.model.values import quote, tidy

UNCALCULATED = "#UNCALCULATED"
"""The text of a formula whose result was not saved."""
RECALCULATE = (
    "the workbook needs recalculating: open it, press Ctrl+Alt+F9 in Excel or Ctrl+Shift+F9 in "
    "LibreOffice, and save it"
)

_TOTAL = re.compile(
    r"(grand |sub)?(total[est]?|totaa?l|totalen|sum|som|summe|gesamt|average|mean|gemiddeld"
    r"|summa|yhteensä|razem|celkem|összesen)\b",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Row:
    """A row that holds something. Past its end it has empty cells."""

    number: int
    cells: Sequence[str]
    covered: dict[int, str] = field(default_factory=dict)
    """By column, the text of a merged cell that reaches here from above or from the left."""

    def at(self, column: int | None) -> str:
        """The text in a column, counted from 0."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    def shown(self, column: int | None) -> str:
        """What a person sees in a column: its own text, or that of a merged cell."""
        return "" if column is None else self.at(column) or self.covered.get(column, "")

    @cached_property
    def filled(self) -> list[str]:
        """The texts of its cells that are not empty."""
        return [text for text in self.cells if text]

    @cached_property
    def width(self) -> int:
        """The number of columns, up to the last that holds something."""
        return max((count for count, text in enumerate(self.cells, 1) if text), default=0)

    def within(self, columns: range) -> "Row":
        """The row with all cells outside these columns empty."""
        cells = [text if at in columns else "" for at, text in enumerate(self.cells)]
        return Row(self.number, cells[: columns.stop], self.covered)


def rows_in(rows: Sequence[Row], numbers: range) -> Sequence[Row]:
    """Those of some rows, which are in order, that have one of these numbers."""
    first, stop = (
        bisect_left(rows, number, key=lambda row: row.number)
        for number in (numbers.start, numbers.stop)
    )
    return rows[first:stop]


@dataclass(frozen=True)
class CellProblem(Problem):
    """A fault in a row of a table, or in one of its cells."""

    keys: Keys = ()
    """Those of the `Problems` that were given for its table."""
    row: int | None = None
    column: int | None = None


@dataclass(slots=True)
class SheetPlace(Problems):
    """A place in a sheet. Its faults say where they stand, so that they can be pointed at."""

    row: int | None = None
    column: int | None = None

    def add(self, message: str) -> None:
        """Report a fault, with its row and column."""
        fault = CellProblem(str(self.file), self.place, message, self.keys, self.row, self.column)
        self.found.append(fault)


@dataclass(frozen=True)
class Sheet:
    """The rows that hold something. `name` is empty where the file is a single table."""

    name: str
    rows: Sequence[Row]

    @cached_property
    def width(self) -> int:
        """The number of columns, up to the last that holds something."""
        return max((row.width for row in self.rows), default=0)

    def where(
        self, problems: Problems, row: Row | None = None, label: str = "", column: int | None = None
    ) -> SheetPlace:
        """The sheet, a row or a cell as a place for faults. `label` names the cell's column."""
        sheet = f"sheet {quote(self.name)}" if self.name else ""
        steps = (problems.label, sheet, f"row {row.number}" if row else "", label)
        return SheetPlace(
            problems.file,
            problems.line_of,
            problems.found,
            problems.keys,
            ", ".join(filter(None, steps)),
            row.number if row else None,
            column,
        )


class Merge(NamedTuple):
    """Rows count from 1 and columns from 0, as those of a `Row` do."""

    rows: range
    columns: range


class RawSheet(NamedTuple):
    """A sheet as the reader of its format gives it."""

    name: str
    lines: Iterable[Sequence[str]]
    merges: Iterable[Merge] = ()
    is_hidden: bool = False


def is_total(text: str) -> bool:
    """Whether a label marks its row as one of totals."""
    return bool(_TOTAL.match(text))


class SheetBuilder:
    """Makes the sheets of one file, and refuses the file as soon as it passes a limit."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.cells = 0

    def sheet(self, raw: RawSheet) -> Sheet:
        """Make a sheet of the rows that hold something, with their texts tidied."""
        rows = []
        for number, line in enumerate(raw.lines, 1):
            self._count(len(line) or 1)
            if not any(line):
                continue
            if number > MOST_ROWS:
                raise self._too_large(f"{MOST_ROWS} rows")
            cells = [tidy(cell) for cell in line]
            if any(cells):
                rows.append(Row(number, cells))
        for merge in raw.merges:
            self._cover(rows, merge)
        return Sheet(tidy(raw.name), rows)

    def _cover(self, rows: Sequence[Row], merge: Merge) -> None:
        """Let a merged cell show its text in all the cells that it covers."""
        merged = rows_in(rows, merge.rows)
        if not merged or not (text := merged[0].at(merge.columns.start)):
            return
        self._count(len(merged) * len(merge.columns))
        for row in merged:
            row.covered.update((at, text) for at in merge.columns if not row.at(at))

    def _count(self, cells: int) -> None:
        self.cells += cells
        if self.cells > MOST_CELLS:
            raise self._too_large(f"{MOST_CELLS} cells")

    def _too_large(self, limit: str) -> InputError:
        return InputError.at(self.path, "", f"has more than {limit}; copy the table to a new file")
