"""The ".xls" files of planning systems that are really HTML, or Excel 2003's XML."""

import re
from html.parser import HTMLParser
from pathlib import Path

from ccrp_tui.errors import InputError
from ccrp_tui.files.tables.sheet import Sheet, SheetBuilder
from ccrp_tui.model.limits import MOST_CELLS

_CELLS = ("td", "th", "cell")
_EXCEL_TIME = re.compile(r"1899-12-31T(\d\d:\d\d:\d\d)\.000")
_WIDEST = 16_384


def is_markup(text: str) -> bool:
    return bool(re.match(r"\s*<(\?xml|!doctype|!--|html|head|meta|body|table|div)", text, re.I))


def read_markup(text: str, path: Path) -> list[Sheet]:
    parser = _Tables()
    try:
        parser.feed(text)
        parser.close()
    except (ValueError, AssertionError) as error:
        fault = (
            f"cannot be read as a table ({error}); open it in a spreadsheet and save it as .xlsx"
        )
        raise InputError.at(path, "", fault) from None
    builder = SheetBuilder(path)
    return [
        builder.sheet(name, [list(map(_text, row)) for row in rows]) for name, rows in parser.tables
    ]


def _text(cell: str) -> str:
    lines = (" ".join(line.split()) for line in cell.split("\n"))
    return _EXCEL_TIME.sub(r"\1", "\n".join(filter(None, lines)))


class _Tables(HTMLParser):
    """Cells that span others are followed by empty ones, so that columns stay in line."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: list[tuple[str, list[list[str]]]] = []
        self.sheet_name = ""
        self.rows: list[list[str]] = []
        self.covered_until: dict[int, int] = {}
        """For each column, the last row that a cell from above reaches."""
        self.open_cell: int | None = None
        self.size = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = {name.removeprefix("ss:"): value or "" for name, value in attrs}
        tag = tag.removeprefix("ss:")
        if tag == "worksheet":
            self.sheet_name = values.get("name", "")
        elif tag == "table":
            self.rows, self.covered_until, self.open_cell = [], {}, None
            self.tables.append((self.sheet_name, self.rows))
        elif tag in ("tr", "row"):
            self.rows.append([])
            self.open_cell = None
        elif tag in _CELLS and self.rows:
            self._start_cell(values)
        elif tag == "comment":
            self.open_cell = None
        elif tag in ("br", "p", "div"):
            self.handle_data("\n")

    def _start_cell(self, values: dict[str, str]) -> None:
        row = self.rows[-1]
        column = max(len(row), int(values.get("index") or 0) - 1)
        while self.covered_until.get(column, 0) >= len(self.rows):
            column += 1
        across = max(1, int(values.get("colspan") or 1) + int(values.get("mergeacross") or 0))
        self.size += column + across - len(row)
        if column + across > _WIDEST or self.size > MOST_CELLS:
            raise ValueError("it is too large")
        last = len(self.rows) + int(values.get("rowspan") or 1) - 1
        self.covered_until |= dict.fromkeys(range(column, column + across), last)
        row += [""] * (column + across - len(row))
        self.open_cell = column

    def handle_endtag(self, tag: str) -> None:
        if tag.removeprefix("ss:") in (*_CELLS, "tr", "table"):
            self.open_cell = None

    def handle_data(self, data: str) -> None:
        if self.open_cell is not None:
            self.rows[-1][self.open_cell] += data
