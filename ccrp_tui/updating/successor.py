"""The instance that follows another when the timetable changes, and the files that it goes in."""

import os
import shlex
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from ccrp_tui.editing.differences import differences
from ccrp_tui.editing.duties import Revision, revise_duties, revised_roster
from ccrp_tui.editing.edits import Edit, Remove, SetValue, keys_after, plain
from ccrp_tui.editing.groups import change_group
from ccrp_tui.editing.rules import keep_rules
from ccrp_tui.editing.text import InstanceText
from ccrp_tui.errors import InputError
from ccrp_tui.files.atomic import require_writable
from ccrp_tui.files.new_instances import require_instance_place, rules_seen_from
from ccrp_tui.files.overwriting import require_apart, write_keeping_copies
from ccrp_tui.files.rosters import default_roster_path, load_roster, roster_bytes
from ccrp_tui.files.text import Notify
from ccrp_tui.importing.builder import Built
from ccrp_tui.importing.detection.found import Survey
from ccrp_tui.importing.detection.refitting import parts_by_source
from ccrp_tui.importing.draft import DraftDuty
from ccrp_tui.importing.importer import ImportOutcome
from ccrp_tui.importing.options import Flag, ImportOptions
from ccrp_tui.importing.recipe import Part, Recipe
from ccrp_tui.importing.recipe_table import is_within_limits, recipe_table
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.symbols import EMPTY
from ccrp_tui.people.places import departure_words, handed_on
from ccrp_tui.updating.changes import DutyChanges, duty_changes
from ccrp_tui.updating.merging import Merger
from ccrp_tui.updating.timetable import Timetable


@dataclass(kw_only=True)
class Successor(Built):
    """An instance with a new timetable's duties. Nothing of it is written until it is saved."""

    predecessor: "Predecessor"
    base: InstanceText
    edits: Sequence[Edit]
    """Those that make it of its `base`."""
    revision: Revision
    changes: DutyChanges
    days: tuple[int, ...]
    """The weekdays that the tables cover."""
    notes: Sequence[str]
    """A sentence on each thing that had to be decided, or had to follow."""

    @cached_property
    def source(self) -> InstanceText:
        """Its text, with the comments and the layout of the old one."""
        return self.base.edited(self.edits)

    @cached_property
    def carried_roster(self) -> Roster | None:
        """The old roster with the duties' new names and without its dates, for a repair.

        A duty that is gone stays in its cell without its pin, so that the repair counts that cell.
        """
        if (old := self.predecessor.roster) is None:
            return None
        revised = revised_roster(self.predecessor.source.instance, old, self.revision)
        grids = {}
        for name, grid in revised.grids.items():
            emptied = (position for position, text in enumerate(grid.cells) if text == EMPTY)
            grids[name] = grid.with_cells({at: old.grids[name].cells[at] for at in emptied})
        return handed_on(revised.with_grids(grids), self.predecessor.source.path)

    def people_words(self, out: Path, roster: Roster) -> Iterator[str]:
        """Say what is left to do for the people and dates of the old roster, if it has any."""
        old = self.predecessor
        if not (old.roster and (old.roster.starts or old.roster.members)):
            return
        if departures := departure_words(old.roster, roster):
            yield departures
        saved = str(default_roster_path(out))
        command = shlex.join(["ccrp", "assign", str(out), "-o", saved, "--starts", "DATE"])
        yield f"The new roster has no first date yet. To put it into service: {command}"
        beside = default_roster_path(old.source.path)
        if roster.follows and old.roster_path.resolve() != beside.resolve():
            yield f"The changeover is checked against {beside}, so save the old roster as that."

    def save(self, out: Path, roster: Roster | None, *, legal: bool) -> list[str]:
        """Write the instance and its roster, both or neither, and say which copies were kept."""
        contents = {out: self.source.text.encode()}
        if roster:
            beside = default_roster_path(out)
            contents[beside] = roster_bytes(roster, beside, marked_illegal=not legal)
        at_risk = [path for path in contents if path.exists()]
        copies = write_keeping_copies(contents, at_risk)
        return [
            f"What {path} held before is kept as {copy}."
            for path, copy in zip(at_risk, copies, strict=True)
        ]


@dataclass(frozen=True)
class Predecessor:
    """The instance and the roster of the last period. An update only ever reads their files."""

    source: InstanceText
    roster: Roster | None
    roster_path: Path

    @classmethod
    def read(cls, path: Path, roster_path: Path | None, notify: Notify) -> "Predecessor":
        """Read an instance with the named roster, or else with any that is beside it."""
        source = InstanceText.read(path, None, notify)
        instance, beside = source.load(notify), default_roster_path(path)
        if roster_path is None and not os.path.lexists(beside):
            return cls(source, None, beside)
        roster = load_roster(roster_path or beside, instance, notify=notify, any_weeks=True)
        return cls(source, roster, roster_path or beside)

    def with_recipe(self, flags: Iterable[Flag]) -> list[Flag]:
        """Put the instance's recipe, if it has one, before the user's flags for the tables."""
        recipe = [Flag("recipe", str(self.source.path))] if "import" in self.source.keys else []
        return [*recipe, *flags]

    def in_the_way(self, out: Path, tables: Sequence[Path]) -> list[Path]:
        """List the files that have the names of a successor at `out` and of its roster.

        A place that cannot be written, or is that of a file which is read, raises an InputError.
        """
        require_instance_place(out)
        path = self.source.path
        record = [path, default_roster_path(path), self.roster_path]
        if self.roster and self.roster.follows:
            record.append(self.roster.follows)
        places = [out, default_roster_path(out)]
        for place in places:
            if os.path.realpath(place) in map(os.path.realpath, record):
                fault = "belongs to the last period, which stays as it is; choose another name"
                raise InputError.at(place, "", fault)
            require_writable(place)
            require_apart(place, [*record, *tables, *self.source.instance.rules.files])
        return [place for place in places if place.exists()]

    def succeed(self, duties: Sequence[DraftDuty], outcome: ImportOutcome, out: Path) -> Successor:
        """Make the instance for `out` of the duties that an import has read. It is a `Build`."""
        assert outcome.reading
        options = outcome.survey.options
        timetable = Timetable.of(duties, outcome.reading, options)
        base = _with_own_words(_moved(_with_rules(self.source, options), out), options, duties)
        merger = Merger(base, timetable)
        revised = revise_duties(base, merger.revision)
        edits = [*revised.edits, *_recipe_edits(base, _next_recipe(outcome.survey, timetable))]
        if options.weeks:
            base = base.edited(edits)
            edits = _resizing(base, options.weeks)
        instance = base.preview(edits)
        return Successor(
            keys_after(base.keys, edits),
            instance,
            predecessor=self,
            base=base,
            edits=edits,
            revision=merger.revision,
            changes=duty_changes(self.source.instance, instance, merger.successors),
            days=timetable.days,
            notes=[*merger.notes(), *revised.notes],
        )


def _with_rules(source: InstanceText, options: ImportOptions) -> InstanceText:
    """Write the sets of `--rules`, if it is given, in place of the instance's own."""
    if not options.values("rules"):
        return source
    return source.edited(keep_rules(replace(source, rules=options.rules)))


def _moved(source: InstanceText, out: Path) -> InstanceText:
    """Put a text at `out`, from where its rule-set files may have other paths."""
    if source.instance.rules.files and out.parent.resolve() != source.path.parent.resolve():
        rules = plain(source.keys["rules"])
        seen = rules_seen_from(out, rules, source.path)
        source = source.edited(list(differences(("rules",), rules, seen)))
    return replace(source, path=out)


def _with_own_words(
    source: InstanceText, options: ImportOptions, duties: Sequence[DraftDuty]
) -> InstanceText:
    """Add the types, day codes and spellings that the tables or the flags bring in."""
    instance, conventions = source.instance, options.conventions
    edits: list[Edit] = [
        SetValue(("day-codes", text), table)
        for text, table in conventions.day_codes.items()
        if text not in instance.day_codes
    ]
    edits += (
        SetValue(("codes", word), code)
        for word, code in conventions.codes.items()
        if instance.codes.get(word) != code
    )
    if conventions.has_own_types and "types" in source.keys:
        types = dict.fromkeys(duty.type for duty in duties)
        edits += (SetValue(("types", t), {}) for t in types if t and t not in instance.types)
    return source.edited(edits)


def _next_recipe(survey: Survey, timetable: Timetable) -> Recipe:
    """The recipe by which the tables were read, with the old parts for the other weekdays."""
    recipe, earlier = survey.recipe_to_keep(), survey.options.recipe
    if not earlier or len(timetable.days) == 7:
        return recipe
    sheets = list(dict.fromkeys(found.source for found in survey.found))
    renewed = [part for parts in parts_by_source(earlier.parts, sheets).values() for part in parts]
    names = {(part.file, part.sheet) for part in recipe.parts}

    def still_holds(part: Part) -> bool:
        if (part.file, part.sheet) in names:
            return False
        return set(part.days).isdisjoint(timetable.days) if part.days else part not in renewed

    parts = [*recipe.parts, *filter(still_holds, earlier.parts)]
    return replace(recipe, parts=sorted(parts, key=lambda part: part.days))


def _recipe_edits(source: InstanceText, recipe: Recipe) -> Iterable[Edit]:
    if not is_within_limits(recipe):
        return [Remove(("import",))]
    return differences(("import",), plain(source.keys.get("import")), plain(recipe_table(recipe)))


def _resizing(source: InstanceText, weeks: int) -> list[Edit]:
    """Give the only group the weeks of `--weeks`."""
    group, *others = source.instance.groups
    if others:
        cure = "leave it out, and change a group's weeks in the app or the new instance"
        raise InputError.at("--weeks", "", f"is for an instance with one group; {cure}")
    return change_group(source, group.name, {"weeks": weeks})
