"""A table as it stands in a sheet, before anything is known of its columns."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from ccrp_tui.files.tables.sheet import Row
from ccrp_tui.importing.detection.contents import has_digits, is_data
from ccrp_tui.importing.headers import Header, Named
from ccrp_tui.importing.references import ALL_COLUMNS, Area


@dataclass(frozen=True)
class Outline:
    """A header and all the rows under it, down to the next table."""

    header: Header
    rows: Sequence[Row]
    above: Sequence[Row] = ()
    """The titles over it, from top to bottom."""
    columns: range = ALL_COLUMNS
    is_grid: bool = False
    """Whether its header is a row of weekdays, and names no start and end."""
    shares_header: bool = False
    """Whether it is a range that was chosen without the header, which stands higher up."""
    shares_ids: bool = False
    """Whether it has its ids in common with others beside it, so that a duty may have no times."""
    foreign: Collection[int] = ()
    """The rows of other tables that stand in its midst."""

    @property
    def own_rows(self) -> list[Row]:
        """Its rows, without the `foreign` ones."""
        return [row for row in self.rows if row.number not in self.foreign]

    @property
    def all_rows(self) -> list[Row]:
        """Its titles, its header and its rows."""
        return [*self.above, *self.header.rows, *self.rows]

    @property
    def area(self) -> Area:
        """The cells from its header to its last row."""
        rows = self.rows if self.shares_header else [*self.header.rows, *self.rows]
        numbers = [row.number for row in rows or self.all_rows]
        return Area(range(min(numbers), max(numbers) + 1), self.columns)

    def with_header_rows(self, count: int, named: Named) -> "Outline":
        """The table with so many rows, those just above its first number, for a header."""
        rows = self.all_rows
        wordy = takewhile(lambda row: not has_digits(row), self.rows)
        body = max(count, len(rows) - len(self.rows) + len(list(wordy)))
        header = Header.of_rows(rows[body - count : body], named)
        return replace(self, header=header, rows=rows[body:], above=rows[: body - count])


def titles_among(rows: Sequence[Row], columns: range) -> list[Row]:
    """The last of some rows that hold no duties, with only their texts over these columns.

    A title that stands alone in its row holds for all tables under it.
    """
    titles = list(takewhile(lambda row: not is_data(row), reversed(rows)))[::-1]
    shown = (row if len(row.filled) == 1 else row.within(columns) for row in titles)
    return [row for row in shown if row.filled]
