"""The header of a duty list, on one row or on several, and the fields that it names."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, takewhile

from ccrp_tui.files.tables.day_names import weekday_columns
from ccrp_tui.files.tables.headings import FIELDS, KEYS, heading_key
from ccrp_tui.files.tables.sheet import Row
from ccrp_tui.importing.references import read_column

Named = Mapping[str, str]
"""A heading or a column's number for each field that the user has named."""

_ESSENTIAL = ("id", "days", "start", "end", "times")
_VALUE = re.compile(r"\d+[:.,/-]\d[\d:.,/ -]*|\d\d?:\d\d\b.*")
_MOST_ROWS = 5
_CLOCK = re.compile(r"\d[:.]\d\d")
_SIDES = ("start", "end")
_FIELD_OF = {key: name for name, keys in KEYS.items() for key in keys}


@dataclass(frozen=True)
class Header:
    """The headings of a table."""

    row: Row
    """Each column's heading as one text."""
    keys: Sequence[Sequence[str]]
    """For each column, what it may be known by."""
    rows: Sequence[Row] = ()
    """Those in which it stands."""

    @classmethod
    def of_rows(cls, rows: Sequence[Row], named: Named) -> "Header":
        """The header that some rows make together, read in the way that names the most fields."""
        if not rows:
            return NO_HEADER
        wide = [row for row in rows[-_MOST_ROWS:] if len(row.filled) > 1] or [rows[-1]]
        readings = [_stacked(upper, lower) for upper, lower in pairwise(wide)][::-1]
        readings += map(cls.of, reversed(wide))
        readings += (cls.of(_joined(wide[first:])) for first in range(len(wide) - 2))
        best = max(readings, key=lambda header: header.clarity(named))
        return replace(best, rows=rows)

    @classmethod
    def of(cls, row: Row) -> "Header":
        """One row as a header. One with a time or a date is none, and a weekday heads no field."""
        if any(_VALUE.fullmatch(text) for text in row.cells):
            return cls(row, [], [row])
        keys = list(map(heading_key, row.cells))
        may_be_day = any(len(key) <= 3 and _FIELD_OF.get(key) in _SIDES for key in keys)
        days = dict(weekday_columns(row.cells)) if may_be_day else {}
        pieces = {key: piece for key in keys if (piece := _piece(key))}
        starts = {piece for piece in pieces.values() if piece.startswith("start")}
        if starts == {"start1", "start2"}:
            keys = [pieces[key].removesuffix("1") if key in pieces else key for key in keys]
        else:
            # All pieces get the same key, so that none passes for the whole duty.
            keys = [key[:-1] if key in pieces else key for key in keys]
        return cls(row, [() if at in days else (key,) for at, key in enumerate(keys)], [row])

    @property
    def numbers(self) -> range:
        """The numbers of its rows."""
        return range(self.rows[0].number, self.rows[-1].number + 1) if self.rows else range(0)

    @cached_property
    def _all_keys(self) -> set[str]:
        return {key for keys in self.keys for key in keys}

    def candidates(self, name: str, named: Named) -> list[list[int]]:
        """For each heading that a field may have, the best first, the columns that have it."""
        if name not in named:
            present = (key for key in KEYS[name] if key in self._all_keys)
            return [[at for at, keys in enumerate(self.keys) if key in keys] for key in present]
        found = self.headed(named[name])
        if not found and (number := column_number(named[name])) is not None:
            found = [number]
        return [found] if found else []

    def best_for(self, name: str, named: Named) -> list[int]:
        """The columns that have the best heading which there is for a field."""
        return next(iter(self.candidates(name, named)), [])

    def is_repeated_in(self, row: Row) -> bool:
        """Whether a row has the texts of one of its rows, in the same columns."""
        return any(
            row.filled == other.filled
            and all(other.at(at) == text for at, text in enumerate(row.cells))
            for other in self.rows
        )

    def repeats(self, other: "Header") -> bool:
        """Whether it is another header again, but perhaps for a row that one of them lacks."""
        is_within = all(map(other.is_repeated_in, self.rows))
        is_around = all(map(self.is_repeated_in, other.rows))
        return bool(self.rows and other.rows) and (is_within or is_around)

    def headed(self, heading: str) -> list[int]:
        """The columns that have a heading, to the letter if any do."""
        cells, key = list(enumerate(self.row.cells)), heading_key(heading)
        return (
            [at for at, text in cells if text and text == heading]
            or [at for at, text in cells if key and heading_key(text) == key]
            or [at for at, keys in enumerate(self.keys) if key and key in keys]
        )

    def fields(self, named: Named) -> set[str]:
        """The essential fields that it has headings for."""
        headings = {name: text for name, text in named.items() if column_number(text) is None}
        return {name for name in _ESSENTIAL if self.keys and self.candidates(name, headings)}

    def clarity(self, named: Named) -> tuple[bool, bool, int]:
        """How well it names the times, and how many fields have a heading of one column alone."""
        options = (self.candidates(name, named) for name in FIELDS)
        count = sum(any(len(columns) == 1 for columns in found) for found in options)
        return self.is_plain(named), self.is_whole(named), count

    def is_plain(self, named: Named) -> bool:
        """Whether it leaves no doubt which columns give a duty's times."""
        starts, ends, spans = (self.best_for(name, named) for name in (*_SIDES, "times"))
        is_one_each = len(starts) == len(ends) == 1 if starts and ends else len(spans) == 1
        return is_one_each and self.is_whole(named)

    def is_whole(self, named: Named) -> bool:
        """Whether it has the headings that give a duty's times."""
        found = self.fields(named)
        has_span = {"id", "times"} <= found and not weekday_columns(self.row.cells)
        return has_span or {"start", "end"} <= found


NO_HEADER = Header(Row(0, []), [])


def _piece(key: str) -> str:
    """In English, the key of a piece's column such as "Beginn 2"; for any other, nothing."""
    side = _FIELD_OF.get(key[:-1], "")
    return side + key[-1] if side in _SIDES and key[-1].isdigit() else ""


def column_number(text: str) -> int | None:
    """The column, from 0, that a user means by a number or by a capital letter."""
    if re.fullmatch("[1-9][0-9]{0,3}", text):
        return int(text) - 1
    return read_column(text) if re.fullmatch("[A-Z]", text) else None


def headers_in(rows: Sequence[Row], named: Named) -> dict[int, Header]:
    """By the index of its first row, each header that names at least two essential fields."""
    singles = list(map(Header.of, rows))
    found: dict[int, Header] = {}
    stop = 0
    for index, header in enumerate(singles):
        if index < stop:
            continue
        if index + 1 < len(rows) and _is_stacked(header, singles[index + 1], named):
            header = _stacked(rows[index], rows[index + 1])
        if header.keys and not header.is_plain(named):
            header = _taller(singles[index : index + _MOST_ROWS], named) or header
        if len(header.fields(named)) > 1:
            found[index], stop = header, index + len(header.rows)
    return found


def _taller(lines: Sequence[Header], named: Named) -> Header | None:
    """The header of three or four rows that names the times plainly, where no one row does."""
    wordy = list(takewhile(lambda line: is_wordy(line.row), lines))
    rows = [line.row for line in wordy]
    if len(rows) < 3 or len(rows) == _MOST_ROWS:
        return None
    is_title = 2 * len(rows[0].filled) <= max(len(row.filled) for row in rows)
    if is_title or any(map(_is_of_duties, rows)) or any(line.is_plain(named) for line in wordy):
        return None
    header = Header.of_rows(rows, named)
    return header if header.is_plain(named) else None


def is_wordy(row: Row) -> bool:
    """Whether a row could be a header: it has several cells, and none begins with a digit."""
    return len(row.filled) > 1 and not any(text[0].isdigit() for text in row.filled)


def _is_of_duties(row: Row) -> bool:
    """Whether most cells of a row are like "E1 06:00-14:00", though none begins with a digit."""
    return 2 * sum(bool(_CLOCK.search(text)) for text in row.filled) > len(row.filled)


def _is_stacked(upper: Header, lower: Header, named: Named) -> bool:
    """Whether two rows make one header, as "Start" does above "Time" and "Place"."""
    above, below = _fields_in(upper), _fields_in(lower)
    if not (above and below) or len(upper.row.filled) < 2:
        return False
    if any(text[0].isdigit() for text in lower.row.filled) or _is_of_duties(lower.row):
        return False
    days = [lower.row.at(column) for column in upper.best_for("days", {})]
    if any(text and heading_key(text) not in _FIELD_OF for text in days) and len(below) == 1:
        return False  # "Monday, off" is the first day of a roster.
    has_sides = set(_SIDES) <= lower.fields(named)
    is_clear = lower.is_plain(named) or has_sides
    stands_alone = is_clear and len(lower.best_for("id", {})) == 1
    return "breaks" in above or not stands_alone


def _fields_in(header: Header) -> set[str]:
    return {_FIELD_OF[key] for keys in header.keys for key in keys if key in _FIELD_OF}


def _stacked(upper: Row, lower: Row) -> Header:
    """Two rows as one header. A heading above reaches to the right, up to the next one."""
    texts: list[str] = []
    keys: list[list[str]] = []
    spanning, break_keys = "", list[str]()
    for column in range(max(len(upper.cells), len(lower.cells))):
        over, under = upper.at(column), lower.at(column)
        if over:
            spanning, break_keys = over, ["breakstart", "breakend"]
        top, key = heading_key(spanning), heading_key(under)
        broad, narrow = _FIELD_OF.get(top), _FIELD_OF.get(key)
        are_opposed = broad in _SIDES and narrow in _SIDES and broad != narrow
        if not under:
            keys.append([heading_key(over)])
        elif broad == "breaks" and narrow in _SIDES:
            keys.append([break_keys.pop(0)] if break_keys else [])
        elif narrow in (None, "times") or are_opposed:
            keys.append([top + key, top])
        else:
            keys.append([top + key, key])
        is_apart = not over and narrow not in (None, "times", *_SIDES)
        texts.append(under if is_apart or not (under or over) else f"{spanning} {under}".strip())
    return Header(Row(upper.number, texts), keys, [upper, lower])


def _joined(rows: Sequence[Row]) -> Row:
    """Rows as one, for headings that were wrapped over them."""
    width = max(len(row.cells) for row in rows)
    texts = [" ".join(filter(None, (row.at(column) for row in rows))) for column in range(width)]
    return Row(rows[0].number, texts)
