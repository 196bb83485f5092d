"""Finding the grids of weeks among a sheet's titles, totals and notes."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from ccrp_tui.errors import InputError
from ccrp_tui.files.problems import Assumptions, Problems
from ccrp_tui.files.tables.blocks import Block, Week
from ccrp_tui.files.tables.headings import GROUP_WORDS
from ccrp_tui.files.tables.layout import UNPLACED, Layout, is_times, read_layout, week_number
from ccrp_tui.files.tables.sheet import UNCALCULATED, Row, Sheet, is_total
from ccrp_tui.model.limits import MOST_GROUPS
from ccrp_tui.model.times import WEEKDAY_NAMES
from ccrp_tui.model.values import quote

_MOST_OF_A_WEEK = 4
_MOST_TITLES = 20


@dataclass
class GridFinder:
    """`knows` tells the texts of a roster's cells from titles and totals."""

    knows: Callable[[str], bool]
    problems: Problems
    assumptions: Assumptions
    week_start: int = 0

    def headers(self, sheet: Sheet) -> list[tuple[int, Layout]]:
        """The index of each row of weekdays, and what it says."""
        headers: list[tuple[int, Layout]] = []
        for index, row in enumerate(sheet.rows):
            if headers and self._holds_cells(row, sheet.rows[headers[-1][0]], headers[-1][1]):
                continue
            if layout := sheet.where(self.problems, row).attempt(read_layout, row.cells):
                headers.append((index, layout))
        return headers

    def _holds_cells(self, row: Row, header: Row, layout: Layout) -> bool:
        """Below a header "Mo 12" is likelier an id than a date, but a repeated "L" is no type."""
        return any(self.knows(row.at(at)) and row.at(at) != header.at(at) for at in layout.days)

    def under_headers(self, sheet: Sheet) -> list[Block]:
        headers = self.headers(sheet)
        if not headers:
            return []
        blocks: list[Block] = []
        titles = [text for row in sheet.rows[: headers[0][0]] for text in _title(row)]
        ends = [index for index, _ in headers[1:]] + [len(sheet.rows)]
        for (index, layout), end in zip(headers, ends, strict=True):
            header = sheet.rows[index]
            if layout.first_day is None:
                note = f"the weekdays are out of order, and each row was read as {self._week}"
                self.assumptions.add(sheet.where(self.problems, header), "order", note)
            headings = {header.at(layout.week), header.at(layout.group)}
            titles += [text for text in layout.labels(header) if text not in headings]
            titles = self._read_rows(sheet, sheet.rows[index + 1 : end], layout, titles, blocks)
        may_sort = headers[0][1].week is not None
        return [self._in_order(block, may_sort) for block in blocks if block.weeks]

    def without_header(self, sheet: Sheet) -> list[Block]:
        """A sheet of seven columns and no more, apart from week numbers."""
        width = max(at for row in sheet.rows for at, text in enumerate(row.cells, 1) if text)
        layout = Layout(tuple(width - 7 + (day - self.week_start) % 7 for day in range(7)))
        is_numbered = [row.at(0) for row in sheet.rows[:2]] == ["1", "2"]
        if width != 7 + (width == 8 and is_numbered):
            return []
        if sum(map(self.knows, sheet.rows[0].cells)) < _MOST_OF_A_WEEK:
            return []
        fault = f"there is no row of weekdays, so the columns were read as {self._week}"
        self.assumptions.add(sheet.where(self.problems), "no header", fault)
        blocks: list[Block] = []
        self._read_rows(sheet, sheet.rows, layout, [], blocks)
        return [block for block in blocks if block.weeks]

    @property
    def _week(self) -> str:
        return f"{WEEKDAY_NAMES[self.week_start]} to {WEEKDAY_NAMES[self.week_start - 1]}"

    def _read_rows(
        self,
        sheet: Sheet,
        rows: Sequence[Row],
        layout: Layout,
        titles: list[str],
        blocks: list[Block],
    ) -> list[str]:
        """Add the rows under one header to `blocks`, and return the titles left after them."""
        counter = layout.week if layout.week is not None else _counting_column(rows, layout)
        is_numbered = any(week_number(row.at(counter)) is not None for row in rows)
        is_fresh, first_day = True, layout.first_day
        for row in rows:
            if len(blocks) > MOST_GROUPS:
                fault = f"has more than {MOST_GROUPS} groups; check its group column"
                raise InputError.at(self.problems.file, sheet.where(self.problems).place, fault)
            number, label = week_number(row.at(counter)), row.at(layout.group)
            week = Week(layout.cells(row), [row] * 7, first_day, number, row.at(layout.pinned))
            if row.at(counter).casefold() == UNPLACED.casefold() and blocks:
                _block_for(week, label, sheet, [], False, blocks).unplaced.append(week)
            elif number is None and any(map(is_total, layout.labels(row) or row.filled[:1])):
                continue
            elif not is_fresh and _adds_times(week, blocks[-1].weeks):
                above = blocks[-1].weeks[-1]
                above.cells = list(map(_joined, above.cells, week.cells))
            elif self._is_week(week, is_numbered):
                shown = zip(week.cells, map(row.shown, layout.days), strict=True)
                week.cells = [own or merged for own, merged in shown]
                _block_for(week, label, sheet, titles, is_fresh, blocks).weeks.append(week)
                titles, is_fresh = [], False
            else:
                titles = [*titles, *_title(row)][-_MOST_TITLES:]
                if sum(map(bool, week.cells)) > 1 or any(map(self.knows, week.cells)):
                    why = "has no week number" if is_numbered else "names no duty or day code"
                    where = sheet.where(self.problems, row)
                    self.assumptions.add(where, "skipped", f"{why}, so it was not read as a week")
        return titles

    def _is_week(self, week: Week, is_numbered: bool) -> bool:
        known = sum(map(self.knows, week.cells))
        if week.number is not None:
            return True
        if is_numbered:
            return known >= _MOST_OF_A_WEEK and not all(text.isdecimal() for text in week.cells)
        return known > 0 or sum(t not in ("", UNCALCULATED) for t in week.cells) >= _MOST_OF_A_WEEK

    def _in_order(self, block: Block, may_sort: bool) -> Block:
        """Follow the week numbers where a sheet has been sorted by something else."""
        numbers = [week.number for week in block.weeks if week.number is not None]
        counting = list(range(min(numbers, default=0), min(numbers, default=0) + len(numbers)))
        if numbers == counting:
            return block
        where = block.where(self.problems)
        is_complete = sorted(numbers) == counting and len(numbers) == len(block.weeks)
        if is_complete and may_sort:
            self.assumptions.add(
                where, "sorted", "the weeks were put in the order of their numbers"
            )
            return replace(block, weeks=sorted(block.weeks, key=lambda week: week.number or 0))
        shown = quote(", ".join(map(str, numbers)))
        note = f"the numbers {shown} do not count up, so the weeks were read from top to bottom"
        self.assumptions.add(where, "numbers", note)
        return block


def _title(row: Row) -> list[str]:
    """A row's texts, with "Group" and "A" from two cells put together."""
    filled = row.filled
    is_split = len(filled) > 1 and re.fullmatch(f"(?i){GROUP_WORDS}:?", filled[0])
    return [" ".join(filled[:2])] if is_split else filled[::-1]


def _counting_column(rows: Sequence[Row], layout: Layout) -> int | None:
    """The first column before the days in which a good part of the rows have a number."""
    is_mirrored = layout.order[1] == (layout.order[0] - 1) % 7
    for column in [*range(min(layout.days)), *[max(layout.days) + 1] * is_mirrored]:
        numbered = sum(week_number(row.at(column)) is not None for row in rows)
        if column != layout.group and 4 * numbered >= len(rows):
            return column
    return None


def _adds_times(week: Week, weeks: Sequence[Week]) -> bool:
    """Whether a row holds only times for the week above it."""
    if not weeks or week.number not in (None, weeks[-1].number) or not any(week.cells):
        return False
    pairs = [(above, text) for above, text in zip(weeks[-1].cells, week.cells, strict=True) if text]
    return all(above and not is_times(above) and is_times(text) for above, text in pairs) and all(
        above.count(":") < 2 for above, _ in pairs
    )


def _joined(above: str, below: str) -> str:
    return f"{above}\n{below}".strip()


def _block_for(
    week: Week, label: str, sheet: Sheet, titles: list[str], is_fresh: bool, blocks: list[Block]
) -> Block:
    """The block that a row goes on with, or a new one. `is_fresh` is for a header's first row."""
    if label:
        block = next((block for block in reversed(blocks) if block.label == label), None)
    elif not blocks or _starts_anew(week, titles, is_fresh, blocks[-1]):
        block = None
    else:
        block = blocks[-1]
    if block is None:
        blocks.append(block := Block(sheet, label, titles[::-1]))
    return block


def _starts_anew(week: Week, titles: list[str], is_fresh: bool, last: Block) -> bool:
    """A header that is only repeated, as on a second page, does not start another grid."""
    if any(re.match(rf"(?i){GROUP_WORDS}\b", t) and t not in last.titles for t in titles):
        return True
    first = last.weeks[0].number if last.weeks else None
    if week.number is not None and first is not None:
        return (is_fresh or bool(titles)) and week.number <= first
    return is_fresh and any(title not in last.titles for title in titles)
