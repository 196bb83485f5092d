"""What detection goes by in one table, what it finds there, and what it finds in all."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ccrp_tui.errors import Problem
from ccrp_tui.files.spelling import split_times, symbol_for
from ccrp_tui.files.tables.sheet import Row, Sheet
from ccrp_tui.importing.advice import Advice
from ccrp_tui.importing.detection.outline import Outline
from ccrp_tui.importing.duty_lists import DutyList
from ccrp_tui.importing.options import Flag, ImportOptions
from ccrp_tui.importing.recipe import Part, Recipe
from ccrp_tui.importing.references import Area
from ccrp_tui.importing.sources import Source


@dataclass(frozen=True)
class Said:
    """What the user, or the recipe of an earlier version, has said of one table."""

    roles: Mapping[str, int] = field(default_factory=dict)
    scores: Mapping[str, int] = field(default_factory=dict)
    unread: Collection[int] = ()
    has_all_roles: bool = False
    """Whether no other column is to be given a role."""
    layout: str = ""
    breaks: Collection[int] = ()
    """The rows at which another part begins, as they were given days or a group of their own."""


@dataclass(frozen=True)
class Scene:
    """One table, with all that detection goes by."""

    source: Source
    outline: Outline
    options: ImportOptions
    said: Said
    skipped: Sequence[Row] = ()
    """The rows that the user has taken out of the outline."""
    used_ids: Collection[str] = ()
    """Those that stand in the grids of the import."""
    is_alone: bool = False
    """Whether the import has no other table, so that flags need not point at this one."""

    def sheet(self, rows: Sequence[Row]) -> Sheet:
        """These rows, as if the sheet had no others."""
        return Sheet(self.source.sheet.name, rows)

    def is_cell(self, text: str) -> bool:
        """Whether a text is something that only a roster would hold."""
        words = self.options.conventions.words
        return bool(text) and bool(split_times(text) or symbol_for(text, words))

    def pointing(self, flag: str, value: str, column: int | None = None) -> Flag:
        """A flag that holds for this table alone."""
        area = self.outline.area
        cell = Area.of_cell(area.rows.start, area.columns.start if column is None else column)
        return Flag(flag, f"{self.source.refer(cell)}={value}")

    def part(self, rows: Sequence[Row], header: Sequence[Row], is_first: bool) -> Part:
        """A part that reaches from its header, if it `is_first` under that, to its last row."""
        has_header = is_first and not self.outline.shares_header
        area = extent_of([*header, *rows] if has_header else rows)
        headed = range(header[0].number, header[-1].number + 1) if header else range(0)
        return Part(file=self.source.file, sheet=self.source.sheet.name, area=area, header=headed)


@dataclass(eq=False)
class FoundPart:
    """A part as detection proposes it. It cannot be read if it has `faults`."""

    source: Source
    part: Part
    faults: Sequence[Advice] = ()
    holds_duties: bool = False
    """Whether it surely does, so that the import cannot do without it."""
    asides: Mapping[int, str] = field(default_factory=dict)
    """What the rows in and around it are that are no duties."""
    proposals: Sequence[Advice] = ()
    duty_list: DutyList | None = None
    title: str = ""
    """The nearest title above a list that names weekdays, or that begins its section."""
    cells: Collection[str] = ()
    """The texts in a grid's days."""
    selection: int = 0
    """The index of the range in which it was found."""

    def state(self, what: str, **changes: Any) -> None:
        """Change the part as the user says, and note that this is their word."""
        self.part = replace(self.part, stated=self.part.stated | {what}, **changes)


@dataclass
class Survey:
    """What detection makes of the files. Its recipe can be followed if it has no `refusals`."""

    options: ImportOptions
    found: list[FoundPart] = field(default_factory=list)
    """All tables, also those that are not read."""
    chosen: list[FoundPart] = field(default_factory=list)
    """Those that are meant to be."""
    refusals: list[Advice] = field(default_factory=list)
    unread: list[Advice] = field(default_factory=list)
    """The tables and sheets that are left out, each with why."""
    unreadable: list[Problem] = field(default_factory=list)
    """The faults of what `--skip-unreadable` leaves out."""
    notes: list[str] = field(default_factory=list)
    is_selection: bool = False

    def note(self, source: Source, message: str) -> None:
        """Tell the user something about a sheet."""
        self.notes.append(str(source.problem(message)))

    @property
    def read(self) -> list[FoundPart]:
        """The chosen tables that can be read, in the order of the recipe's parts."""
        return [each for each in self.chosen if not each.faults]

    @property
    def recipe(self) -> Recipe:
        """The recipe that it proposes."""
        return Recipe(
            [each.part for each in self.read], self.options.conventions, self.is_selection
        )

    def recipe_to_keep(self) -> Recipe:
        """The recipe with its marks, to be saved in an instance."""
        return replace(self.recipe, parts=list(map(self._marked, self.read)))

    def _marked(self, found: FoundPart) -> Part:
        """A part with the marks by which it is found again in another version of its sheet."""
        source, part = found.source, found.part
        rows = [part.area.rows[0], part.area.rows[-1], *part.skips]
        neighbours: Sequence[str] = ()
        if self.is_selection:
            marks = source.row_marks(part.area.columns)
            neighbours = marks.neighbours_of(range(min(rows), max(rows) + 1))
        return replace(part, file=source.file, sheet_mark=source.mark, neighbours=neighbours)


def extent_of(rows: Iterable[Row]) -> Area:
    """The smallest area that has all the cells of some rows, of which there is at least one."""
    cells = [(row.number, at) for row in rows for at, text in enumerate(row.cells) if text]
    numbers, columns = zip(*cells, strict=True)
    return Area(range(min(numbers), max(numbers) + 1), range(min(columns), max(columns) + 1))
