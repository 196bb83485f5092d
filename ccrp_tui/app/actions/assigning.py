"""Putting people on weeks, and excusing the days that the changeover needs."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

from ccrp_tui.app.actions.filing import typed_path
from ccrp_tui.app.screens.dialog import Action, Waiting
from ccrp_tui.app.screens.form import Form, FormField, Values, read_field
from ccrp_tui.app.screens.workbench import Workbench
from ccrp_tui.app.state.desk import Desk
from ccrp_tui.app.state.edits import Refusal
from ccrp_tui.app.state.run import in_background
from ccrp_tui.files.members import load_members
from ccrp_tui.files.people import anchored, read_date, require_first_day
from ccrp_tui.files.rosters import default_roster_path
from ccrp_tui.model.roster import Applicant
from ccrp_tui.model.times import WEEKDAY_NAMES, coming_day, plural
from ccrp_tui.people.assigning import Assignment, assign
from ccrp_tui.people.previous import load_previous

ANEW, KEPT = "are chosen anew", "stay as they are"
PATIENCE = 0.2
"""Seconds for which the screen waits, so that a small group needs no box that says so."""


def ask_assignment(bench: Workbench) -> None:
    """Ask when the roster starts, what it follows and who works it, and then assign."""
    desk = bench.desk
    roster, week_start = desk.roster, desk.instance.week_start
    fields = [
        FormField(
            "starts",
            "Starts on",
            str(roster.starts or coming_day(week_start)),
            f"The {WEEKDAY_NAMES[week_start]} from which this roster is worked.",
        ),
        FormField(
            "after",
            "Follows",
            os.path.relpath(roster.follows) if roster.follows else "",
            "The depot file in force until then, such as 2026.toml; empty if there is none.",
        ),
        FormField(
            "members",
            "List of members",
            hint="A spreadsheet in order of seniority, with the columns name, group and wishes. "
            "Empty takes the names that the roster has, or else those of the old one.",
        ),
        FormField(
            "keep",
            "Their weeks",
            ANEW,
            "Chosen by their wishes, and so that the fewest days must be excused.",
            (ANEW, KEPT),
        ),
    ]

    def submit(texts: Values) -> Action:
        notes: list[str] = []

        def read_list(text: str) -> Sequence[Applicant]:
            return load_members(typed_path(text), desk.instance, notify=notes.append)

        starts = read_field(texts, "starts", partial(_read_start, week_start))
        after = read_field(texts, "after", partial(_read_old, desk)) if texts["after"] else None
        members = read_field(texts, "members", read_list) if texts["members"] else None
        work = partial(
            assign,
            desk.instance,
            replace(roster, follows=after),
            starts=starts,
            members=members,
            keep=texts["keep"] == KEPT,
        )
        return partial(_start, bench, work, "assigning", notes)

    bench.open(Form("Assign the members", fields, submit))


def excuse(bench: Workbench) -> None:
    """Leave everyone on their week, and excuse the fewest days that make the changeover legal."""
    desk = bench.desk
    if not (desk.roster.follows and desk.roster.starts):
        raise Refusal("There is no changeover yet: a gives the date, and the depot file before it.")
    _start(bench, partial(assign, desk.instance, desk.roster, keep=True), "excusing days")


def tell_changeover(desk: Desk, done: str, notes: Sequence[str] = ()) -> None:
    """Say what was done, and how the changeover stands after it."""
    changeover = desk.now.verdict.changeover
    if changeover is None:
        state = ""
    elif changeover.violations:
        count = plural(len(changeover.violations), "changeover violation")
        state = f"{count}: w swaps, x excuses days."
    elif changeover.unchecked:
        state = "The changeover is unchecked."
    else:
        state = "The changeover breaks no rule."
    if text := " ".join(filter(None, [done, state, *notes])):
        desk.say(text, "warning" if changeover and not changeover.legal else "good")


def _read_start(week_start: int, text: str) -> date:
    starts = read_date(text)
    require_first_day(starts, week_start)
    return starts


def _read_old(desk: Desk, text: str) -> Path:
    path = typed_path(text)
    load_previous(path)
    if default_roster_path(path).resolve() == desk.document.path.resolve():
        raise ValueError("saving would replace that roster; first save this one elsewhere, with S")
    return anchored(path)


def _start(
    bench: Workbench, work: Callable[[], Assignment], label: str, notes: Sequence[str] = ()
) -> None:
    """Assign as one step. A large base takes seconds, so it is done beside the screen."""
    desk = bench.desk

    def finish(assignment: Assignment) -> None:
        roster = assignment.roster
        desk.edit(roster, label)
        excused = sum(len(grid.excused) for grid in roster.grids.values())
        done = f"{plural(len(roster.members), 'member')}, {plural(excused, 'day')} excused."
        tell_changeover(desk, done, [*notes, *assignment.notes])

    outcome: Future[Action] = in_background(lambda: partial(finish, work()))
    if wait([outcome], PATIENCE).done:
        outcome.result()()
    else:
        text = "Checking each member's last old days against the new weeks."
        bench.open(Waiting(f"{label.capitalize()}…", text, outcome))
