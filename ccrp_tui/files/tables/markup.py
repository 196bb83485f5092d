"""The ".xls" files of planning systems that are really HTML, or Excel 2003's XML."""

import datetime
import html
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from html.parser import HTMLParser

from ccrp_tui.files.tables.cell_text import EXCEL_DAY_ZERO, MAC_DAY_ZERO, text_of
from ccrp_tui.files.tables.sheet import UNCALCULATED, Merge, RawSheet
from ccrp_tui.model.limits import MOST_CELLS, MOST_COLUMNS, MOST_ROWS

_CELLS = ("td", "th", "cell")
_CDATA = re.compile(r"<!\[CDATA\[(.*?)(?:\]\]>|\Z)", re.DOTALL)


def read_markup(text: str) -> Iterator[RawSheet]:
    parser = _Tables()
    # Excel's `Style` holds tags, which the parser would pass over as it does HTML's `style`.
    text = re.sub(r"<(/?)Style(?=>| ss:)", r"<\1ss:Style", text)
    parser.feed(_CDATA.sub(lambda match: html.escape(match[1]), text))
    parser.close()
    for table in parser.tables:
        lines = ([cell.text(parser.day_zero) if cell else "" for cell in row] for row in table.rows)
        yield RawSheet(table.name, lines, table.merges, table.is_hidden)


@dataclass(slots=True)
class _Cell:
    number_format: str
    is_formula: bool
    type: str = ""
    data: str = ""

    def text(self, day_zero: datetime.datetime) -> str:
        lines = (" ".join(line.split()) for line in self.data.split("\n"))
        text = "\n".join(filter(None, lines))
        with suppress(ValueError, TypeError, OverflowError):
            if self.type == "DateTime":
                moment = datetime.datetime.fromisoformat(text)
                return text_of(moment, day_zero=day_zero if moment >= day_zero else EXCEL_DAY_ZERO)
            if self.type == "Number":
                return text_of(float(text), self.number_format)
        return UNCALCULATED if self.is_formula and not self.type else text


@dataclass
class _Table:
    name: str
    rows: list[list[_Cell | None]] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    is_hidden: bool = False


class _Tables(HTMLParser):
    """Cells that span others are followed by empty ones, so that columns stay in line."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_Table] = []
        self.day_zero = EXCEL_DAY_ZERO
        self.sheet_name = self.style = self.tag = ""
        self.number_formats: dict[str, str] = {}
        self.covered_until: dict[int, int] = {}
        """For each column, the last row that a cell from above reaches."""
        self.cell: _Cell | None = None
        self.size = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = {name.rpartition(":")[2]: value or "" for name, value in attrs}
        self.tag = tag = tag.rpartition(":")[2]
        if tag == "worksheet":
            self.sheet_name = values.get("name", "")
        elif tag == "date1904":
            self.day_zero = MAC_DAY_ZERO
        elif tag == "style":
            self.style = values.get("id", "")
        elif tag == "numberformat":
            self.number_formats[self.style] = values.get("format", "").replace("Fixed", "0.00")
        elif tag == "table":
            self.covered_until, self.cell = {}, None
            self.tables.append(_Table(self.sheet_name))
        elif tag in ("tr", "row") and self.tables:
            self._start_row(self.tables[-1], values)
        elif tag in _CELLS and self.tables and self.tables[-1].rows:
            self._start_cell(self.tables[-1], values)
        elif tag == "data" and self.cell:
            self.cell.type = values.get("type", "String")
        elif tag == "comment":
            self.cell = None
        elif tag in ("br", "p", "div"):
            self.handle_data("\n")

    def _start_row(self, table: _Table, values: dict[str, str]) -> None:
        new = max(1, int(values.get("index") or 0) - len(table.rows))
        self._grow(new, is_too_far=new > MOST_ROWS)
        table.rows += ([] for _ in range(new))
        self.cell = None

    def _start_cell(self, table: _Table, values: dict[str, str]) -> None:
        row, number = table.rows[-1], len(table.rows)
        column = max(len(row), int(values.get("index") or 0) - 1)
        while self.covered_until.get(column, 0) >= number:
            column += 1
        across = max(1, int(values.get("colspan") or 1) + int(values.get("mergeacross") or 0))
        down = max(1, int(values.get("rowspan") or 1) + int(values.get("mergedown") or 0))
        self._grow(column + across - len(row), is_too_far=column + across > MOST_COLUMNS)
        columns = range(column, column + across)
        self.covered_until |= dict.fromkeys(columns, number + down - 1)
        if across * down > 1:
            table.merges.append(Merge(range(number, number + down), columns))
        number_format = self.number_formats.get(values.get("styleid", "Default"), "")
        self.cell = _Cell(number_format, "formula" in values)
        row += [*[None] * (column - len(row)), self.cell, *[None] * (across - 1)]

    def _grow(self, cells: int, is_too_far: bool) -> None:
        self.size += cells
        if is_too_far or self.size > MOST_CELLS:
            raise ValueError("it is too large")

    def handle_endtag(self, tag: str) -> None:
        if tag.rpartition(":")[2] in (*_CELLS, "tr", "table"):
            self.cell = None

    def handle_data(self, data: str) -> None:
        if self.cell:
            self.cell.data += data
        elif self.tag == "visible" and "Hidden" in data and self.tables:
            self.tables[-1].is_hidden = True
