"""Finding the headers of duty lists, on one row or on two."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from ccrp_tui.files.tables.day_names import weekday_columns
from ccrp_tui.files.tables.headings import KEYS, heading_key
from ccrp_tui.files.tables.sheet import Row

Named = Mapping[str, str]
"""A heading or a column's number for each field that the user has named."""

_ESSENTIAL = ("id", "days", "start", "end", "times")
_VALUE = re.compile(r"\d+[:.,/-]\d[\d:.,/ -]*")
_ROWS_BEFORE_HEADER = 100
_SIDES = ("start", "end")
_FIELD_OF = {key: name for name, keys in KEYS.items() for key in keys}


@dataclass(frozen=True)
class Header:
    row: Row
    keys: Sequence[Sequence[str]]
    """For each column, what it may be known by."""
    height: int = 1
    """In rows; a list without a header has 0."""

    @classmethod
    def of(cls, row: Row) -> "Header":
        """A row with a time or a date has no headings, and a weekday heads no field."""
        if any(_VALUE.fullmatch(text) for text in row.cells):
            return cls(row, [])
        keys = list(map(heading_key, row.cells))
        may_be_day = any(len(key) == 2 and _FIELD_OF.get(key) in _SIDES for key in keys)
        days = dict(weekday_columns(row.cells)) if may_be_day else {}
        pieces = {key: piece for key in keys if (piece := _piece(key))}
        starts = {piece for piece in pieces.values() if piece.startswith("start")}
        if starts == {"start1", "start2"}:
            keys = [pieces[key].removesuffix("1") if key in pieces else key for key in keys]
        else:
            # All pieces get the same key, so that none passes for the whole duty.
            keys = [key[:-1] if key in pieces else key for key in keys]
        return cls(row, [() if at in days else (key,) for at, key in enumerate(keys)])

    @cached_property
    def _all_keys(self) -> set[str]:
        return {key for own in self.keys for key in own}

    def candidates(self, name: str, named: Named) -> list[list[int]]:
        """For each heading that a field may have, the best first, the columns that have it."""
        if name not in named:
            present = (key for key in KEYS[name] if key in self._all_keys)
            return [[at for at, own in enumerate(self.keys) if key in own] for key in present]
        found = self.headed(named[name])
        if not found and (number := column_number(named[name])) is not None:
            found = [number]
        return [found] if found else []

    def headed(self, heading: str) -> list[int]:
        cells, key = list(enumerate(self.row.cells)), heading_key(heading)
        return (
            [at for at, text in cells if text and text == heading]
            or [at for at, text in cells if key and heading_key(text) == key]
            or [at for at, own in enumerate(self.keys) if key and key in own]
        )

    def fields(self, named: Named) -> set[str]:
        """The essential fields that it has headings for."""
        headings = {name: text for name, text in named.items() if column_number(text) is None}
        return {name for name in _ESSENTIAL if self.keys and self.candidates(name, headings)}

    def is_whole(self, named: Named) -> bool:
        """Whether it has the headings that give a duty's times."""
        found = self.fields(named)
        has_span = {"id", "times"} <= found and not weekday_columns(self.row.cells)
        return has_span or {"start", "end"} <= found


def _piece(key: str) -> str:
    """In English, the key of a piece's column such as "Beginn 2"; for any other, nothing."""
    side = _FIELD_OF.get(key[:-1], "")
    return side + key[-1] if side in _SIDES and key[-1].isdigit() else ""


def column_number(text: str) -> int | None:
    """The column, from 0, that a user means by a number."""
    return int(text) - 1 if re.fullmatch("[1-9][0-9]{0,3}", text) else None


def find_headers(rows: Sequence[Row], named: Named) -> dict[int, Header]:
    """By the index of its first row: each whole header, or else the best that there is."""
    singles = list(map(Header.of, rows))
    found: dict[int, Header] = {}
    for at, single in enumerate(singles):
        if at - 1 in found and found[at - 1].height == 2:
            continue
        is_stacked = at + 1 < len(rows) and _is_stacked(single, singles[at + 1], named)
        header = _stacked(rows[at], rows[at + 1]) if is_stacked else single
        if len(header.fields(named)) > 1:
            found[at] = header
    if whole := {at: header for at, header in found.items() if header.is_whole(named)}:
        return whole
    for at, row in enumerate(rows[:_ROWS_BEFORE_HEADER]):
        if at in found and not weekday_columns(row.cells):
            return {at: found[at]}
        if weekday_columns(row.cells):
            return {}
    return _by_numbers(rows, named)


def _by_numbers(rows: Sequence[Row], named: Named) -> dict[int, Header]:
    """Where the times are named by their columns' numbers, the list begins with the first one."""
    column = column_number(named.get("start") or named.get("times", ""))
    timed = (at for at, row in enumerate(rows) if re.match(r"\d+($|[:.,h-])", row.at(column)))
    if (first := next(timed, None)) is None:
        return {}
    if first and rows[first - 1].at(column) and len(rows[first - 1].filled) > 1:
        return {first - 1: Header.of(rows[first - 1])}
    return {first: Header(Row(0, []), [], height=0)}


def _is_stacked(upper: Header, lower: Header, named: Named) -> bool:
    above, below = ({_FIELD_OF.get(k) for own in h.keys for k in own} for h in (upper, lower))
    if not (above - {None} and below - {None}) or len(upper.row.filled) < 2:
        return False
    if any(text[0].isdigit() for text in lower.row.filled):
        return False
    stands_alone = lower.is_whole(named) and "id" in below
    return "breaks" in above or not stands_alone


def _stacked(upper: Row, lower: Row) -> Header:
    """A heading above reaches to the right, up to the next one."""
    texts, keys, over, ends = [], [], "", list[str]()
    for at in range(max(len(upper.cells), len(lower.cells))):
        own, under = upper.at(at), lower.at(at)
        if own:
            over, ends = own, ["breakstart", "breakend"]
        top, key = heading_key(over), heading_key(under)
        broad, narrow = _FIELD_OF.get(top), _FIELD_OF.get(key)
        known = [top + key]
        if not under:
            known = [heading_key(own)]
        elif broad == "breaks" and narrow in _SIDES:
            known = [ends.pop(0)] if ends else []
        elif narrow in (None, "times") or (
            broad in _SIDES and narrow in _SIDES and broad != narrow
        ):
            known.append(top)
        else:
            known.append(key)
        is_apart = not own and narrow not in (None, "times", *_SIDES)
        texts.append(under if is_apart or not (under or own) else f"{over} {under}".strip())
        keys.append(known)
    return Header(Row(upper.number, texts), keys, height=2)
