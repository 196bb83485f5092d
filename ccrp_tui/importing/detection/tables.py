"""Where the tables of a sheet stand: under or beside one another, with or without a header."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from ccrp_tui.files.spelling import symbol_for
from ccrp_tui.files.tables.day_names import weekday_columns
from ccrp_tui.files.tables.headings import cycle_title
from ccrp_tui.files.tables.sheet import Row, rows_in
from ccrp_tui.importing.detection.contents import (
    filled_columns,
    has_digits,
    has_times,
    is_clock,
    is_data,
    look,
    may_have_times,
)
from ccrp_tui.importing.detection.day_titles import is_day_title
from ccrp_tui.importing.detection.insets import without_insets
from ccrp_tui.importing.detection.outline import Outline, titles_among
from ccrp_tui.importing.detection.side_by_side import side_by_side
from ccrp_tui.importing.headers import NO_HEADER, Header, Named, column_number, headers_in, is_wordy
from ccrp_tui.importing.references import ALL_COLUMNS, Area

_ROWS_BEFORE_HEADER = 100


class _Anchor(NamedTuple):
    """A header, and the index of its first row."""

    at: int
    header: Header
    is_grid: bool = False


class _HeadedTable(NamedTuple):
    """What a range that begins in the `body` of a table may borrow from it."""

    header: Sequence[Row]
    body: range
    titles: Sequence[Row]


def find_outlines(rows: Sequence[Row], named: Named) -> list[Outline]:
    """The tables in a sheet's rows. There is at least one, be it only for the user to point at."""
    if not rows:
        return []
    anchors = _anchors(rows, named, None)
    leading = rows[: anchors[0].at] if anchors else rows
    is_headed = any(is_wordy(above) and has_times(row) for above, row in pairwise(leading))
    if not anchors or is_headed or sum(map(has_times, leading)) > 1:
        first = _first_anchor(leading, named)
        anchors = [first, *_anchors(leading, named, first), *anchors]
    return _outlines(rows, anchors, named)


class RangeFinder:
    """Finds the tables in ranges of one sheet, and works out only once what the ranges share."""

    def __init__(self, rows: Sequence[Row], named: Named) -> None:
        self._rows, self._named = rows, named
        self._band = cache(self._rows_within)
        self._tables = cache(self._tables_within)

    def outlines_in(self, area: Area, height: int | None) -> list[Outline]:
        """The tables in a range. `height` is that of its header, if the user has said it."""
        if not (inside := rows_in(self._band(area.columns), area.rows)):
            return []
        if height is None:
            outlines = find_outlines([*self._borrowed(area), *inside], self._named)
        else:
            outlines = self._under_header(inside, area.rows[:height])
        result = []
        for outline in outlines:
            header = outline.header
            shares_header = bool(header.rows) and header.numbers.start not in area.rows
            if shares_header and not any(is_data(row) for row in outline.rows):
                continue
            top = header.numbers.start or outline.area.rows.start
            columns = area.columns if outline.columns == ALL_COLUMNS else outline.columns
            above = titles_among(rows_in(self._rows, range(top)), columns)
            result.append(
                replace(outline, above=above, columns=columns, shares_header=shares_header)
            )
        return result or [Outline(NO_HEADER, inside, columns=area.columns)]

    def _under_header(self, rows: Sequence[Row], header_rows: range) -> list[Outline]:
        named = self._named
        header = Header.of_rows(rows_in(rows, header_rows), named)
        is_grid = not header.is_whole(named) and any(map(_heads_grid, header.rows))
        first = _Anchor(0, header, is_grid)
        others = _anchors(rows, named, first) if header_rows else []
        return _outlines(rows, [first, *others], named)

    def _borrowed(self, area: Area) -> list[Row]:
        """The header and the last title of the table in the midst of which a range begins."""
        top = area.rows.start
        if self._band(area.columns)[0].number >= top:
            return []
        for table in self._tables(area.columns):
            if top in table.body:
                return [*table.header, *rows_in(table.titles, range(top))[-1:]]
        return []

    def _rows_within(self, columns: range) -> list[Row]:
        cropped = self._rows if columns == ALL_COLUMNS else (r.within(columns) for r in self._rows)
        return [row for row in cropped if row.filled]

    def _tables_within(self, columns: range) -> list[_HeadedTable]:
        return [
            _HeadedTable(
                outline.header.rows,
                range(outline.header.numbers.stop, outline.area.rows.stop),
                [row for row in outline.rows if is_day_title(row) or cycle_title(row.filled[0])],
            )
            for outline in find_outlines(self._band(columns), self._named)
            if outline.header.rows
        ]


def _heads_grid(row: Row) -> bool:
    return not any(map(is_clock, row.filled)) and bool(weekday_columns(row.cells))


def _anchors(rows: Sequence[Row], named: Named, first: _Anchor | None) -> list[_Anchor]:
    """The headers that begin a table, after the `first` if that is known.

    One that only comes again, as on the next page, begins none.
    """
    headers = {
        index: header
        for index, header in headers_in(rows, named).items()
        if header.is_whole(named) and not _is_under_each_weekday(header, rows[max(0, index - 1)])
    }
    stops = dict(pairwise([*headers, len(rows)]))
    anchors = [first] if first else []
    index = first.at + len(first.header.rows) if first else 0
    while index < len(rows):
        last = anchors[-1] if anchors else None
        if header := headers.get(index):
            body = rows[index + len(header.rows) : stops[index]]
            if _begins_list(header, body, last):
                anchors.append(_Anchor(index, header))
            index += len(header.rows)
            continue
        if not (last and last.header.is_repeated_in(rows[index])):
            if not (last and last.is_grid) and _heads_grid(rows[index]):
                anchors.append(_Anchor(index, Header.of(rows[index]), is_grid=True))
            elif last and _begins_other_table(rows, index, last):
                anchors.append(_Anchor(index, Header.of(rows[index])))
        index += 1
    return anchors[1:] if first else anchors


def _is_under_each_weekday(header: Header, above: Row) -> bool:
    """Whether a start and an end are only the columns into which a grid divides each day."""
    return len(header.best_for("start", {})) > 1 and any(map(_heads_grid, (above, *header.rows)))


def _begins_list(header: Header, body: Sequence[Row], last: _Anchor | None) -> bool:
    """Whether a header that names a start and an end is that of another table than the `last`."""
    if not any(re.search(r"\d|#", text) for row in body for text in row.filled):
        return False
    if last is None:
        return True
    if last.is_grid:
        return any(map(may_have_times, body))
    return not header.repeats(last.header)


def _begins_other_table(rows: Sequence[Row], index: int, last: _Anchor) -> bool:
    """Whether a row has unknown headings over times, and the rows below are unlike those above."""
    row, below = rows[index], rows[index + 1 : index + 2]
    if not (below and has_times(below[0])) or has_digits(row):
        return False
    clocks = filled_columns(below[0], is_clock)
    is_set_apart = rows[index - 1].number + 1 < row.number or not has_times(rows[index - 1])
    headings = {row.at(column) for column in clocks}
    if not is_set_apart or "" in headings or len(headings) < 2 or _heads_grid(row):
        return False
    if index == last.at + len(last.header.rows) or last.header.is_repeated_in(rows[index - 1]):
        return False
    earlier = [other for other in rows[last.at : index] if may_have_times(other)]
    if last.is_grid:
        return not any(map(has_times, earlier)) and not any(symbol_for(t, {}) for t in row.filled)
    if not earlier:
        return any(has_digits(other) for other in rows[last.at : index])
    left = filled_columns(earlier[0])[0]
    looks = {look(other, left) for other in earlier}
    is_detail = (
        not row.at(left) and not below[0].at(left) and row.number == rows[index - 1].number + 1
    )
    return not is_detail and look(below[0], left) not in looks


def _first_anchor(rows: Sequence[Row], named: Named) -> _Anchor:
    """Where a table begins that has no header with both a start and an end."""
    if partial_headers := headers_in(rows[:_ROWS_BEFORE_HEADER], named):
        index = min(partial_headers)
        return _Anchor(index, partial_headers[index])
    column = column_number(named.get("start") or named.get("times", ""))
    tests: list[Callable[[Row], object]] = [
        lambda row: has_times(row) and row.at(column)[:1].isdigit(),
        lambda row: re.match(r"\d+($|[:.,h-])", row.at(column)) and len(row.filled) > 1,
        has_times,
        may_have_times,
    ]
    timed = (index for test in tests for index, row in enumerate(rows) if test(row))
    first = next(timed, 0)
    if (
        first
        and is_wordy(rows[first - 1])
        and 2 * len(rows[first - 1].filled) > len(rows[first].filled)
    ):
        return _Anchor(first - 1, Header.of(rows[first - 1]))
    return _Anchor(first, NO_HEADER)


def _outlines(rows: Sequence[Row], anchors: Sequence[_Anchor], named: Named) -> list[Outline]:
    """The table of each anchor, or the several that stand there side by side."""
    outlines: list[Outline] = []
    stops = [anchor.at for anchor in anchors[1:]] + [len(rows)]
    above = rows[: anchors[0].at]
    for (index, header, is_grid), stop in zip(anchors, stops, strict=True):
        body = rows[index + len(header.rows) : stop]
        if header.rows or body:
            outlines.append(Outline(header, body, above, is_grid=is_grid))
        above = titles_among(body, ALL_COLUMNS)
    return [each for outline in without_insets(outlines) for each in side_by_side(outline, named)]
