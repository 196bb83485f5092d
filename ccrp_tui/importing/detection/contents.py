"""Telling rows and columns by what they hold, where no heading says it."""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import combinations
from statistics import median

from ccrp_tui.files.spelling import split_times
from ccrp_tui.files.tables.dates import without_date
from ccrp_tui.files.tables.sheet import Row
from ccrp_tui.importing.reading.notation import Clock
from ccrp_tui.model.times import DAY, HOUR

ROWS_SAMPLED = 200

_CLOCK = re.compile(r"[0-4]?\d[:.h][0-5]\d(?![\d.,/-])|1?\d[0-5]\d ?[APXapx][Mm]?$")
_MOST_CELLS_IN_A_TITLE = 4
_BARE_CLOCK = re.compile(r"[0-2]?\d[0-5]\d|[01][.,]\d{3,}")
_USUAL_SPANS = range(HOUR, 16 * HOUR + 1)
_UNPAID = range(-HOUR // 2, 6 * HOUR)
"""By how much a duty's span may exceed its work."""


def is_clock(text: str) -> bool:
    """Whether a cell begins with a time of day, perhaps after a date."""
    return text[:1].isdigit() and bool(_CLOCK.match(without_date(text)))


def is_span(text: str) -> bool:
    """Whether a cell is a start and an end, and nothing else."""
    timed = split_times(text) if text[:1].isdigit() else None
    return timed is not None and not timed.label


def has_digits(row: Row) -> bool:
    """Whether any cell of a row has a digit."""
    return any(re.search(r"\d", text) for text in row.filled)


def has_times(row: Row) -> bool:
    """Whether a row has a start and an end, in whichever columns."""
    return sum(map(is_clock, row.filled)) > 1 or any(map(is_span, row.filled))


def may_have_times(row: Row) -> bool:
    """Whether a row has times, be they only numbers such as 512 and 1320."""
    return has_times(row) or sum(bool(_BARE_CLOCK.fullmatch(text)) for text in row.filled) > 1


def is_data(row: Row) -> bool:
    """Whether a row holds too much to be a title."""
    return may_have_times(row) or len(row.filled) > _MOST_CELLS_IN_A_TITLE


def filled_columns(row: Row, test: Callable[[str], object] = bool) -> list[int]:
    """The columns in which a row has a text, or one that passes a test."""
    return [column for column, text in enumerate(row.cells) if test(text)]


def shape(text: str) -> str:
    """What a text looks like: "N12" and "AB7" are both "a9"."""
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", text))


def look(row: Row, left: int) -> tuple[object, ...]:
    """What the rows of one list have in common: the shape of a first cell, and where times are."""
    return shape(row.at(left)), *filled_columns(row, is_clock)


def likely_columns(rows: Sequence[Row], known: Mapping[str, int]) -> dict[str, int]:
    """The id and the times of a list, as far as they are not `known`; nothing if it has no times.

    The start and the end are the pair of columns that spans the most of a working day.
    """
    timed = list(filter(has_times, rows)) or list(filter(may_have_times, rows))
    timed = timed[:ROWS_SAMPLED]
    width = max((len(row.cells) for row in timed), default=0)
    texts = {
        column: [row.at(column) for row in timed]
        for column in range(width)
        if column not in [at for role, at in known.items() if role not in ("start", "end")]
    }
    likely = {} if "times" in known else _likely_times(texts, known)
    if not likely and "times" not in known:
        return {}
    untimed = {
        at: cells for at, cells in texts.items() if not _is_mostly(list(map(is_clock, cells)))
    }
    free = {at: cells for at, cells in untimed.items() if at not in likely.values() and any(cells)}
    if free:
        likely = {"id": max(free, key=lambda column: len(set(free[column]) - {""})), **likely}
    return {role: column for role, column in likely.items() if role not in known}


def _likely_times(texts: Mapping[int, Sequence[str]], known: Mapping[str, int]) -> dict[str, int]:
    has_colons = any(is_clock(text) for cells in texts.values() for text in cells)
    minutes = {
        column: _minutes(cells)
        for column, cells in texts.items()
        if not has_colons or _is_mostly(list(map(is_clock, cells)))
    }
    pairs = {
        (start, end): spans
        for start, end in combinations(minutes, 2)
        if known.get("start", start) == start and known.get("end", end) == end
        if _is_mostly([span in _USUAL_SPANS for span in _spans(minutes[start], minutes[end])])
        and (spans := _spans(minutes[start], minutes[end]))
    }
    lengths = {
        column
        for column in minutes
        for (_, end), spans in pairs.items()
        if column > end and _are_work(minutes[column], spans)
    }
    candidates = [pair for pair in pairs if lengths.isdisjoint(pair)]
    if candidates:
        start, end = max(candidates, key=lambda pair: median(filter(None, pairs[pair])))
        return {"start": start, "end": end}
    both = [column for column, cells in texts.items() if _is_mostly(list(map(is_span, cells)))]
    return {"times": both[0]} if both else {}


def _minutes(texts: Sequence[str]) -> list[int | None]:
    clock = Clock(texts)

    def read(text: str) -> int | None:
        try:
            return clock.read(text).minutes
        except ValueError:
            return None

    return list(map(read, texts))


def _spans(starts: Sequence[int | None], ends: Sequence[int | None]) -> list[int]:
    """The minutes from each start to its end; 0 where one of them is no time."""
    pairs = zip(starts, ends, strict=True)
    return [0 if start is None or end is None else (end - start) % DAY for start, end in pairs]


def _are_work(lengths: Sequence[int | None], spans: Sequence[int]) -> bool:
    """Whether a column could hold the working times of duties with these spans."""
    pairs = zip(lengths, spans, strict=True)
    return all(span - length in _UNPAID for length, span in pairs if length and span)


def _is_mostly(answers: Sequence[bool]) -> bool:
    return 2 * sum(answers) > len(answers)
