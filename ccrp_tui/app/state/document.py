"""An instance and a roster that are open: their history, their files and their recovery."""

from dataclasses import replace
from pathlib import Path

from ccrp_tui.app.state.edits import Refusal, fitted_roster
from ccrp_tui.app.state.history import History, Step
from ccrp_tui.app.state.instance_file import ABSENT, InstanceFile, fingerprint, stamp
from ccrp_tui.app.state.nearby import INSTALLED_SAMPLES
from ccrp_tui.app.state.recovery import Leftover, Recovery, UnsavedText
from ccrp_tui.editing.text import InstanceText
from ccrp_tui.errors import InputError
from ccrp_tui.files.instances import RuleSets
from ccrp_tui.files.new_instances import require_new_place
from ccrp_tui.files.overwriting import has_comments, require_roster_place, write_keeping_copies
from ccrp_tui.files.rosters import default_roster_path, is_spreadsheet, load_roster, roster_bytes
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.roster import Roster
from ccrp_tui.refitting import Refit, weeks_words


class Document:
    """Opens an instance and its roster, or raises InputError where a file cannot be used.

    With `new_text` it is a new instance, whose file is written when it is first saved.
    """

    def __init__(
        self,
        instance_path: Path,
        roster_path: Path | None = None,
        rules: RuleSets | None = None,
        *,
        new_text: str | None = None,
    ) -> None:
        self.notes: list[str] = []
        """What the readers had to assume."""
        self.what_if: dict[str, bool] = {}
        """The rule sets that the user has switched on and off, for as long as the app is open."""
        self.file = InstanceFile(instance_path)
        if new_text is None:
            self.source = InstanceText.read(instance_path, rules, self.notes.append)
            self.file.text = self.source.text
        else:
            self.source, self.file.fingerprint = (
                InstanceText(instance_path, new_text, rules),
                ABSENT,
            )
        self.instance = self.source.load(self.notes.append)
        self.instance_error: InputError | None = None
        """Why the instance's file, as it is now, could not be read."""
        self.file.watch(self.instance.rules.files)
        self._is_behind = False
        """Whether a reload has left the instance's file unread, because of unsaved changes."""
        self._fits: list[tuple[Instance, Roster, Refit]] = []
        self._open_roster(roster_path)
        self.history = History(self.saved, self.source)
        fit = self.fit(self.saved)
        self.roster = fit.roster
        if words := weeks_words(fit.weeks_added, fit.weeks_removed):
            self.notes.append(
                f"The roster has other weeks than the depot file. {words} r repairs it."
            )
        if fit.departures:
            self.notes.append(fit.departures)
        self.recovery = Recovery()

    def _open_roster(self, roster_path: Path | None) -> None:
        default = default_roster_path(self.instance_path)
        self.opened_path = self.path = roster_path or default
        """The file that the roster came from, and the one that it is saved as."""
        self._fingerprint = fingerprint(self.path)
        is_new = self.path.suffix == ".toml" and not stamp(self.path)
        if is_new and (roster_path is None or roster_path.parent.is_dir()):
            self.saved = Roster.empty(self.instance)
        else:
            self.saved = load_roster(
                self.path, self.instance, notify=self.notes.append, any_weeks=True
            )
            if is_spreadsheet(self.path):
                self.path, self._fingerprint = default, ABSENT
        if self.path.resolve().is_relative_to(INSTALLED_SAMPLES):
            self.path, self._fingerprint = Path(self.path.name), ABSENT

    @property
    def instance_path(self) -> Path:
        return self.file.path

    @property
    def is_new(self) -> bool:
        """Whether the roster has yet to be saved in its place."""
        return self._fingerprint == ABSENT

    @property
    def has_unsaved_instance(self) -> bool:
        return self.source.text != self.file.text

    @property
    def is_unsaved(self) -> bool:
        return not self.is_saved(self.roster)

    def is_saved(self, roster: Roster) -> bool:
        """Whether the files hold the instance and this roster, or the roster needs no file yet."""
        if self.has_unsaved_instance:
            return False
        return roster == (self.fit(self.saved).roster if self.is_new else self.saved)

    def fit(self, roster: Roster) -> Refit:
        """Fit a roster to the instance's groups and weeks. The last few answers are kept."""
        for instance, known, fit in self._fits:
            if instance is self.instance and known is roster:
                return fit
        self._fits = [
            (self.instance, roster, fitted_roster(self.instance, roster)),
            *self._fits[:3],
        ]
        return self._fits[0][2]

    def do(self, step: Step) -> None:
        if step.source or step.roster != self.roster:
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
        """Leave what is unsaved for the next start: the instance, the roster, a solver's best."""
        steps = [self.roster, best] if best else [self.roster]
        unsaved = [] if self.is_saved(steps[-1]) else steps
        text = UnsavedText(self.source.text, self.file.fingerprint)
        instance = text if self.has_unsaved_instance else None
        self.recovery.keep(self._subject, self._fingerprint, unsaved, instance)

    def abandon(self) -> None:
        self.recovery.keep(self._subject, self._fingerprint, [])

    def leftovers(self) -> list[Leftover]:
        return self.recovery.leftovers(self._subject)

    def recover(self, leftover: Leftover) -> None:
        """Take up another run's work. If a file has changed since that began, saving will ask."""
        source, instance = None, self.instance
        if unsaved := leftover.instance():
            source = replace(self.source, text=unsaved.text)
            instance = source.instance
        rosters = [load_roster(path, instance, any_weeks=True) for path in leftover.paths]
        self._fingerprint = leftover.fingerprint
        if unsaved:
            self.file.fingerprint = unsaved.fingerprint
        for number, roster in enumerate(rosters):
            self.do(Step(roster, "recovery", source=None if number else source))
        self.recovery.flush()
        if not self.recovery.failure:
            leftover.discard()

    def would_overwrite(self, path: Path) -> bool:
        """Whether a place for the roster holds something that this document has not seen."""
        known = self._fingerprint if path.resolve() == self.path.resolve() else ABSENT
        return fingerprint(path) not in (known, ABSENT)

    @property
    def would_overwrite_instance(self) -> bool:
        """Whether saving would put the instance over something that this document has not seen."""
        return self.has_unsaved_instance and self.file.has_other_content

    def save(self, path: Path, roster: Roster, *, legal: bool) -> list[Path]:
        """Save the roster and, if it has changed, the instance: both or neither.

        Returns the copies that were kept of old files which held what the new ones do not.
        """
        require_roster_place(path)
        contents, at_risk = {path: roster_bytes(roster, path, marked_illegal=not legal)}, []
        if self.has_unsaved_instance:
            if self.instance_path.resolve().is_relative_to(INSTALLED_SAMPLES):
                raise InputError.at(self.instance_path, "", "is one of ccrp's own samples")
            contents[self.instance_path] = self.file.encoded(self.source.text)
            at_risk.append(self.instance_path)
        is_refitted = self.fit(self.saved).roster != self.saved
        if is_refitted or self.would_overwrite(path) or has_comments(path):
            at_risk.append(path)
        copies = write_keeping_copies(contents, [old for old in at_risk if old.exists()])
        if self.has_unsaved_instance:
            self._adopt_instance(self.source.text)
        self._adopt_roster(path, roster)
        return copies

    def require_other_place(self, instance_path: Path) -> None:
        """Refuse a name for the instance that is taken, or where it would have other rules."""
        require_new_place(instance_path)
        if replace(self.source, path=instance_path).instance.rules != self.instance.rules:
            fault = "would be read with other rule-set files there; save it beside the old one"
            raise InputError.at(instance_path, "", fault)

    def move_to(self, instance_path: Path) -> None:
        """Have the instance and its roster saved under a new name from now on."""
        self.file = InstanceFile(instance_path)
        self.path, self._fingerprint = default_roster_path(instance_path), ABSENT
        self._changed()

    def load_again(self) -> None:
        """Take the instance and the roster from their files, as a step that can be undone."""
        source, instance = None, self.instance
        if self.has_unsaved_instance:
            source = InstanceText.read(self.instance_path, self.source.rules)
            instance = source.instance
        roster = Roster.empty(instance)
        if self.path.exists() or not source:
            roster = load_roster(self.path, instance, any_weeks=True)
        if source:
            self._adopt_instance(source.text)
        self._adopt_roster(self.path, roster)
        loaded = self.instance_path if source else self.path
        self.do(Step(roster, f"loading {loaded.name}", source=source))

    def switch(self, rule_set: str) -> None:
        """Ask for a set to be the other way round, from the next reading of the instance on."""
        names = self.instance.rules.names
        if names == (rule_set,):
            raise Refusal(f"{rule_set} is the only set in force; switch another one on first.")
        if self.what_if.pop(rule_set, None) is None:
            self.what_if[rule_set] = rule_set not in names

    def instance_has_changed(self) -> bool:
        """Whether to reload: a file was touched, or a change that had to wait need wait no more."""
        return self.file.may_have_changed() or (self._is_behind and not self.has_unsaved_instance)

    def reload_instance(self) -> None:
        """Read the rule-set files again, and the instance's too unless it has unsaved changes.

        On an error the last good instance stays. The history keeps weeks that no longer fit.
        """
        self.file.look()
        self._is_behind = self.has_unsaved_instance
        try:
            source, content = self.source, fingerprint(self.instance_path)
            if not self.has_unsaved_instance:
                source = InstanceText.read(self.instance_path, source.rules)
            self._load(source)
        except InputError as error:
            self.instance_error = error
            return
        if source.text != self.history.source.text:
            self.history.follow_file(source, f"loading {self.instance_path.name}")
            self.file.text, self.file.fingerprint = source.text, content
        self._changed()

    @property
    def _subject(self) -> tuple[Path, Path]:
        return self.instance_path, self.path

    def _load(self, source: InstanceText) -> None:
        source = replace(source, path=self.instance_path, what_if=dict(self.what_if))
        self.instance, self.source, self.instance_error = source.instance, source, None
        self.file.watch(self.instance.rules.files)

    def _adopt_instance(self, text: str) -> None:
        self.file.look()
        self.file.text, self.file.fingerprint = text, fingerprint(self.instance_path)

    def _adopt_roster(self, path: Path, roster: Roster) -> None:
        self.path, self.saved, self._fingerprint = path, roster, fingerprint(path)
        self.keep(roster)

    def _changed(self) -> None:
        """Bring the instance and the roster in line with the history."""
        wanted = self.history.source
        in_force = (self.source.text, self.source.rules, self.source.path, self.source.what_if)
        if in_force != (wanted.text, wanted.rules, self.instance_path, self.what_if):
            try:
                self._load(wanted)
            except InputError as error:  # A rule-set file that it names has changed since.
                self.instance_error = error
        self.roster = self.fit(self.history.roster).roster
        self.keep()
