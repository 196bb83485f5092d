"""`ccrp export`."""

import datetime
from pathlib import Path

import click

from ccrp_tui.cli import options
from ccrp_tui.errors import InputError, printable
from ccrp_tui.files.exporting import export_roster
from ccrp_tui.files.rosters import default_roster_path
from ccrp_tui.model.times import WEEKDAY_NAMES, coming_day
from ccrp_tui.model.verdict import verdict_words
from ccrp_tui.plugin import Export
from ccrp_tui.validate import check


@click.command("export", short_help="Write a roster as a spreadsheet, a page or calendars.")
@options.instance_argument
@options.roster_argument
@click.option("-o", "--out", type=options.FILE, required=True, help="Its ending picks the kind.")
@options.group_option
@options.rules_option
@click.option(
    "--start",
    metavar="YYYY-MM-DD",
    type=click.DateTime(["%Y-%m-%d"]),
    help="Calendars: the day on which member 1 begins week 1; by default the coming such day.",
)
@click.option(
    "--time-zone",
    "--timezone",
    "--tz",
    metavar="ZONE",
    help="Calendars: such as Europe/Amsterdam; by default the times hold wherever a phone is.",
)
@click.option(
    "--weeks",
    metavar="N",
    type=click.IntRange(1),
    help="Calendars: how many weeks; by default one cycle, or a year if that is shorter.",
)
@click.option(
    "--member", metavar="N", type=click.IntRange(1), help="Calendars: only who starts in week N."
)
def export_command(
    instance_path: Path,
    roster_path: Path | None,
    out: Path,
    group: str | None,
    rules: str | None,
    start: datetime.datetime | None,
    time_zone: str | None,
    weeks: int | None,
    member: int | None,
) -> None:
    """Write a roster as .csv or .xlsx, which read back, as .html to print, or as .ics calendars.

    ROSTER is by default NAME.roster.toml beside NAME.toml. For calendars, OUT holds all members
    and each gets a file beside it; with --member, OUT is that member's and the only file.

    \b
    Examples:
      ccrp export depot.toml -o wall.html
      ccrp export depot.toml -o crew.ics --start 2027-01-04 --time-zone Europe/Amsterdam
    """
    instance = options.open_instance(instance_path, rules)
    roster_path = roster_path or _default_roster(instance_path)
    roster = options.open_roster(roster_path, instance)
    export = Export(
        instance=instance,
        roster=roster,
        verdict=check(instance, roster, group=group),
        start=start.date() if start else None,
        time_zone=time_zone,
        weeks=weeks,
        member=member,
        notify=options.tell,
    )
    first, *others = export_roster(out, export, sources=[instance_path, roster_path])
    if out.suffix.lower() == ".ics":
        _tell_calendar_defaults(export)
    state = f"{verdict_words(export.verdict)}, {instance.rules.under}"
    beside = f", and beside it {others[0].name} to {others[-1].name}" if others else ""
    click.echo(printable(f"Saved as {first}{beside}. The roster is {state}."))


def _default_roster(instance_path: Path) -> Path:
    if not (path := default_roster_path(instance_path)).exists():
        cure = "name a roster after the instance, or make one with `ccrp solve`"
        raise InputError.at(path, "", f"does not exist; {cure}")
    return path


def _tell_calendar_defaults(export: Export) -> None:
    if export.start is None:
        start = coming_day(export.instance.week_start)
        day = WEEKDAY_NAMES[start.weekday()]
        options.tell(f"Member 1 begins week 1 on {day} {start}; --start changes that.")
    if export.time_zone is None:
        options.tell("The times hold wherever a phone is; --time-zone ties them to one place.")
