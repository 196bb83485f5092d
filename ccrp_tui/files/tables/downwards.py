"""Rosters whose weekdays run down a column: a row for each day, and a column for each week."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise

from ccrp_tui.files.problems import Problems
from ccrp_tui.files.spelling import split_times
from ccrp_tui.files.tables.blocks import Block, Week
from ccrp_tui.files.tables.dates import Calendar
from ccrp_tui.files.tables.day_names import DayReader
from ccrp_tui.files.tables.headings import KEYS, WEEK_WORDS, heading_key
from ccrp_tui.files.tables.layout import week_number
from ccrp_tui.files.tables.sheet import Row, Sheet
from ccrp_tui.model.limits import MOST_GROUPS
from ccrp_tui.model.times import WEEKDAY_NAMES, plural

_COLUMNS_SEARCHED = 4

Day = tuple[int, Row]


def find_downwards(
    sheet: Sheet,
    knows: Callable[[str], bool],
    problems: Problems,
    fields: Mapping[str, int] | None = None,
) -> list[Block]:
    """`fields` gives the columns of a sheet that is known to have a row for each day."""
    named = [fields["days"]] if fields and "days" in fields else range(_COLUMNS_SEARCHED)
    for column in named:
        days = _days(sheet, column)
        above = [row for row in sheet.rows if days and row.number < days[0][1].number]
        header = above[-1] if above else Row(0, [])
        own = {**_fields(header), **(fields or {})}
        runs = _runs(days, own)
        if not 0 < len(runs) <= min(MOST_GROUPS, 1 + len(days) // 7) or sum(map(len, runs)) < 7:
            continue
        columns = [own["id"]] if "id" in own else _week_columns(header, days, column, own, knows)
        if not columns and "start" not in own:
            continue
        blocks = []
        for run in runs:
            label = run[0][1].shown(own.get("group"))
            block = Block(sheet, label, _titles(sheet, run[0][1], days))
            weeks = [run[at : at + 7] for at in range(0, len(run), 7)]
            if len(run) % 7:
                last, lacking = run[-1][1], WEEKDAY_NAMES[(run[-1][0] + 1) % 7]
                fault = f"the days from row {run[0][1].number} on are {plural(len(run), 'day')}"
                cure = f"a roster has whole weeks, so add {lacking} here, or correct the weekdays"
                sheet.where(problems, last).add(f"{fault}; {cure}")
                return []
            sources: Sequence[int | None] = columns if columns else [None]
            block.weeks = [_week(week, at, own) for week in weeks for at in sources]
            blocks.append(block)
        return blocks
    return []


def _days(sheet: Sheet, column: int) -> list[Day]:
    """The rows that name one weekday in a column, by its name or by its date."""
    texts = [row.at(column) for row in sheet.rows]
    names = {text for text in texts if text[:1].isalpha()}
    reader = DayReader(names if 7 <= len(names) < 50 else ())
    calendar, days = Calendar(texts), []
    for row, text in zip(sheet.rows, texts, strict=True):
        with suppress(ValueError):
            if date := calendar.read(text):
                days.append((date.weekday(), row))
            elif text and len(own := reader.read(text)) == 1:
                days.append((own[0], row))
    return days


def _fields(header: Row) -> dict[str, int]:
    keys = list(map(heading_key, header.cells))
    fields = {
        name: keys.index(found[0])
        for name in ("id", "start", "end", "times", "group")
        if (found := [key for key in KEYS[name] if key in keys])
    }
    weeks = [at for at, key in enumerate(keys) if re.fullmatch(WEEK_WORDS, key)]
    weeks = [at for at in weeks if keys[at] not in KEYS["route"]]
    return fields | ({"week": weeks[0]} if weeks else {})


def _runs(days: Sequence[Day], fields: Mapping[str, int]) -> list[list[Day]]:
    """Stretches of days that follow one another. A duty's further rows are no further days."""
    runs = [[day] for day in days[:1]]
    for (before, above), (day, row) in pairwise(days):
        first = runs[-1][0][1]
        if (
            day == before
            and "id" in fields
            and row.at(fields["id"]) in ("", above.at(fields["id"]))
        ):
            continue
        group, week = fields.get("group"), fields.get("week")
        is_anew = row.at(group) not in ("", first.shown(group)) or (
            len(runs[-1]) % 7 == 0 and row.at(week) and row.at(week) == first.at(week)
        )
        if is_anew or day != (before + 1) % 7:
            runs.append([])
        runs[-1].append((day, row))
    return runs


def _week_columns(
    header: Row,
    days: Sequence[Day],
    day_column: int,
    fields: Mapping[str, int],
    knows: Callable[[str], bool],
) -> list[int]:
    """Those that are headed by a week's number or, failing that, hold what a roster does."""
    right = range(day_column + 1, max(len(row.cells) for row in (header, *(r for _, r in days))))
    numbered = [at for at in right if week_number(header.at(at)) is not None]
    free = (at for at in right if at not in fields.values())
    return numbered or [at for at in free if any(knows(row.at(at)) for _, row in days)]


def _titles(sheet: Sheet, first: Row, days: Sequence[Day]) -> list[str]:
    since = max((row.number for _, row in days if row.number < first.number), default=0)
    above = (row for row in reversed(sheet.rows) if since < row.number < first.number)
    return [row.filled[0] for row in above if len(row.filled) == 1]


def _week(days: Sequence[Day], column: int | None, fields: Mapping[str, int]) -> Week:
    rows = [row for _, row in sorted(days, key=lambda day: day[0])]
    return Week(["\n".join(_parts(row, column, fields)) for row in rows], rows, days[0][0])


def _parts(row: Row, column: int | None, fields: Mapping[str, int]) -> Iterator[str]:
    if text := row.shown(column):
        yield text
    start, end, both = (row.at(fields.get(name)) for name in ("start", "end", "times"))
    if split_times(times := both or f"{start}-{end}"):
        yield times
    elif not text and start:
        yield start
