"""Which column of a duty list holds what."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache

from ccrp_tui.errors import suggest
from ccrp_tui.files.problems import Problems
from ccrp_tui.files.spelling import split_times
from ccrp_tui.files.tables.layout import weekday_columns
from ccrp_tui.files.tables.sheet import Row
from ccrp_tui.model.values import quote
from ccrp_tui.model.weekdays import read_days

# The earlier a heading is listed, the more it is preferred: the working day runs from signing on
# to signing off, not from the first departure to the last arrival.
_HEADINGS = {
    "id": "id dutyid duty dutyno dutynr dutynumber dutyname dienstnummer dienstnr dienst shiftid "
    "shiftno shiftnumber shift schichtnummer schichtnr schicht turn run runid runnumber diagram "
    "nummer number code nr no name naam",
    "days": "days day weekday weekdays dayofweek daytype daysofweek dagen dag weekdag dagsoort "
    "tage tag wochentag wochentage tagesart tagtyp verkehrstage date datum",
    "start": "signon signontime bookon report reporttime opkomst aanmelden dienstbeginn start "
    "starttime starts shiftstart dutystart begin begintijd starttijd aanvang aanvangstijd beginn "
    "anfang startzeit from van von on",
    "end": "signoff signofftime bookoff afmelden dienstende end endtime ends shiftend dutyend "
    "finish finishtime einde eind eindtijd ende endzeit until to tot bis off",
    "times": "times time tijden tijd diensttijd zeiten zeit dienstzeit",
    "work": "work worktime workingtime workhours workinghours worked paid paidtime paidhours "
    "werktijd arbeidstijd arbeitszeit hours uren stunden",
    "breaks": "breaks unpaidbreaks break pauze pauzes pause pausen",
    "type": "type dutytype shifttype soort dienstsoort diensttype typ art dienstart schichtart",
    "count": "count quantity qty aantal anzahl",
    "route": "route line lijn traject linie strecke",
    "stock": "stock rollingstock vehicle materieel fahrzeug baureihe",
    "group": "group groep gruppe roostergroep",
}
FIELDS = tuple(_HEADINGS)
_NAMES = {name: headings.split() for name, headings in _HEADINGS.items()}
_ESSENTIAL = ("id", "days", "start", "end", "times")
_VALUE = re.compile(r"\d+[:.,/-]\d[\d:.,/ -]*")
_TIME_FIELDS = ("start", "end", "times", "work")


@dataclass(frozen=True)
class Wishes:
    """What the user has said of the columns."""

    named: Mapping[str, str] = field(default_factory=dict)
    """A heading or a column's number for each field; an empty one leaves the field unread."""
    scores: Sequence[str] = ()


@dataclass
class Columns:
    """Columns count from 0."""

    header: Row
    fields: dict[str, int] = field(default_factory=dict)
    scores: dict[str, int] = field(default_factory=dict)
    ticks: dict[int, int] = field(default_factory=dict)
    """A column for each weekday, where days are ticked instead of named."""

    @property
    def unread(self) -> list[str]:
        read = {*self.fields.values(), *self.scores.values(), *self.ticks.values()}
        return [text for at, text in enumerate(self.header.cells) if text and at not in read]

    def heading(self, name: str) -> str:
        return self.header.at(self.fields[name]) or f"column {self.fields[name] + 1}"


@lru_cache(maxsize=4096)
def _key(heading: str) -> str:
    """A heading without its case, its punctuation and its unit in brackets."""
    return re.sub(r"\(.{0,20}\)|\[.{0,20}\]|[\W_]", "", heading.casefold())


def _candidates(name: str, cells: Sequence[str], wishes: Wishes) -> list[list[int]]:
    """For each heading that a field may have, the best first, the columns that have it."""
    if name in wishes.named:
        wanted = wishes.named[name]
        exact = [at for at, text in enumerate(cells) if text and text == wanted]
        alike = [at for at, text in enumerate(cells) if _key(text) and _key(text) == _key(wanted)]
        numbered = [int(wanted) - 1] if re.fullmatch("[1-9][0-9]{0,3}", wanted) else []
        return [found] if (found := exact or alike or numbered) else []
    # "start 1" and "start 2" are the pieces of a split duty: neither may pass for the whole.
    keys = [_key(text).rstrip("12") if name in ("start", "end") else _key(text) for text in cells]
    present = (heading for heading in _NAMES[name] if heading in keys)
    return [[at for at, key in enumerate(keys) if key == heading] for heading in present]


def _fields_in(cells: Sequence[str], wishes: Wishes) -> set[str]:
    """The fields that a row has headings for. One with a time or a date is no header."""
    if any(_VALUE.fullmatch(text) for text in cells):
        return set()
    return {name for name in _ESSENTIAL if _candidates(name, cells, wishes)}


def is_list_header(cells: Sequence[str], wishes: Wishes) -> bool:
    """Whether a row has the headings of two things that a duty list needs."""
    return len(_fields_in(cells, wishes)) >= 2


def is_whole_header(cells: Sequence[str], wishes: Wishes) -> bool:
    """Whether a row has the headings that give a duty's times."""
    found = _fields_in(cells, wishes)
    return {"start", "end"} <= found or ({"id", "times"} <= found and not weekday_columns(cells))


def choose_columns(header: Row, rows: Sequence[Row], wishes: Wishes, where: Problems) -> Columns:
    columns = Columns(header)
    for name in sorted(FIELDS, key=lambda name: name not in wishes.named):
        options = _candidates(name, header.cells, wishes)
        if name not in wishes.named:
            taken = columns.fields.values()
            options = [
                [at for at in same if at not in taken and _fits(name, at, rows)] for same in options
            ]
        best = next(filter(None, options), [])
        if len(best) > 1:
            numbers = " and ".join(str(at + 1) for at in best)
            where.add(
                f"columns {numbers} could each be the {name}; choose with --column {name}=NUMBER"
            )
        if best:
            columns.fields[name] = best[0]
        elif wanted := wishes.named.get(name):
            where.add(_no_such_column(wanted, header))
    for wanted in wishes.scores:
        found = (at for at, text in enumerate(header.cells) if text and _key(text) == _key(wanted))
        if (at := next(found, None)) is None:
            where.add(_no_such_column(wanted, header))
        else:
            columns.scores[wanted] = at
    if "days" not in columns.fields and "days" not in wishes.named:
        _find_days(columns, rows)
    _require_fields(columns, wishes, where)
    return columns


def _find_days(columns: Columns, rows: Sequence[Row]) -> None:
    """Without a known heading: a column for each weekday, or one that holds only weekdays."""
    columns.ticks = {day: at for at, day in weekday_columns(columns.header.cells)}
    for at, heading in enumerate(columns.header.cells):
        texts = {row.at(at) for row in rows if len(row.filled) > 1}
        if heading in columns.unread and not columns.ticks:
            with suppress(ValueError):
                read_days(list(texts))
                columns.fields["days"] = at
                return


def _fits(name: str, column: int, rows: Sequence[Row]) -> bool:
    """A heading such as "from" or "hours" may stand over places or over whole spans."""
    texts = [text for row in rows[:200] if (text := row.at(column))]
    if name == "breaks":
        return any(map(split_times, texts))
    if name not in _TIME_FIELDS or not texts:
        return name != "days" or any(row.at(column) for row in rows)
    if 2 * sum(split_times(text) is not None for text in texts) > len(texts):
        return name == "times"
    return name != "times" and 2 * sum(text[0].isdigit() for text in texts) >= len(texts)


def _no_such_column(wanted: str, header: Row) -> str:
    return f"has no column {quote(wanted)}; {suggest(wanted, header.filled)}"


def _require_fields(columns: Columns, wishes: Wishes, where: Problems) -> None:
    if "start" in columns.fields and "end" in columns.fields:
        columns.fields.pop("times", None)
    needed = [] if "times" in columns.fields else ["start", "end"]
    if columns.unread and "id" not in wishes.named:
        needed.insert(0, "id")
    for name in needed:
        if name not in columns.fields and not wishes.named.get(name):
            others = f" (there are {', '.join(columns.unread[:20])})" if columns.unread else ""
            where.add(f"has no column for the {name}; name it with --column {name}=HEADING{others}")
