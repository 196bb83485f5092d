"""The sheets of users' files, and which of them count."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from ccrp_tui.errors import InputError, Problem, suggest
from ccrp_tui.files.kinds import is_table
from ccrp_tui.files.problems import Assumptions, Problems
from ccrp_tui.files.tables.day_names import weekday_columns
from ccrp_tui.files.tables.reading import read_sheets
from ccrp_tui.files.tables.sheet import Row, Sheet
from ccrp_tui.files.text import Notify, read_bytes
from ccrp_tui.importing import tods
from ccrp_tui.importing.columns import likely_columns
from ccrp_tui.importing.headers import Header, Named
from ccrp_tui.importing.layouts import Content, Context, Table, recognise
from ccrp_tui.importing.settings import Settings
from ccrp_tui.model.values import quote


@dataclass
class Sources:
    """The cells of the files, which stay the same however they are then understood."""

    paths: Sequence[Path]
    tables: list[Table] = field(default_factory=list)
    calendar: dict[str, tods.Service] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


def read_sources(paths: Sequence[Path], named: Named) -> Sources:
    """The headings that are `named` help to tell the separator of a text file."""
    sources = Sources(paths)
    for path in paths:
        try:
            for sheet in _sheets(path, named, sources.notes.append):
                parts = tods.by_service(sheet) if tods.is_run_events(sheet) else [sheet]
                sources.tables += (Table(path, part) for part in parts)
        except InputError as error:
            sources.problems += error.problems
    sheets = [table.sheet for table in sources.tables]
    for folder in {t.path.parent for t in sources.tables if tods.is_run_events(t.sheet)}:
        sources.calendar |= tods.read_calendar(folder, sheets)
    return sources


def _sheets(path: Path, named: Named, notify: Notify) -> list[Sheet]:
    data = read_bytes(path)
    if data.strip() and not is_table(data, path):
        fault = "is not a table with commas, semicolons or tabs; name a CSV file or a workbook"
        raise InputError.at(path, "", fault)
    return read_sheets(data, path, notify, partial(_is_header, named))


def _is_header(named: Named, cells: Sequence[str]) -> bool:
    return len(Header.of(Row(0, cells)).fields(named)) > 1 or bool(weekday_columns(cells))


def contents_of(sources: Sources, settings: Settings, assumptions: Assumptions) -> list[Content]:
    """What each table holds, whether it is to be read or not."""
    heard = Context(settings, sources.calendar, assumptions)
    unheard = replace(heard, assumptions=Assumptions())
    return [recognise(t, heard if is_wanted(t, settings) else unheard) for t in sources.tables]


def is_wanted(table: Table, settings: Settings) -> bool:
    """A file that is a single table is read whichever sheets are named."""
    names = [name.casefold() for name in settings.sheets]
    return not names or table.sheet.name.casefold() in (*names, "")


def usable(
    sources: Sources,
    contents: Sequence[Content],
    settings: Settings,
    found: list[Problem],
    notify: Notify,
) -> list[tuple[Table, Content]]:
    """The sheets to read. One that holds no duties does not block the others of its file."""
    names = [table.sheet.name for table in sources.tables if table.sheet.name]
    for name in settings.sheets:
        if name.casefold() not in map(str.casefold, names):
            cure = suggest(name, names) if names else "leave out --sheet"
            found.append(Problem(str(sources.paths[0]), "", f"has no sheet {quote(name)}; {cure}"))
    result = []
    for path in dict.fromkeys(sources.paths):
        pairs = zip(sources.tables, contents, strict=True)
        own = [(t, content) for t, content in pairs if t.path == path and is_wanted(t, settings)]
        has_duties = any(not c.faults and (c.blocks or c.has_times) for _, c in own)
        for table, content in own:
            is_sound = content.kind and not content.faults
            may_go = has_duties and not settings.sheets and not content.has_times
            if is_sound and not (may_go and content.lists):
                result.append((table, content))
            elif may_go:
                notify(str(_left_out(table, content)))
            elif content.faults:
                found += content.faults
            elif has_duties or not any(c.kind or c.faults for _, c in own):
                found.append(_no_layout(table))
    return result


def _left_out(table: Table, content: Content) -> Problem:
    where = table.sheet.where(Problems(table.path))
    why = "it holds neither a duty list nor a grid"
    if content.faults:
        fault = content.faults[0]
        why = f"{fault.place.removeprefix(where.place).strip(', ') or 'it'} {fault.message}"
    return Problem(str(table.path), where.place, f"was left out and not read: {why}")


def _no_layout(table: Table) -> Problem:
    first = table.sheet.rows[0]
    cure = "head the columns id, start and end, or name yours with --column start=HEADING or NUMBER"
    if likely := likely_columns(table.sheet.rows):
        cure = "perhaps " + " ".join(f"--column {name}={at}" for name, at in likely.items())
    fault = f"has no header with rows of duties under it (row {first.number} is {{}}); {cure}"
    place = table.sheet.where(Problems(table.path)).place
    return Problem(str(table.path), place, fault.format(quote(", ".join(first.filled))))
