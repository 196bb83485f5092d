"""iCalendar: each crew member's days, from a start date.

With a time zone the times are written in UTC, which every program reads alike. Without one they
float: they should hold wherever a phone is, but some programs take them for UTC.
"""

import datetime
import time
import uuid
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import product
from zoneinfo import ZoneInfo, available_timezones

from icalendar.parser import Contentline

from ccrp_tui.errors import printable, suggest
from ccrp_tui.exporters.crew import Seat, crew_of, refusal, require_at_most
from ccrp_tui.exporters.summer_time import ShortenedRests, clock_changes
from ccrp_tui.exporters.view import duty_notes
from ccrp_tui.model.limits import MOST_CALENDAR_DAYS
from ccrp_tui.model.roster import name_key
from ccrp_tui.model.times import duration
from ccrp_tui.people.own_days import OwnDay
from ccrp_tui.plugin import EMPTY, Cell, Export

LONGEST_DEFAULT = 52
"""Weeks that are written of a longer cycle, unless more are asked for."""
_FIRST_REVISION = datetime.datetime(2026, 1, 1, tzinfo=datetime.UTC).timestamp()
_MOST_NOTES = 5
_ESCAPES = str.maketrans({"\\": "\\\\", ";": "\\;", ",": "\\,", "\n": "\\n"})


def render(export: Export) -> Mapping[str, bytes]:
    """One member's calendar, or one of all members together and one for each."""
    writer = _CalendarWriter(export)
    seats = writer.crew.seats
    require_at_most(MOST_CALENDAR_DAYS, list(map(writer.weeks, seats)))
    # A calendar without an event is no calendar.
    if not (seats := list(filter(writer.has_events, seats))):
        raise refusal("these weeks of the roster are empty; fill them first")
    if export.member is not None:
        files = {"": writer.calendar(seats, f", {seats[0].label}")}
    else:
        files = {"": writer.calendar(seats, "")}
        for seat in seats:
            files[f"-{seat.label}"] = writer.calendar([seat], f", {seat.label}")
    for note in (writer.period(seats), *writer.cut_rests(seats)):
        export.notify(note)
    # The next export must get a higher revision than this one.
    while 0 < _revision() == writer.revision:
        time.sleep(0.01)
    return files


def _revision() -> int:
    """The SEQUENCE of an export made now.

    It rises from export to export, and fits the 32 bits that iCalendar gives it until 2060.
    """
    return max(0, int(2 * (time.time() - _FIRST_REVISION)))


def _zone(name: str) -> ZoneInfo:
    """The time zone of this name, in any letter case."""
    zones = {zone.casefold(): zone for zone in sorted(available_timezones())}
    if name.casefold() not in zones:
        in_city = [
            zone for zone in zones.values() if zone.casefold().endswith(f"/{name.casefold()}")
        ]
        cure = suggest(in_city[0] if in_city else name, zones.values())
        cure = cure if cure.endswith("?") else 'write it like "Europe/Amsterdam"'
        raise refusal(f'there is no time zone "{name}"; {cure}')
    return ZoneInfo(zones[name.casefold()])


class _CalendarWriter:
    """Writes the calendars of one export, all with the same start and revision."""

    def __init__(self, export: Export) -> None:
        self.export, self.crew = export, crew_of(export)
        self.zone = _zone(export.time_zone) if export.time_zone else None
        self.now = datetime.datetime.now(datetime.UTC).replace(microsecond=0)
        self.revision = _revision()
        verdict = export.verdict
        self._is_legal = {name: verdict.for_group(name).legal for name in verdict.groups}

    def weeks(self, seat: Seat) -> int:
        """How many weeks of a member's days are written."""
        cycle = self.export.instance.group(seat.member.group).weeks
        return self.export.weeks or min(cycle, LONGEST_DEFAULT)

    def has_events(self, seat: Seat) -> bool:
        """Whether any of the days that are written has a filled cell."""
        dates = self.crew.dates(self.weeks(seat))
        return any(self.crew.days.on(seat.member, date).cell.text != EMPTY for date in dates)

    def period(self, seats: Sequence[Seat]) -> str:
        """Say from when and until when these members' calendars run."""
        first, last = (self._last_date(pick(seats, key=self.weeks)) for pick in (min, max))
        longer = f", or in a larger group until {last} at the latest" if last > first else ""
        return f"Each calendar runs from {self.crew.start} until {first}{longer}."

    def cut_rests(self, seats: Sequence[Seat]) -> list[str]:
        """Notes on the rests that summer time cuts to less than a rule allows.

        Rules go by the clock on the wall, which skips an hour when summer time begins.
        """
        if not self.zone:
            return []
        instance, roster, start = self.export.instance, self.crew.days.roster, self.crew.start
        shortened, notes = ShortenedRests(instance, roster), []
        changes = clock_changes(self.zone, start, 7 * max(map(self.weeks, seats)))
        for (day, minute, lost), seat in product(changes, seats):
            date, group = start + datetime.timedelta(day), instance.group(seat.member.group)
            if date > self._last_date(seat) or self._is_old(date):
                continue
            position = roster.position_on(seat.member, date)
            if rules := shortened.broken_rules(group, position, minute, lost):
                notes.append(
                    f"Summer time on {date} cuts a rest of member {seat.label} by "
                    f"{duration(lost)}, to less than {' and '.join(rules)} allows."
                )
        if len(notes) > _MOST_NOTES:
            return [*notes[:_MOST_NOTES], f"And {len(notes) - _MOST_NOTES} more like it."]
        return notes

    def calendar(self, seats: Sequence[Seat], whose: str) -> bytes:
        """One file with these members' days. `whose` follows the instance's name in its title."""
        is_legal = all(self._is_legal[seat.member.group] for seat in seats)
        title = self.export.instance.name + whose + ("" if is_legal else " (NOT LEGAL)")
        about = f"{self.export.instance.rules.basis} {self.period(seats)}"
        lines = [
            b"BEGIN:VCALENDAR",
            b"VERSION:2.0",
            b"PRODID:-//ccrp//cyclic crew rosters//EN",
            _text_line("X-WR-CALNAME", printable(title)),
            _text_line("X-WR-CALDESC", printable(about)),
        ]
        for seat in seats:
            lines += self._events(seat, f"{seat.label}: " if len(seats) > 1 else "")
        return b"\r\n".join([*lines, b"END:VCALENDAR", b""])

    def _last_date(self, seat: Seat) -> datetime.date:
        return self.crew.start + datetime.timedelta(7 * self.weeks(seat) - 1)

    def _is_old(self, date: datetime.date) -> bool:
        """Whether the old roster is still in force on a date."""
        days = self.crew.days
        return bool(days.previous and days.roster.starts and date < days.roster.starts)

    def _identity(self, seat: Seat, prefix: str) -> uuid.UUID:
        """What a member's events have in their ids, so that a new export replaces the old.

        A named member's rests on the name alone: the next roster may have another title, and
        put them in another group. The calendar of all members has other ids than their own.
        """
        if seat.is_named:
            return uuid.uuid5(uuid.NAMESPACE_OID, ascii((name_key(seat.label), bool(prefix))))
        title = self.export.instance.name
        return uuid.uuid5(uuid.NAMESPACE_OID, ascii((title, seat.label, prefix)))

    def _events(self, seat: Seat, prefix: str) -> Iterator[bytes]:
        whose = self._identity(seat, prefix)
        for date in self.crew.dates(self.weeks(seat)):
            day = self.crew.days.on(seat.member, date)
            for number, lines in enumerate(self._day_events(seat, date, day, prefix), 1):
                yield b"BEGIN:VEVENT"
                yield f"UID:{date:%Y%m%d}-{whose}{f'-{number}' if number > 1 else ''}".encode()
                yield _time_line("DTSTAMP", self.now)
                yield f"SEQUENCE:{self.revision}".encode()
                yield from lines
                yield b"END:VEVENT"

    def _day_events(
        self, seat: Seat, date: datetime.date, day: OwnDay, prefix: str
    ) -> Iterator[list[bytes]]:
        """What each of a day's events says. Those that nothing would replace are cancelled."""
        pieces = self._pieces(day.cell, date)
        summary = f"{day.cell.text} (excused)" if day.is_excused else _summary(day.cell)
        description = _text_line("DESCRIPTION", self._description(seat, date, day.cell))
        for number, when in enumerate(pieces, 1):
            which = f" ({number}/{len(pieces)})" if len(pieces) > 1 else ""
            yield [*when, _text_line("SUMMARY", prefix + summary + which), description]
        gone = self._pieces(day.old, date) if day.old else []
        if day.is_excused:
            gone = max(gone, self._pieces(day.planned, date), key=len)
        for when in gone[len(pieces) :]:
            yield [*when, _text_line("SUMMARY", f"{prefix}Cancelled"), b"STATUS:CANCELLED"]

    def _description(self, seat: Seat, date: datetime.date, cell: Cell) -> str:
        group, week = seat.member.group, self.crew.days.roster.position_on(seat.member, date) // 7
        lines = ["The old roster" if self._is_old(date) else f"Group {group}, week {week + 1}"]
        if cell.duty:
            lines += [f"{cell.duty.times}, {duration(cell.duty.work)} of work", cell.duty.stock]
            lines += duty_notes(cell.duty)
        if not self._is_legal[group]:
            lines.append("This roster is NOT LEGAL.")
        return "\n".join(filter(None, lines))

    def _pieces(self, cell: Cell, date: datetime.date) -> list[list[bytes]]:
        """When each of a day's events is: one for a day code, or for each piece of a duty."""
        if cell.text == EMPTY:
            return []
        if cell.duty:
            return [self._between(date, *piece) for piece in cell.duty.pieces]
        all_day = [
            f"DTSTART;VALUE=DATE:{date:%Y%m%d}".encode(),
            f"DTEND;VALUE=DATE:{date + datetime.timedelta(days=1):%Y%m%d}".encode(),
            b"TRANSP:OPAQUE" if cell.is_work else b"TRANSP:TRANSPARENT",
        ]
        return [all_day]

    def _between(self, date: datetime.date, since: int, until: int) -> list[bytes]:
        start, end = self._moment(date, since), self._moment(date, until)
        # A start in the hour that summer time skips can fall after a short duty's end.
        if end <= start:
            end = start + datetime.timedelta(minutes=until - since)
        return [_time_line("DTSTART", start), _time_line("DTEND", end)]

    def _moment(self, date: datetime.date, minutes: int) -> datetime.datetime:
        """When the clock on the wall shows these minutes past a date's midnight."""
        midnight = datetime.datetime.combine(date, datetime.time(), self.zone)
        moment = midnight + datetime.timedelta(minutes=minutes)
        return moment.astimezone(datetime.UTC) if self.zone else moment


# A base has tens of thousands of events but few different lines, and icalendar's `Event` takes
# many times as long as joining the lines that it has folded.
@lru_cache(maxsize=8192)
def _text_line(name: str, text: str) -> bytes:
    """A folded line of text, escaped here because icalendar takes a backslash and N for a break."""
    folded = Contentline(f"{name}:{text.translate(_ESCAPES)}").to_ical()  # type: ignore[no-untyped-call]
    return bytes(folded)


def _time_line(name: str, moment: datetime.datetime) -> bytes:
    return f"{name}:{moment:%Y%m%dT%H%M%S}{'Z' if moment.tzinfo else ''}".encode()


def _summary(cell: Cell) -> str:
    if cell.duty:
        return f"{cell.duty.id} {cell.duty.route}".strip()
    return f"{cell.text} ({cell.label.name if cell.label else 'unknown duty'})"
