"""One group's roster as a table holds it, whichever way it runs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from ccrp_tui.files.problems import Problems
from ccrp_tui.files.tables.sheet import Row, Sheet
from ccrp_tui.model.times import WEEKDAYS, row_shift


@dataclass
class TableWeek:
    """A week of a roster. Its `cells`, and the `rows` and `columns` of each, are Monday first."""

    cells: list[str]
    rows: Sequence[Row]
    columns: Sequence[int | None]
    first_day: int | None
    """The weekday on which it starts; None if its days do not follow one another."""
    number: int | None = None
    pinned: str = ""
    header: Row | None = None
    roles: Mapping[str, int] = field(default_factory=dict)
    """The columns by which it was read."""
    rows_of_times: list[Row] = field(default_factory=list)
    """Those below it that only add times to its cells."""

    @property
    def row_numbers(self) -> set[int]:
        """All the rows from which it was read."""
        return {row.number for row in (*self.rows, *self.rows_of_times)}


@dataclass
class Block:
    """The weeks of one group, in their order."""

    sheet: Sheet
    label: str
    """The value of its group column."""
    titles: list[str]
    """The texts above it, the nearest first."""
    weeks: list[TableWeek] = field(default_factory=list)
    unplaced: list[TableWeek] = field(default_factory=list)
    runs_down: bool = False
    """Whether it has a row for each day, rather than for each week."""

    @property
    def texts(self) -> list[str]:
        """The texts of all its days."""
        return [text for week in self.weeks for text in week.cells]

    def position(self, week: int, day: int, week_start: int = 0) -> int:
        """Where a cell is in a roster whose rows may begin on another weekday than the sheet's."""
        first = self.weeks[week].first_day
        first = week_start if first is None else first
        return (7 * week + (day - first) % 7 + row_shift(first, week_start)) % (7 * len(self.weeks))

    def cells(self, problems: Problems, week_start: int = 0) -> Iterator[tuple[int, str, Problems]]:
        """The position in the roster, the text and the place in the file of each cell."""
        for index, week in enumerate(self.weeks):
            for day, text in enumerate(week.cells):
                where = self.sheet.where(problems, week.rows[day], WEEKDAYS[day], week.columns[day])
                yield self.position(index, day, week_start), text, where

    def where(self, problems: Problems) -> Problems:
        """Its rows, as a place for faults."""
        numbers = [row.number for week in self.weeks for row in week.rows]
        first, last = min(numbers), max(numbers)
        return self.sheet.where(
            problems, label=f"rows {first} to {last}" if first < last else f"row {first}"
        )

    def cycles(self, has_weeks_off: bool = False) -> list["Block"]:
        """The rosters that it holds if an empty week, or a new start of the numbers, parts two.

        If it `has_weeks_off`, an empty week is one of those.
        """
        runs: list[list[TableWeek]] = []
        for is_filled, weeks in groupby(self.weeks, lambda week: has_weeks_off or any(week.cells)):
            if not is_filled:
                continue
            for index, week in enumerate(weeks):
                if not index or (week.number is not None and week.number == runs[-1][0].number):
                    runs.append([])
                runs[-1].append(week)
        return [replace(self, weeks=run) for run in runs] if len(runs) > 1 else [self]
