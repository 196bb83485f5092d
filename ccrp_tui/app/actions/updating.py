"""Taking in a new timetable, and writing the notice that tells the crews what changes."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from ccrp_tui.app.actions import solving
from ccrp_tui.app.actions.filing import typed_path
from ccrp_tui.app.launcher import table_picker
from ccrp_tui.app.screens.dialog import Action, Answer, Question
from ccrp_tui.app.screens.form import FieldError, Form, FormField, Values
from ccrp_tui.app.screens.workbench import Workbench
from ccrp_tui.app.state.desk import Desk, LastPeriod
from ccrp_tui.app.state.edits import Refusal
from ccrp_tui.comparing import Compared, compare, crew_words, week_pairs
from ccrp_tui.errors import InputError, printable
from ccrp_tui.files.atomic import require_writable
from ccrp_tui.files.exporting import write_files
from ccrp_tui.files.instances import load_instance
from ccrp_tui.files.rosters import default_roster_path, load_roster
from ccrp_tui.model.verdict import verdict_words


def take_timetable(bench: Workbench) -> None:
    """Ask for a table, and show how it is read and what it changes."""
    # The importer is loaded only here, so that opening an instance does not wait for it.
    from ccrp_tui.app.screens.updating import UpdateScreen
    from ccrp_tui.updating.successor import Predecessor

    document = bench.desk.document
    if document.is_unsaved:
        raise Refusal("Save or undo your changes first: these files will record the last period.")
    roster_path = document.opened_path if document.is_new else document.path
    old = Predecessor.read(
        document.instance_path, roster_path if roster_path.exists() else None, lambda note: None
    )

    def go_on(path: Path, said: Sequence[str]) -> None:
        bench.desk.turn_to(path)
        bench.desk.last_period = LastPeriod(old.source.path, old.roster_path)
        saved = " ".join([f"Saved and opened {path}.", *said])
        if old.roster and old.roster.starts:
            saved += " It has no first date yet: H assigns one."
        if not old.roster:
            bench.desk.say(f"{saved} o makes a roster.", "good")
        elif bench.desk.now.verdict.grids_are_legal:
            pairs = week_pairs(
                old.source.instance, old.roster, bench.desk.instance, bench.desk.roster
            )
            changes = crew_words(pairs)
            bench.desk.say(f"{saved} It needs no repair. {changes} Y tells the crews.", "good")
        else:
            solving.repair(bench)
            bench.desk.say(f"{saved} After the repair, s saves and Y tells the crews.")

    def steer(table: Path) -> None:
        bench.open(UpdateScreen(old, table, go_on))

    bench.open(table_picker(document.instance_path.parent, steer, "The table of the new duties"))


def write_notice(bench: Workbench) -> None:
    """Ask for the last period's files, and write a page that holds the open roster against them."""
    desk, last = bench.desk, bench.desk.last_period
    if not last and desk.roster.follows:
        last = LastPeriod(desk.roster.follows, default_roster_path(desk.roster.follows))
    page = desk.document.instance_path.with_suffix(".notice.html")
    old_instance, old_roster = (printable(str(path)) for path in last) if last else ("", "")
    fields = [
        FormField("instance", "Old depot file", old_instance, "The one in force until now."),
        FormField("roster", "Old roster", old_roster, "If empty, the one beside that file."),
        FormField("page", "Write to", printable(str(page)), "A page to print from a browser."),
    ]
    text = "For each week, what was and what will be."
    bench.open(Form("Notice for the crews", fields, partial(_read_notice_form, bench), text=text))


def _read_notice_form(bench: Workbench, texts: Values) -> Action:
    desk, field = bench.desk, "instance"
    if not texts["instance"].strip():
        raise FieldError(field, "name the depot file of the last period")
    instance_path, page = typed_path(texts["instance"].strip()), typed_path(texts["page"].strip())
    if page.suffix.lower() != ".html":
        raise FieldError("page", "a notice is written as a page; end its name in .html")
    try:
        old = load_instance(instance_path, rules=desk.document.source.rules)
        field, name = "roster", texts["roster"].strip()
        roster_path = typed_path(name) if name else default_roster_path(instance_path)
        before = load_roster(roster_path, old)
        field = "page"
        require_writable(page)
    except InputError as error:
        raise FieldError(field, str(error)) from None
    compared = compare(desk.instance, before, desk.roster, old_instance=old)
    names = (printable(path.name) for path in (roster_path, desk.document.path))
    named = list(zip(names, compared, strict=True))
    write = partial(_write, desk, page, named, [instance_path, roster_path])
    if not page.exists():
        return write
    answers = [
        Answer("a", "Choose another name", partial(write_notice, bench)),
        Answer("o", "Overwrite it", write),
    ]
    return partial(bench.open, Question("Notice", f"{page} exists already.", answers, "cancel"))


def _write(
    desk: Desk, page: Path, named: Sequence[tuple[str, Compared]], old_files: Sequence[Path]
) -> None:
    from ccrp_tui.exporters.comparison import render  # Its libraries are slow to load.

    sources = [*old_files, desk.document.instance_path, desk.document.opened_path]
    write_files({page: render(desk.instance, named, with_notices=True)}, sources)
    new = named[-1][1]
    if new.verdict.legal:
        desk.say(f"Saved as {page}. {crew_words(new.weeks)}", "good")
    else:
        desk.say(f"Saved as {page}. The roster is {verdict_words(new.verdict)}.", "warning")
