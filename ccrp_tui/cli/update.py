"""`ccrp update`."""

import shlex
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from ccrp_tui.cli import options, report
from ccrp_tui.cli.import_ import table_flags
from ccrp_tui.cli.progress import ProgressLines
from ccrp_tui.cli.running import run_and_save
from ccrp_tui.cli.solve import closing_lines, roster_lines
from ccrp_tui.comparing import crew_words, week_pairs
from ccrp_tui.errors import printable
from ccrp_tui.files.rosters import default_roster_path
from ccrp_tui.importing.options import flags_of
from ccrp_tui.model.cells import Duty
from ccrp_tui.model.times import WEEKDAYS, clock
from ccrp_tui.solving.result import Result
from ccrp_tui.solving.rostering import RosterPlan
from ccrp_tui.updating import summary
from ccrp_tui.updating.changes import DutyChanges
from ccrp_tui.updating.successor import Predecessor, Successor
from ccrp_tui.updating.updater import read_timetable, remarks, successor_of


@click.command("update", short_help="Take in a new timetable, and repair the roster for it.")
@options.instance_argument
@click.argument("tables", metavar="TABLE...", type=options.FILE, nargs=-1, required=True)
@click.option(
    "-o", "--out", metavar="NEW", type=options.FILE, required=True, help="The instance to write."
)
@click.option(
    "--roster", type=options.FILE, help="The roster to repair; by default the one beside INSTANCE."
)
@click.option("--dry-run", is_flag=True, help="Only show how the duties change, and write nothing.")
@options.time_option("by default 10 for each group")
@options.seed_option
@options.work_option
@options.json_option
@table_flags
@click.option("--rules", metavar="SET[,SET...]", help="Give NEW these rules in place of the old.")
@click.option("--weeks", metavar="N", help="Give NEW's only group this size.")
@click.option("--force", is_flag=True, help="Replace NEW if it exists; a copy is kept.")
def update_command(
    instance_path: Path,
    tables: tuple[Path, ...],
    out: Path,
    roster: Path | None,
    dry_run: bool,
    time: float | None,
    seed: int,
    work: int | None,
    as_json: bool,
    force: bool,
    **flags: object,
) -> None:
    """Write INSTANCE with the duties of the tables as NEW, and its roster as NEW.roster.toml.

    The tables are read as INSTANCE's were, and replace only the weekdays that they cover. Groups,
    rules and comments stay. The roster is repaired with the fewest changes. INSTANCE and its roster
    are left as they are.

    \b
    Example:
      ccrp update summer.toml weekdays.csv saturday.csv -o winter.toml
    """
    options.warn_of_broken_plugins()
    old = Predecessor.read(instance_path, roster, options.tell)
    outcome = read_timetable(old, tables, out, flags_of(flags), force=force or dry_run)
    for line in report.under_headings(remarks(outcome)):
        options.tell(line)
    new = successor_of(outcome)
    for line in _duty_lines(new):
        click.echo(printable(line), err=as_json)
    has_succeeded, document = True, _duties_document(new.changes)
    if dry_run:
        lines = ["Nothing was written."]
    elif new.carried_roster:
        plan = RosterPlan("repair", new.source.instance, new.carried_roster, seed=seed, work=work)
        result = _repair_and_save(new, plan, time, out)
        document |= report.result_document(plan.task.instance, result)
        has_succeeded, lines = result.has_succeeded, list(_repair_lines(new, plan, result, out))
    else:
        for sentence in new.save(out, None, legal=False):
            options.tell(sentence)
        solve = shlex.join(["ccrp", "solve", str(out), "-o", str(default_roster_path(out))])
        lines = [f"Saved as {out}. There is no {old.roster_path} to repair.", f"Next: {solve}"]
    if as_json:
        report.print_json(document)
    else:
        click.echo("\n".join(map(printable, lines)))
    sys.exit(0 if has_succeeded else 1)


def _repair_and_save(new: Successor, plan: RosterPlan, time: float | None, out: Path) -> Result:
    def save(result: Result, path: Path) -> list[str]:
        return new.save(path, result.roster, legal=result.legal)

    result, said = run_and_save(plan, time=time, show=ProgressLines(plan.task), save=save, out=out)
    for sentence in (*said, *result.notes, *new.people_words(out, result.roster)):
        options.tell(sentence)
    return result


def _duty_lines(new: Successor) -> Iterator[str]:
    yield from report.under_headings(summary.sections(new.changes))
    yield summary.headline(new.changes, new.days)
    yield summary.work_words(new.changes)
    if new.changes.shares_little:
        yield f"Warning: {summary.WRONG_TABLES}"


def _repair_lines(new: Successor, plan: RosterPlan, result: Result, out: Path) -> Iterator[str]:
    old, roster_path = new.predecessor, default_roster_path(out)
    assert old.roster
    pairs = week_pairs(old.source.instance, old.roster, new.instance, result.roster)
    yield f"For the crews: {crew_words(pairs)}"
    first, *others = roster_lines(plan.task, result)
    yield from (f"Repair, besides the new times and numbers: {first}", *others)
    yield from closing_lines(plan, result, roster_path)
    yield f"The new instance is saved as {out}."
    if result.has_succeeded:
        compare = ["ccrp", "compare", out, old.roster_path, roster_path]
        compare += ["--old-instance", old.source.path, "-o", out.with_suffix(".notice.html")]
        yield f"For the notice to the crews: {shlex.join(map(str, compare))}"
    else:
        way_on = "apply a cure" if result.cures else "go on with the repair"
        yield f"To {way_on}, open it and press r: {shlex.join(['ccrp', str(out)])}"


def _duties_document(changes: DutyChanges) -> dict[str, Any]:
    retimed = [
        _duty_document(new) | {"old_start": clock(old.start), "old_end": clock(old.end)}
        for old, new in changes.retimed
    ]
    return {
        "duties": {
            "new": list(map(_duty_document, changes.new)),
            "gone": list(map(_duty_document, changes.gone)),
            "retimed": retimed,
            "renamed": [_duty_document(new) | {"old_id": old.id} for old, new in changes.renamed],
        },
        "altered_duties": [_duty_document(pair.new) for pair in changes.altered],
        "work_minutes": {"old": changes.old_work, "new": changes.new_work},
        "shares_little": changes.shares_little,
    }


def _duty_document(duty: Duty) -> dict[str, str]:
    times = {"start": clock(duty.start), "end": clock(duty.end)}
    return {"id": duty.id, "day": WEEKDAYS[duty.day], **times}
