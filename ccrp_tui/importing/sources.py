"""The sheets of users' files, and the names by which flags and recipes know them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path

from ccrp_tui.errors import InputError, Problem, suggest
from ccrp_tui.files.kinds import is_table
from ccrp_tui.files.problems import Problems
from ccrp_tui.files.tables.day_names import weekday_columns
from ccrp_tui.files.tables.reading import read_sheets
from ccrp_tui.files.tables.sheet import Row, Sheet, SheetPlace
from ccrp_tui.files.text import Notify, read_bytes
from ccrp_tui.importing import marks, tods
from ccrp_tui.importing.headers import Header, Named
from ccrp_tui.importing.recipe import Correction
from ccrp_tui.importing.references import Area, Reference
from ccrp_tui.model.limits import MOST_CELLS
from ccrp_tui.model.values import quote

FILLERS = frozenset(("nan", "NaN", "NaT", "<NA>", "None", "NULL", "null"))
"""What programs write for an empty cell."""


@dataclass(frozen=True, eq=False)
class Source:
    """A sheet, and the file that it is in."""

    path: Path
    sheet: Sheet
    file: str
    """The file's name, or its path where another file has that name."""
    name: str
    """What has to stand before "!" to mean this sheet and no other."""
    _row_marks: dict[range, marks.RowMarks] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def mark(self) -> str:
        """The mark of its whole sheet."""
        return marks.sheet_mark(self.sheet)

    def row_marks(self, columns: range) -> marks.RowMarks:
        """The marks of its rows, by what they hold in these columns."""
        if columns not in self._row_marks:
            self._row_marks[columns] = marks.RowMarks(self.sheet, columns)
        return self._row_marks[columns]

    def refer(self, area: Area) -> str:
        """How a flag names cells of this sheet."""
        return str(Reference(self.name, area))

    def problem(self, message: str, row: Row | None = None) -> Problem:
        """A remark on the sheet, or on one of its rows."""
        return Problem(str(self.path), self.where(row).place, message)

    def where(self, row: Row | None = None) -> SheetPlace:
        """The sheet, or one of its rows, as a place for faults."""
        return self.sheet.where(Problems(self.path), row)

    def corrected(self, corrections: Iterable[Correction]) -> Sheet:
        """The sheet with the user's texts in place of the cells'."""
        by_row: dict[int, dict[int, str]] = defaultdict(dict)
        for number, column, text, _ in corrections:
            by_row[number][column] = text
        if not by_row:
            return self.sheet
        if sum(max(texts) + 1 for texts in by_row.values()) > MOST_CELLS:
            fault = f"has more than {MOST_CELLS} cells once it is corrected"
            raise InputError(self.problem(f"{fault}; check the columns that --set names"))
        rows = {row.number: row for row in self.sheet.rows}
        for number, texts in by_row.items():
            rows[number] = _with_texts(rows.get(number, Row(number, [])), texts)
        filled = [rows[number] for number in sorted(rows) if rows[number].filled]
        return Sheet(self.sheet.name, filled)


def _with_texts(row: Row, texts: Mapping[int, str]) -> Row:
    """A row with other texts in some columns."""
    width = max(len(row.cells), max(texts) + 1)
    cells = [texts.get(column, row.at(column)) for column in range(width)]
    covered = {column: shown for column, shown in row.covered.items() if column not in texts}
    return Row(row.number, cells, covered)


@dataclass
class Sources:
    """The cells of the files, which stay the same however they are then understood."""

    paths: Sequence[Path]
    sheets: list[Source] = field(default_factory=list)
    calendar: dict[str, tods.Service] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    """Of the files that could not be read at all."""

    def named_by(
        self, reference: Reference, flag: str, *, may_be_several: bool = False
    ) -> list[Source]:
        """The sheets that a flag's reference means, or an InputError that says how to name one."""
        found = self._with_name(reference.table)
        if not found and reference.table:
            names = list(filter(None, self._by_name))
            cure = suggest(reference.table, names) if names else 'leave out what stands before "!"'
            fault = f"there is no sheet {quote(reference.table)}; {cure}"
            raise InputError.at(f"--{flag} {reference}", "", fault)
        if not found or (len(found) > 1 and not may_be_several):
            example = (found or self.sheets)[0].refer(reference.area)
            fault = f"could be in several sheets; name one, as in --{flag} '{example}'"
            raise InputError.at(f"--{flag} {reference}", "", fault)
        return found

    @cached_property
    def _by_name(self) -> dict[str, Source]:
        return {source.name: source for source in self.sheets}

    def _with_name(self, name: str) -> list[Source]:
        if name in self._by_name:
            return [self._by_name[name]]
        if not name:
            unnamed = [source for source in self.sheets if not source.sheet.name]
            return self.sheets if len(self.sheets) == 1 else unnamed
        return [source for source in self.sheets if name.casefold() in _names_of(source)]


def _names_of(source: Source) -> list[str]:
    sheet, files = source.sheet.name, (source.path.name, str(source.path))
    names = [sheet, *files, *(f"[{file}]{sheet}" for file in files)]
    return [name.casefold() for name in names]


def without_fillers(row: Row) -> Row:
    """The row with nothing in the cells that hold one of the `FILLERS`."""
    if FILLERS.isdisjoint(row.cells):
        return row
    return Row(row.number, ["" if text in FILLERS else text for text in row.cells], row.covered)


def read_sources(paths: Sequence[Path], named: Named) -> Sources:
    """Read the files. The headings that are `named` help to tell the separator of a text file."""
    sources = Sources(paths)
    sheets: dict[Path, list[Sheet]] = {}
    for path in dict.fromkeys(paths):
        try:
            sheets[path] = _sheets(path, named, sources.notes.append)
        except InputError as error:
            sources.problems += error.problems
    sources.sheets = _named(sheets)
    given = [source.sheet for source in sources.sheets]
    feeds = {source.path.parent for source in sources.sheets if tods.is_run_events(source.sheet)}
    for folder in feeds:
        sources.calendar |= tods.read_calendar(folder, given)
    return sources


def _sheets(path: Path, named: Named, notify: Notify) -> list[Sheet]:
    """A file's sheets. A TODS service counts as one, and so does each table of a web page."""
    data = read_bytes(path)
    if data.strip() and not is_table(data, path):
        fault = "is not a table with commas, semicolons or tabs; name a CSV file or a workbook"
        raise InputError.at(path, "", fault)
    sheets = []
    for sheet in read_sheets(data, path, notify, partial(_is_header, named)):
        sheets += tods.by_service(sheet) if tods.is_run_events(sheet) else [sheet]
    names = Counter(sheet.name for sheet in sheets)
    return [
        replace(sheet, name=f"{sheet.name or 'Table'} {number}") if names[sheet.name] > 1 else sheet
        for number, sheet in enumerate(sheets, 1)
    ]


def _is_header(named: Named, cells: Sequence[str]) -> bool:
    return len(Header.of(Row(0, cells)).fields(named)) > 1 or bool(weekday_columns(cells))


def _named(sheets: Mapping[Path, Sequence[Sheet]]) -> list[Source]:
    """Each sheet with the shortest name that no other has."""
    file_names = Counter(path.name for path in sheets)
    sheet_names = Counter(sheet.name.casefold() for found in sheets.values() for sheet in found)
    sources = []
    for path, found in sheets.items():
        file = path.name if file_names[path.name] == 1 else str(path)
        for sheet in found:
            name = sheet.name
            if sheet_names[name.casefold()] > 1:
                name = f"[{file}]{name}" if name else file
            sources.append(Source(path, sheet, file, name))
    return sources
