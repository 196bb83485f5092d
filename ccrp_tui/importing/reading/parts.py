"""Reading each part of a recipe in its layout, and the duties that they give together."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ccrp_tui.errors import InputError
from ccrp_tui.files.problems import Assumptions, Problems
from ccrp_tui.files.tables.blocks import Block
from ccrp_tui.files.tables.downwards import read_downwards
from ccrp_tui.files.tables.grids import GridFinder
from ccrp_tui.files.tables.layout import GridLayout
from ccrp_tui.files.tables.lines import read_lines
from ccrp_tui.files.tables.sheet import Row, Sheet, rows_in
from ccrp_tui.importing.columns import ListColumns
from ccrp_tui.importing.draft import DraftDuty
from ccrp_tui.importing.duty_lists import DutyList
from ccrp_tui.importing.headers import Header
from ccrp_tui.importing.reading import timed_grids
from ccrp_tui.importing.reading.cards import card_rows, with_titled_ids
from ccrp_tui.importing.reading.duty_rows import RowReader
from ccrp_tui.importing.reading.late_starts import with_late_starts_moved
from ccrp_tui.importing.reading.namesakes import refuse_namesakes, told_apart
from ccrp_tui.importing.reading.timed_grids import GroupGrid
from ccrp_tui.importing.recipe import (
    CARDS,
    DAY_ROWS,
    DOWNWARD,
    DUTIES,
    FIRST_DAY,
    GRID,
    LAST_DAY,
    LINES,
    LIST,
    Conventions,
    Part,
    Recipe,
)
from ccrp_tui.importing.references import ALL_COLUMNS
from ccrp_tui.importing.sources import Source, without_fillers
from ccrp_tui.model.limits import MOST_DUTIES, MOST_WEEKS
from ccrp_tui.model.symbols import CODES
from ccrp_tui.model.times import WEEKDAY_NAMES, WEEKDAYS, plural

_NEEDED_ROLES = {GRID: WEEKDAYS, DOWNWARD: ("days",), LINES: (FIRST_DAY, LAST_DAY)}


@dataclass
class PartReading:
    """What has come of one part."""

    part: Part
    source: Source
    where: Problems
    """Its faults have the part's index in the recipe as their `keys`."""
    duty_list: DutyList | None = None
    blocks: Sequence[Block] = ()
    duties: Sequence[DraftDuty] = ()
    units: dict[int, Sequence[int]] = field(default_factory=dict)
    """For each row, all the rows of its duty or its week: those that can only go together."""
    has_pieces: bool = False
    """Whether any of its duties stands on several rows."""


@dataclass
class Reading:
    """What has come of a recipe. It is whole if `problems` has found nothing."""

    parts: list[PartReading]
    problems: Problems
    duties: Sequence[DraftDuty] = ()
    grids: Sequence[GroupGrid] = ()
    has_repeats: bool = False
    """Whether several rows of its lists have one id, so that `--repeats` matters."""

    @property
    def lists(self) -> list[PartReading]:
        """The parts that list duties."""
        return [reading for reading in self.parts if reading.part.layout in (LIST, CARDS)]


def read_recipe(recipe: Recipe, sheets: Sequence[Source], assumptions: Assumptions) -> Reading:
    """Follow a recipe that has at least one part, and whose parts are all in these sheets."""
    conventions = recipe.conventions
    sources = {(source.file, source.sheet.name): source for source in sheets}
    reading = Reading([], Problems(sources[recipe.parts[0].file, recipe.parts[0].sheet].path))
    duty_count = 0
    for index, part in enumerate(recipe.parts):
        source = sources[part.file, part.sheet]
        where = Problems(source.path, found=reading.problems.found, keys=(index,))
        reading.parts.append(PartReading(part, source, where))
        _PartReader(reading.parts[-1], conventions, assumptions).read()
        duty_count += len(reading.parts[-1].duties)
        if duty_count > MOST_DUTIES:
            raise _too_many(source)
    reading.has_repeats = any(each.has_pieces for each in reading.lists)
    listed = [duty for each in reading.lists for duty in each.duties]
    grids = [
        GroupGrid(block, each.where, each.part.group, each.duties if each.duty_list else None)
        for each in reading.parts
        for block in each.blocks
    ]
    grids = timed_grids.named(grids, conventions.words, assumptions)
    timed_grids.refuse_uncalculated(grids)
    reading.grids = [with_late_starts_moved(grid, listed, conventions) for grid in grids]
    if not reading.lists:
        reading.duties = timed_grids.duties_in(reading.grids, conventions.words, assumptions)
    elif conventions.repeats == DUTIES:
        reading.duties = told_apart(listed, assumptions)
    else:
        reading.duties = listed
        reading.has_repeats |= refuse_namesakes(listed)
    return reading


def _too_many(source: Source) -> InputError:
    cure = "split the base, and read a part of it with --sheet or --range"
    return InputError.at(source.path, "", f"more than {MOST_DUTIES} duties; {cure}")


def _lacking_roles(part: Part) -> Sequence[str]:
    """The roles that a part's layout needs and that it has not, as after an edit by hand."""
    roles = part.headings if part.layout == CARDS else part.columns
    needed = _NEEDED_ROLES.get(part.layout, () if "times" in roles else ("start", "end"))
    if part.layout == DAY_ROWS:
        needed = (*needed, "days")
    return [role for role in needed if role not in roles]


class _PartReader:
    """Fills in a `PartReading`."""

    def __init__(
        self, reading: PartReading, conventions: Conventions, assumptions: Assumptions
    ) -> None:
        self.reading, self.part, self.where = reading, reading.part, reading.where
        self.conventions, self.assumptions = conventions, assumptions
        self.sheet = reading.source.corrected(self.part.corrections)
        self.rows = self._cropped(self.part.rows_read(self.sheet))
        self.header_rows = self._cropped(rows_in(self.sheet.rows, self.part.header))

    def _cropped(self, rows: Sequence[Row]) -> list[Row]:
        columns = self.part.area.columns
        rows = list(map(without_fillers, rows))
        if columns.start > 0 or columns.stop < self.sheet.width:
            rows = [row.within(columns) for row in rows]
        return [row for row in rows if row.filled]

    def read(self) -> None:
        if lacking := _lacking_roles(self.part):
            cure = f"add it to the recipe, or name it with --column 'CELL={lacking[0]}'"
            self.sheet.where(self.where).add(f"has no column for {lacking[0]}; {cure}")
            return
        readers = {
            LIST: self._read_list,
            CARDS: self._read_cards,
            GRID: self._read_grid,
            DAY_ROWS: self._read_day_rows,
            DOWNWARD: self._read_downward,
            LINES: self._read_lines,
        }
        readers[self.part.layout]()

    def _columns(self) -> ListColumns:
        extent = self.part.area.columns
        if extent == ALL_COLUMNS:
            extent = range(self.sheet.width)
        header = Header.of_rows(self.header_rows, {}).row
        return ListColumns(header, extent, self.part.columns, self.part.scores)

    def _read_duties(
        self, columns: ListColumns, rows: Sequence[Row], is_roster: bool = False
    ) -> None:
        part, reading = self.part, self.reading
        repeats = part.repeats or self.conventions.repeats
        reading.duty_list = DutyList(
            self.sheet, self.where, columns, rows, part.days, part.group, repeats, is_roster
        )
        reader = RowReader(reading.duty_list, self.conventions, self.assumptions)
        if len(reader.groups) > MOST_DUTIES:
            raise _too_many(reading.source)
        reading.duties = reader.duties()
        reading.has_pieces = any(len(group.rows) > 1 for group in reader.groups)
        if is_roster:
            return
        for group in reader.groups:
            numbers = [row.number for row in group.rows]
            reading.units |= dict.fromkeys(numbers, numbers)

    def _read_list(self) -> None:
        columns, rows = self._columns(), self.rows
        if "id" in self.part.headings and "id" not in columns.fields:
            label, past_last = self.part.headings["id"], self.sheet.width
            header = Row(columns.header.number, [*map(columns.header.at, range(past_last)), label])
            columns = replace(columns, header=header, fields={"id": past_last, **columns.fields})
            rows = with_titled_ids(rows, self.sheet, label)
        self._read_duties(columns, rows)

    def _read_cards(self) -> None:
        labels = self.part.headings
        roles = {role: column for column, role in enumerate(labels)}
        columns = ListColumns(
            Row(0, list(labels.values())), range(len(roles)), roles, {}, are_in_sheet=False
        )
        cards = card_rows(self.rows, labels)
        self._read_duties(columns, cards)
        tops = sorted({card.number for card in cards})
        for top, below in zip(tops, [*tops[1:], self.part.area.rows.stop], strict=False):
            self.reading.units |= dict.fromkeys(range(top, below), range(top, below))

    def _read_grid(self) -> None:
        finder = GridFinder(bool, self.where, self.assumptions, self.conventions.week_start)
        header = self.header_rows[0] if self.header_rows else None
        weeks = Sheet(self.sheet.name, self.rows)
        self.reading.blocks = finder.in_weeks(weeks, header, GridLayout.of(self.part.columns))
        for block in self.reading.blocks:
            for week in block.weeks:
                self.reading.units |= dict.fromkeys(week.row_numbers, sorted(week.row_numbers))

    def _read_downward(self) -> None:
        days, first_day = Sheet(self.sheet.name, self.rows), self.conventions.first_day
        self.reading.blocks = read_downwards(days, self.part.columns, self.where, first_day)

    def _read_day_rows(self) -> None:
        self._read_downward()
        every_day = DutyList(self.sheet, self.where, self._columns(), self.rows)
        timed = filter(every_day.times, self.rows)
        worked = [row for row in timed if every_day.text(row, "id").upper() not in CODES]
        self._read_duties(every_day.columns, worked, is_roster=True)

    def _read_lines(self) -> None:
        columns = range(self.part.columns[FIRST_DAY], self.part.columns[LAST_DAY] + 1)
        first_day = self.part.days[0] if self.part.days else self.conventions.first_day
        if first_day is None or not (columns and self.rows):
            fault = "has no days, or does not say on which weekday they begin"
            self.sheet.where(self.where).add(f"{fault}; add --first-day Mon")
            return
        if len(self.rows) * len(columns) > 7 * MOST_WEEKS:
            fault = f"has days for more than {MOST_WEEKS} weeks; check its last column and row"
            self.sheet.where(self.where).add(f"{self.part.area} {fault}")
            return
        block = read_lines(Sheet(self.sheet.name, self.rows), columns, first_day)
        self.reading.blocks = [block]
        self.reading.units = {row.number: [row.number] for row in self.rows}
        lines = f"{plural(len(self.rows), 'line')} of {len(columns)} days"
        how = "end to end" if len(self.rows) * len(columns) % 7 == 0 else "seven times over"
        weeks = f"{plural(len(block.weeks), 'week')} from a {WEEKDAY_NAMES[first_day]}"
        self.assumptions.add(block.where(self.where), "lines", f"{lines}, {how}, made {weeks}")
