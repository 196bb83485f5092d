"""A roster from the grids of a spreadsheet."""

import re
from collections.abc import Sequence
from pathlib import Path

from ccrp_tui.errors import InputError, suggest
from ccrp_tui.files.fewer_crews import laps_words, surplus_laps
from ccrp_tui.files.problems import Assumptions, Problems
from ccrp_tui.files.spelling import Spelling, as_typed
from ccrp_tui.files.tables.blocks import Block
from ccrp_tui.files.tables.day_names import weekday_columns
from ccrp_tui.files.tables.finding import find_grids
from ccrp_tui.files.tables.grids import GridFinder
from ccrp_tui.files.tables.headings import CYCLE_WORDS, GROUP_WORDS
from ccrp_tui.files.tables.layout import MEMBER
from ccrp_tui.files.tables.reading import read_sheets
from ccrp_tui.files.tables.sheet import Sheet
from ccrp_tui.files.text import Notify
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.limits import MOST_WEEKS
from ccrp_tui.model.roster import Grid, Roster
from ccrp_tui.model.symbols import EMPTY
from ccrp_tui.model.times import SUNDAY, WEEKDAY_NAMES, WEEKDAYS, plural
from ccrp_tui.model.values import quote
from ccrp_tui.model.weekdays import read_days

NO_GRID = "has no row of weekdays; head seven columns with Mon to Sun, and give each week a row"
MEMBERS_NOT_READ = (
    f'the column "{MEMBER}" was not read, so no changeover is checked; '
    "people and dates are kept in the roster's TOML file"
)
_OTHER_WEEKS = (
    "number the weeks, let `ccrp repair` add or remove rows, or change `weeks` in the instance"
)
_BEFORE_NAME = rf"\b(?:{GROUP_WORDS}|{CYCLE_WORDS}\b)[\s:_-]*"


def read_table_roster(
    data: bytes, path: Path, instance: Instance, notify: Notify, *, any_weeks: bool = False
) -> Roster:
    """The roster that a spreadsheet holds for an instance. A group without a grid is empty.

    With `any_weeks` a grid may have more or fewer weeks than its group.
    """
    problems, assumptions = Problems(path), Assumptions()
    spelling = Spelling(instance, assumptions, in_table=True)
    sheets = read_sheets(data, path, notify, lambda cells: bool(weekday_columns(cells)))
    blocks = _blocks(sheets, spelling, problems, assumptions)
    for block in blocks:
        if (first := block.weeks[0].first_day) not in (None, instance.week_start):
            cure = f'to count weeks as here, put week-starts = "{WEEKDAYS[first]}" in the instance'
            done = recutting(first, instance.week_start)
            note = f"weeks start on {WEEKDAY_NAMES[first]} here, so {done}; {cure}"
            assumptions.add(block.where(problems), "first day", note)
        if (header := block.weeks[0].header) and MEMBER in header.cells:
            assumptions.add(block.where(problems), "members", MEMBERS_NOT_READ)
    grids = {}
    for name, block in _by_group(blocks, instance, problems, assumptions).items():
        found, weeks, where = len(block.weeks), instance.group(name).weeks, block.where(problems)
        laps = 0
        if found <= MOST_WEEKS:
            grids[name] = read_grid(block, spelling, problems)
            laps = surplus_laps(instance.cells_of(grids[name].cells))
        fewer_crews = laps_words(found, laps)
        if found != weeks and not (any_weeks and found <= MOST_WEEKS):
            fault = f"has {plural(found, 'week')}, but group {name} has {weeks}"
            where.add(f"{fault}. {fewer_crews}" if fewer_crews else f"{fault}; {_OTHER_WEEKS}")
        elif fewer_crews:
            assumptions.add(where, "laps", f"holds its duties {laps} times over. {fewer_crews}")
    problems.raise_any()
    assumptions.tell(notify)
    return Roster.empty(instance).with_grids(grids)


def _blocks(
    sheets: Sequence[Sheet], spelling: Spelling, problems: Problems, assumptions: Assumptions
) -> list[Block]:
    """The grids of all sheets. A faulty sheet does not matter if the others have every group."""
    faults, instance = Problems(problems.file), spelling.instance
    finder = GridFinder(spelling.knows, faults, assumptions, instance.week_start)
    blocks: list[Block] = []
    sound = 0
    for sheet in sheets:
        found, sheet_faults = find_grids(sheet, finder)
        if found and found[0].runs_down and len(blocks) >= len(instance.groups):
            continue
        blocks += found
        faults.found += sheet_faults
        if not sheet_faults:
            sound += len(found)
    if not blocks and not faults.found:
        if any(map(finder.headers, sheets)):
            raise InputError.at(faults.file, "", "has no weeks under its row of weekdays; add them")
        blocks = [block for sheet in sheets for block in finder.without_header(sheet)]
    if not blocks and not faults.found:
        raise InputError.at(faults.file, "", NO_GRID)
    if len(blocks) == sound >= len(instance.groups):
        for fault in faults.found:
            assumptions.add(problems.at(fault.place), "left out", f"was left out: {fault.message}")
    else:
        problems.found.extend(faults.found)
    return blocks


def recutting(first: int, week_start: int) -> str:
    """What is done to weeks that start on another day than the instance's, as a clause."""
    if first == SUNDAY and not week_start:
        return "each Sunday was moved to the week before"
    return f"the rows were cut anew, from {WEEKDAY_NAMES[week_start]}"


def read_grid(block: Block, spelling: Spelling, problems: Problems) -> Grid:
    """A block's cells, pins and unplaced duties, in the instance's own spelling."""
    weekday, start = spelling.instance.weekday, spelling.instance.week_start
    cells = {
        at: spelling.read(text, weekday(at), where)
        for at, text, where in block.cells(problems, start)
    }
    pinned = set()
    for index, week in enumerate(block.weeks):
        if week.pinned:
            where = block.sheet.where(problems, week.rows[0], "pinned")
            days = where.attempt(read_days, week.pinned) or ()
            pinned |= {block.position(index, day, start) for day in days}
    unplaced = (
        (spelling.read(week.cells[day], day, block.sheet.where(problems, week.rows[day])), day)
        for day in range(7)
        for week in block.unplaced
        if week.cells[day] not in ("", EMPTY)
    )
    return Grid(tuple(cells[at] for at in range(len(cells))), frozenset(pinned), tuple(unplaced))


def _by_group(
    blocks: Sequence[Block], instance: Instance, problems: Problems, assumptions: Assumptions
) -> dict[str, Block]:
    """The block of each group that has one."""
    names = [group.name for group in instance.groups]
    if len(blocks) == len(names) == 1:
        if blocks[0].label and not _group_named(blocks[0].label, names):
            note = f"group {quote(blocks[0].label)} was read as group {names[0]}"
            assumptions.add(blocks[0].where(problems), "renamed", note)
        return {names[0]: blocks[0]}
    cycles = [cycle for block in blocks for cycle in block.cycles()]
    if len(blocks) == 1 and [len(c.weeks) for c in cycles] == [g.weeks for g in instance.groups]:
        note = f"its cycles were read as groups {', '.join(names)}, in this order"
        assumptions.add(blocks[0].where(problems), "cycles", note)
        return dict(zip(names, cycles, strict=True))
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
    rests = [folded[word.end() :] for word in re.finditer(_BEFORE_NAME, folded)]
    matches = [
        name
        for name in names
        if name.casefold() == folded
        or (name.isdecimal() and name.lstrip("0") == folded)
        or any(re.match(rf"{re.escape(name.casefold())}(?![^\W_])", rest) for rest in rests)
    ]
    longest = [name for name in matches if len(name) == max(map(len, matches))]
    return longest[0] if len(longest) == 1 else None
