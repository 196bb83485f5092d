"""`ccrp import`."""

import shlex
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import click

from ccrp_tui.cli import options
from ccrp_tui.errors import InputError, printable, suggest
from ccrp_tui.files.new_instances import Files, require_instance_place
from ccrp_tui.files.rosters import default_roster_path
from ccrp_tui.files.rule_tables import DEFAULT_SET
from ccrp_tui.files.tables.headings import FIELDS
from ccrp_tui.importing.importer import attempt
from ccrp_tui.importing.settings import DUTIES, PIECES, Settings
from ccrp_tui.importing.sources import read_sources
from ccrp_tui.model.limits import MOST_WEEKS
from ccrp_tui.model.values import tidy
from ccrp_tui.model.weekdays import read_days, read_weekday

V = TypeVar("V")

_OTHER_FIELD_NAMES = {"day": "days", "duty": "id"}


@click.command("import", short_help="Make an instance from duty lists and rosters in spreadsheets.")
@click.argument("tables", metavar="TABLE...", type=options.FILE, nargs=-1, required=True)
@click.option("-o", "--out", type=options.FILE, required=True, help="The instance to write.")
@click.option(
    "--sheet", "sheets", metavar="NAME", multiple=True, help="Read only the sheets that are named."
)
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
    "--repeats",
    type=click.Choice([PIECES, DUTIES]),
    help="What rows with the same id and day are: the pieces of one duty, or several duties.",
)
@click.option(
    "--code", "codes", metavar="WORD=CODE", multiple=True, help="A word of your own, as in X=R."
)
@click.option(
    "--day-code",
    "day_codes",
    metavar="WORD=CODE[,WORK]",
    multiple=True,
    help="A day code that keeps its text and is like CODE, as in AL=R,07:12.",
)
@click.option("--own-types", is_flag=True, help="Keep the words of the type column as [types].")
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
def import_command(tables: tuple[Path, ...], out: Path, force: bool, **given: Any) -> None:
    """Make an instance that is ready to solve, and say what was assumed.

    A TABLE is a duty list with an id, a start and an end for each duty. Its days come from a
    column, from its name or from --days. Grids whose cells carry times ("101 05:12-13:20") give a
    roster too, as NAME.roster.toml. `ccrp TABLE` does the same on a screen that shows the cells.

    \b
    Examples:
      ccrp import weekdays.csv saturday.csv sunday.csv -o depot.toml --rules basic
      ccrp import list.xlsx -o depot.toml --days Mon-Fri --column start=report
    """
    options.warn_of_broken_plugins()
    settings = _settings(len(tables), **given)
    require_instance_place(out)
    sources = read_sources(tables, settings.columns)
    outcome = attempt(sources, out, settings)
    if not (imported := outcome.imported):
        for note in outcome.notes:
            options.tell(note)
        if sources.tables:
            screen = shlex.join(["ccrp", *map(str, tables[:2])])
            options.tell(f"Not imported. To see the cells and steer the import, run: {screen}")
        raise InputError(*outcome.problems)
    files = Files(imported, out, tables)
    if not force and (others := files.in_the_way):
        cure = "choose another name, or add --force to replace it and keep a copy"
        raise InputError.at(others[0], "", f"exists already; {cure}")
    saved = files.write(options.tell)
    check = ["check", str(out)]
    solve = ["solve", str(out), "-o", str(default_roster_path(out))]
    next_step = f"Next: ccrp {shlex.join(check if imported.roster else solve)}"
    click.echo("\n".join(map(printable, [*outcome.notes, saved, next_step])))


def _settings(
    tables: int,
    days: Sequence[str],
    columns: Sequence[str],
    repeats: str | None,
    codes: Sequence[str],
    day_codes: Sequence[str],
    own_types: bool,
    links: Sequence[str],
    week_starts: str,
    **plain: Any,
) -> Settings:
    own_codes = {
        text: dict(zip(("like", "work"), value.split(",", 1), strict=False))
        for text, value in _pairs(day_codes, "--day-code", "AL=R,07:12")
    }
    return Settings(
        days=_days(days, tables),
        columns=_columns(columns),
        repeats=repeats or "",
        has_own_types=own_types,
        links=_pairs(links, "--then", "71out=71back"),
        week_start=_read(read_weekday, week_starts, "--week-starts"),
        **plain,
    ).with_codes(dict(_pairs(codes, "--code", "X=R")), own_codes)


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
