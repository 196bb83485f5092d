"""Finding the duty lists in a sheet, and the weekdays of those that have no day column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ccrp_tui.files.importing.columns import Columns, Wishes, choose_columns, is_list_header
from ccrp_tui.files.problems import Problems
from ccrp_tui.files.tables.sheet import Row, Sheet
from ccrp_tui.files.weekdays import days_in_name
from ccrp_tui.model.values import quote

_ROWS_BEFORE_HEADER = 100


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
    rows = sheet.rows
    top = (at for at, row in enumerate(rows[:_ROWS_BEFORE_HEADER]) if _is_header(row, wishes))
    if (first := next(top, None)) is None:
        return []
    starts = [first, *(at for at in range(first + 1, len(rows)) if _repeats(rows[at], wishes))]
    title = next(filter(None, map(_day_title, reversed(rows[:first]))), "")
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


def _is_header(row: Row, wishes: Wishes) -> bool:
    return is_list_header(row.cells, wishes)


def _repeats(row: Row, wishes: Wishes) -> bool:
    """Whether a row below the first header is another. Rows of duties have numbers in them."""
    return not any(text[0].isdigit() for text in row.filled) and _is_header(row, wishes)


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
