"""Groups from the grids of a workbook, and duties from the times in their cells."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Any

from ccrp_tui.files.problems import Assumptions, Problems
from ccrp_tui.files.spelling import as_typed, id_from_times, split_times, symbol_for
from ccrp_tui.files.tables.blocks import Block
from ccrp_tui.files.tables.headings import GROUP_WORDS
from ccrp_tui.files.tables.sheet import RECALCULATE, UNCALCULATED
from ccrp_tui.importing.draft import Entry, Span, end_after
from ccrp_tui.importing.duty_lists import DutyList
from ccrp_tui.importing.duty_rows import RowReader
from ccrp_tui.importing.namesakes import told_apart
from ccrp_tui.importing.pieces import Piece, joined
from ccrp_tui.importing.settings import Settings
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.roster import Grid
from ccrp_tui.model.symbols import CODES, DAY_OFF, EMPTY, TYPES
from ccrp_tui.model.times import DAY, clock
from ccrp_tui.model.values import quote, read_text

DEFAULT_GROUP = "A"

_GROUP_TITLE = re.compile(rf"(?i)\b{GROUP_WORDS}[\s:_-]+(.+)")
_UNNAMED_SHEET = re.compile(r"(?i)(sheet|blad|tabelle|ark|feuille?|hoja|foglio|arkusz|taul) ?\d*")


@dataclass(frozen=True)
class FoundGrid:
    block: Block
    problems: Problems
    days: DutyList | None = None
    """The list whose rows are its days, if it has a row for each."""
    name: str = ""


def named(
    grids: Sequence[FoundGrid], words: Mapping[str, str], assumptions: Assumptions
) -> list[FoundGrid]:
    """A grid for each cycle, with its group's name: from a column, a title or its sheet."""
    result: dict[str, FoundGrid] = {}
    for grid in grids:
        cycles, where = _cycles(grid, words, assumptions), grid.block.where(grid.problems)
        stem = where.attempt(read_text, _name(grid.block).replace("\n", " "))
        for number, cycle in enumerate(cycles, 1):
            name = f"{stem}-{number}" if stem and len(cycles) > 1 else stem
            is_alone = len(grids) == len(cycles) == 1
            name = name or f"{DEFAULT_GROUP}{'' if is_alone else len(result) + 1}"
            if name in result:
                cure = 'give each grid a title such as "Group A", or a sheet of its own'
                where.add(f"is a second grid for group {quote(name)}; {cure}")
            result[name] = replace(grid, block=cycle, name=name)
    return list(result.values())


def _cycles(grid: FoundGrid, words: Mapping[str, str], assumptions: Assumptions) -> list[Block]:
    """Joining two cycles, or parting one, would hide a rest; so the user is told of any doubt."""
    block, where = grid.block, grid.block.where(grid.problems)
    has_blanks = any(any(week.cells) and not all(week.cells) for week in block.weeks)
    cycles = block.cycles(
        has_blanks and (words.get("") == DAY_OFF.text or blank_means_off([grid], words))
    )
    steps = {b.rows[0].number - a.rows[0].number for a, b in pairwise(block.weeks)}
    has_gap = len(steps) > 1 and block.weeks[0].number is None and not grid.days
    if len(cycles) > 1:
        sizes = " and ".join(str(len(cycle.weeks)) for cycle in cycles)
        note = f"an empty or renumbered week parts cycles of {sizes} weeks, which became groups"
        cure = f'if it is one cycle, put "{EMPTY}" in that week and number on'
        assumptions.add(where, "cycles", f"{note}; {cure}")
    elif has_gap or not all(any(week.cells) for week in block.weeks):
        cure = 'if it parts two, give each a title such as "Group A"'
        assumptions.add(where, "one cycle", f"has an empty row, but was read as one cycle; {cure}")
    return cycles


def _name(block: Block) -> str:
    titled = (match[1] for title in block.titles if (match := _GROUP_TITLE.search(title)))
    sheet = "" if _UNNAMED_SHEET.fullmatch(block.sheet.name) else block.sheet.name
    sheet = match[1] if (match := _GROUP_TITLE.match(sheet)) else sheet
    return block.label or next(titled, "") or sheet


def refuse_uncalculated(grids: Sequence[FoundGrid]) -> None:
    for grid in grids:
        for _, text, where in grid.block.cells(grid.problems):
            if UNCALCULATED in text:
                where.add(f"is a formula without a saved result, so {RECALCULATE}")


def ids_in(grids: Sequence[FoundGrid], words: Mapping[str, str]) -> set[str]:
    texts = {text for grid in grids for text in grid.block.texts}
    labels = (timed.label if (timed := split_times(text)) else text for text in texts)
    return {label for label in labels if label and not symbol_for(label, words)}


def duties_in(
    grids: Sequence[FoundGrid], settings: Settings, assumptions: Assumptions
) -> list[Entry]:
    entries = (
        replace(entry, groups=(grid.name,) if len(grids) > 1 else ())
        for grid in grids
        for entry in _entries(grid, settings, assumptions)
    )
    return sorted(told_apart(entries, assumptions), key=lambda e: (e.days, e.start, e.id))


def _entries(grid: FoundGrid, settings: Settings, assumptions: Assumptions) -> Iterator[Entry]:
    if grid.days:
        numbers = [row.number for week in grid.block.weeks for row in week.rows]
        span = range(min(numbers), max(numbers) + 1)
        rows = [row for row in grid.days.rows if row.number in span]
        yield from RowReader(replace(grid.days, rows=rows), settings, assumptions).entries()
        return
    words = settings.words
    for at, text, where in grid.block.cells(grid.problems):
        if entry := where.attempt(partial(_entry, at % 7, words, where), text):
            yield entry


def _entry(day: int, words: Mapping[str, str], where: Problems, text: str) -> Entry | None:
    if not (timed := split_times(text)):
        return None
    symbol = symbol_for(timed.label, words) if timed.label else None
    if symbol in CODES:
        return None
    if re.search(r"\d[:.]\d\d\b", timed.label) or split_times(timed.remark):
        raise ValueError('holds more than two times; keep the start and the end: "101 05:12-13:20"')
    if timed.start >= DAY:
        raise ValueError(f"starts after midnight; put it on the next day, at {clock(timed.start)}")
    end = end_after(timed.start, timed.end)
    breaks: Sequence[Span] = ()
    if len(timed.pieces) > 1:
        try:
            pieces = [Piece(start, end_after(start, end)) for start, end in timed.pieces]
            whole = joined(pieces, is_certain=False, may_nest=False)
            if (whole.start, whole.end) != (timed.start, end):
                raise ValueError("they are out of order")
        except ValueError as error:
            raise ValueError(f"holds several spans, but {error}; keep those of one duty") from None
        breaks = whole.gaps
    id_ = read_text(as_typed(timed.label.replace("\n", " ")))
    if symbol or id_ in ("", EMPTY):
        id_ = id_from_times(symbol or "", timed.start, end)
    type_ = symbol if symbol in TYPES else None
    return Entry(id_, (day,), timed.start, end, where, type=type_, breaks=tuple(breaks))


def blank_means_off(grids: Sequence[FoundGrid], words: Mapping[str, str]) -> bool:
    """Whether the grids have empty cells and no other way of showing a day off."""
    texts = {text for grid in grids for text in grid.block.texts}
    return (
        "" in texts and "" not in words and all(symbol_for(t, words) != DAY_OFF.text for t in texts)
    )


def group_table(name: str, grid: Grid, instance: Instance) -> dict[str, Any]:
    """A group with the day counts that its grid has. Reserve stays open while any cell is."""
    counts = Counter(grid.cells)
    is_whole = all(cell.symbol for cell in instance.cells_of(grid.cells))
    days = {
        code: counts[code] for code in instance.day_codes if is_whole or code != instance.reserve
    }
    return {"name": name, "weeks": len(grid.rows), "days": days}
