"""Groups from the grids of a workbook, and duties from the times in their cells."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ccrp_tui.files.problems import Assumptions, Problems
from ccrp_tui.files.spelling import as_typed, split_times, symbol_for
from ccrp_tui.files.tables.grids import Block
from ccrp_tui.files.tables.layout import GROUP_WORDS
from ccrp_tui.importing.draft import Entry, end_after, id_from_times
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.roster import Grid
from ccrp_tui.model.symbols import CODES, EMPTY, TYPES
from ccrp_tui.model.times import DAY, WEEKDAYS, clock
from ccrp_tui.model.values import quote, read_text

_GROUP_TITLE = re.compile(rf"(?i)\b{GROUP_WORDS}[\s:_-]+(.+)")
_UNNAMED_SHEET = re.compile(r"(?i)(sheet|blad|tabelle) ?\d*")


@dataclass(frozen=True)
class FoundGrid:
    block: Block
    problems: Problems
    name: str = ""


def named(grids: Sequence[FoundGrid], default: str) -> list[FoundGrid]:
    """Each grid with a name for its group: from its column, its title, its sheet or its file."""
    result: dict[str, FoundGrid] = {}
    for grid in grids:
        block = grid.block
        titled = (match[1] for title in block.titles if (match := _GROUP_TITLE.search(title)))
        sheet = "" if _UNNAMED_SHEET.fullmatch(block.sheet.name) else block.sheet.name
        sheet = match[1] if (match := _GROUP_TITLE.match(sheet)) else sheet
        fallback = default if len(grids) == 1 else f"{default}{len(result) + 1}"
        text = block.label or next(titled, "") or sheet or fallback
        name = block.where(grid.problems).attempt(read_text, text.replace("\n", " ")) or fallback
        if name in result:
            cure = 'give each grid a title such as "Group A", or a sheet of its own'
            block.where(grid.problems).add(f"is a second grid for group {quote(name)}; {cure}")
        result[name] = replace(grid, name=name)
    return list(result.values())


def duties_in(
    grids: Sequence[FoundGrid], codes: Mapping[str, str], assumptions: Assumptions
) -> list[Entry]:
    entries: dict[tuple[str, int], Entry] = {}
    for grid in grids:
        for at, text, where in grid.block.cells(grid.problems):
            if not (entry := where.attempt(partial(_entry, at % 7, codes, where), text)):
                continue
            entry = replace(entry, groups=(grid.name,) if len(grids) > 1 else ())
            first = entries.setdefault((entry.id, at % 7), entry)
            if first is not entry:
                entries[entry.id, at % 7] = _again(first, entry, assumptions)
    return sorted(entries.values(), key=lambda entry: (entry.days, entry.start, entry.id))


def _entry(day: int, codes: Mapping[str, str], where: Problems, text: str) -> Entry | None:
    if not (timed := split_times(text)):
        return None
    symbol = symbol_for(timed.label, codes) if timed.label else None
    if symbol in CODES:
        return None
    if re.search(r"\d[:.]\d\d\b", timed.label) or split_times(timed.remark):
        raise ValueError('holds more than two times; keep the start and the end: "101 05:12-13:20"')
    if timed.start >= DAY:
        raise ValueError(f"starts after midnight; put it on the next day, at {clock(timed.start)}")
    end = end_after(timed.start, timed.end)
    id_ = read_text(as_typed(timed.label.replace("\n", " ")))
    if symbol or id_ in ("", EMPTY):
        id_ = id_from_times(symbol or "", timed.start, end)
    return Entry(id_, (day,), timed.start, end, where, type=symbol if symbol in TYPES else None)


def _again(first: Entry, entry: Entry, assumptions: Assumptions) -> Entry:
    """A duty that stands once more on its weekday."""
    what = f"duty {entry.id} on {WEEKDAYS[entry.days[0]]}"
    if (first.start, first.end) != (entry.start, entry.end):
        entry.where.add(f"{what} has other times in {first.where.place}; correct or rename one")
    else:
        note = f"{what} stands more than once, so it is taken to be needed that often (`count`)"
        assumptions.add(entry.where, "count", note)
    groups = tuple(dict.fromkeys(first.groups + entry.groups))
    return replace(first, count=first.count + 1, groups=groups)


def blank_means_off(grids: Sequence[FoundGrid], codes: Mapping[str, str]) -> bool:
    """Whether the grids have empty cells and no other way of showing a day off."""
    texts = {text for grid in grids for line in grid.block.weeks for text in line.cells}
    return "" in texts and "" not in codes and all(symbol_for(t, codes) != "R" for t in texts)


def group_table(name: str, grid: Grid, instance: Instance) -> dict[str, Any]:
    """A group with the day counts that its grid has. RES stays open while any cell is."""
    counts = Counter(grid.cells)
    is_whole = all(instance.cell_at(text, at).symbol for at, text in enumerate(grid.cells))
    days = {code: counts[code] for code in instance.day_codes if is_whole or code != "RES"}
    return {"name": name, "weeks": len(grid.rows), "days": days}
