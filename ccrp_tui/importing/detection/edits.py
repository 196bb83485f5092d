"""The rows that the user leaves out or keeps in one sheet, and the cells that they correct."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import dataclass, replace
from functools import cached_property

from ccrp_tui.files.tables.sheet import Row, rows_in
from ccrp_tui.importing.detection.asides import NOTE
from ccrp_tui.importing.detection.found import FoundPart
from ccrp_tui.importing.recipe import Correction, Part
from ccrp_tui.importing.references import ALL_COLUMNS, Area, fewest_ranges, overlap


@dataclass(frozen=True)
class Edits:
    """What `--skip`, `--keep` and `--set` say of one sheet."""

    skipped: Sequence[Area] = ()
    kept: Sequence[Area] = ()
    corrections: Sequence[Correction] = ()

    def __add__(self, later: "Edits") -> "Edits":
        """These edits, overruled by later ones where they meet."""
        by_cell = {
            (each.row, each.column): each for each in (*self.corrections, *later.corrections)
        }
        kept = _AreaIndex(later.kept)
        skipped = [area for area in self.skipped if not kept.overlaps(area)]
        return Edits([*skipped, *later.skipped], [*self.kept, *later.kept], list(by_cell.values()))

    @cached_property
    def _skipped(self) -> "_AreaIndex":
        return _AreaIndex(self.skipped)

    def skips(self, row: int, columns: range = ALL_COLUMNS) -> bool:
        """Whether a row is left out of the table that has these columns."""
        return self._skipped.overlaps(Area(range(row, row + 1), columns))

    def skips_all_of(self, row: Row) -> bool:
        """Whether all that a row holds is left out."""
        areas = self._skipped.in_row(row.number)
        return any(row.within(area.columns).filled == row.filled for area in areas)

    def apply_to(self, found: Sequence[FoundPart], rows: Sequence[Row]) -> None:
        """Give each part of a sheet with these `rows` the edits that are in it or nearest to it."""
        areas = [each.part.area for each in found]
        if not areas:
            return
        kept = _AreaIndex(self.kept).rows_by_owner(rows, areas)
        skipped = self._skipped.rows_by_owner(rows, areas)
        corrections = defaultdict(list)
        for correction in self.corrections:
            for index in _owners(areas, Area.of_cell(correction.row, correction.column)):
                corrections[index].append(correction)
        for index, each in enumerate(found):
            each.part = _with_room_for_roles(each.part)
            if index in kept:
                each.part = _keeping(each.part, kept[index], rows)
            if self.skipped or self.kept or self.corrections:
                each.part = _marked(each, skipped.get(index, set()), corrections[index])


class _AreaIndex:
    """Tells which of many areas a row is in, at a cost that does not grow with their heights."""

    def __init__(self, areas: Iterable[Area]) -> None:
        by_columns = defaultdict(list)
        for area in areas:
            by_columns[area.columns].append(area.rows)
        self._runs = {columns: fewest_ranges(rows) for columns, rows in by_columns.items()}

    def overlaps(self, area: Area) -> bool:
        return any(overlap(columns, area.columns) for columns in self._columns_in(area.rows))

    def in_row(self, number: int) -> list[Area]:
        """What the areas have of one row."""
        row = range(number, number + 1)
        return [Area(row, columns) for columns in self._columns_in(row)]

    def rows_by_owner(self, rows: Sequence[Row], parts: Sequence[Area]) -> dict[int, set[int]]:
        """By the index of a part, the numbers of the rows that the areas have in or near it."""
        numbers = defaultdict(set)
        for row in rows:
            for cells in self.in_row(row.number):
                for index in _owners(parts, cells):
                    numbers[index].add(row.number)
        return dict(numbers)

    def _columns_in(self, rows: range) -> Iterator[range]:
        for columns, runs in self._runs.items():
            index = bisect_right(runs, rows.start, key=lambda run: run.stop)
            if index < len(runs) and runs[index].start < rows.stop:
                yield columns


def _owners(areas: Sequence[Area], cells: Area) -> list[int]:
    """The indices of the areas that have some cells of one row, or else that of the nearest."""
    row = cells.rows.start
    having = [i for i, area in enumerate(areas) if row in area.rows and area.overlaps(cells)]
    return having or [nearest(areas, cells)]


def _marked(found: FoundPart, skipped: Set[int], corrections: Sequence[Correction]) -> Part:
    """A part with these skips and corrections, each with the mark of its row."""
    marks = found.source.row_marks(found.part.area.columns)
    return replace(
        found.part,
        skips=dict.fromkeys(skipped, "-") | marks.of(skipped),
        corrections=[
            correction._replace(mark=marks.of({correction.row}).get(correction.row, ""))
            for correction in corrections
        ],
    )


def _with_room_for_roles(part: Part) -> Part:
    """The part with all the columns that have a role in its area, be they empty."""
    rows, columns = part.area
    ends = [columns.start, columns.stop - 1, *part.columns.values(), *part.scores.values()]
    return replace(part, area=Area(rows, range(min(ends), max(ends) + 1)))


def _keeping(part: Part, kept: Set[int], rows: Sequence[Row]) -> Part:
    """The part with some more rows to read, and none of the others that then come to be in it."""
    ends = [part.area.rows.start, part.area.rows.stop - 1, *kept]
    span = range(min(ends), max(ends) + 1)
    added = [row.number for row in rows_in(rows, span) if row.number not in part.area.rows]
    passed = dict.fromkeys(added, NOTE) | dict(part.passed_over)
    passed = {
        row: what for row, what in passed.items() if row not in kept and row not in part.header
    }
    return replace(part, area=Area(span, part.area.columns), passed_over=passed)


def nearest(areas: Sequence[Area], cells: Area) -> int:
    """The index of the area that some cells are in or, failing that, nearest to.

    Midway between two tables, as a title may be, they are nearer to the lower one.
    """

    def distance(index: int) -> tuple[bool, int]:
        rows, columns = areas[index]
        above, below = rows.start - cells.rows.start, cells.rows.start - rows.stop + 1
        gap = max(0, 2 * above - 1, 2 * below)
        return not overlap(columns, cells.columns), gap

    return min(range(len(areas)), key=distance)
