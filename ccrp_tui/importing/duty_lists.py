"""Finding the duty lists in a sheet, and the weekdays of those that have no day column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ccrp_tui.files.problems import Problems
from ccrp_tui.files.tables.dates import has_date
from ccrp_tui.files.tables.sheet import Row, Sheet
from ccrp_tui.importing.columns import Columns, choose_columns
from ccrp_tui.importing.day_titles import days_in_title
from ccrp_tui.importing.headers import find_headers
from ccrp_tui.importing.settings import Settings
from ccrp_tui.model.values import quote

FILLERS = ("nan", "NaN", "NaT", "<NA>", "None", "NULL", "null")
"""What programs write for an empty cell."""
_ONLY_A_DATE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{2,4}( 00:00:00)?")


@dataclass
class DutyList:
    """The rows under one header, or under one title such as "Saturday"."""

    sheet: Sheet
    problems: Problems
    columns: Columns
    rows: list[Row]
    title: str = ""
    days: tuple[int, ...] = ()
    """Its weekdays, where its rows do not name their own."""
    days_from: str = ""
    repeats: str = ""
    """What rows that share an id and a day are, where the layout tells."""
    is_roster: bool = False
    """Whether its rows are the days of a roster, in which a duty may come again."""

    @property
    def names_days(self) -> bool:
        return "days" in self.columns.fields or bool(self.columns.ticks)

    @property
    def is_dated(self) -> bool:
        """Whether its starts have dates, which can tell its days if nothing else does."""
        return any(has_date(self.text(row, "start")) for row in self.rows)

    @property
    def where(self) -> Problems:
        return self.sheet.where(self.problems)

    def text(self, row: Row, name: str) -> str:
        return row.shown(self.columns.fields.get(name))

    def times(self, row: Row) -> list[str]:
        """Those of a row's start and end that look like times. A day off may have zeros."""
        texts = [self.text(row, name) for name in ("start", "end", "times")]
        if all(re.fullmatch("[0:.-]*", text) for text in texts):
            return []
        return [t for t in texts if re.search(r"\d", t) and not _ONLY_A_DATE.fullmatch(t)]


def find_lists(sheet: Sheet, settings: Settings, problems: Problems) -> list[DutyList]:
    rows = [row for row in map(_without_fillers, sheet.rows) if row.filled]
    if not (headers := find_headers(rows, settings.columns)):
        return []
    starts = list(headers)
    above = (" ".join(row.filled) for row in reversed(rows[: starts[0]]))
    title = next(filter(days_in_title, above), "")
    lists: list[DutyList] = []
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
        header = headers[start]
        if not (body := rows[start + header.height : end]):
            continue
        if len({each.title for each in lists if each.rows}) > 1 and _is_title(rows[start - 1]):
            # A section that names no days has not the last one's.
            title = rows[start - 1].filled[0]
        where = sheet.where(problems, header.row if header.height else None)
        columns = choose_columns(header, body, settings, where)
        lists.append(DutyList(sheet, problems, columns, [], title))
        for row in body:
            if _is_day_title(row, columns):
                lists.append(DutyList(sheet, problems, columns, [], title := row.filled[0]))
            else:
                lists[-1].rows.append(row)
    lists = [each for each in lists if each.rows]
    for each in lists:
        if not each.names_days:
            _guess_days(each, has_sections=len({other.title for other in lists}) > 1)
    return lists


def _without_fillers(row: Row) -> Row:
    return Row(row.number, ["" if text in FILLERS else text for text in row.cells], row.covered)


def _is_title(row: Row) -> bool:
    return len(row.filled) == 1 and not re.search(r"\d", row.filled[0])


def _is_day_title(row: Row, columns: Columns) -> bool:
    """Whether a row's only text names weekdays, and is neither an id nor a day of a roster."""
    text, *others = row.filled
    if others or row.at(columns.fields.get("days")) or re.fullmatch(r"\S*\d\S*", text):
        return False
    return bool(days_in_title(text))


def _guess_days(duties: DutyList, has_sections: bool) -> None:
    title = (f"the title {quote(duties.title)}", duties.title)
    clues: Sequence[tuple[str, str]] = [
        ("the sheet's name", duties.sheet.name),
        ("the file's name", Path(duties.problems.file).stem),
    ]
    for source, name in [title, *clues] if has_sections else [*clues, title]:
        if days := days_in_title(name):
            duties.days, duties.days_from = days, source
            return
