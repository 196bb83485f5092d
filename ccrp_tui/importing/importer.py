"""An import from end to end: detection, reading by the recipe, and the instance."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from pathlib import Path

from ccrp_tui.errors import InputError, Problem
from ccrp_tui.files.instances import load_instance
from ccrp_tui.files.new_instances import Files, require_instance_place
from ccrp_tui.files.problems import Assumptions
from ccrp_tui.files.rule_sets import statute_advice
from ccrp_tui.files.tables.sheet import CellProblem
from ccrp_tui.files.text import Notify
from ccrp_tui.importing import summary
from ccrp_tui.importing.advice import Advice, Remedy, in_brief
from ccrp_tui.importing.builder import Builder, Built
from ccrp_tui.importing.detection.found import Survey
from ccrp_tui.importing.detection.survey import survey
from ccrp_tui.importing.draft import DraftDuty
from ccrp_tui.importing.options import Flag, ImportOptions, flags_of
from ccrp_tui.importing.proposals import Proposals, proposals_for
from ccrp_tui.importing.reading.links import linked
from ccrp_tui.importing.reading.parts import Reading, read_recipe
from ccrp_tui.importing.recipe_table import TOO_LARGE, is_within_limits
from ccrp_tui.importing.references import Area, overlap, runs_of
from ccrp_tui.importing.sources import Sources, read_sources
from ccrp_tui.model.instance import Instance

_UPDATE = "For a new timetable, `ccrp update` keeps an instance's groups, rules and roster"
_NO_DUTIES = (
    "has no duties with times; name the duty list too, point at it with --range, or put times in "
    'the cells of the grid: "101 05:12-13:20"; to open it as a roster, name its instance first'
)


@dataclass
class ImportOutcome:
    """How far an import came. It is `built` unless it has `refusals`."""

    survey: Survey
    reading: Reading | None = None
    built: Built | None = None
    refusals: list[Advice] = field(default_factory=list)
    proposals: Proposals = field(default_factory=Proposals)
    notes: list[str] = field(default_factory=list)
    """What was assumed, and how the lists were read."""
    unreadable: list[Problem] = field(default_factory=list)
    """The faults of what `--skip-unreadable` has left out."""

    @property
    def problems(self) -> list[Problem]:
        """Each cause of the refusal once, with the flags that lead on."""
        return in_brief(self.refusals)

    @cached_property
    def left_out_rows(self) -> list[summary.LeftOutRow]:
        """The rows that are not read, in the sheets that are."""
        return list(summary.left_out_rows(self.survey))

    def decisions(self) -> list[Advice]:
        """All that the user has to look at before they can trust the instance."""
        found = self.survey
        advice = [each for each in found.unread if each.remedies]
        advice += summary.doubts(self.left_out_rows, found)
        advice += (each for part in found.read for each in part.proposals)
        advice += self.proposals.advice()
        if self.built:
            sentences, rules = list(self.built.obstacles), self.built.instance.rules
            if not rules.has_statute:
                sentences.append(statute_advice(rules))
            advice += (Advice(Problem("", "", sentence)) for sentence in sentences)
        return advice

    def sections(self) -> dict[str, list[str]]:
        """The sentences that follow the result, under their headings."""
        unread = [each.problem for each in self.survey.unread if not each.remedies]
        dropped = {(f.file, f.row) for f in self.unreadable if isinstance(f, CellProblem)}
        rows = [r for r in self.left_out_rows if (str(r.source.path), r.row.number) not in dropped]
        sections = {
            "To decide": list(map(str, self.decisions())),
            "Left out, as it cannot be read": list(map(str, self.unreadable)),
            "Left out": [*summary.unread_table_lines(unread), *summary.left_out_lines(rows)],
            "How it was read": self.notes,
        }
        return {heading: lines for heading, lines in sections.items() if lines}

    def files(self, out: Path, tables: Sequence[Path]) -> Files:
        """The instance and its roster, ready to be written, or an InputError with the refusal."""
        if not self.built:
            raise InputError(*self.problems)
        return Files(self.built.as_text(self.survey.recipe_to_keep(), out), out, tables)


Build = Callable[[Sequence[DraftDuty], ImportOutcome, Path], Built]
"""Another way than the `Builder`'s to make the instance at a path of the duties that are read."""


def attempt(
    sources: Sources, out: Path, options: ImportOptions, build: Build | None = None
) -> ImportOutcome:
    """Import the sources for an instance at `out`, without writing anything.

    With `--skip-unreadable` the rows of each fault are skipped, and all is read again, until
    there is no fault left or nothing to read.
    """
    first = outcome = _attempt_once(sources, out, options, build)
    unreadable: list[Problem] = []
    while options.skips_unreadable and outcome.refusals:
        skips = [flag for refusal in outcome.refusals for flag in _skips_of(refusal)]
        given = set(options.flags)
        if not (new := [flag for flag in dict.fromkeys(skips) if flag not in given]):
            return first
        unreadable += (refusal.finding for refusal in outcome.refusals if _skips_of(refusal))
        options = options.adding(*new)
        outcome = _attempt_once(sources, out, options, build)
    outcome.unreadable = [*outcome.survey.unreadable, *unreadable]
    return outcome


def _skips_of(refusal: Advice) -> list[Flag]:
    return [flag for remedy in refusal.remedies for flag in remedy.flags if flag.name == "skip"]


def _attempt_once(
    sources: Sources, out: Path, options: ImportOptions, build: Build | None
) -> ImportOutcome:
    outcome, assumptions = ImportOutcome(Survey(options)), Assumptions()
    try:
        outcome.survey = found = survey(sources, options)
        outcome.notes += found.notes
        outcome.refusals += found.refusals
        if found.read:
            outcome.reading = read_recipe(found.recipe, sources.sheets, assumptions)
            outcome.reading.problems.raise_any()
        if not outcome.refusals:
            _build(outcome, sources, out, assumptions, build)
    except InputError as error:
        outcome.built = None
        outcome.refusals += (_refusal(fault, outcome.reading) for fault in error.problems)
    assumptions.tell(outcome.notes.append)
    return outcome


def _build(
    outcome: ImportOutcome,
    sources: Sources,
    out: Path,
    assumptions: Assumptions,
    build: Build | None,
) -> None:
    """Make the instance of what has been read without a fault."""
    reading, options = outcome.reading, outcome.survey.options
    if not (reading and reading.duties):
        others = [each.problem for each in outcome.survey.unread if each.remedies]
        raise InputError(*others, Problem(str(sources.paths[0]), "", _NO_DUTIES))
    outcome.notes += summary.how_read(reading)
    duties = linked(reading.duties, options, reading.problems, outcome.notes.append)
    reading.problems.raise_any()
    builder = Builder(out, options, reading.problems, assumptions, outcome.notes)
    if build:
        outcome.built = build(duties, outcome, out)
    elif reading.grids:
        outcome.built = builder.with_grids(duties, reading.grids)
    else:
        outcome.built = builder.with_proposal(duties)
    reading.problems.raise_any()
    if not is_within_limits(outcome.survey.recipe):
        outcome.notes.append(TOO_LARGE)
    outcome.proposals = proposals_for(outcome.built, reading, options.conventions)


def _refusal(fault: Problem, reading: Reading | None) -> Advice:
    """A fault, with the flags that correct its cell or leave out its duty, its week or its part."""
    if not (reading and isinstance(fault, CellProblem) and fault.keys):
        return Advice(fault)
    each = reading.parts[int(fault.keys[0])]
    source, (all_rows, columns), remedies = each.source, each.part.area, []
    if fault.row and fault.column is not None:
        correction = Flag("set", f"{source.refer(Area.of_cell(fault.row, fault.column))}=TEXT")
        remedies.append(Remedy("to correct it here", [correction], is_example=True))
    has_neighbour = any(
        other.source is source and other is not each and overlap(other.part.area.rows, all_rows)
        for other in reading.parts
    )
    unit = each.units.get(fault.row or 0)
    areas = [
        Area(rows, columns) if has_neighbour else Area(rows) for rows in runs_of(unit or all_rows)
    ]
    if unit or len(reading.parts) > 1:
        purpose = "to leave it out" if unit else "to leave out its table"
        remedies.append(Remedy(purpose, [Flag("skip", source.refer(area)) for area in areas]))
    return Advice(fault, remedies)


def save(outcome: ImportOutcome, out: Path, tables: Sequence[Path], force: bool) -> list[str]:
    """Write the instance and its roster, and return the lines of the result."""
    files = outcome.files(out, tables)
    if files.in_the_way and not force:
        cure = f"choose another name, or add --force to replace it and keep a copy. {_UPDATE}"
        raise InputError.at(files.in_the_way[0], "", f"exists already; {cure}")
    copies: list[str] = []
    saved = files.write(copies.append)
    assert outcome.built
    lines = [saved, *summary.weekday_table(outcome.built.instance), *outcome.built.sizes]
    if copies:
        lines.append(f"{' '.join(copies)} {_UPDATE}.")
    return lines


def import_tables(
    tables: str | PathLike[str] | Sequence[str | PathLike[str]],
    out: str | PathLike[str],
    *,
    force: bool = False,
    notify: Notify = lambda note: None,
    **flags: object,
) -> Instance:
    """Do what `ccrp import` does, and return the instance that is saved at `out`.

    Each keyword is a flag of the command, with a list for one that is given several times:
    `days="Sat"`, `column=["id=1", "start=2"]`, `skip_unreadable=True`. `notify` gets each
    sentence on what was left out or assumed. A refusal raises an InputError.
    """
    paths = [Path(tables)] if isinstance(tables, str | PathLike) else list(map(Path, tables))
    if not paths:
        raise InputError.at("", "", "there is no table to import; name at least one")
    options, target = ImportOptions(flags_of(flags)), Path(out)
    require_instance_place(target)
    outcome = attempt(read_sources(paths, options.columns), target, options)
    for lines in outcome.sections().values():
        for sentence in lines:
            notify(sentence)
    save(outcome, target, paths, force)
    return load_instance(target)
