"""Finding the duty lists in a sheet, and the weekdays of those that have no day column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ccrp_tui.files.problems import Problems
from ccrp_tui.files.tables.layout import weekday_columns
from ccrp_tui.files.tables.sheet import Row, Sheet
from ccrp_tui.importing.columns import (
    Columns,
    Wishes,
    choose_columns,
    is_list_header,
    is_whole_header,
)
from ccrp_tui.model.values import quote
from ccrp_tui.model.weekdays import days_in_name

_ROWS_BEFORE_HEADER = 100
_FILLERS = ("nan", "NaN", "NaT", "<NA>", "None", "NULL", "null")
"""What programs write for an empty cell."""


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

    @property
    def names_days(self) -> bool:
        return "days" in self.columns.fields or bool(self.columns.ticks)

    @property
    def where(self) -> Problems:
        return self.sheet.where(self.problems)


def find_lists(sheet: Sheet, wishes: Wishes, problems: Problems) -> list[DutyList]:
    rows = [row for row in map(_without_fillers, sheet.rows) if row.filled]
    starts = _header_indices(rows, wishes)
    if not starts:
        return []
    title = next(filter(None, map(_day_title, reversed(rows[: starts[0]]))), "")
    lists = []
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
        body = rows[start + 1 : end]
        if not body:
            continue
        where = sheet.where(problems, rows[start])
        before = len(problems.found)
        columns = choose_columns(rows[start], body, wishes, where)
        if len(problems.found) > before:
            continue
        lists.append(DutyList(sheet, problems, columns, [], title))
        for row in body:
            if heading := _day_title(row):
                lists.append(DutyList(sheet, problems, columns, [], title := heading))
            else:
                lists[-1].rows.append(row)
    lists = [each for each in lists if each.rows]
    for each in lists:
        _guess_days(each, has_sections=len({other.title for other in lists}) > 1)
    return lists


def _without_fillers(row: Row) -> Row:
    return Row(row.number, ["" if text in _FILLERS else text for text in row.cells])


def _header_indices(rows: Sequence[Row], wishes: Wishes) -> list[int]:
    """Each whole header or, to explain what is lacking, the first row that looks like one."""
    whole = [at for at, row in enumerate(rows) if is_whole_header(row.cells, wishes)]
    if whole:
        return whole
    for at, row in enumerate(rows[:_ROWS_BEFORE_HEADER]):
        if weekday_columns(row.cells):
            break
        if is_list_header(row.cells, wishes):
            return [at]
    return []


def _day_title(row: Row) -> str:
    """A row's only text, if it names weekdays and no date."""
    text, *others = row.filled
    return text if not others and not re.search(r"\d", text) and days_in_name(text) else ""


def _guess_days(duties: DutyList, has_sections: bool) -> None:
    title = (f"the title {quote(duties.title)}", duties.title)
    clues: Sequence[tuple[str, str]] = [
        ("the sheet's name", duties.sheet.name),
        ("the file's name", Path(duties.problems.file).stem),
    ]
    for source, name in [title, *clues] if has_sections else [*clues, title]:
        if days := days_in_name(name):
            duties.days, duties.days_from = days, source
            return
