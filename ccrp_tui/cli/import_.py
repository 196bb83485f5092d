"""`ccrp import`."""

import shlex
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

import click

from ccrp_tui.cli import options
from ccrp_tui.errors import InputError, printable, suggest
from ccrp_tui.files.atomic import require_writable, write_atomically
from ccrp_tui.files.overwriting import SPREADSHEET_ENDINGS, keep_copy, require_apart
from ccrp_tui.files.own_symbols import read_codes
from ccrp_tui.files.problems import Problems
from ccrp_tui.files.rosters import default_roster_path, roster_text
from ccrp_tui.files.rule_tables import DEFAULT_SET
from ccrp_tui.files.text import read_bytes
from ccrp_tui.importing.columns import FIELDS
from ccrp_tui.importing.importer import import_tables
from ccrp_tui.importing.settings import Settings
from ccrp_tui.model.limits import MOST_WEEKS
from ccrp_tui.model.times import plural
from ccrp_tui.model.values import tidy
from ccrp_tui.model.weekdays import read_days, read_weekday

V = TypeVar("V")

_OTHER_FIELD_NAMES = {"day": "days", "duty": "id"}


@click.command("import", short_help="Make an instance from duty lists in CSV or Excel.")
@click.argument("tables", metavar="TABLE...", type=options.FILE, nargs=-1, required=True)
@click.option("-o", "--out", type=options.FILE, required=True, help="The instance to write.")
@click.option(
    "--days",
    metavar="DAYS",
    multiple=True,
    help="The days of a list that has no day column, such as Mon-Fri; once, or for each TABLE.",
)
@click.option(
    "--column",
    "columns",
    metavar="FIELD=HEADING",
    multiple=True,
    help=f"Where to find one of {', '.join(FIELDS)}. A number counts columns; FIELD= reads none.",
)
@click.option("--score", "scores", metavar="HEADING", multiple=True, help="A column of scores.")
@click.option(
    "--code", "codes", metavar="WORD=CODE", multiple=True, help="A word of your own, as in X=R."
)
@click.option(
    "--then",
    "links",
    metavar="ID=ID",
    multiple=True,
    help="A duty, and the one that follows it after a night away.",
)
@click.option("--week-starts", metavar="DAY", default="Mon", help="The weekday that begins a row.")
@click.option(
    "--rules",
    metavar="SET[,SET...]",
    default=DEFAULT_SET,
    show_default=True,
    help="The instance's rules: shipped sets or files.",
)
@click.option(
    "--weeks",
    metavar="N",
    type=click.IntRange(1, MOST_WEEKS),
    help="The size of the group, in place of a proposal.",
)
@click.option("--force", is_flag=True, help="Replace OUT if it exists; a copy is kept.")
def import_command(
    tables: tuple[Path, ...],
    out: Path,
    days: tuple[str, ...],
    columns: tuple[str, ...],
    scores: tuple[str, ...],
    codes: tuple[str, ...],
    links: tuple[str, ...],
    week_starts: str,
    rules: str,
    weeks: int | None,
    force: bool,
) -> None:
    """Make an instance that is ready to solve, and say what was assumed.

    A TABLE is a duty list with an id, a start and an end for each duty. Its days come from a
    column, from its name or from --days. Grids whose cells carry times ("101 05:12-13:20") give a
    roster too, as NAME.roster.toml.

    \b
    Examples:
      ccrp import weekdays.csv saturday.csv sunday.csv -o depot.toml --rules basic
      ccrp import list.xlsx -o depot.toml --days Mon-Fri --column start=report
    """
    options.warn_of_broken_plugins()
    settings = Settings(
        rules=rules,
        days=_days(days, len(tables)),
        columns=_columns(columns),
        scores=scores,
        links=_pairs(links, "--then", "71out=71back"),
        week_start=_read(read_weekday, week_starts, "--week-starts"),
        codes=_codes(codes),
        weeks=weeks,
    )
    if out.suffix.lower() in SPREADSHEET_ENDINGS:
        raise InputError.at(out, "", "an instance is no spreadsheet; end its name with .toml")
    require_writable(out)
    notes: list[str] = []
    imported = import_tables(tables, out, settings, notes.append)
    files = {out: imported.text.encode()}
    if imported.roster:
        files[default_roster_path(out)] = roster_text(imported.roster).encode()
    _write(files, [*tables, *imported.instance.rules.files], force)
    duties = plural(len(imported.instance.copies), "duty", "duties")
    notes.append(f"Saved as {' and '.join(map(str, files))}: {duties} a week, rules {rules}.")
    check = ["check", str(out)]
    solve = ["solve", str(out), "-o", str(default_roster_path(out))]
    notes.append(f"Next: ccrp {shlex.join(check if imported.roster else solve)}")
    click.echo("\n".join(map(printable, notes)))


def _days(texts: Sequence[str], tables: int) -> list[tuple[int, ...]]:
    if len(texts) not in (0, 1, tables):
        raise click.BadParameter("give it once, or once for each TABLE", param_hint="--days")
    return [_read(read_days, text, "--days") for text in texts]


def _read(read: Callable[[str], V], text: str, option: str) -> V:
    try:
        return read(text)
    except ValueError as error:
        raise click.BadParameter(printable(str(error)), param_hint=option) from None


def _pairs(texts: Sequence[str], option: str, example: str) -> list[tuple[str, str]]:
    if not all("=" in text for text in texts):
        raise click.BadParameter(f"write it like {example}", param_hint=option)
    return [(tidy(key), tidy(value)) for key, _, value in (t.partition("=") for t in texts)]


def _columns(texts: Sequence[str]) -> dict[str, str]:
    named = {}
    for key, heading in _pairs(texts, "--column", "start=report"):
        if (name := _OTHER_FIELD_NAMES.get(key.lower(), key.lower())) not in FIELDS:
            fault = printable(f'"{key}" is not a field; {suggest(key, FIELDS)}')
            raise click.BadParameter(fault, param_hint="--column")
        named[name] = heading
    return named


def _codes(texts: Sequence[str]) -> dict[str, str]:
    problems = Problems("--code")
    codes = read_codes(dict(_pairs(texts, "--code", "X=R")), problems)
    problems.raise_any()
    return codes


def _write(files: Mapping[Path, bytes], sources: Sequence[Path], force: bool) -> None:
    """People edit instances by hand, so one that differs is replaced only on request."""
    for path in files:
        require_writable(path)
        require_apart(path, sources)
    differing = [p for p, data in files.items() if p.exists() and read_bytes(p) not in (b"", data)]
    if differing and not force:
        cure = "choose another name, or add --force to replace it and keep a copy"
        raise InputError.at(differing[0], "", f"exists already; {cure}")
    for path in differing:
        options.tell(f"What {path} held before is kept as {keep_copy(path)}.")
    for path, data in files.items():
        write_atomically(path, data)
