"""Roster files."""

import re
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import tomli_w

from ccrp_tui.errors import InputError, suggest
from ccrp_tui.files.atomic import write_atomically
from ccrp_tui.files.text import Notify
from ccrp_tui.files.toml import FORMAT, Problems, Table, read_toml
from ccrp_tui.files.weekdays import weekday
from ccrp_tui.model.cells import EMPTY, SYMBOLS
from ccrp_tui.model.instance import Group, Instance
from ccrp_tui.model.roster import Grid, Roster
from ccrp_tui.model.times import WEEKDAYS, cell_name, plural
from ccrp_tui.model.values import quote, read_text

NOT_LEGAL = "# NOT LEGAL when it was written; `ccrp check` lists the violations.\n"


class _RosterTable(Table):
    groups: dict[str, Any]


class _GridTable(Table):
    weeks: list[Any]
    pinned: list[Any] = []
    unplaced: dict[str, list[Any]] = {}


def default_roster_path(instance_path: Path) -> Path:
    return instance_path.with_name(f"{instance_path.stem}.roster.toml")


def load_roster(
    path: str | PathLike[str], instance: Instance, *, notify: Notify = lambda note: None
) -> Roster:
    """Read a roster. A group that the file leaves out is empty."""
    path = Path(path)
    return build_roster(read_toml(path, notify), path, instance)


def build_roster(document: Mapping[str, Any], path: Path, instance: Instance) -> Roster:
    """A roster from the keys of its file."""
    if "duties" in document:
        raise InputError.at(path, "", "is an instance; name a roster file here")
    problems = Problems(path)
    top = problems.table("", _RosterTable, document)
    names = [group.name for group in instance.groups]
    grids = {}
    for key, raw in top.groups.items() if top else ():
        place = f"group {quote(key)}"
        if (name := problems.attempt(place, read_text, key)) not in names:
            problems.add(place, f"is not in the instance; {suggest(key, names)}")
        elif table := problems.table(place, _GridTable, raw):
            grids[name] = _grid(table, instance.group(name), place, problems)
    problems.raise_any()
    return Roster.empty(instance).with_grids(grids)


def _grid(table: _GridTable, group: Group, place: str, problems: Problems) -> Grid:
    if len(table.weeks) != group.weeks:
        problems.add(
            place,
            f"has {plural(len(table.weeks), 'week')}, but the instance says {group.weeks}; "
            'add rows of "." or change `weeks` in the instance',
        )
    cells: list[str] = []
    for number, row in enumerate(table.weeks, 1):
        cells += problems.attempt(f"{place}, week {number}", _row, row) or []
    pins = (
        problems.attempt(f"{place}, pinned", lambda pin: _position(pin, group), pin)
        for pin in table.pinned
    )
    unplaced = []
    for key, ids in table.unplaced.items():
        if (day := weekday(key)) is None:
            problems.add(f"{place}, unplaced", f'{quote(key)} is not a weekday; write "Mon"')
            continue
        texts = (problems.attempt(f"{place}, unplaced, {key}", read_text, id_) for id_ in ids)
        unplaced += [(text, day) for text in texts if text]
    return Grid(tuple(cells), frozenset(pin for pin in pins if pin is not None), tuple(unplaced))


def _row(row: object) -> list[str]:
    cells = row.split() if isinstance(row, str) else row
    if not isinstance(cells, list) or len(cells) != 7:
        found = plural(len(cells), "cell") if isinstance(cells, list) else quote(row)
        raise ValueError(f'has {found}; write seven cells, Monday first, and "." for an empty one')
    texts = [read_text(cell) or EMPTY for cell in cells]
    return [text.upper() if text.upper() in SYMBOLS else text for text in texts]


def _position(pin: object, group: Group) -> int:
    match = re.fullmatch(r"\s*([0-9]{1,6})\s*(\D+)", str(pin))
    if not match or (day := weekday(match[2])) is None or not 1 <= int(match[1]) <= group.weeks:
        cure = f'write a week from 1 to {group.weeks} and a weekday, like "1 Tue"'
        raise ValueError(f"{quote(pin)} is not a cell; {cure}")
    return 7 * (int(match[1]) - 1) + day


def roster_document(roster: Roster) -> dict[str, Any]:
    """The keys of a roster's file, without `format`."""
    return {"groups": {name: _grid_document(grid) for name, grid in roster.grids.items()}}


def _grid_document(grid: Grid) -> dict[str, Any]:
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
        document["pinned"] = [cell_name(position) for position in sorted(grid.pinned)]
    for text, day in sorted(grid.unplaced, key=lambda duty: duty[1]):
        document.setdefault("unplaced", {}).setdefault(WEEKDAYS[day], []).append(text)
    return document


def save_roster(path: str | PathLike[str], roster: Roster, *, marked_illegal: bool = False) -> None:
    """Write a roster as TOML. Whatever goes wrong, a file that was there stays whole."""
    text = tomli_w.dumps({"format": FORMAT, **roster_document(roster)})
    write_atomically(Path(path), (NOT_LEGAL * marked_illegal + text).encode())


def is_spreadsheet(path: str | PathLike[str]) -> bool:
    """Whether a roster file is a table rather than TOML, by its content."""
    try:
        return not re.search(rb"(?m)^\s*(\[|format\s*=)", Path(path).read_bytes())
    except OSError:
        return False
