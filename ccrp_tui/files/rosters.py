"""Roster files."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any

import tomli_w

from ccrp_tui.errors import InputError, suggest
from ccrp_tui.files.atomic import write_atomically
from ccrp_tui.files.kinds import is_table
from ccrp_tui.files.people import (
    DATE,
    follows_from,
    follows_text,
    report_namesakes,
    require_first_day,
)
from ccrp_tui.files.problems import Assumptions, Problems
from ccrp_tui.files.roster_grids import GridReader, grid_document
from ccrp_tui.files.text import Notify, decode, read_bytes
from ccrp_tui.files.toml import FORMAT, parse_toml, problems_in
from ccrp_tui.files.toml_tables import NAME, TABLE, read_table
from ccrp_tui.model.instance import Group, Instance
from ccrp_tui.model.parameters import WEEKDAY, parameter
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.times import WEEKDAY_NAMES, WEEKDAYS
from ccrp_tui.model.values import quote, tidy

NOT_LEGAL = "# NOT LEGAL when it was written; `ccrp check` lists the violations.\n"

logger = logging.getLogger(__name__)


@dataclass(kw_only=True)
class _RosterTable:
    week_starts: int | None = parameter(WEEKDAY, None)
    starts: date | None = parameter(DATE, None)
    follows: str | None = parameter(NAME, None)
    groups: Mapping[str, Any] = parameter(TABLE)


def default_roster_path(instance_path: Path) -> Path:
    """Where an instance's roster is unless another is named: NAME.roster.toml beside it."""
    return instance_path.with_name(f"{instance_path.stem}.roster.toml")


def load_roster(
    path: str | PathLike[str],
    instance: Instance,
    *,
    notify: Notify = lambda note: None,
    any_weeks: bool = False,
) -> Roster:
    """Read a roster from TOML or a spreadsheet. A group that the file leaves out is empty.

    With `any_weeks` a grid may have more or fewer weeks than its group, which only a repair takes.
    """
    path = Path(path)
    data = read_bytes(path)
    if is_table(data, path):
        # Most commands never read a table, and start sooner without this.
        from ccrp_tui.files.tables.roster import read_table_roster

        return read_table_roster(data, path, instance, notify, any_weeks=any_weeks)
    document = parse_toml(decode(data, path, notify), path)
    return build_roster(document, path, instance, notify, any_weeks=any_weeks)


def is_spreadsheet(path: str | PathLike[str]) -> bool:
    """Whether a file holds a table rather than TOML. One that cannot be read holds neither."""
    try:
        return is_table(read_bytes(Path(path)), Path(path))
    except InputError:
        logger.debug("%s is taken for no spreadsheet", path, exc_info=True)
        return False


def build_roster(
    document: Mapping[str, Any],
    path: Path,
    instance: Instance,
    notify: Notify = lambda note: None,
    *,
    any_weeks: bool = False,
) -> Roster:
    """A roster from the keys of its file."""
    if not document:
        raise InputError.at(path, "", "is empty; save or export the roster again")
    if "duties" in document:
        raise InputError.at(path, "", "is an instance; name a roster file here")
    problems, assumptions = problems_in(document, path), Assumptions()
    top = read_table(_RosterTable, document, problems)
    start = top.week_starts if top and top.week_starts is not None else instance.week_start
    tables = top.groups if top else {}
    reader, grids = GridReader(instance, start, assumptions, any_weeks=any_weeks), {}
    for name, raw in tables.items():
        where = problems.at(f"group {quote(name)}", "groups", name)
        group = where.attempt(lambda text: find_group(text, instance), name)
        if group and group.name in grids:
            where.add("is given twice; keep one")
        elif group and (grid := reader.read(raw, group, where)):
            grids[group.name] = grid
    roster = Roster(grids, start)
    if top:
        roster = _dated(roster, top, path, problems)
    report_namesakes(roster, problems)
    problems.raise_any()
    roster = roster.starting_on(instance.week_start)
    if start != instance.week_start:
        was, now = WEEKDAY_NAMES[start], WEEKDAY_NAMES[instance.week_start]
        note = f"its weeks start on {was}, so they were cut anew to start on the instance's {now}"
        if roster.starts:
            note += f", and it starts on {roster.starts}"
        assumptions.add(problems.key("week-starts"), "week start", note)
    roster = replace(roster, grids={**Roster.empty(instance).grids, **roster.grids})
    if top and top.week_starts is None and _fits_only_from_monday(roster, instance):
        note = 'its rows seem to start on Monday; if so, put week-starts = "Mon" at its top'
        assumptions.add(problems, "week start", note)
    assumptions.tell(notify)
    return roster


def _dated(roster: Roster, top: _RosterTable, path: Path, problems: Problems) -> Roster:
    """The roster with the `starts` and `follows` of its file."""
    if top.starts:
        problems.key("starts").attempt(
            lambda day: require_first_day(day, roster.week_start or 0), top.starts
        )
    elif any(grid.excused for grid in roster.grids.values()):
        cure = "add the roster's first day at the top, like starts = 2027-01-04"
        problems.key("starts").add(f"is missing, and `excused` needs it; {cure}")
    follows = follows_from(top.follows, path) if top.follows else None
    return replace(roster, starts=top.starts, follows=follows)


def _fits_only_from_monday(roster: Roster, instance: Instance) -> bool:
    """Whether more cells name a duty if rows start on Monday than on the instance's weekday.

    So it is with a roster that was saved before its instance was given `week-starts`.
    """

    def strays(start: int) -> int:
        cells = (cell for grid in roster.grids.values() for cell in enumerate(grid.cells))
        return sum(
            not instance.cell(text, (position + start) % 7).symbol for position, text in cells
        )

    return instance.week_start != 0 and strays(0) < strays(instance.week_start)


def find_group(text: str, instance: Instance) -> Group:
    """The group of this name, in any letter case if that leaves no doubt."""
    name = tidy(text)
    alike = [group for group in instance.groups if group.name.casefold() == name.casefold()]
    found = [group for group in alike if group.name == name] or alike
    if len(found) != 1:
        cure = suggest(text, (group.name for group in instance.groups))
        raise ValueError(f"is not in the instance; {cure}")
    return found[0]


def roster_document(roster: Roster, path: Path | None = None) -> dict[str, Any]:
    """The keys of a roster's file, without `format`.

    `follows` is written as seen from the file at `path` or, without one, so that it holds anywhere.
    """
    start = roster.week_start or 0
    document: dict[str, Any] = {"week-starts": WEEKDAYS[start]} if start else {}
    if roster.starts:
        document["starts"] = roster.starts
    if roster.follows:
        document["follows"] = follows_text(roster.follows, path)
    grids = {name: grid_document(grid, start) for name, grid in roster.grids.items()}
    return {**document, "groups": grids}


def roster_text(roster: Roster, path: Path | None = None) -> str:
    """A roster as the text of a file at `path`, or of one that may stand anywhere."""
    return tomli_w.dumps({"format": FORMAT, **roster_document(roster, path)})


def save_roster(path: str | PathLike[str], roster: Roster, *, marked_illegal: bool = False) -> None:
    """Write a roster as TOML. Whatever goes wrong, a file that was there stays whole."""
    write_atomically(Path(path), roster_bytes(roster, Path(path), marked_illegal=marked_illegal))


def roster_bytes(
    roster: Roster, path: Path | None = None, *, marked_illegal: bool = False
) -> bytes:
    """Make the content of a roster's file, with a first line that says so if it is not legal."""
    return ((NOT_LEGAL if marked_illegal else "") + roster_text(roster, path)).encode()
