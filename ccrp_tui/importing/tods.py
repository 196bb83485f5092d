"""The `run_events.txt` of the Transit Operational Data Standard, and the calendar beside it."""

import datetime
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ccrp_tui.files.tables.day_names import Days
from ccrp_tui.files.tables.reading import read_sheets
from ccrp_tui.files.tables.sheet import Row, Sheet
from ccrp_tui.files.text import read_bytes
from ccrp_tui.model.times import WEEKDAY_NAMES

_FIELDS = {"id": "run_id", "start": "start_time", "end": "end_time"}
_SERVICE, _SEQUENCE = "service_id", "event_sequence"
_WEEKDAYS = [name.lower() for name in WEEKDAY_NAMES]
_DELETE = "tods_delete"
# A supplement's row changes the fields that it fills, of the row that has its key.
_CALENDARS = ("calendar.txt", "calendar_supplement.txt")
_DATES = ("calendar_dates.txt", "calendar_dates_supplement.txt")


@dataclass(frozen=True)
class Service:
    """When a service runs. Its dates are YYYYMMDD."""

    days: Days
    first: str
    last: str
    odd_dates: Sequence[datetime.date] = ()
    """Those on a weekday on which it does not run as a rule, such as a holiday."""
    is_deleted: bool = False


def _columns(sheet: Sheet) -> dict[str, int]:
    return {text.lower(): column for column, text in enumerate(sheet.rows[0].cells)}


def is_run_events(sheet: Sheet) -> bool:
    """Whether a sheet has the columns of a feed's run events."""
    return {_SERVICE, *_FIELDS.values()} <= set(_columns(sheet))


def is_calendar(sheet: Sheet) -> bool:
    """Whether a sheet gives services their days. A supplement may have only some columns."""
    names = set(_columns(sheet))
    telling = (*_WEEKDAYS, "start_date", "end_date", "exception_type", _DELETE)
    return _SERVICE in names and "run_id" not in names and not names.isdisjoint(telling)


def columns_of(sheet: Sheet) -> dict[str, int]:
    """The columns of the run events that are read, by role."""
    return {role: _columns(sheet)[heading] for role, heading in _FIELDS.items()}


def by_service(sheet: Sheet) -> list[Sheet]:
    """A sheet for each service, with each run's events in their order."""
    (header, *rows), columns = sheet.rows, _columns(sheet)
    services: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        services[row.at(columns[_SERVICE])].append(row)

    def order(row: Row) -> int:
        text = row.at(columns.get(_SEQUENCE))
        return int(text) if re.fullmatch("[0-9]{1,9}", text) else 0

    sheets = [
        Sheet(name, [header, *sorted(events, key=order)]) for name, events in services.items()
    ]
    return sheets or [sheet]


def read_calendar(folder: Path, given: Sequence[Sheet]) -> dict[str, Service]:
    """The services of the calendars in a folder, and of those that are `given`."""
    paths = [folder / name for name in (*_CALENDARS, *_DATES) if (folder / name).is_file()]
    beside = (read_sheets(read_bytes(p), p, lambda note: None, lambda cells: False) for p in paths)
    weekly: dict[str, dict[str, str]] = defaultdict(dict)
    dated: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    for record in _records([*(sheet for sheets in beside for sheet in sheets), *given]):
        name = record.get(_SERVICE, "")
        if "date" in record:
            dated[name, record["date"]] |= record
        else:
            weekly[name] |= record
    dates: dict[str, set[datetime.date]] = defaultdict(set)
    for (name, text), record in dated.items():
        is_added = record.get("exception_type") == "1" and record.get(_DELETE) != "1"
        if is_added and (date := _date(text)):
            dates[name].add(date)
    services = {name: _by_dates(sorted(found)) for name, found in dates.items()}
    for name, record in weekly.items():
        days = tuple(day for day, key in enumerate(_WEEKDAYS) if record.get(key) == "1")
        if record.get(_DELETE) == "1":
            services.setdefault(name, Service((), "", "", is_deleted=True))
        elif days:
            services[name] = Service(
                days, record.get("start_date", ""), record.get("end_date", "9")
            )
    return services


def _by_dates(dates: Sequence[datetime.date]) -> Service:
    """A service that runs on each weekday which it has at least half as often as its commonest."""
    counts = Counter(date.weekday() for date in dates)
    days = tuple(day for day in sorted(counts) if 2 * counts[day] >= max(counts.values()))
    odd = [date for date in dates if date.weekday() not in days]
    return Service(days, f"{dates[0]:%Y%m%d}", f"{dates[-1]:%Y%m%d}", odd)


def _records(sheets: Sequence[Sheet]) -> Iterator[dict[str, str]]:
    """The rows of the calendars among some sheets, each with the fields that it fills."""
    for sheet in filter(is_calendar, sheets):
        columns = _columns(sheet)
        for row in sheet.rows[1:]:
            yield {name: row.at(column) for name, column in columns.items() if row.at(column)}


def _date(text: str) -> datetime.date | None:
    try:
        return datetime.date.fromisoformat(text[:10])
    except ValueError:
        return None
