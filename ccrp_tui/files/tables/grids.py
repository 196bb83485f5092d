"""Finding the grids of weeks among a sheet's titles, totals and notes."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from ccrp_tui.errors import InputError
from ccrp_tui.files.problems import Assumptions, Problems
from ccrp_tui.files.tables.layout import (
    GROUP_WORDS,
    UNPLACED,
    WEEK_WORDS,
    Layout,
    is_times,
    read_layout,
    weekday_columns,
)
from ccrp_tui.files.tables.sheet import Row, Sheet, is_total
from ccrp_tui.model.limits import MOST_GROUPS
from ccrp_tui.model.times import WEEKDAY_NAMES, WEEKDAYS, row_shift
from ccrp_tui.model.values import quote

_WEEK_NUMBER = re.compile(rf"(?:{WEEK_WORDS}\.? ?|#)?([0-9]{{1,6}})(?:[.,]0*|:)?", re.IGNORECASE)
_MOST_OF_A_WEEK = 4
_MOST_TITLES = 20


@dataclass
class Line:
    """A row of a grid. Its `cells` are Monday first."""

    row: Row
    layout: Layout
    cells: list[str]
    number: int | None


@dataclass
class Block:
    """One group's grid, as it stands in a sheet."""

    sheet: Sheet
    label: str
    """The value of its group column."""
    titles: list[str]
    """The texts above it, the nearest first."""
    weeks: list[Line] = field(default_factory=list)
    unplaced: list[Line] = field(default_factory=list)

    def position(self, week: int, day: int, week_start: int = 0) -> int:
        """Where a cell is in a roster whose rows may begin on another weekday than the sheet's."""
        first = self.weeks[week].layout.first_day
        first = week_start if first is None else first
        return (7 * week + (day - first) % 7 + row_shift(first, week_start)) % (7 * len(self.weeks))

    def cells(self, problems: Problems, week_start: int = 0) -> Iterator[tuple[int, str, Problems]]:
        """The position in the roster, the text and the place in the file of each cell."""
        for week, line in enumerate(self.weeks):
            where = self.sheet.where(problems, line.row)
            for day, text in enumerate(line.cells):
                yield self.position(week, day, week_start), text, where.at(WEEKDAYS[day])

    def where(self, problems: Problems) -> Problems:
        numbers = [line.row.number for line in self.weeks]
        return self.sheet.where(problems).at(f"rows {min(numbers)} to {max(numbers)}")


class GridFinder:
    """`knows` tells the texts of a roster's cells from titles and totals."""

    def __init__(
        self,
        knows: Callable[[str], bool],
        problems: Problems,
        assumptions: Assumptions,
        week_start: int = 0,
    ) -> None:
        self.week_start = week_start
        self.knows = knows
        self.problems = problems
        self.assumptions = assumptions

    def under_headers(self, sheet: Sheet) -> list[Block]:
        headers: list[tuple[int, Layout]] = []
        for index, row in enumerate(sheet.rows):
            # Below a header, "Mo 12" and "Di 12" are likelier ids than dates.
            named = [row.cells[at] for at, _ in weekday_columns(row.cells)]
            if not named or (headers and any(map(self.knows, named))):
                continue
            if layout := sheet.where(self.problems, row).attempt(read_layout, row.cells):
                headers.append((index, layout))
        if not headers:
            return []
        blocks: list[Block] = []
        titles = [text for row in sheet.rows[: headers[0][0]] for text in _title(row)]
        ends = [index for index, _ in headers[1:]] + [len(sheet.rows)]
        for (index, layout), end in zip(headers, ends, strict=True):
            header = sheet.rows[index]
            self._explain_order(sheet.where(self.problems, header), layout)
            headings = {header.at(layout.week), header.at(layout.group)}
            titles += [text for text in layout.labels(header) if text not in headings]
            titles = self._read_rows(sheet, sheet.rows[index + 1 : end], layout, titles, blocks)
        return [self._in_order(block) for block in blocks if block.weeks]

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

    def _explain_order(self, where: Problems, layout: Layout) -> None:
        if layout.first_day is None:
            note = f"the weekdays are out of order, and each row was read as {self._week}"
            self.assumptions.add(where, "order", note)
        elif (first := layout.first_day) != self.week_start:
            name = WEEKDAY_NAMES[first]
            moved = f"each {name} was moved to the week before"
            if self.week_start:
                moved = f"the rows were cut anew, from {self._week}"
            cure = f'to count weeks as here, put week-starts = "{WEEKDAYS[first]}" in the instance'
            note = f"weeks start on {name} here, so {moved}; {cure}"
            self.assumptions.add(where, "first day", note)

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
        lines = [Line(row, layout, layout.cells(row), _number(row.at(counter))) for row in rows]
        is_numbered = any(line.number is not None for line in lines)
        is_fresh = True
        for line in lines:
            if len(blocks) > MOST_GROUPS:
                fault = f"has more than {MOST_GROUPS} groups; check its group column"
                raise InputError.at(self.problems.file, sheet.where(self.problems).place, fault)
            labels = layout.labels(line.row)
            if line.row.at(counter).casefold() == UNPLACED.casefold() and blocks:
                _block_for(line, sheet, [], False, blocks).unplaced.append(line)
            elif line.number is None and any(map(is_total, labels or line.row.filled[:1])):
                continue
            elif not is_fresh and _adds_times(line, blocks[-1].weeks):
                above = blocks[-1].weeks[-1]
                above.cells = list(map(_joined, above.cells, line.cells))
            elif self._is_week(line, is_numbered):
                _block_for(line, sheet, titles, is_fresh, blocks).weeks.append(line)
                titles, is_fresh = [], False
            else:
                titles = [*titles, *_title(line.row)][-_MOST_TITLES:]
                if sum(map(bool, line.cells)) > 1 or any(map(self.knows, line.cells)):
                    why = "has no week number" if is_numbered else "names no duty or day code"
                    where = sheet.where(self.problems, line.row)
                    self.assumptions.add(where, "skipped", f"{why}, so it was not read as a week")
        return titles

    def _is_week(self, line: Line, is_numbered: bool) -> bool:
        known = sum(map(self.knows, line.cells))
        if line.number is not None:
            return True
        if is_numbered:
            return known >= _MOST_OF_A_WEEK and not all(text.isdecimal() for text in line.cells)
        return known > 0 or sum(map(bool, line.cells)) >= _MOST_OF_A_WEEK

    def _in_order(self, block: Block) -> Block:
        """Follow the week numbers where a sheet has been sorted by something else."""
        numbers = [line.number for line in block.weeks if line.number is not None]
        counting = list(range(min(numbers, default=0), min(numbers, default=0) + len(numbers)))
        if numbers == counting:
            return block
        where = block.where(self.problems)
        is_complete = sorted(numbers) == counting and len(numbers) == len(block.weeks)
        if is_complete and block.weeks[0].layout.week is not None:
            self.assumptions.add(
                where, "sorted", "the weeks were put in the order of their numbers"
            )
            return replace(block, weeks=sorted(block.weeks, key=lambda line: line.number or 0))
        shown = quote(", ".join(map(str, numbers)))
        note = f"the numbers {shown} do not count up, so the weeks were read from top to bottom"
        self.assumptions.add(where, "numbers", note)
        return block


def _title(row: Row) -> list[str]:
    """A row's texts, with "Group" and "A" from two cells put together."""
    filled = row.filled
    is_split = len(filled) > 1 and re.fullmatch(f"(?i){GROUP_WORDS}:?", filled[0])
    return [" ".join(filled[:2])] if is_split else filled[::-1]


def _number(text: str) -> int | None:
    match = _WEEK_NUMBER.fullmatch(text)
    return int(match[1]) if match else None


def _counting_column(rows: Sequence[Row], layout: Layout) -> int | None:
    """The first column left of the days in which a good part of the rows have a number."""
    for column in range(min(layout.days)):
        numbered = sum(_number(row.at(column)) is not None for row in rows)
        if column != layout.group and 4 * numbered >= len(rows):
            return column
    return None


def _adds_times(line: Line, weeks: Sequence[Line]) -> bool:
    """Whether a row holds only times for the week above it."""
    if not weeks or line.number not in (None, weeks[-1].number) or not any(line.cells):
        return False
    pairs = [(above, text) for above, text in zip(weeks[-1].cells, line.cells, strict=True) if text]
    return all(above and not is_times(above) and is_times(text) for above, text in pairs) and all(
        above.count(":") < 2 for above, _ in pairs
    )


def _joined(above: str, below: str) -> str:
    return f"{above}\n{below}".strip()


def _block_for(
    line: Line, sheet: Sheet, titles: list[str], is_fresh: bool, blocks: list[Block]
) -> Block:
    """The block that a row goes on with, or a new one. `is_fresh` is for a header's first row."""
    label = line.row.at(line.layout.group)
    if label:
        block = next((block for block in reversed(blocks) if block.label == label), None)
    elif not blocks or _starts_anew(line, titles, is_fresh, blocks[-1]):
        block = None
    else:
        block = blocks[-1]
    if block is None:
        blocks.append(block := Block(sheet, label, titles[::-1]))
    return block


def _starts_anew(line: Line, titles: list[str], is_fresh: bool, last: Block) -> bool:
    """A header that is only repeated, as on a second page, does not start another grid."""
    if any(re.match(rf"(?i){GROUP_WORDS}\b", t) and t not in last.titles for t in titles):
        return True
    first = last.weeks[0].number if last.weeks else None
    if line.number is not None and first is not None:
        return (is_fresh or bool(titles)) and line.number <= first
    return is_fresh and any(title not in last.titles for title in titles)
