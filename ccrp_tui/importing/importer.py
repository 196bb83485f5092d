"""The pipeline: the cells of users' tables, the layout of each sheet, duties, and an instance."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ccrp_tui.errors import InputError, Problem
from ccrp_tui.files.new_instances import NewInstance
from ccrp_tui.files.problems import Assumptions, Problems
from ccrp_tui.files.rule_sets import statute_advice
from ccrp_tui.importing import listed, timed_grids, tods
from ccrp_tui.importing.builder import Builder
from ccrp_tui.importing.draft import Entry
from ccrp_tui.importing.duty_lists import DutyList
from ccrp_tui.importing.layouts import Content
from ccrp_tui.importing.links import linked
from ccrp_tui.importing.proposals import Proposals, proposals_for
from ccrp_tui.importing.refusals import in_brief
from ccrp_tui.importing.settings import Settings
from ccrp_tui.importing.sources import Sources, contents_of, usable
from ccrp_tui.importing.timed_grids import FoundGrid


@dataclass
class Outcome:
    """How far an import came. It is `imported` unless it has `problems`."""

    contents: Sequence[Content] = ()
    """One for each table."""
    entries: Sequence[Entry] = ()
    imported: NewInstance | None = None
    proposals: Proposals = field(default_factory=Proposals)
    notes: list[str] = field(default_factory=list)
    problems: Sequence[Problem] = ()


def attempt(sources: Sources, out: Path, settings: Settings) -> Outcome:
    pipeline = _Pipeline(sources, settings)
    outcome = pipeline.outcome
    try:
        outcome.imported = pipeline.run(out)
    except InputError as error:
        pipeline.assumptions.tell(pipeline.notify)
        outcome.problems = in_brief(error.problems)
    return outcome


class _Pipeline:
    def __init__(self, sources: Sources, settings: Settings) -> None:
        self.sources, self.settings = sources, settings
        self.outcome = Outcome([Content()] * len(sources.tables), notes=list(sources.notes))
        self.notify = self.outcome.notes.append
        self.problems = Problems(sources.paths[0], found=list(sources.problems))
        self.assumptions = Assumptions()

    def run(self, out: Path) -> NewInstance:
        outcome, settings = self.outcome, self.settings
        outcome.contents = contents_of(self.sources, settings, self.assumptions)
        lists, grids = self._lists_and_grids()
        outcome.entries = self._duties(lists, grids)
        self.problems.raise_any()
        outcome.entries = linked(outcome.entries, settings.links, self.problems, self.notify)
        self._pause()
        builder = Builder(out, settings, self.problems, self.assumptions, self.notify)
        if grids:
            imported = builder.with_grids(outcome.entries, grids)
        else:
            imported = builder.with_proposal(outcome.entries)
        self._pause()
        outcome.proposals = proposals_for(imported, outcome.entries, grids)
        outcome.notes += outcome.proposals.notes()
        if not imported.instance.rules.has_statute:
            self.notify(statute_advice(imported.instance.rules))
        return imported

    def _pause(self) -> None:
        self.problems.raise_any()
        self.assumptions.tell(self.notify)

    def _lists_and_grids(self) -> tuple[list[DutyList], list[FoundGrid]]:
        lists, grids, found = [], [], self.problems.found
        contents = self.outcome.contents
        for table, content in usable(self.sources, contents, self.settings, found, self.notify):
            problems = Problems(table.path, found=found)
            lists += [replace(duties, problems=problems) for duties in content.lists]
            days = content.days and replace(content.days, problems=problems)
            grids += [FoundGrid(block, problems, days) for block in content.blocks]
        return lists, timed_grids.named(grids, self.settings.words, self.assumptions)

    def _duties(self, lists: Sequence[DutyList], grids: Sequence[FoundGrid]) -> list[Entry]:
        settings = self.settings
        if settings.days and (lists or grids):
            listed.set_days(lists, settings, self.sources.paths, self.notify)
        if not settings.sheets:
            tods.refuse_other_periods(lists, self.sources.calendar)
        timed_grids.refuse_uncalculated(grids)
        if grids and "id" not in settings.columns:
            listed.follow_grids(lists, timed_grids.ids_in(grids, settings.words), self.notify)
        if lists:
            entries = listed.listed_duties(lists, settings, self.assumptions, self.notify)
        elif entries := timed_grids.duties_in(grids, settings, self.assumptions):
            work = "; work is end minus start" + ", less the gaps" * any(e.breaks for e in entries)
            is_stated = any(entry.work is not None for entry in entries)
            self.notify(f"The duties are those in the grids{'' if is_stated else work}.")
        if not entries and not self.problems.found:
            self.problems.found.extend(f for own in self.outcome.contents for f in own.passed_over)
            cure = 'list the duties, or put times in the cells of the grid: "101 05:12-13:20"'
            other = "to open it as a roster, name its instance first"
            self.problems.add(f"has no duties with times; {cure}; {other}")
        return entries
