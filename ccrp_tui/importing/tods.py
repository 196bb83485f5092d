"""The `run_events.txt` of the Transit Operational Data Standard, and the calendar beside it."""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from pathlib import Path

from ccrp_tui.files.problems import Assumptions, Problems
from ccrp_tui.files.tables.reading import read_sheets
from ccrp_tui.files.tables.sheet import Row, Sheet
from ccrp_tui.files.text import read_bytes
from ccrp_tui.importing.columns import Columns
from ccrp_tui.importing.day_titles import days_in_title
from ccrp_tui.importing.duty_lists import DutyList
from ccrp_tui.importing.settings import PIECES
from ccrp_tui.model.times import WEEKDAY_NAMES, hours_minutes
from ccrp_tui.model.values import quote
from ccrp_tui.model.weekdays import write_days

_FIELDS = {"id": "run_id", "start": "start_time", "end": "end_time"}
_SERVICE, _SEQUENCE = "service_id", "event_sequence"
_WEEKDAYS = [name.lower() for name in WEEKDAY_NAMES]
# A supplement's row takes the place of the one that it repeats.
_CALENDARS = ("calendar.txt", "calendar_supplement.txt")
_DATES = ("calendar_dates.txt", "calendar_dates_supplement.txt")


@dataclass(frozen=True)
class Service:
    days: tuple[int, ...]
    first: str
    last: str
    """Dates as YYYYMMDD."""


def _columns(sheet: Sheet) -> dict[str, int]:
    return {text.lower(): at for at, text in enumerate(sheet.rows[0].cells)}


def is_run_events(sheet: Sheet) -> bool:
    return {_SERVICE, *_FIELDS.values()} <= set(_columns(sheet))


def is_calendar(sheet: Sheet) -> bool:
    names = set(_columns(sheet))
    return {_SERVICE, *_WEEKDAYS} <= names or {_SERVICE, "date", "exception_type"} <= names


def by_service(sheet: Sheet) -> list[Sheet]:
    """A sheet for each service, with each run's events in their order."""
    (header, *rows), at = sheet.rows, _columns(sheet)
    services: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        services[row.at(at[_SERVICE])].append(row)

    def order(row: Row) -> int:
        text = row.at(at.get(_SEQUENCE))
        return int(text) if re.fullmatch("[0-9]{1,9}", text) else 0

    sheets = [Sheet(name, [header, *sorted(own, key=order)]) for name, own in services.items()]
    return sheets or [sheet]


def runs(
    sheet: Sheet, calendar: dict[str, Service], problems: Problems, assumptions: Assumptions
) -> DutyList:
    """The runs of one service."""
    (header, *rows), at = sheet.rows, _columns(sheet)
    columns = Columns(header, len(header.cells), {name: at[key] for name, key in _FIELDS.items()})
    whole = [_in_whole_minutes(row, columns) for row in rows]
    if changed := [row for row, own in zip(rows, whole, strict=True) if row.cells != own.cells]:
        note = "seconds were rounded: starts down, and ends up"
        assumptions.add(sheet.where(problems, changed[0]), "seconds", note)
    duties = DutyList(sheet, problems, columns, whole, repeats=PIECES)
    if sheet.name in calendar:
        return replace(duties, days=calendar[sheet.name].days, days_from="the calendar")
    return replace(duties, days=days_in_title(sheet.name), days_from="the service's name")


def _in_whole_minutes(row: Row, columns: Columns) -> Row:
    cells = list(row.cells)
    for name in ("start", "end"):
        if match := re.fullmatch(r"(\d\d?):(\d\d):(?!00)\d\d", row.at(columns.fields[name])):
            minutes = 60 * int(match[1]) + int(match[2]) + (name == "end")
            cells[columns.fields[name]] = hours_minutes(minutes)
    return Row(row.number, cells)


def read_calendar(folder: Path, given: Sequence[Sheet]) -> dict[str, Service]:
    """The services of the calendars in a folder, and of those that are `given`."""
    paths = [folder / name for name in (*_CALENDARS, *_DATES) if (folder / name).is_file()]
    beside = (read_sheets(read_bytes(p), p, lambda note: None, lambda cells: False) for p in paths)
    weekly: dict[str, dict[str, str]] = defaultdict(dict)
    dates: dict[str, set[datetime.date]] = defaultdict(set)
    for record in _records([*(sheet for sheets in beside for sheet in sheets), *given]):
        name = record.get(_SERVICE, "")
        if "exception_type" not in record:
            weekly[name] |= record
        elif record["exception_type"] == "1" and (date := _date(record.get("date", ""))):
            dates[name].add(date)
    return {
        name: Service(
            tuple(sorted({day.weekday() for day in own})),
            f"{min(own):%Y%m%d}",
            f"{max(own):%Y%m%d}",
        )
        for name, own in dates.items()
    } | {
        name: Service(days, record.get("start_date", ""), record.get("end_date", "9"))
        for name, record in weekly.items()
        if (days := tuple(day for day, key in enumerate(_WEEKDAYS) if record.get(key) == "1"))
    }


def _records(sheets: Sequence[Sheet]) -> Iterator[dict[str, str]]:
    for sheet in filter(is_calendar, sheets):
        for row in sheet.rows[1:]:
            yield {name: row.at(at) for name, at in _columns(sheet).items() if row.at(at)}


def _date(text: str) -> datetime.date | None:
    try:
        return datetime.date.fromisoformat(text[:10])
    except ValueError:
        return None


def refuse_other_periods(lists: Sequence[DutyList], calendar: dict[str, Service]) -> None:
    """Services for one weekday, but for other dates, would be rostered on top of one another."""
    known = [duties for duties in lists if duties.sheet.name in calendar]
    for one, other in combinations(known, 2):
        a, b = calendar[one.sheet.name], calendar[other.sheet.name]
        shared = tuple(day for day in one.days if day in other.days)
        if shared and (a.first, a.last) != (b.first, b.last):
            other.where.add(
                f"this service runs on {write_days(shared)} as {quote(one.sheet.name)} does, but "
                "on other dates; name the services of one week with --sheet"
            )
            return
