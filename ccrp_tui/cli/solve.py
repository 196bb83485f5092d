"""`ccrp solve`, `ccrp repair`, `ccrp improve` and `ccrp allocate`."""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import click

from ccrp_tui.cli import options, report
from ccrp_tui.cli.progress import ProgressLines
from ccrp_tui.cli.running import run_and_save
from ccrp_tui.files.overwriting import has_comments, has_members, keep_copy, require_roster_place
from ccrp_tui.files.rosters import save_roster
from ccrp_tui.model.allocation import Allocation
from ccrp_tui.model.measures import measures_by_group, shift_words
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.task import Goal, Task
from ccrp_tui.model.times import plural
from ccrp_tui.model.verdict import changes_words
from ccrp_tui.people.in_service import in_service_warning
from ccrp_tui.refitting import weeks_words
from ccrp_tui.solving.goals import GOALS
from ccrp_tui.solving.result import Result, closeness, group_closeness
from ccrp_tui.solving.rostering import RosterPlan

DEFAULT_TIMES = (
    "by default 10 for each group, or 60 with two-phase, mip and cpsat. To solve a large group, "
    "auto takes 0.6 for each week"
)


def _solving_options(command: Callable[..., None]) -> Callable[..., None]:
    decorators = [
        click.option("-o", "--out", type=options.FILE, required=True, help="The roster to write."),
        click.option("--solver", metavar="NAME", help="One of those that `ccrp plugins` lists."),
        options.time_option(DEFAULT_TIMES),
        options.seed_option,
        options.work_option,
        options.rules_option,
        options.json_option,
    ]
    for decorator in reversed(decorators):
        command = decorator(command)
    return command


@click.command("solve", short_help="Make a legal roster with a low penalty.")
@options.instance_argument
@options.roster_argument
@_solving_options
@options.group_option
def solve_command(**arguments: Any) -> None:
    """Roster every group, sharing the duties among them first where needed.

    A ROSTER supplies pins, a pattern to keep and a starting point. Ctrl+C stops and saves the best
    so far.

    \b
    Example:
      ccrp solve depot.toml -o depot.roster.toml --time 30
    """
    _run("solve", **arguments)


@click.command("repair", short_help="Make a roster legal with the fewest changes.")
@options.instance_argument
@click.argument("roster_path", metavar="ROSTER", type=options.FILE)
@_solving_options
@options.group_option
@click.option(
    "--max-changes",
    metavar="N",
    type=click.IntRange(0),
    help="The lowest penalty within N changed cells, instead of the fewest changes.",
)
def repair_command(**arguments: Any) -> None:
    """Find the legal roster that differs from ROSTER in the fewest cells. Pins never move.

    Where ROSTER has other weeks than its group, it chooses which go, or where new ones come.

    \b
    Example:
      ccrp repair depot.toml last-year.xlsx -o depot.roster.toml
    """
    _run("repair", **arguments)


@click.command("improve", short_help="Make a roster better on every measure that can be.")
@options.instance_argument
@click.argument("roster_path", metavar="ROSTER", type=options.FILE)
@_solving_options
@options.group_option
@click.option("--max-changes", metavar="N", type=click.IntRange(0), help="Change at most N cells.")
def improve_command(**arguments: Any) -> None:
    """Find a legal roster that is worse than ROSTER on no measure, and better on as many as can be.

    The measures are those of `ccrp compare`. Pins never move. Where ROSTER is not legal, a measure
    may have to give way, and you are told which.

    \b
    Example:
      ccrp improve depot.toml last-year.xlsx -o depot.roster.toml
    """
    _run("improve", **arguments)


@click.command("allocate", short_help="Share a base's duties fairly among its groups.")
@options.instance_argument
@options.roster_argument
@_solving_options
def allocate_command(**arguments: Any) -> None:
    """Share the duties among the groups, and leave the grids to `ccrp solve` or the app.

    A ROSTER's pinned duties stay in their groups.

    \b
    Example:
      ccrp allocate base.toml -o base.roster.toml
    """
    _run("allocate", **arguments)


def _run(
    goal: Goal,
    instance_path: Path,
    roster_path: Path | None,
    out: Path,
    rules: str | None,
    as_json: bool,
    time: float | None,
    **settings: Any,
) -> None:
    instance = options.open_instance(instance_path, rules)
    any_weeks = GOALS[goal].takes_other_weeks
    roster = (
        options.open_roster(roster_path, instance, any_weeks=any_weeks) if roster_path else None
    )
    require_roster_place(out)
    plan = RosterPlan(goal, instance, roster, **settings)

    def save(result: Result, path: Path) -> Path | None:
        # A failed run must not cost the user the roster that was there.
        is_at_risk = has_comments(path) or (path.exists() and not result.has_succeeded)
        has_all_members = roster and 0 < len(roster.members) == len(result.roster.members)
        loses_members = not has_all_members and has_members(path)
        copy = keep_copy(path) if is_at_risk or loses_members else None
        is_illegal = plan.traits.fills_grids and not _is_done(plan, result)
        save_roster(path, result.roster, marked_illegal=is_illegal)
        return copy

    result, copy = run_and_save(plan, time=time, show=ProgressLines(plan.task), save=save, out=out)
    if copy:
        options.tell(f"What {out} held before is kept as {copy}.")
    for note in result.notes:
        options.tell(note)
    if roster and (warning := in_service_warning(roster, result.roster)):
        options.tell(warning)
    if goal == "repair" and result.legal and not result.changes:
        options.tell("Duties that only have new times show in `ccrp compare --old-instance`.")
    if as_json:
        report.print_json(report.result_document(instance, result))
    else:
        describe = roster_lines if plan.traits.fills_grids else _allocation_lines
        click.echo("\n".join([*describe(plan.task, result), *closing_lines(plan, result, out)]))
    sys.exit(0 if _is_done(plan, result) else 1)


def _is_done(plan: RosterPlan, result: Result) -> bool:
    """Whether it has what was asked for: an allocation, or a roster that `check` accepts."""
    return result.has_succeeded and (result.legal or not plan.traits.fills_grids)


def roster_lines(task: Task, result: Result) -> Iterator[str]:
    """Tell what a solver has changed, and the verdict on its roster."""
    instance = task.instance
    if weeks := weeks_words(result.weeks_added, result.weeks_removed):
        yield weeks
    if result.changes is not None:
        is_free = task.goal == "improve" and task.max_changes is None
        listed = () if is_free else result.changes
        filled = _differing_cells(task.roster, result.roster) - len(result.changes)
        yield changes_words(len(result.changes), filled) + (":" if listed else ".")
        for change in listed:
            group = f"{change.group} " if len(instance.groups) > 1 else ""
            cell = instance.cell_name(change.position)
            yield f"  {group}{cell:>7}  {change.old} -> {change.new}"
    reached = measures_by_group(Allocation(instance, result.roster), task.ceilings)
    for name, measures in reached.items():
        if measures != task.ceilings[name] or task.goal == "improve":
            yield f"Measures of group {name}. {shift_words(task.ceilings[name], measures)}"
    if result.worse and result.verdict.grids_are_legal:
        yield f"No legal roster was found without giving way on: {', '.join(result.worse)}."
    proofs = {name: group_closeness(result, name) for name in result.group_bounds}
    yield from report.verdict_lines(instance, result.verdict, proofs=proofs)


def _differing_cells(before: Roster, after: Roster) -> int:
    return sum(
        old != new
        for name, grid in before.grids.items()
        for old, new in zip(grid.cells, after.grids[name].cells, strict=True)
    )


def _allocation_lines(task: Task, result: Result) -> Iterator[str]:
    instance = task.instance
    allocation = Allocation(instance, result.roster)
    for group in instance.groups:
        ratios = allocation.ratios.get(group.name, {})
        scores = "".join(f", {name} {float(ratio - 1):+.1%}" for name, ratio in ratios.items())
        count = plural(len(allocation.held(group.name)), "duty", "duties")
        yield f"Group {group.name}: {count}{scores}"
    if not instance.is_shared:
        yield "There is nothing to allocate: each duty has only one group."
    elif allocation.unfairness is not None:
        yield f"Unfairness {float(allocation.unfairness):.2%}"


def _status_in_words(plan: RosterPlan, result: Result) -> str:
    product = plan.traits.product
    if result.status == "infeasible":
        return f"no {product} exists"
    if result.status == "unknown":
        return f"no {product} was found, but one may exist"
    if not plan.task.counts_changes:
        return closeness(result) if plan.traits.fills_grids else ""
    if result.status == "optimal":
        return "the fewest changes"
    return (
        f"at least {plural(result.bound, 'change is', 'changes are')} needed"
        if result.bound
        else ""
    )


def closing_lines(plan: RosterPlan, result: Result, out: Path) -> Iterator[str]:
    """Tell the status, any reasons and cures, and where the roster is saved."""
    gloss = _status_in_words(plan, result)
    status = f"{result.status} ({gloss})" if gloss else result.status
    yield f"Status: {status}, in {result.seconds:.1f} s."
    yield from result.reasons
    if result.cures:
        yield "Each of these was tried, and gives a legal roster:"
    for cure in result.cures:
        yield from (f"  - {cure.message}", *(f"      {line}" for line in cure.line.splitlines()))
    if result.reasons and plan.traits.fills_grids:
        yield f"The least bad roster is saved as {out}. It is NOT LEGAL."
    else:
        yield f"Saved as {out}."
