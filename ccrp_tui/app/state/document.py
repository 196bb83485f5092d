"""An instance and a roster that are open, and their files."""

import hashlib
from pathlib import Path

from ccrp_tui.app.state.edits import Refusal, fitted
from ccrp_tui.app.state.history import History, Step
from ccrp_tui.app.state.nearby import INSTALLED_SAMPLES
from ccrp_tui.app.state.recovery import Leftover, Recovery
from ccrp_tui.errors import InputError
from ccrp_tui.files.instances import build_instance, read_document
from ccrp_tui.files.overwriting import has_comments, keep_copy, require_roster_place
from ccrp_tui.files.rosters import default_roster_path, is_spreadsheet, load_roster, save_roster
from ccrp_tui.files.text import Notify, read_bytes
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.roster import Roster

ABSENT = "absent"


def fingerprint(path: Path) -> str:
    """What tells whether a file's content has changed."""
    try:
        return hashlib.sha256(read_bytes(path)).hexdigest()[:16]
    except InputError:
        return ABSENT


def _stamp(path: Path) -> tuple[int, ...]:
    """What tells, cheaply, whether a file may have changed."""
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_size, status.st_ino


class Document:
    """Raises InputError where a file cannot be used."""

    def __init__(
        self, instance_path: Path, roster_path: Path | None = None, rules: str | None = None
    ) -> None:
        self.instance_path, self.rules = instance_path, rules
        self.notes: list[str] = []
        """What the readers had to assume."""
        self.what_if: dict[str, bool] = {}
        """The rule sets that the user has switched on and off, for as long as the app is open."""
        self.instance = self._read_instance(self.notes.append)
        self.instance_error: InputError | None = None
        """Why the instance's file, as it is now, could not be read."""
        self._stamps = self._instance_stamps()

        default = default_roster_path(instance_path)
        self.source = self.path = roster_path or default
        """The file that the roster came from, and the one that it is saved as."""
        self._fingerprint = fingerprint(self.source)
        is_new = self.source.suffix == ".toml" and not _stamp(self.source)
        if is_new and (roster_path is None or roster_path.parent.is_dir()):
            self.saved = Roster.empty(self.instance)
        else:
            self.saved = load_roster(self.source, self.instance, notify=self.notes.append)
            if is_spreadsheet(self.source):
                self.path, self._fingerprint = default, ABSENT
        if self.path.resolve().is_relative_to(INSTALLED_SAMPLES):
            self.path, self._fingerprint = Path(self.path.name), ABSENT
        self.history = History(self.saved)
        self.roster = self.saved
        self.recovery = Recovery()

    @property
    def is_new(self) -> bool:
        """Whether the roster has yet to be saved in its place."""
        return self._fingerprint == ABSENT

    @property
    def is_unsaved(self) -> bool:
        return not self.is_saved(self.roster)

    def is_saved(self, roster: Roster) -> bool:
        return roster == (fitted(self.instance, self.saved) if self.is_new else self.saved)

    def do(self, step: Step) -> None:
        if step.roster != self.roster:
            self.history.do(step)
        self._changed()

    def undo(self) -> Step:
        step = self.history.undo()
        self._changed()
        return step

    def redo(self) -> Step:
        step = self.history.redo()
        self._changed()
        return step

    def keep(self, best: Roster | None = None) -> None:
        """Leave what is unsaved for the next start: the roster, and then a solver's best."""
        steps = [self.roster, best] if best else [self.roster]
        unsaved = [] if self.is_saved(steps[-1]) else steps
        self.recovery.keep(self._subject, self._fingerprint, unsaved)

    def abandon(self) -> None:
        self.recovery.keep(self._subject, self._fingerprint, [])

    def leftovers(self) -> list[Leftover]:
        return self.recovery.leftovers(self._subject)

    def recover(self, leftover: Leftover) -> None:
        """If the roster's file has changed since that work began, saving will ask."""
        rosters = [load_roster(path, self.instance) for path in leftover.paths]
        self._fingerprint = leftover.fingerprint
        for roster in rosters:
            self.do(Step(roster, "recovery"))
        self.recovery.flush()
        if not self.recovery.failure:
            leftover.discard()

    def would_overwrite(self, path: Path) -> bool:
        """Whether `path` holds something that this document has not seen."""
        known = self._fingerprint if path.resolve() == self.path.resolve() else ABSENT
        return fingerprint(path) not in (known, ABSENT)

    def save(self, path: Path, roster: Roster, *, legal: bool) -> Path | None:
        """Returns the copy that was kept of the old file, if it held what the new one does not."""
        require_roster_place(path)
        is_cut = fitted(self.instance, self.saved) != self.saved
        loses = path.exists() and (is_cut or self.would_overwrite(path) or has_comments(path))
        copy = keep_copy(path) if loses else None
        save_roster(path, roster, marked_illegal=not legal)
        self._adopt(path, roster)
        return copy

    def load_again(self) -> None:
        """Take the roster that is in the file now, as a step that can be undone."""
        roster = load_roster(self.path, self.instance)
        self._adopt(self.path, roster)
        self.do(Step(roster, f"loading {self.path.name}"))

    def switch(self, rule_set: str) -> None:
        """Ask for a set to be the other way round, from the next reading of the instance on."""
        names = self.instance.rules.names
        if names == (rule_set,):
            raise Refusal(f"{rule_set} is the only set in force; switch another one on first.")
        if self.what_if.pop(rule_set, None) is None:
            self.what_if[rule_set] = rule_set not in names

    def instance_has_changed(self) -> bool:
        return self._stamps != self._instance_stamps()

    def reload_instance(self) -> None:
        """On an error the last good instance stays. The history keeps weeks that no longer fit."""
        stamps = self._stamps = self._instance_stamps()
        try:
            self.instance = self._read_instance(lambda note: None)
        except InputError as error:
            self.instance_error = error
        else:
            self.instance_error = None
            # The stamps from before the reading, so that a change during it is still noticed.
            self._stamps = {p: stamps.get(p, now) for p, now in self._instance_stamps().items()}
            self._changed()

    @property
    def _subject(self) -> tuple[Path, Path]:
        return self.instance_path, self.path

    def _read_instance(self, notify: Notify) -> Instance:
        path = self.instance_path
        return build_instance(read_document(path, notify), path, self.rules, notify, self.what_if)

    def _instance_stamps(self) -> dict[Path, tuple[int, ...]]:
        return {path: _stamp(path) for path in (self.instance_path, *self.instance.rules.files)}

    def _adopt(self, path: Path, roster: Roster) -> None:
        self.path, self.saved, self._fingerprint = path, roster, fingerprint(path)
        self.keep(roster)

    def _changed(self) -> None:
        self.roster = fitted(self.instance, self.history.roster)
        self.keep()
