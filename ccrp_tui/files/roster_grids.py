"""One group's table in a roster file: its weeks, pins and unplaced duties."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ccrp_tui.files.fewer_crews import laps_words, surplus_laps
from ccrp_tui.files.people import (
    Headcount,
    people_document,
    read_people,
)
from ccrp_tui.files.problems import Assumptions, Problems
from ccrp_tui.files.spelling import Spelling
from ccrp_tui.files.toml_tables import LIST, TABLE, read_table
from ccrp_tui.model.instance import Group, Instance
from ccrp_tui.model.limits import MOST_WEEKS
from ccrp_tui.model.parameters import AS_IT_IS, entries_of, parameter
from ccrp_tui.model.roster import Grid
from ccrp_tui.model.times import WEEKDAY_NAMES, WEEKDAYS, cell_name, plural
from ccrp_tui.model.values import quote, read_text
from ccrp_tui.model.weekdays import weekday


@dataclass(kw_only=True)
class _GridTable:
    weeks: list[Any] = parameter(LIST)
    pinned: list[Any] = parameter(LIST, [])
    unplaced: Mapping[str, list[Any]] = parameter(entries_of(AS_IT_IS, LIST), {})
    members: list[Any] = parameter(LIST, [])
    excused: Mapping[str, Any] = parameter(TABLE, {})


class GridReader:
    """Reads the tables of one roster file, whose rows begin on the weekday `start`.

    With `any_weeks` a grid may have more or fewer weeks than its group.
    """

    def __init__(
        self, instance: Instance, start: int, assumptions: Assumptions, *, any_weeks: bool
    ) -> None:
        self._instance, self._start, self._any_weeks = instance, start, any_weeks
        self._assumptions, self._spelling = assumptions, Spelling(instance, assumptions)
        self._headcount = Headcount()

    def read(self, raw: object, group: Group, problems: Problems) -> Grid | None:
        """A group's grid, or None if its table has faulty keys."""
        if not (table := read_table(_GridTable, raw, problems)):
            return None
        self._headcount.add(table.members, table.excused, problems)
        rows, weeks = len(table.weeks), group.weeks
        if self._any_weeks and 0 < rows <= MOST_WEEKS:
            weeks = rows
        in_rows = replace(problems, found=[])  # Their faults are told after those of the whole.
        cells = self._cells(table.weeks[:MOST_WEEKS], in_rows)
        laps = surplus_laps(
            self._instance.cell(text, day % 7) for day, text in enumerate(cells, self._start)
        )
        if rows != weeks:
            problems.add(_other_length(rows, weeks, laps))
        elif words := laps_words(rows, laps):
            self._assumptions.add(problems, "laps", f"holds its duties {laps} times over. {words}")
        problems.found.extend(in_rows.found)
        pinned = self._pinned(table.pinned, weeks, problems)
        unplaced = _unplaced(table.unplaced, self._spelling, problems.key("unplaced"))
        grid = Grid(cells, pinned, unplaced)
        return read_people(grid, rows, table.members, table.excused, problems, self._assumptions)

    def _cells(self, rows: Sequence[object], problems: Problems) -> tuple[str, ...]:
        cells: list[str] = []
        for index, row in enumerate(rows):
            where = problems.at(f"week {index + 1}", "weeks", index)
            texts = where.attempt(lambda row: _row(row, self._start), row) or []
            for day, text in enumerate(texts, self._start):
                cells.append(self._spelling.read(text, day % 7, where))
        return tuple(cells)

    def _pinned(self, pins: Sequence[object], weeks: int, problems: Problems) -> frozenset[int]:
        positions = (
            problems.at("pinned", "pinned", index).attempt(
                lambda pin: _position(pin, weeks, self._start), pin
            )
            for index, pin in enumerate(pins)
        )
        return frozenset(position for position in positions if position is not None)


def _other_length(rows: int, weeks: int, laps: int) -> str:
    """What is wrong with a grid that has more or fewer rows than its group, and what helps."""
    fault = f"has {plural(rows, 'week')}, but the instance says {weeks}"
    if rows < weeks:
        cure = "`ccrp repair` or the app adds the weeks, or change `weeks` in the instance"
        return f"{fault}; {cure}"
    if laps * weeks != rows:
        cure = f"`ccrp repair` or the app chooses {plural(rows - weeks, 'row')} to remove"
        return f"{fault}; {cure}, or give the group weeks = {rows} in the instance"
    return (
        f"{fault}. {laps_words(rows, laps)}. To check each crew's days all the same, give the "
        f"group weeks = {rows}, and multiply its `days` and each duty's `count` by {laps}"
    )


def _row(row: object, start: int) -> list[str]:
    cells = row.split() if isinstance(row, str) else row
    if not isinstance(cells, list) or len(cells) != 7:
        found = plural(len(cells), "cell") if isinstance(cells, list) else quote(row)
        cure = f'write seven cells, {WEEKDAY_NAMES[start]} first, and "." for an empty one'
        raise ValueError(f"has {found}; {cure}")
    return [read_text(cell) for cell in cells]


def _unplaced(
    table: Mapping[str, list[Any]], spelling: Spelling, problems: Problems
) -> tuple[tuple[str, int], ...]:
    unplaced = []
    for name, ids in table.items():
        where = problems.key(name)
        if (day := weekday(name)) is None:
            where.add('is not a weekday; write "Mon"')
        else:
            texts = filter(None, (where.attempt(read_text, id_) for id_ in ids))
            unplaced += [(spelling.read(text, day, where), day) for text in texts]
    return tuple(unplaced)


def _position(pin: object, weeks: int, start: int) -> int:
    """The position of a cell that is named like "1 Tue", in rows from weekday `start`."""
    match = re.fullmatch(r"\s*([0-9]{1,6})[\s,:-]*(\D+)", str(pin))
    day = weekday(match[2]) if match else None
    if not match or day is None or not 1 <= int(match[1]) <= weeks:
        cure = f'write a week from 1 to {weeks} and a weekday, like "1 Tue"'
        raise ValueError(f"{quote(pin)} is not a cell; {cure}")
    return 7 * (int(match[1]) - 1) + (day - start) % 7


def grid_document(grid: Grid, start: int) -> dict[str, Any]:
    """The keys of a grid's table, for rows that begin on the weekday `start`."""
    width = max(3, *map(len, grid.cells))
    document: dict[str, Any] = {
        "weeks": [
            "  ".join(text.ljust(width) for text in row).rstrip()
            if all(text.split() == [text] for text in row)
            else list(row)
            for row in grid.rows
        ]
    }
    if grid.pinned:
        document["pinned"] = [cell_name(position, start) for position in sorted(grid.pinned)]
    for text, day in sorted(grid.unplaced, key=lambda duty: duty[1]):
        document.setdefault("unplaced", {}).setdefault(WEEKDAYS[day], []).append(text)
    return document | people_document(grid)
