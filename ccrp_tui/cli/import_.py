"""`ccrp import`."""

import shlex
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import click

from ccrp_tui.cli import options, report
from ccrp_tui.errors import InputError, printable
from ccrp_tui.files.new_instances import require_instance_place
from ccrp_tui.files.rosters import default_roster_path
from ccrp_tui.files.rule_tables import DEFAULT_SET
from ccrp_tui.files.tables.headings import FIELDS
from ccrp_tui.importing.importer import attempt, save
from ccrp_tui.importing.options import ImportOptions, flags_of
from ccrp_tui.importing.recipe import DUTIES, LAYOUTS, PIECES
from ccrp_tui.importing.sources import read_sources

Command = TypeVar("Command", bound=Callable[..., None])

# Each flag with what it takes, if anything, and its help. `ImportOptions` gives them meaning.
_TABLE_FLAGS = (
    ("sheet", "NAME", "Read only the sheets that are named."),
    ("range", "'Sheet!A5:R214'", "Read these cells as one part, and nothing that no range has."),
    ("header-rows", "N", "How many of a part's first rows are its header; 0 for none."),
    (
        "days",
        "DAYS",
        "The days of a list that has no day column, such as Mon-Fri; once, or for each TABLE or "
        "range.",
    ),
    (
        "column",
        "FIELD=HEADING",
        f"Where to find one of {', '.join(FIELDS)}. A number counts columns; FIELD= reads none.",
    ),
    ("score", "HEADING", "A column of scores."),
    ("group", "NAME", "The group of a part's duties or weeks."),
    ("layout", "KIND", f"What a part is: {', '.join(LAYOUTS)}."),
    ("skip", "'Sheet!74:79'", "Leave these rows out."),
    ("keep", "'Sheet!12'", "Read these rows, though they look like a title or a note."),
    ("set", "'Sheet!C7=06:15'", "Read this text in place of the cell's."),
    ("skip-unreadable", "", "Leave out and list what cannot be read, and import the rest."),
    ("day-starts", "TIME", "A duty that starts before this belongs to the next calendar day."),
    ("first-day", "DAY", "The weekday of day 1, where days are numbered."),
    (
        "repeats",
        f"[{PIECES}|{DUTIES}]",
        "What rows with the same id and day are: the pieces of one duty, or several duties.",
    ),
    ("code", "WORD=CODE", "A word of your own, as in X=R."),
    (
        "day-code",
        "WORD=CODE[,WORK]",
        "A day code that keeps its text and is like CODE, as in AL=R,07:12.",
    ),
    ("own-types", "", "Keep the words of the type column as [types]."),
    ("then", "ID=ID", "A duty, and the one that follows it after a night away."),
    ("week-starts", "DAY", "The weekday that begins a row; by default Monday."),
    ("recipe", "INSTANCE", "Read the tables as that instance's were, unless flags say otherwise."),
)


def table_flags(command: Command) -> Command:
    """Give a command the flags that say how tables are read. `flags_of` takes its keywords."""
    for name, metavar, text in reversed(_TABLE_FLAGS):
        if metavar:
            command = click.option(f"--{name}", metavar=metavar, multiple=True, help=text)(command)
        else:
            command = click.option(f"--{name}", is_flag=True, help=text)(command)
    return command


@click.command("import", short_help="Make a depot file from duties and rosters in spreadsheets.")
@click.argument("tables", metavar="TABLE...", type=options.FILE, nargs=-1, required=True)
@click.option("-o", "--out", type=options.FILE, required=True, help="The instance to write.")
@table_flags
@click.option(
    "--rules",
    metavar="SET[,SET...]",
    help=f"The instance's rules: shipped sets or files; by default {DEFAULT_SET}.",
)
@click.option("--weeks", metavar="N", help="The size of the group, in place of a proposal.")
@click.option("--force", is_flag=True, help="Replace OUT if it exists; a copy is kept.")
def import_command(tables: tuple[Path, ...], out: Path, force: bool, **flags: object) -> None:
    """Make an instance that is ready to solve, and say what was assumed and left out.

    A TABLE is a duty list with an id, a start and an end for each duty. Its days come from a
    column, from its name or from --days. Grids whose cells carry times ("101 05:12-13:20") give a
    roster too, as NAME.roster.toml. `ccrp TABLE` does the same on a screen that shows the cells.

    "Sheet!" is left out for one CSV file, and is the file's name among several. With a cell in
    front, --days, --column, --header-rows, --group and --layout hold for that cell's part alone:
    --days 'Sheet!A9=Sat', --column 'Sheet!C9=start'.

    \b
    Examples:
      ccrp import weekdays.csv saturday.csv sunday.csv -o depot.toml --rules basic
      ccrp import list.xlsx -o depot.toml --days Mon-Fri --column start=report
      ccrp import report.xlsx -o depot.toml --range 'Sat!A5:R214' --skip 'Sat!74:79'
    """
    options.warn_of_broken_plugins()
    import_options = ImportOptions(flags_of(flags))
    require_instance_place(out)
    sources = read_sources(tables, import_options.columns)
    outcome = attempt(sources, out, import_options)
    remarks = list(report.under_headings(outcome.sections()))
    if not outcome.built:
        for line in remarks:
            options.tell(line)
        if sources.sheets:
            screen = shlex.join(["ccrp", *map(str, tables)])
            options.tell(f"Not imported. To see the cells and steer the import, run: {screen}")
        raise InputError(*outcome.problems)
    result = save(outcome, out, tables, force)
    check = ["check", str(out)]
    solve = ["solve", str(out), "-o", str(default_roster_path(out))]
    next_step = f"Next: ccrp {shlex.join(check if outcome.built.roster else solve)}"
    click.echo("\n".join(map(printable, [*result, *remarks, next_step])))
