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


def typed_path(text: str) -> Path:
    return Path(os.path.expanduser(text))  # noqa: PTH111 (Path's own raises for an unknown user)


def save(bench: Workbench, then: Action | None = None, path: Path | None = None) -> None:
    """Ask first if the file holds what this document has not seen."""
    document = bench.desk.document
    path = path or document.path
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
    verdict = desk.now.verdict
    try:
        copy = desk.document.save(path, desk.roster, legal=verdict.legal)
    except InputError as error:
        save_as(bench, then, f"Not saved. {error}\n\nSave the roster as:")
        return
    kept = f" The old file, with any comments, is kept as {copy.name}." if copy else ""
    if desk.document.instance_error:
        desk.say(f"Saved as {path}, but not judged: the instance has errors.{kept}", "warning")
    else:
        tone: Tone = "good" if verdict.legal else "warning"
        state = f"{verdict_words(verdict)}, {desk.instance.rules.under}"
        desk.say(f"Saved as {path}: {state}.{kept}", tone)
    if then:
        desk.farewell = desk.note
        then()


def save_as(
    bench: Workbench, then: Action | None = None, text: str = "Save the roster as:"
) -> None:
    def read(name: str) -> Action:
        path = typed_path(name if Path(name).suffix else f"{name}.roster.toml")
        require_roster_place(path)
        return partial(save, bench, then, path)

    bench.open(Prompt("Save as", text, str(bench.desk.document.path), read))


def load_again(bench: Workbench) -> None:
    desk = bench.desk
    desk.reload_instance()
    desk.document.load_again()
    desk.say(f"Loaded {desk.document.path}. u brings back what was on screen.")


def quit_(bench: Workbench) -> None:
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
    bench.open(Question("Quit", f"There are unsaved changes to {document.path}.", answers, "stay"))


def offer_recovery(bench: Workbench) -> None:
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
    desk.say("Recovered. s saves it, d compares it with the saved roster, u undoes it.", "good")


def reload_instance(desk: Desk) -> None:
    before, size = desk.instance, _cells(desk)
    desk.reload_instance()
    if desk.document.instance_error:
        desk.note = None
    elif _cells(desk) < size:
        desk.say(
            "The instance now has fewer weeks. Put them back there to get them back.", "warning"
        )
    elif desk.instance != before:
        desk.say("The instance has changed on disk, and is reloaded.")


def _cells(desk: Desk) -> int:
    return sum(group.size for group in desk.instance.groups)
