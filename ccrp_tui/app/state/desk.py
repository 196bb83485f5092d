"""All that the main screen shows: the document, the cursor, and what is going on."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Flag, auto
from pathlib import Path
from typing import Literal, NamedTuple

from ccrp_tui.app.state.assessment import Assessment, GroupAssessment
from ccrp_tui.app.state.document import Document
from ccrp_tui.app.state.edits import Place, differences, fitted_roster
from ccrp_tui.app.state.hand import Hand
from ccrp_tui.app.state.history import Step
from ccrp_tui.app.state.run import SolverRun, SolverSettings
from ccrp_tui.editing.edits import Edit
from ccrp_tui.model.instance import Group, Instance
from ccrp_tui.model.roster import Change, Roster
from ccrp_tui.model.verdict import Finding, verdict_words
from ccrp_tui.people.in_service import in_service_warning
from ccrp_tui.people.places import departure_words
from ccrp_tui.refitting import weeks_words
from ccrp_tui.solving.result import Result
from ccrp_tui.validate import select_groups

Tone = Literal["text", "good", "warning", "bad"]


class Mode(Flag):
    """What the keys are for at the moment."""

    EDIT = auto()
    HOLD = auto()
    TYPE = auto()
    SOLVE = auto()
    REVIEW = auto()


class Note(NamedTuple):
    """A message for the user."""

    text: str
    tone: Tone = "text"


@dataclass(frozen=True)
class Proposal:
    """A solver's roster, which the user has still to accept or reject."""

    step: Step
    summary: Note


class LastPeriod(NamedTuple):
    """The files that were open before a new timetable was taken in."""

    instance: Path
    roster: Path


class Desk:
    """The open document, with the cursor and whatever the user is in the middle of."""

    def __init__(self, document: Document, group: str | None = None) -> None:
        self.document = document
        self.place = Place(select_groups(document.instance, group)[0].name, 0)
        self.anchor: int | None = None
        """The corner of the selection opposite the cursor."""
        self.selects_weeks = False
        self.focus: Finding | None = None
        """The finding that the user has jumped to."""
        self.query = ""
        self.date: datetime.date | None = None
        """The date that the user has chosen for the table of members."""
        self.note: Note | None = None
        self.hand: Hand | None = None
        self.typing = False
        self.comparing = False
        self.wants_times: bool | None = None
        """None leaves it to the room that there is."""
        self.settings = SolverSettings()
        self.run: SolverRun | None = None
        self.best: Roster | None = None
        """The running solver's roster that is on screen."""
        self.after_run: Literal["save soon", "save", "quit"] | None = None
        """What s and q have asked of the running solver; each saves when it ends."""
        self.farewell: Note | None = None
        """What the user should still read after the screen has gone."""
        self.proposal: Proposal | None = None
        self.solved: tuple[Instance, Result] | None = None
        """The last run's result, with the instance that it is for."""
        self.last_period: LastPeriod | None = None
        self._assessments: list[Assessment] = []

    @classmethod
    def open(
        cls,
        instance_path: Path,
        roster_path: Path | None = None,
        *,
        rules: str | None = None,
        group: str | None = None,
        new_text: str | None = None,
    ) -> "Desk":
        """Open an instance and its roster or, with `new_text`, an instance that has no file yet."""
        return cls(Document(instance_path, roster_path, rules, new_text=new_text), group)

    @property
    def instance(self) -> Instance:
        return self.document.instance

    @property
    def group(self) -> Group:
        return self.instance.group(self.place.group)

    @property
    def day(self) -> int:
        """The cursor's weekday."""
        return self.instance.weekday(self.place.at)

    def name_of(self, place: Place) -> str:
        return place.name(self.instance, self.place.group)

    @property
    def mode(self) -> Mode:
        if self.run:
            return Mode.SOLVE
        if self.proposal:
            return Mode.REVIEW
        if self.hand:
            return Mode.HOLD
        return Mode.TYPE if self.typing else Mode.EDIT

    @property
    def roster(self) -> Roster:
        """The roster on screen."""
        return self.proposal.step.roster if self.proposal else self.best or self.document.roster

    @property
    def is_proposing(self) -> bool:
        """Whether the roster on screen is a proposal, or on its way to becoming one."""
        return bool(self.proposal or (self.run and self.run.proposes and self.best))

    @property
    def now(self) -> Assessment:
        """The assessment of the roster on screen."""
        return self._assess(self.roster)

    @property
    def here(self) -> GroupAssessment:
        """That of the group on screen."""
        return self.now.group(self.place.group)

    @property
    def baseline(self) -> Assessment | None:
        """What the roster on screen is being compared with."""
        if self.is_proposing:
            return self._assess(self.document.roster)
        return self.saved if self.comparing else None

    @property
    def saved(self) -> Assessment:
        return self._assess(self.document.fit(self.document.saved).roster)

    @property
    def changes(self) -> Mapping[Place, Change]:
        """The cells that differ from the baseline, if there is one."""
        baseline = self.baseline
        return differences(baseline.roster, self.roster) if baseline else {}

    @property
    def result(self) -> Result | None:
        """A solver's result whose roster is on screen. What it proves ends with any change."""
        instance, result = self.solved or (None, None)
        if result and instance is self.instance and result.roster == self.roster:
            return result
        return None

    @property
    def weeks(self) -> range:
        """The selected weeks, or the cursor's."""
        corners = (self.place.at, self.place.at if self.anchor is None else self.anchor)
        return range(min(corners) // 7, max(corners) // 7 + 1)

    @property
    def selection(self) -> list[Place]:
        """The selected cells, or the cursor's."""
        if self.anchor is None:
            return [self.place]
        first, last = (0, 6) if self.selects_weeks else sorted((self.anchor % 7, self.place.column))
        days = range(first, last + 1)
        return [Place(self.place.group, 7 * week + day) for week in self.weeks for day in days]

    @property
    def focused(self) -> Finding | None:
        """The finding that was jumped to, while it lasts and the cursor is on it."""
        focus, verdict = self.focus, self.here.verdict
        if focus is None or (focus.cells and self.place.at not in focus.cells):
            return None
        return focus if focus in self.here.violations or focus in verdict.preferences else None

    @property
    def finding_to_mend(self) -> Finding | None:
        """The finding that was jumped to, or else one under the cursor, or the first violation."""
        findings = [*self.here.findings_at(self.place.at), *self.here.violations]
        return self.focused or next(iter(findings), None)

    def go(self, place: Place) -> None:
        if place.group != self.place.group:
            self.anchor = self.focus = None
            if self.hand:
                self.hand.offer_to(place.group)
        self.place = place

    def go_to_week(self, week: int) -> None:
        """Go to a week, from 0, or as near to it as there is."""
        week = max(0, min(week, self.group.weeks - 1))
        self.go(Place(self.place.group, 7 * week + self.place.column))

    def go_to_group(self, name: str) -> None:
        week = min(self.place.at // 7, self.instance.group(name).weeks - 1)
        self.go(Place(name, 7 * week + self.place.column))

    def go_to_finding(self, group: str, finding: Finding) -> None:
        self.go_to_group(group)
        if finding.cells:
            self.go(Place(group, finding.cells[0]))
        self.anchor, self.focus = None, finding

    def edit(self, roster: Roster, label: str) -> None:
        self.document.do(Step(roster, label, self.place))

    def say(self, text: str, tone: Tone = "text") -> None:
        """Show a note in the status line, until the next key."""
        self.note = Note(text, tone)

    def put_down(self) -> None:
        if self.hand:
            self.hand.swaps.cancel()
        self.hand = None

    def change_instance(
        self,
        edits: Sequence[Edit],
        label: str,
        roster: Roster | None = None,
        *,
        keeps_rules: bool = False,
        group: str | None = None,
        notes: Sequence[str] = (),
    ) -> None:
        """Edit the instance as one step, and tell the verdict. On an InputError nothing changes.

        `roster` goes with the new instance, and is refitted where it has other weeks. With
        `keeps_rules` the edits write `--rules` and the what-ifs into the text, so those end. The
        cursor goes to the `group` that the change is about, and the user gets the `notes` too.
        """
        document = self.document
        source = document.source.edited(edits)
        if keeps_rules:
            source = replace(source, rules=None, what_if={})
        roster = roster or document.roster
        fit = fitted_roster(source.instance, roster)
        if departures := departure_words(document.roster, fit.roster):
            notes = [*notes, departures]
        if warning := in_service_warning(document.roster, fit.roster):
            notes = [*notes, f"{warning} W starts a new period, whose changeover is checked."]
        if source != document.source or fit.roster != document.roster:
            document.what_if = dict(source.what_if)
            document.do(Step(fit.roster, label, self.place, source))
        self.follow_instance()
        if group:
            self.go_to_group(group)
        begun = [name for name, grid in roster.grids.items() if not grid.is_empty]
        added, removed = (
            {name: weeks for name, weeks in by_group.items() if name in begun}
            for by_group in (fit.weeks_added, fit.weeks_removed)
        )
        sentences = [f"{label[:1].upper()}{label[1:]}.", *notes, weeks_words(added, removed)]
        state = self._state_after_change()
        text = " ".join(filter(None, [*sentences, state.text]))
        self.say(text, "warning" if notes else state.tone)

    def _state_after_change(self) -> Note:
        """Tell how the group on screen stands, and what to press next."""
        verdict, name = self.here.standing, self.group.name
        if self.roster.grids[name].is_empty:
            fill = "O rosters all groups" if len(self.instance.groups) > 1 else "o fills it"
            return Note(f"Group {name} has no roster yet: {fill}, u undoes, s saves.")
        if verdict.legal:
            return Note(f"Group {name} is {verdict_words(verdict)}. u undoes, s saves.")
        cure = "H has the members" if verdict.grids_are_legal else "r repairs"
        return Note(
            f"Group {name} is {verdict_words(verdict)}. {cure}, u undoes, s saves.", "warning"
        )

    def turn_to(self, instance_path: Path) -> None:
        """Open another instance and its roster, under the same `--rules` and what-ifs."""
        old = self.document
        self.document = Document(instance_path, None, old.source.rules)
        old.recovery.flush()
        self.document.what_if = dict(old.what_if)
        self.reload_instance()

    def reload_instance(self) -> None:
        """Read the instance's files again."""
        self.document.reload_instance()
        self.follow_instance()
        if self.proposal:
            step = self.proposal.step
            step = step._replace(roster=self.document.fit(step.roster).roster)
            self.proposal = Proposal(step, Note("Proposed before the depot changed.", "warning"))

    def follow_instance(self) -> None:
        """Let go of whatever pointed into an earlier instance's grids, or bring it within these."""
        self.put_down()
        self.anchor, grids = None, self.document.roster.grids
        self.go_to_group(self.place.group if self.place.group in grids else next(iter(grids)))

    def close(self) -> None:
        """Stop all work, and see what is unsaved safely into the recovery file."""
        self.put_down()
        if self.run:
            self.run.stop()
            if self.run.latest and not self.run.proposes:
                self.document.keep(self.run.latest.roster)
        self.document.recovery.flush()

    def _assess(self, roster: Roster) -> Assessment:
        """Assess a roster. The last few are kept: that on screen, its baseline, the one before."""
        for known in self._assessments:
            if known.is_of(self.instance, roster):
                return known
        self._assessments = [Assessment(self.instance, roster), *self._assessments[:2]]
        return self._assessments[0]
