"""`ccrp assign`."""

import sys
from collections.abc import Iterator
from datetime import date
from pathlib import Path

import click

from ccrp_tui.cli import options, report
from ccrp_tui.errors import InputError, printable
from ccrp_tui.files.overwriting import has_comments, require_roster_place, write_keeping_copies
from ccrp_tui.files.people import read_date
from ccrp_tui.files.rosters import default_roster_path, roster_bytes
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.times import plural
from ccrp_tui.people.assigning import Assignment, assign


def _date(context: click.Context, option: click.Parameter, text: str | None) -> date | None:
    try:
        return None if text is None else read_date(text)
    except ValueError as error:
        raise click.BadParameter(str(error)) from None


@click.command("assign", short_help="Put people on weeks, with a lawful changeover.")
@options.instance_argument
@options.roster_argument
@click.option("-o", "--out", type=options.FILE, required=True, help="The roster to write.")
@click.option(
    "--starts",
    metavar="DATE",
    callback=_date,
    help="The roster's first day, as 2027-01-04; by default its own `starts`.",
)
@click.option(
    "--after",
    metavar="OLD",
    type=options.FILE,
    help="The instance that this one follows. By default its members stay in their groups.",
)
@click.option(
    "--members",
    "table",
    metavar="TABLE",
    type=options.FILE,
    help="A spreadsheet in order of seniority: name, and optionally group and wishes.",
)
@click.option("--keep", is_flag=True, help="Leave everyone where ROSTER has them.")
@options.rules_option
@options.json_option
def assign_command(
    instance_path: Path,
    roster_path: Path | None,
    out: Path,
    starts: date | None,
    after: Path | None,
    table: Path | None,
    keep: bool,
    rules: str | None,
    as_json: bool,
) -> None:
    """Put people on the weeks of a roster. No cell changes.

    Wishes come first, in order of seniority. The others are placed so that the fewest days must be
    excused, and then so that most of the days off that they expected stay off.

    \b
    Example:
      ccrp assign 2027.toml -o 2027.roster.toml --starts 2027-01-04 --after 2026.toml
    """
    instance = options.open_instance(instance_path, rules)
    roster = options.open_roster(roster_path or default_roster_path(instance_path), instance)
    require_roster_place(out)
    _require_apart_from_old(out, after or roster.follows)
    result = assign(instance, roster, starts=starts, after=after, members=table, keep=keep)
    content = roster_bytes(result.roster, out, marked_illegal=not result.legal)
    at_risk = [out] if out.exists() and (has_comments(out) or _loses_people(roster, result)) else []
    for copy in write_keeping_copies({out: content}, at_risk):
        options.tell(f"What {out} held before is kept as {copy}.")
    if as_json:
        document = report.verdict_document(instance, result.roster, result.verdict, result.notes)
        members_document = [
            {**placement._asdict(), "excused": list(map(str, placement.excused))}
            for placement in result.placements
        ]
        report.print_json({"members": members_document, "changeover": [], **document})
    else:
        verdict = report.verdict_lines(instance, result.verdict, result.notes)
        click.echo("\n".join([*_lines(result), *verdict, printable(f"Saved as {out}.")]))
    sys.exit(0 if result.legal else 1)


def _require_apart_from_old(out: Path, old_instance: Path | None) -> None:
    """Refuse to write over the old roster, which alone tells what everyone has worked."""
    old = old_instance and default_roster_path(old_instance)
    if old and old.exists() and out.exists() and out.samefile(old):
        fault = "is the roster that this one follows, and the changeover is checked against it"
        raise InputError.at(out, "", f"{fault}; choose another name")


def _loses_people(roster: Roster, result: Assignment) -> bool:
    """Whether the roster had members or excused days that the result has not in the same place."""
    return not set(roster.members) <= set(result.roster.members) or any(
        not grid.excused <= result.roster.grids[name].excused for name, grid in roster.grids.items()
    )


def _lines(result: Assignment) -> Iterator[str]:
    """Make a table of the members by group and week, and a sentence that sums it up."""
    by_place = {(placement.group, placement.week): placement for placement in result.placements}
    rows = [("Group", "Week", "Member", "Wish", "Excused")]
    for group, grid in result.roster.grids.items():
        for week in range(1, len(grid.members) + 1):
            if placement := by_place.get((group, week)):
                wish, excused = str(placement.wish or ""), ", ".join(map(str, placement.excused))
                rows.append((group, str(week), printable(placement.name), wish, excused))
            else:
                rows.append((group, str(week), "(vacancy)", "", ""))
    yield from report.aligned(rows)
    days = sum(len(placement.excused) for placement in result.placements)
    members = plural(len(result.placements), "member")
    yield f"{members} from {result.roster.starts}, with {plural(days, 'excused day')}."
