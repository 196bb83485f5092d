"""A recipe: all that has to be known to read the user's tables, without any further guess."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ccrp_tui.files.tables.day_names import Days
from ccrp_tui.files.tables.sheet import Row, Sheet, rows_in
from ccrp_tui.importing.references import Area

LIST, CARDS, GRID, DAY_ROWS, DOWNWARD, LINES = (
    "list",
    "cards",
    "grid",
    "day-rows",
    "downward",
    "lines",
)
LAYOUTS = {
    LIST: "a duty list",
    CARDS: "a card for each duty",
    GRID: "a roster, a row for each week",
    DAY_ROWS: "a roster, a row for each day",
    DOWNWARD: "a roster that runs downwards",
    LINES: "a roster in lines of days",
}
FIRST_DAY, LAST_DAY = "first-day", "last-day"
"""The roles of the columns between which the days of `LINES` stand."""

PIECES, DUTIES = "pieces", "duties"

Link = tuple[str, str]
"""The ids of a duty and of the one that follows it on the next day."""


class Correction(NamedTuple):
    """A text to read in place of a cell's."""

    row: int
    column: int
    text: str
    mark: str = ""
    """Of what its row held, by which it is found again in another version of the sheet."""


@dataclass(frozen=True, kw_only=True)
class Part:
    """One list or grid, and how it is read. Rows count from 1, and columns from 0."""

    file: str
    sheet: str = ""
    area: Area
    header: range = range(0)
    """Its rows: the first of the area, or those of an earlier part whose header it shares."""
    layout: str = LIST
    columns: Mapping[str, int] = field(default_factory=dict)
    """By role: a field, a weekday, or what else its layout has."""
    scores: Mapping[str, int] = field(default_factory=dict)
    headings: Mapping[str, str] = field(default_factory=dict)
    """By role. They find the columns again in another version of the sheet.

    One whose role has no column is a label: on cards, or in the title above each duty's rows.
    """
    days: Days = ()
    """Of a list whose rows do not name their own. Of lines, the weekday that they begin on."""
    days_from: str = field(default="the recipe", compare=False)
    group: str = ""
    repeats: str = ""
    """What rows that share an id and a day are, where its format tells."""
    passed_over: Mapping[int, str] = field(default_factory=dict)
    """The rows that detection leaves out, each with what it took it for."""
    skips: Mapping[int, str] = field(default_factory=dict)
    """The rows that the user leaves out, each with the mark of what it held."""
    corrections: Sequence[Correction] = ()
    stated: frozenset[str] = frozenset()
    """Which of "days", "group" and "layout" are the user's word, and so outlast a new version."""
    sheet_mark: str = ""
    """Of its whole sheet, which is followed row by row for as long as it has this mark."""
    neighbours: Sequence[str] = ()
    """The marks of the rows above and below it, where its range was chosen."""

    def reads(self, row: int) -> bool:
        """Whether the duties or weeks in a row of its sheet are read."""
        is_left_out = row in self.passed_over or row in self.skips
        return row in self.area.rows and row not in self.header and not is_left_out

    def rows_read(self, sheet: Sheet) -> list[Row]:
        """The rows of its sheet that it `reads`."""
        return [row for row in rows_in(sheet.rows, self.area.rows) if self.reads(row.number)]


@dataclass(frozen=True, kw_only=True)
class Conventions:
    """What the operator means by its words and times, in all its tables."""

    repeats: str = ""
    """Whether rows that share an id and a day are `PIECES` or `DUTIES`."""
    day_starts: int | None = None
    """A duty that starts before this time belongs to the next calendar day."""
    first_day: int | None = None
    """The weekday of day 1, where days are numbered."""
    week_start: int = 0
    codes: Mapping[str, str] = field(default_factory=dict)
    day_codes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """As in an instance's `[day-codes]`."""
    has_own_types: bool = False
    links: Sequence[Link] = ()

    @cached_property
    def words(self) -> dict[str, str]:
        """Each word of the user's own, with the usual type or day code that it is like."""
        likes = {text: table["like"] for text, table in self.day_codes.items()}
        return likes | {word: likes.get(symbol, symbol) for word, symbol in self.codes.items()}


@dataclass(frozen=True)
class Recipe:
    """The parts to read, and what holds for all of them."""

    parts: Sequence[Part]
    conventions: Conventions
    is_selection: bool = False
    """Whether the parts were chosen, so that other tables stay unread when it is used again."""
