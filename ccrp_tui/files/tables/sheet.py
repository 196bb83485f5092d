"""A table as rows of text."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ccrp_tui.errors import InputError
from ccrp_tui.files.problems import Problems
from ccrp_tui.model.limits import MOST_CELLS, MOST_ROWS
from ccrp_tui.model.values import quote, tidy

_TOTAL = re.compile(
    r"(grand |sub)?(totals?|totaal|totalen|sum|som|summe|gesamt|average|mean|gemiddeld)\b",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Row:
    """A row that holds something. Past its end it has empty cells."""

    number: int
    cells: Sequence[str]

    def at(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [text for text in self.cells if text]


@dataclass(frozen=True)
class Sheet:
    """`name` is empty where the file is a single table."""

    name: str
    rows: Sequence[Row]

    def where(self, problems: Problems, row: Row | None = None, column: str = "") -> Problems:
        sheet = problems.at(f"sheet {quote(self.name)}" if self.name else "")
        return sheet.at(f"row {row.number}" if row else "").at(column)


def is_total(text: str) -> bool:
    """Whether a label marks its row as one of totals."""
    return bool(_TOTAL.match(text))


class SheetBuilder:
    """Makes the sheets of one file, and refuses the file as soon as it passes a limit."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.cells = 0

    def sheet(self, name: str, lines: Iterable[Sequence[str]]) -> Sheet:
        rows = []
        for number, line in enumerate(lines, 1):
            self.cells += len(line) or 1
            if self.cells > MOST_CELLS:
                raise self._too_large(f"{MOST_CELLS} cells")
            if not any(line):
                continue
            if number > MOST_ROWS:
                raise self._too_large(f"{MOST_ROWS} rows")
            cells = [tidy(cell) for cell in line]
            if any(cells):
                rows.append(Row(number, cells))
        return Sheet(tidy(name), rows)

    def _too_large(self, limit: str) -> InputError:
        return InputError.at(self.path, "", f"has more than {limit}; copy the table to a new file")
