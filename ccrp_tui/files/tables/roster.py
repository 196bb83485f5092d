"""A roster from the grids of a spreadsheet."""

import re
from collections.abc import Sequence
from pathlib import Path

from ccrp_tui.errors import InputError, suggest
from ccrp_tui.files.problems import Assumptions, Problems
from ccrp_tui.files.spelling import Spelling, as_typed
from ccrp_tui.files.tables.grids import Block, GridFinder
from ccrp_tui.files.tables.layout import GROUP_WORDS, weekday_columns
from ccrp_tui.files.tables.reading import read_sheets
from ccrp_tui.files.text import Notify
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.limits import MOST_WEEKS
from ccrp_tui.model.roster import Grid, Roster
from ccrp_tui.model.symbols import EMPTY
from ccrp_tui.model.times import plural
from ccrp_tui.model.values import quote
from ccrp_tui.model.weekdays import read_days

NO_GRID = "has no row of weekdays; head seven columns with Mon to Sun, and give each week a row"


def read_table_roster(data: bytes, path: Path, instance: Instance, notify: Notify) -> Roster:
    problems, assumptions = Problems(path), Assumptions()
    spelling = Spelling(instance, assumptions)
    sheets = read_sheets(data, path, notify, lambda cells: bool(weekday_columns(cells)))
    finder = GridFinder(spelling.knows, problems, assumptions, instance.week_start)
    blocks = [block for sheet in sheets for block in finder.under_headers(sheet)]
    if not blocks and not problems.found:
        if any(weekday_columns(row.cells) for sheet in sheets for row in sheet.rows):
            raise InputError.at(path, "", "has no weeks under its row of weekdays; add them")
        blocks = [block for sheet in sheets for block in finder.without_header(sheet)]
    if not blocks and not problems.found:
        raise InputError.at(path, "", NO_GRID)
    grids = {}
    for name, block in _by_group(blocks, instance, problems, assumptions).items():
        if (found := len(block.weeks)) != (weeks := instance.group(name).weeks):
            block.where(problems).add(
                f"has {plural(found, 'week')}, but group {name} has {weeks}; number the weeks, "
                "add or remove rows, or change `weeks` in the instance"
            )
        if found <= MOST_WEEKS:
            grids[name] = read_grid(block, spelling, problems)
    problems.raise_any()
    assumptions.tell(notify)
    return Roster.empty(instance).with_grids(grids)


def read_grid(block: Block, spelling: Spelling, problems: Problems) -> Grid:
    weekday, start = spelling.instance.weekday, spelling.instance.week_start
    cells = {
        at: spelling.read(text, weekday(at), where)
        for at, text, where in block.cells(problems, start)
    }
    pinned = set()
    for week, line in enumerate(block.weeks):
        if text := line.row.at(line.layout.pinned):
            days = block.sheet.where(problems, line.row, "pinned").attempt(read_days, text)
            pinned |= {block.position(week, day, start) for day in days or ()}
    unplaced = (
        (spelling.read(line.cells[day], day, block.sheet.where(problems, line.row)), day)
        for day in range(7)
        for line in block.unplaced
        if line.cells[day] not in ("", EMPTY)
    )
    return Grid(tuple(cells[at] for at in range(len(cells))), frozenset(pinned), tuple(unplaced))


def _by_group(
    blocks: Sequence[Block], instance: Instance, problems: Problems, assumptions: Assumptions
) -> dict[str, Block]:
    names = [group.name for group in instance.groups]
    if len(blocks) == len(names) == 1:
        if blocks[0].label and not _group_named(blocks[0].label, names):
            note = f"group {quote(blocks[0].label)} was read as group {names[0]}"
            assumptions.add(blocks[0].where(problems), "renamed", note)
        return {names[0]: blocks[0]}
    found: dict[str, Block] = {}
    strays = []
    for block in blocks:
        clues = [*block.titles, block.sheet.name or Path(problems.file).stem]
        named = (_group_named(clue, names) for clue in ([block.label] if block.label else clues))
        if not (name := next(filter(None, named), None)):
            strays.append(block)
        elif found.setdefault(name, block) is not block:
            first = found[name].where(problems).place
            fault = f"is a second grid for group {name}, after {first}"
            block.where(problems).add(f"{fault}; correct its title, or remove or hide one")
    for block in strays:
        if lacking := [name for name in names if name not in found]:
            clue = block.label or block.sheet.name or next(iter(block.titles), "")
            how = 'name the group in a "Group" column, a title or the sheet\'s name'
            block.where(problems).add(f"is for no known group; {how}: {suggest(clue, lacking)}")
        else:
            note = "this grid is for no group of the instance, so it was not read"
            assumptions.add(block.where(problems), "stray", note)
    return found


def _group_named(text: str, names: Sequence[str]) -> str | None:
    """The group that a text names, alone or as in "Roster of group A, 2026"."""
    for exact in (text, text.removeprefix("Group "), as_typed(text)):
        if exact in names:
            return exact
    folded = text.casefold()
    rests = [folded[word.end() :] for word in re.finditer(rf"\b{GROUP_WORDS}[\s:_-]*", folded)]
    matches = [
        name
        for name in names
        if name.casefold() == folded
        or (name.isdecimal() and name.lstrip("0") == folded)
        or any(re.match(rf"{re.escape(name.casefold())}(?![^\W_])", rest) for rest in rests)
    ]
    longest = [name for name in matches if len(name) == max(map(len, matches))]
    return longest[0] if len(longest) == 1 else None
