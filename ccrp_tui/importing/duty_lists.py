"""The rows of a duty list, with the columns by which they are read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ccrp_tui.files.problems import Problems
from ccrp_tui.files.tables.dates import has_date
from ccrp_tui.files.tables.day_names import Days
from ccrp_tui.files.tables.sheet import Row, Sheet
from ccrp_tui.importing.columns import ListColumns

TIME_ROLES = ("start", "end", "times")

_ONLY_A_DATE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{2,4}( 00:00:00)?")
_ZEROS = re.compile("[0:.-]*")


@dataclass(frozen=True)
class DutyList:
    """The rows under one header, or under one title such as "Saturday"."""

    sheet: Sheet
    problems: Problems
    columns: ListColumns
    rows: Sequence[Row]
    days: Days = ()
    """Its weekdays, where its rows do not name their own."""
    group: str = ""
    """The group of its duties, where its rows do not name one."""
    repeats: str = ""
    """What rows that share an id and a day are, if that is known."""
    is_roster: bool = False
    """Whether its rows are the days of a roster, in which a duty may come again."""

    @property
    def names_days(self) -> bool:
        """Whether its rows say on which weekdays they run."""
        return "days" in self.columns.fields or bool(self.columns.ticks)

    @property
    def is_dated(self) -> bool:
        """Whether its starts have dates, which can tell its days if nothing else does."""
        return any(has_date(self.text(row, "start")) for row in self.rows)

    @property
    def where(self) -> Problems:
        """Its sheet, as a place for faults."""
        return self.sheet.where(self.problems)

    def text(self, row: Row, role: str) -> str:
        """What a row shows in the column that has a role; nothing if none has."""
        return row.shown(self.columns.fields.get(role))

    def times(self, row: Row) -> list[str]:
        """Those of a row's start and end that look like times. A day off may have zeros."""
        texts = [self.text(row, role) for role in TIME_ROLES]
        if all(map(_ZEROS.fullmatch, texts)):
            return []
        return [t for t in texts if re.search(r"\d", t) and not _ONLY_A_DATE.fullmatch(t)]
