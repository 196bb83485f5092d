"""Saving, quitting, recovering and reloading: all that stands between the user and lost work."""

import os
from functools import partial
from pathlib import Path

from ccrp_tui.app.screens.dialog import Action, Answer, Prompt, Question
from ccrp_tui.app.screens.workbench import Workbench
from ccrp_tui.app.state.desk import Desk, Tone
from ccrp_tui.app.state.recovery import Leftover
from ccrp_tui.errors import InputError
from ccrp_tui.files.overwriting import require_roster_place
from ccrp_tui.model.verdict import verdict_words
from ccrp_tui.people.places import departure_words
from ccrp_tui.refitting import weeks_words


def typed_path(text: str) -> Path:
    """Read a path as the user types it, with ~ for their home."""
    return Path(os.path.expanduser(text))  # noqa: PTH111 (Path's own raises for an unknown user)


def save(bench: Workbench, then: Action | None = None, path: Path | None = None) -> None:
    """Save the roster and any changes to the instance, asking before another's are overwritten."""
    document = bench.desk.document
    save_roster = partial(_save_roster, bench, then, path or document.path)
    if not document.would_overwrite_instance:
        save_roster()
        return
    answers = [
        Answer("a", "Save yours under another name", partial(save_both_as, bench, then)),
        Answer("o", "Overwrite it, and keep a copy of it as .bak", save_roster),
    ]
    if not bench.desk.run:
        load = partial(load_again, bench)
        answers.append(Answer("l", "Load their version; u brings yours back", load))
    text = f"{document.instance_path} has been changed by someone else, and by you too."
    bench.open(Question("Save", text, answers, "cancel"))


def _save_roster(bench: Workbench, then: Action | None, path: Path) -> None:
    document = bench.desk.document
    write = partial(_write, bench, path, then)
    if not document.would_overwrite(path):
        write()
        return
    answers = [
        Answer("a", "Save under another name", partial(save_as, bench, then)),
        Answer("o", "Overwrite it, and keep a copy of it as .bak", write),
    ]
    text = f"{path} exists already."
    if path == document.path and not document.is_new:
        text = f"{path} has been changed by someone else since it was opened."
        if not bench.desk.run:
            load = partial(load_again, bench)
            answers.append(Answer("l", "Load their version; u brings yours back", load))
    bench.open(Question("Save", text, answers, "cancel"))


def _write(bench: Workbench, path: Path, then: Action | None) -> None:
    desk = bench.desk
    if desk.document.instance_has_changed() and not desk.run:
        desk.reload_instance()
    verdict, document = desk.now.verdict, desk.document
    has_instance = document.has_unsaved_instance
    names = f"{document.instance_path} and {path}" if has_instance else str(path)
    try:
        copies = document.save(path, desk.roster, legal=verdict.legal)
    except InputError as error:
        if has_instance:
            save_both_as(bench, then, f"Neither file was saved. {error}\n\n")
        else:
            save_as(bench, then, f"Not saved. {error}\n\nSave the roster as:")
        return
    kept = ""
    if copies:
        old = "files, with any comments, are" if len(copies) > 1 else "file, with any comments, is"
        kept = f" The old {old} kept as {' and '.join(copy.name for copy in copies)}."
    if desk.document.instance_error:
        desk.say(f"Saved as {names}, but not judged: the depot file has errors.{kept}", "warning")
    else:
        tone: Tone = "good" if verdict.legal else "warning"
        state = f"{verdict_words(verdict)}, {desk.instance.rules.under}"
        desk.say(f"Saved as {names}: {state}.{kept}", tone)
    if then:
        desk.farewell = desk.note
        then()


def save_as(
    bench: Workbench, then: Action | None = None, text: str = "Save the roster as:"
) -> None:
    """Ask for another name for the roster, and save it there."""

    def read(name: str) -> Action:
        path = typed_path(name if Path(name).suffix else f"{name}.roster.toml")
        require_roster_place(path)
        return partial(save, bench, then, path)

    bench.open(Prompt("Save as", text, str(bench.desk.document.path), read))


def save_both_as(bench: Workbench, then: Action | None = None, why: str = "") -> None:
    """Ask for a new name for the instance, and save it there with its roster beside it."""
    document = bench.desk.document

    def move_and_save(path: Path) -> None:
        document.move_to(path)
        save(bench, then)

    def read(name: str) -> Action:
        path = typed_path(name if name.endswith(".toml") else f"{name}.toml")
        document.require_other_place(path)
        return partial(move_and_save, path)

    old = document.instance_path
    text = f"{why}Save the depot file, with its roster beside it, as:"
    bench.open(Prompt("Save as", text, str(old.with_name(f"{old.stem}-mine.toml")), read))


def load_again(bench: Workbench) -> None:
    """Take the files as they are on disk, as a step that can be undone."""
    desk = bench.desk
    desk.reload_instance()
    desk.document.load_again()
    desk.follow_instance()
    desk.say(f"Loaded {desk.document.path}. u brings back what was on screen.")


def quit_(bench: Workbench) -> None:
    """End the app, asking first if there is unsaved work."""
    document = bench.desk.document

    def discard() -> None:
        document.abandon()
        bench.app.exit()

    if not document.is_unsaved:
        discard()
        return
    answers = [
        Answer("s", "Save and quit", partial(save, bench, bench.app.exit)),
        Answer("d", "Discard the changes and quit", discard),
    ]
    changed = str(document.path)
    if document.has_unsaved_instance:
        changed = f"{document.instance_path} and its roster"
    bench.open(Question("Quit", f"There are unsaved changes to {changed}.", answers, "stay"))


def offer_recovery(bench: Workbench) -> None:
    """Offer the unsaved work that earlier runs have left, the newest first."""
    if not (leftovers := bench.desk.document.leftovers()):
        return
    newest = leftovers[0]

    def discard() -> None:
        newest.discard()
        offer_recovery(bench)

    text = (
        f"Work on {bench.desk.document.path} from {newest.written:%a %d %b at %H:%M} was never "
        "saved. The connection may have dropped, or it is still open in another window."
    )
    answers = [
        Answer("r", "Recover it", partial(_recover, bench.desk, newest)),
        Answer("d", "Discard it", discard),
    ]
    bench.open(Question("Recover unsaved work?", text, answers, "decide next time"))


def _recover(desk: Desk, leftover: Leftover) -> None:
    desk.document.recover(leftover)
    desk.follow_instance()
    desk.say("Recovered. s saves it, d compares it with the saved roster, u undoes it.", "good")


def reload_instance(desk: Desk) -> None:
    """Follow a change on disk, and say what has become of it."""
    before, document = desk.instance, desk.document
    desk.reload_instance()
    fit = document.fit(document.history.roster)
    departures = departure_words(document.history.roster, fit.roster)
    weeks = f"{weeks_words(fit.weeks_added, fit.weeks_removed)} {departures}".strip()
    if document.instance_error:
        desk.note = None
    elif document.would_overwrite_instance:
        changed = f"{document.instance_path.name} has changed on disk, but you have changed it too."
        desk.say(f"{changed} s asks which to keep, and = loads the file.", "warning")
    elif fit.weeks_removed:
        restore = "Put them back there to get them back."
        desk.say(f"The depot file now has fewer weeks. {weeks} {restore}", "warning")
    elif desk.instance != before:
        desk.say(f"The depot file has changed on disk, and is reloaded. {weeks}".strip())
