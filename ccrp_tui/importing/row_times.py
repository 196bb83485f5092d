"""When the duties of a list run: their days, their times, their breaks and their work."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, TypeVar

from ccrp_tui.files.problems import Assumptions, Problems
from ccrp_tui.files.spelling import as_typed, split_times
from ccrp_tui.files.tables.dates import Calendar, has_date, past_midnight
from ccrp_tui.files.tables.day_names import DayReader, Days
from ccrp_tui.files.tables.headings import KEYS, heading_key
from ccrp_tui.files.tables.sheet import RECALCULATE, UNCALCULATED, Row
from ccrp_tui.importing.draft import Span, end_after
from ccrp_tui.importing.duty_lists import DutyList
from ccrp_tui.importing.notation import Clock, Lengths, Reading
from ccrp_tui.importing.pieces import Piece
from ccrp_tui.model.times import DAY, WEEKDAY_NAMES, WEEKDAYS, duration, hours_minutes
from ccrp_tui.model.values import quote

V = TypeVar("V")

_TICKS = dict.fromkeys(("x", "1", "y", "yes", "j", "ja", "oui", "si", "sí", "true", "✓"), True)
_TICKS |= dict.fromkeys(("", "0", "-", ".", "n", "no", "nee", "nein", "nei", "non", "false"), False)


class RowTimes:
    """Each reader gives None where it has added a problem."""

    def __init__(self, duties: DutyList, rows: Sequence[Row], assumptions: Assumptions) -> None:
        self.list, self.fields, self.assumptions = duties, duties.columns.fields, assumptions

        def column(*names: str) -> list[str]:
            return [duties.text(row, name) for name in names for row in rows]

        self.clock = Clock(column("start", "end"))
        self.lengths = Lengths(column("work"), self.clock)
        self.calendar = Calendar(column("days", "start", "end"))
        self.day_reader = DayReader(column("days"))
        self._past_midnight = past_midnight(column("start"))
        dates = {text[:10] for text in column("start") if has_date(text)}
        self._has_one_date_for_all = len(dates) == 1 < len(set(column("days")) - {""})
        if self.day_reader.remark:
            assumptions.add(duties.where, "language", self.day_reader.remark)

    def where(self, row: Row, name: str = "") -> Problems:
        heading = self.list.columns.heading(name) if name in self.fields else ""
        return self.list.sheet.where(self.list.problems, row, heading)

    def read(self, row: Row, name: str, read: Callable[[Any], V]) -> V | None:
        if (text := self.list.text(row, name)) == UNCALCULATED:
            self.where(row, name).add(f"is a formula without a saved result, so {RECALCULATE}")
            return None
        try:
            return read(text)
        except ValueError as error:
            self.where(row, name).add(str(error))
            return None

    def days(self, row: Row) -> Days | None:
        if "days" in self.fields:
            return self.read(row, "days", partial(self._days_or_date, row))
        if self.list.columns.ticks:
            return tuple(
                day
                for day, column in sorted(self.list.columns.ticks.items())
                if self.where(row).at(WEEKDAYS[day]).attempt(_tick, row.shown(column))
            )
        return self.list.days or self.read(row, "start", partial(self._days_or_date, row))

    def _days_or_date(self, row: Row, text: str) -> Days:
        if not (date := self.calendar.read(text)):
            return self.day_reader.read(text)
        if self.calendar.is_toss_up:
            raise ValueError(f"{quote(text)} could be two dates; write it like 2027-01-31")
        if self.calendar.is_guess:
            self.assumptions.add(self.where(row), "date", f"{quote(text)} was read as {date}")
        return (date.weekday(),)

    def days_later(self, row: Row, days: Days) -> int:
        """How long after the row's day its start is dated."""
        text, day_text = self.list.text(row, "start"), self.list.text(row, "days")
        if text in self._past_midnight:
            return 1
        if len(days) != 1 or self._has_one_date_for_all or not has_date(text):
            return 0
        if not (date := self.read(row, "start", self.calendar.read)) or self.calendar.is_toss_up:
            return 0
        later = (date.weekday() - days[0] + 1) % 7 - 1
        own = self.calendar.read(day_text)
        if later > 1 or (own and (date - own).days != later):
            note = f"{quote(text)} is not on the row's {WEEKDAY_NAMES[days[0]]}, which was kept"
            self.assumptions.add(self.where(row, "start"), "other date", note)
            return 0
        return later

    def pieces(self, rows: Sequence[Row]) -> list[Piece]:
        """Where a duty has several rows, one may give only a start, only an end, or neither."""
        if len(rows) == 1:
            return [Piece(*span) for span in self._spans(rows[0], is_whole_duty=True)]
        pieces: list[Piece] = []
        opened: Row | None = None
        for row in rows:
            has_start, has_end = (self._has(row, name, "times") for name in ("start", "end"))
            if has_start and has_end and not opened:
                pieces += (Piece(*span, self._is_break(row)) for span in self._spans(row))
            elif has_end and (first := opened or (rows[0] if pieces else row)):
                start = self._minutes(first, "start", self.clock.read)
                since = start if opened or not pieces else pieces[-1].end
                end = self._minutes(row, "end", self.clock.read)
                if since is not None and end is not None:
                    pieces.append(Piece(since, since + (end - since) % DAY))
                opened = None
            elif has_start:
                opened = opened or row
        if opened or not pieces:
            pieces += (Piece(*span) for span in self._spans(opened or rows[0]))
        return pieces

    def _has(self, row: Row, *names: str) -> bool:
        texts = (self.list.text(row, name) for name in names)
        return any(text == UNCALCULATED or re.search(r"\d", text) for text in texts)

    def _is_break(self, row: Row) -> bool:
        return any(heading_key(text) in KEYS["breaks"] for text in row.filled)

    def _spans(self, row: Row, is_whole_duty: bool = False) -> Iterator[Span]:
        """The times of a row, and of a second piece beside them."""
        pairs: list[tuple[str, Span | None]]
        if "times" in self.fields:
            pairs = [("times", span) for span in self.read(row, "times", _spans_in) or ()]
        else:
            pairs = [("end", self._pair(row, "start", "end"))]
        if self._has(row, "start2", "end2"):
            pairs.append(("end2", self._pair(row, "start2", "end2")))
        for name, times in pairs:
            if times and times[0] == times[1] and not is_whole_duty:
                yield times
            elif times and (end := self.read(row, name, partial(self._end, row, times))):
                yield times[0], end

    def _pair(self, row: Row, first: str, second: str) -> Span | None:
        start, end = (self._minutes(row, name, self.clock.read) for name in (first, second))
        return None if start is None or end is None else (start, end)

    def _end(self, row: Row, times: Span, text: str) -> int:
        (start, end), last = times, self.calendar.read(text)
        first = self.calendar.read(self.list.text(row, "start")) if last else None
        if first and last and first != last:
            end += DAY * (last - first).days
            if not 0 < end - start <= DAY:
                fault = f"{duration(abs(end - start))} {'after' if end > start else 'before'}"
                raise ValueError(
                    f"is {fault} the start, but a duty lasts up to 24h; correct a date"
                )
        return end_after(start, end)

    def breaks(self, row: Row) -> list[Span]:
        """Those in a row's columns for breaks, as times of day."""
        since, until = (self.list.text(row, name) for name in ("break-start", "break-end"))
        text = self.list.text(row, "breaks")
        try:
            found = list(_spans_in(text)) if self._has(row, "breaks") else []
            if self._has(row, "break-start", "break-end"):
                found.append((self.clock.read(since).minutes, self.clock.read(until).minutes))
        except ValueError:
            shown = quote(text or f"{since}-{until}")
            note = f'{shown} is no break such as "11:05-11:45", so it was not read'
            self.assumptions.add(self.where(row), "no break", note)
            return []
        return found

    def work(self, row: Row, span: int) -> int | None:
        if not self.list.text(row, "work"):
            return None
        return self._minutes(row, "work", partial(self.lengths.read, span=span))

    def _minutes(self, row: Row, name: str, read: Callable[[str], Reading]) -> int | None:
        if not (reading := self.read(row, name, read)):
            return None
        if reading.how:
            shown = f"{quote(self.list.text(row, name))} was read as {reading.how}"
            kind = f"{name == 'work'} {reading.how}"
            note = f"{shown}, {hours_minutes(reading.minutes)}"
            self.assumptions.add(self.where(row, name), kind, note)
        return reading.minutes


def _tick(text: str) -> bool:
    if as_typed(text).casefold() not in _TICKS:
        raise ValueError(f'{quote(text)} is not a tick; write "x", or leave the cell empty')
    return _TICKS[as_typed(text).casefold()]


def _spans_in(text: str) -> Sequence[Span]:
    if not (timed := split_times(text)) or timed.label:
        raise ValueError(f'{quote(text)} is not a start and an end; write it like "05:12-13:20"')
    return timed.pieces
