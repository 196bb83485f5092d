"""`ccrp compare`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from ccrp_tui.cli import options, report
from ccrp_tui.comparing import Compared, compare, crew_words
from ccrp_tui.errors import InputError, printable
from ccrp_tui.files.exporting import write_files
from ccrp_tui.files.instances import load_instance
from ccrp_tui.model.cells import Cell
from ccrp_tui.model.measures import MEASURES, Measure, Measures
from ccrp_tui.model.times import plural


@click.command("compare", short_help="Put rosters' verdicts and measures side by side.")
@options.instance_argument
@click.argument("paths", metavar="ROSTER ROSTER...", type=options.FILE, nargs=-1)
@click.option("-o", "--out", type=options.FILE, help="Also write a page to print, as FILE.html.")
@click.option(
    "--old-instance",
    "old_path",
    metavar="OLD",
    type=options.FILE,
    help="The first ROSTER's own instance. The page then begins with a notice for the crews.",
)
@options.group_option
@options.rules_option
@options.json_option
def compare_command(
    instance_path: Path,
    paths: tuple[Path, ...],
    out: Path | None,
    old_path: Path | None,
    group: str | None,
    rules: str | None,
    as_json: bool,
) -> None:
    """Show what crews feel of each ROSTER, and how it differs from the first. Lower is better.

    \b
    Examples:
      ccrp compare depot.toml last-year.xlsx depot.roster.toml -o meeting.html
      ccrp compare new.toml old.roster.toml new.roster.toml --old-instance old.toml -o notice.html
    """
    if len(paths) < 2:
        raise click.UsageError("name two rosters or more; `ccrp check` judges a single one")
    if out and out.suffix.lower() != ".html":
        raise InputError.at(out, "", "a comparison is written as a page; end its name in .html")
    instance = options.open_instance(instance_path, rules)
    old = load_instance(old_path, rules=rules, notify=options.tell) if old_path else instance
    rosters = [options.open_roster(paths[0], old)]
    rosters += (options.open_roster(path, instance) for path in paths[1:])
    compared = compare(instance, *rosters, group=group, old_instance=old)
    named = list(zip(_names(paths), compared, strict=True))
    if out:
        from ccrp_tui.exporters.comparison import render

        page = render(instance, named, with_notices=bool(old_path))
        write_files({out: page}, [instance_path, old_path or instance_path, *paths])
        options.tell(f"Saved as {out}.")
    if as_json:
        documents = [report.verdict_document(c.instance, c.roster, c.verdict) for c in compared]
        if old_path:
            for document, later in zip(documents[1:], compared[1:], strict=True):
                document |= _changes_document(later)
        report.print_json({"rosters": documents})
    else:
        lines = [line for name in compared[-1].verdict.groups for line in _table(name, named)]
        if old_path:
            lines += _change_lines(named)
        for name, each in named:
            if advice := each.verdict.changeover_advice:
                lines.append(f"{name}: {advice}")
        if old.rules.basis != instance.rules.basis:
            lines.append(f"{named[0][0]}: {printable(old.rules.basis)}")
        click.echo("\n".join([*lines, printable(instance.rules.basis)]))


def _changes_document(compared: Compared) -> dict[str, Any]:
    def times(cell: Cell) -> str | None:
        return cell.duty.times if cell.duty else None

    cells = [
        {"group": group, "cell": compared.instance.cell_name(position)}
        | {"old": old.text, "new": new.text, "old_times": times(old), "new_times": times(new)}
        for group in compared.weeks
        for position, (old, new) in compared.changed(group).items()
    ]
    return {"changes": len(cells), "changed_cells": cells}


def _change_lines(named: list[tuple[str, Compared]]) -> Iterator[str]:
    for name, compared in named[1:]:
        for group, pairs in compared.weeks.items():
            yield f"{name}, group {group}: {crew_words({group: pairs})}"


def _names(paths: tuple[Path, ...]) -> list[str]:
    """Name the rosters' files, without their folders if that tells them apart."""
    is_clear = len({path.name for path in paths}) == len(set(paths))
    return [printable(path.name if is_clear else str(path)) for path in paths]


def _table(group: str, named: list[tuple[str, Compared]]) -> Iterator[str]:
    first = named[0][1].measures.get(group)
    columns = [[f"Group {group}", "verdict", "penalty", *(measure.title for measure in MEASURES)]]
    for name, compared in named:
        if group not in compared.verdict.groups:
            continue
        verdict, measures = compared.verdict.groups[group], compared.measures.get(group)
        violations = plural(len(verdict.violations), "violation")
        state = "legal" if verdict.legal else f"NOT LEGAL: {violations}"
        amounts = (_amount(measure, measures, first) for measure in MEASURES)
        columns.append([name, state, str(verdict.penalty), *amounts])
    yield from report.aligned(list(zip(*columns, strict=True)), gap="   ")
    yield ""


def _amount(measure: Measure, measures: Measures | None, first: Measures | None) -> str:
    if measures is None:
        return "unfinished"
    shift = measure.shift(first or measures, measures)
    return measure.show(measures[measure.name]) + (f" ({shift})" if shift else "")
