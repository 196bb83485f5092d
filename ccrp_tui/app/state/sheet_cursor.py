"""Where the user is in the sheets of an import, and what has become of each row there."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from ccrp_tui.files.tables.sheet import CellProblem, Row
from ccrp_tui.importing.detection.edits import nearest
from ccrp_tui.importing.detection.found import FoundPart
from ccrp_tui.importing.draft import DraftDuty
from ccrp_tui.importing.importer import ImportOutcome
from ccrp_tui.importing.references import Area
from ccrp_tui.importing.sources import Source, Sources

SPARE_COLUMNS = 2
"""Past the last, for the weekdays that a grid lacks."""


class Fate(Enum):
    """What an import makes of a row."""

    HEADER = auto()
    READ = auto()
    UNREADABLE = auto()
    UNSETTLED = auto()
    """In a table that cannot be read as a whole."""
    SKIPPED = auto()
    PASSED_OVER = auto()


class RowFate(NamedTuple):
    """A row's fate, and the reason for it in words."""

    fate: Fate
    why: str = ""


class Obstacle(NamedTuple):
    """Something that stops the import, and the cell to go to for it."""

    sheet: int
    row: int
    column: int | None
    message: str
    is_in_row: bool = True
    """Or else in the whole table that begins there."""


class SheetCursor:
    """A cell in one of the sheets. Only the rows that hold something are shown and visited."""

    def __init__(self, sources: Sources, outcome: ImportOutcome) -> None:
        self.sheet = self.index = self.column = 0
        self.corner: tuple[int, int] | None = None
        """The row and the column at which the user has begun to mark a range."""
        self.rows: list[Row] = []
        self.follow(sources, outcome)
        shown = [*outcome.survey.chosen, *outcome.survey.found]
        self.turn_to(sources.sheets.index(shown[0].source) if shown else 0)

    def follow(self, sources: Sources, outcome: ImportOutcome) -> None:
        """Take in a new attempt, and stay in the same cell."""
        self._sources, self._outcome = sources, outcome
        self.sheet = min(self.sheet, len(sources.sheets) - 1)
        self.faults = sorted(self._faults(), key=lambda fault: fault[:2])
        number = self.row.number if self.rows else 0
        self._load()
        self._go_to_row(number)

    def turn_to(self, sheet: int) -> None:
        """Go to the first table of a sheet."""
        self.sheet, self.corner = sheet % len(self._sources.sheets), None
        self._load()
        area = self.tables[0].part.area if self.tables else Area.of_cell(1, 0)
        self._go_to_row(area.rows.start)
        self.column = min(area.columns.start, self.width - 1)

    def move(self, rows: int, columns: int = 0) -> None:
        self.index = max(0, min(len(self.rows) - 1, self.index + rows))
        self.column = max(0, min(self.width + SPARE_COLUMNS - 1, self.column + columns))

    def go_to_fault(self, may_stay: bool = False) -> None:
        """Go to the next fault, or round to the first. There has to be one."""
        here = (self.sheet, 0 if may_stay else self.row.number)
        fault = next((fault for fault in self.faults if fault[:2] > here), self.faults[0])
        self.turn_to(fault.sheet)
        self._go_to_row(fault.row)
        self.column = self.column if fault.column is None else fault.column

    @property
    def source(self) -> Source:
        return self._sources.sheets[self.sheet]

    @property
    def row(self) -> Row:
        return self.rows[self.index]

    @property
    def cell(self) -> Area:
        return Area.of_cell(self.row.number, self.column)

    @property
    def marked(self) -> Area:
        """From the corner to the cursor or, without a corner, the cursor's cell."""
        row, column = self.corner or (self.row.number, self.column)
        top, bottom = sorted((row, self.row.number))
        left, right = sorted((column, self.column))
        return Area(range(top, bottom + 1), range(left, right + 1))

    @property
    def table(self) -> FoundPart | None:
        """The table that the cursor is in, or nearest to."""
        areas = [found.part.area for found in self.tables]
        return self.tables[nearest(areas, self.cell)] if areas else None

    @property
    def is_read(self) -> bool:
        """Whether any of this sheet is."""
        return any(found.source is self.source for found in self._outcome.survey.chosen)

    def fate(self, number: int) -> RowFate:
        """What has become of a row of this sheet. Beside another table, this one's counts."""
        if number in self._unreadable:
            return RowFate(Fate.UNREADABLE, self._unreadable[number])
        is_here = [found for found in self.tables if number in found.part.area.rows]
        is_here.sort(key=lambda found: self.column not in found.part.area.columns)
        if any(number in found.part.skips for found in is_here[:1] or self.tables):
            return RowFate(Fate.SKIPPED, "skipped, as you asked")
        if is_here and is_here[0].faults and not is_here[0].duty_list:
            fate = Fate.HEADER if number in is_here[0].part.header else Fate.UNSETTLED
            return RowFate(fate, is_here[0].faults[0].finding.message)
        if any(number in found.part.header for found in self.tables):
            return RowFate(Fate.HEADER, "the header")
        if is_here and is_here[0].part.reads(number):
            return RowFate(Fate.READ)
        why = next((f.asides[number] for f in self.tables if number in f.asides), "")
        return RowFate(Fate.PASSED_OVER, f"left out: {why or 'outside what is read'}")

    def duties(self) -> list[DraftDuty]:
        """The duties of a list that the cursor's row is part of."""
        reading, table = self._outcome.reading, self.table
        if not (reading and table):
            return []
        for each in reading.parts:
            if each.source is self.source and each.part.area == table.part.area:
                first = each.units.get(self.row.number, [self.row.number])[0]
                return [duty for duty in each.duties if duty.row == first]
        return []

    def _load(self) -> None:
        self.tables = [each for each in self._outcome.survey.found if each.source is self.source]
        corrections = [each for found in self.tables for each in found.part.corrections]
        self.corrected = {(each.row, each.column) for each in corrections}
        sheet = self.source.corrected(corrections)
        self.rows, self.width = list(sheet.rows or self.source.sheet.rows), max(1, sheet.width)
        here = [f for f in reversed(self.faults) if f.sheet == self.sheet and f.is_in_row]
        self._unreadable = {fault.row: fault.message for fault in here}
        self.bad_cells = {(fault.row, fault.column) for fault in here}

    def _go_to_row(self, number: int) -> None:
        distances = [abs(row.number - number) for row in self.rows]
        self.index = distances.index(min(distances))

    def _faults(self) -> Iterator[Obstacle]:
        outcome, sheets = self._outcome, self._sources.sheets
        for fault in (refusal.finding for refusal in outcome.refusals):
            if outcome.reading and isinstance(fault, CellProblem) and fault.keys:
                each = outcome.reading.parts[int(fault.keys[0])]
                row = fault.row or each.part.area.rows.start
                yield Obstacle(sheets.index(each.source), row, fault.column, fault.message)
        if outcome.refusals:
            for found in (found for found in outcome.survey.chosen if found.faults):
                row, message = found.part.area.rows.start, found.faults[0].finding.message
                yield Obstacle(sheets.index(found.source), row, None, message, is_in_row=False)
