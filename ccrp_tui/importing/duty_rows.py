"""The duties in the rows of a duty list."""

import datetime
import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, TypeVar

from ccrp_tui.files.problems import Assumptions, Problems
from ccrp_tui.files.spelling import as_typed, split_times, symbol_for
from ccrp_tui.files.tables.sheet import Row, is_total
from ccrp_tui.importing.draft import Entry, end_after, id_from_times
from ccrp_tui.importing.duty_lists import DutyList
from ccrp_tui.importing.notation import Clock, Lengths, Reading, read_score
from ccrp_tui.model.limits import MOST_DUTIES
from ccrp_tui.model.symbols import CODES, EMPTY, TYPES
from ccrp_tui.model.times import DAY, HOUR, WEEKDAYS, clock, duration, hours_minutes
from ccrp_tui.model.values import quote, read_count, read_period, read_text
from ccrp_tui.model.weekdays import read_days

V = TypeVar("V")

_LONGEST_USUAL = 14 * HOUR
_TICKS = dict.fromkeys(("x", "1", "y", "yes", "j", "ja", "true", "\N{CHECK MARK}"), True)
_TICKS |= dict.fromkeys(("", "0", "-", ".", "n", "no", "nee", "nein", "false"), False)


class RowReader:
    def __init__(
        self, duties: DutyList, codes: Mapping[str, str], assumptions: Assumptions
    ) -> None:
        self.list, self.codes, self.assumptions = duties, codes, assumptions
        self.fields = duties.columns.fields
        self.rows = [row for row in duties.rows if not self._is_aside(row)]
        self.clock = Clock([*self._column("start"), *self._column("end")])
        self.lengths = Lengths(self._column("work"), self.clock)

    def entries(self) -> list[Entry]:
        return [entry for row in self.rows if (entry := self._entry(row))]

    def _column(self, name: str) -> list[str]:
        return [self._text(row, name) for row in self.rows]

    def _text(self, row: Row, name: str) -> str:
        return row.at(self.fields.get(name))

    def _where(self, row: Row, name: str = "") -> Problems:
        heading = self.list.columns.heading(name) if name in self.fields else ""
        return self.list.sheet.where(self.list.problems, row, heading)

    def _read(self, row: Row, name: str, read: Callable[[Any], V]) -> V | None:
        try:
            return read(self._text(row, name))
        except ValueError as error:
            self._where(row, name).add(str(error))
            return None

    def _is_aside(self, row: Row) -> bool:
        """Whether a row is a total, a note or a day code. Any other must be a duty."""
        id_, first = self._text(row, "id"), row.filled[0]
        times = [text for name in ("start", "end", "times") if (text := self._text(row, name))]
        has_times = any(char.isdigit() for text in times for char in text)
        if id_.upper() in CODES or (not has_times and symbol_for(id_, self.codes) in CODES):
            what = f"{quote(id_)} is a day code"
        elif is_total(first) and (not has_times or (first == id_ and first.isalpha())):
            what = "this is a row of totals"
        elif len(row.filled) == 1 and (" " in first or not any(map(str.isdigit, first))):
            what = f"{quote(first)} is a title or a note"
        elif row is self.list.rows[0] and not re.search(r"\d", "".join(row.filled)):
            what = "this row belongs to the header"
        else:
            return False
        self.assumptions.add(self._where(row), what, f"{what}, so it was not read as a duty")
        return True

    def _entry(self, row: Row) -> Entry | None:
        before = len(self.list.problems.found)
        days, span = self._days(row), self._span(row)
        id_ = self._read(row, "id", partial(self._id, span=span or (0, 0), row=row))
        work = self._work(row, span[1] - span[0] if span else DAY)
        breaks = self._read(row, "breaks", partial(_breaks, span[0] if span else 0))
        count = self._read(
            row, "count", lambda text: read_count(as_typed(text or "1"), 0, MOST_DUTIES)
        )
        route, stock, group = (
            self._read(row, name, _label) for name in ("route", "stock", "group")
        )
        scores = tuple(
            (name, self._where(row).at(name).attempt(read_score, row.at(column)) or 0)
            for name, column in self.list.columns.scores.items()
        )
        if len(self.list.problems.found) > before or not (id_ and span):
            return None
        if not days or not count:
            note = "this duty is needed on no day, so it was left out"
            self.assumptions.add(self._where(row), "unneeded", note)
            return None
        start, end = span
        if start >= DAY:
            note = (
                f"starts at {hours_minutes(start)}, so it was put on the next day at {clock(start)}"
            )
            self.assumptions.add(self._where(row), "next day", f"duty {id_} {note}")
            days, start, end = tuple(sorted((day + 1) % 7 for day in days)), start - DAY, end - DAY
        return Entry(
            id_,
            days,
            start,
            end,
            self._where(row),
            work=work,
            type=self._type(row),
            count=count,
            route=route or "",
            stock=stock or "",
            groups=(group,) if group else (),
            scores=scores,
            breaks=breaks or (),
        )

    def _id(self, text: str, span: tuple[int, int], row: Row) -> str:
        if "id" in self.fields and text in ("", EMPTY):
            raise ValueError("is empty; give the duty an id")
        if text and text.upper() not in TYPES:
            return _label(text)
        made = id_from_times(text.upper(), *span)
        why = f"{quote(text)} is a type and cannot be an id" if text else "there are no ids"
        self.assumptions.add(self._where(row), "id", f"{why}, so this duty is called {made}")
        return made

    def _days(self, row: Row) -> tuple[int, ...] | None:
        if "days" in self.fields:
            return self._read(row, "days", _days_or_date)
        ticked = (
            day
            for day, column in sorted(self.list.columns.ticks.items())
            if self._where(row).at(WEEKDAYS[day]).attempt(_tick, row.at(column))
        )
        return tuple(ticked) if self.list.columns.ticks else self.list.days

    def _span(self, row: Row) -> tuple[int, int] | None:
        """A row's start and end, in minutes from its day's midnight."""
        if "times" in self.fields:
            name, times = "times", self._read(row, "times", _both_times)
        else:
            start, end = (self._minutes(row, key, self.clock.read) for key in ("start", "end"))
            name, times = "end", None if start is None or end is None else (start, end)
        if not times or not (end := self._read(row, name, lambda _: end_after(*times))):
            return None
        if end - times[0] > _LONGEST_USUAL:
            note = f"this duty lasts {duration(end - times[0])}; check its start and end"
            self.assumptions.add(self._where(row), "long", note)
        return times[0], end

    def _minutes(self, row: Row, name: str, read: Callable[[str], Reading]) -> int | None:
        if not (reading := self._read(row, name, read)):
            return None
        if reading.how:
            shown = f"{quote(self._text(row, name))} was read as {reading.how}"
            kind = f"{name == 'work'} {reading.how}"
            self.assumptions.add(
                self._where(row, name), kind, f"{shown}, {hours_minutes(reading.minutes)}"
            )
        return reading.minutes

    def _work(self, row: Row, span: int) -> int | None:
        if not self._text(row, "work"):
            return None
        work = self._minutes(row, "work", partial(self.lengths.read, span=span))
        if work is not None and not span // 3 <= work <= span:
            note = f"{duration(work)} of work in a duty of {duration(span)} is unusual; check it"
            self.assumptions.add(self._where(row, "work"), "work", note)
        return work

    def _type(self, row: Row) -> str | None:
        text = self._text(row, "type")
        if (symbol := symbol_for(text, self.codes)) in TYPES:
            return symbol
        if text:
            note = f"{quote(text)} is not E, L or N, so the times decide the type; see --code"
            self.assumptions.add(self._where(row, "type"), "type", note)
        return None


def _breaks(start: int, text: str) -> tuple[tuple[int, int], ...]:
    periods = map(read_period, filter(None, re.split(r"[,;\n]", text)))
    return tuple((start + (a - start) % DAY, start + (b - start) % DAY) for a, b in periods)


def _label(text: str) -> str:
    return read_text(as_typed(text.replace("\n", " ")))


def _days_or_date(text: str) -> tuple[int, ...]:
    if re.match(r"\d{4}-\d\d-\d\d", text):
        try:
            return (datetime.date.fromisoformat(text[:10]).weekday(),)
        except ValueError:
            raise ValueError(f"{quote(text)} is not a date; write the weekday") from None
    return read_days(text)


def _tick(text: str) -> bool:
    if as_typed(text).casefold() not in _TICKS:
        raise ValueError(f'{quote(text)} is not a tick; write "x", or leave the cell empty')
    return _TICKS[as_typed(text).casefold()]


def _both_times(text: str) -> tuple[int, int]:
    if not (timed := split_times(text)) or timed.label:
        raise ValueError(f'{quote(text)} is not a start and an end; write it like "05:12-13:20"')
    return timed.start, timed.end
