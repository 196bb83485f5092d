"""Where in each sheet to look for tables: as flags say, as a saved recipe says, or everywhere."""

from collections.abc import Sequence
from typing import TypeVar

from ccrp_tui.errors import InputError
from ccrp_tui.importing import tods
from ccrp_tui.importing.advice import Advice, Remedy
from ccrp_tui.importing.detection import refitting
from ccrp_tui.importing.detection.edits import Edits
from ccrp_tui.importing.detection.found import Survey
from ccrp_tui.importing.detection.sheets import Selection, SheetDetector
from ccrp_tui.importing.options import Flag, ImportOptions
from ccrp_tui.importing.recipe import Correction, Part
from ccrp_tui.importing.references import Area, Reference
from ccrp_tui.importing.sources import Source, Sources
from ccrp_tui.model.times import plural

T = TypeVar("T")

_NOT_IN_EXPORTS = (
    "is the verdict of an export, and was not read. The grids hold neither breaks, working times, "
    "links, open duties, own types and day codes, nor rules; to keep those, open the workbook as "
    "a roster of its instance: ccrp INSTANCE"
)


def for_range(values: Sequence[T], flag: str, number: int, options: ImportOptions) -> T | None:
    """A flag's value for one range: the last that is given, or the one in the range's place."""
    if len(values) > 1 and options.ranges:
        if len(values) != len(options.ranges):
            raise InputError.at(f"--{flag}", "", "give it once, or once for each --range")
        return values[number]
    return values[-1] if values else None


class Selector:
    """Gives each sheet its detector, and tells the survey of those that get none."""

    def __init__(self, sources: Sources, survey: Survey) -> None:
        self.sources, self.survey, self.options = sources, survey, survey.options
        recipe = self.options.recipe
        self.saved_parts = recipe.parts if recipe else ()
        self.earlier = refitting.parts_by_source(self.saved_parts, sources.sheets)
        self.keeps_to_recipe = bool(recipe and recipe.is_selection and self.earlier)
        """Whether only the recipe's own parts are read."""

    @property
    def unmatched(self) -> list[Part]:
        """The parts of the saved recipe for which there is no sheet."""
        matched = {(part.file, part.sheet) for parts in self.earlier.values() for part in parts}
        return [part for part in self.saved_parts if (part.file, part.sheet) not in matched]

    def detector(self, source: Source) -> SheetDetector | None:
        """What looks for the parts of a sheet; None for one that is not read."""
        selections = self._selections(source)
        if not selections or self._is_known_aside(source):
            return None
        options, earlier = self.options, self.earlier.get(source, [])
        carried, lost = refitting.carried_edits(source, earlier)
        if lost:
            gone = f"{plural(lost, 'row')} that the recipe skips or corrects"
            self.survey.note(source, f"no longer has {gone}; what stands there is read as it is")
        edits = Edits(
            self._areas(options.skips, "skip", source),
            self._areas(options.keeps, "keep", source),
            [
                Correction(cell.area.rows.start, cell.area.columns.start, text)
                for cell, text in options.corrections
                if self._areas([cell], "set", source)
            ],
        )
        return SheetDetector(
            source,
            options,
            selections,
            carried + edits,
            [each for each in options.pointers if self._areas([each.cell], each.flag, source)],
            earlier,
            self.saved_parts,
            is_alone=len(self.sources.sheets) == 1,
        )

    def _areas(self, references: Sequence[Reference], flag: str, source: Source) -> list[Area]:
        """The areas of those of a flag's references that are to this sheet."""
        return [each.area for each in references if source in self.sources.named_by(each, flag)]

    def _is_known_aside(self, source: Source) -> bool:
        """Whether a sheet is one that goes with duties but has none, such as a feed's calendar."""
        sheet, service = source.sheet, self.sources.calendar.get(source.sheet.name)
        if sheet.name.startswith("Verdict") and any(r.filled == ["Colours"] for r in sheet.rows):
            self.survey.note(source, f"{_NOT_IN_EXPORTS} {source.path}")
            return True
        if service and service.is_deleted:
            self._leave_out(source, "the supplement deletes this service")
            return True
        if service and service.odd_dates:
            dates = ", ".join(map(str, service.odd_dates[:3]))
            self.survey.note(source, f"also runs on odd dates, such as {dates}, which no week has")
        return tods.is_calendar(sheet)

    def _selections(self, source: Source) -> list[Selection]:
        """Where in a sheet to look for tables. If that is nowhere, the user is told."""
        options, name, earlier = self.options, source.sheet.name, self.earlier.get(source, [])
        if options.ranges:
            selections = [
                self._selection(reference.area, number)
                for number, reference in enumerate(options.ranges)
                if source in self.sources.named_by(reference, "range", may_be_several=True)
            ]
            return selections or self._leave_out(source, "no --range is in it")
        if options.sheets and name.casefold() not in ("", *map(str.casefold, options.sheets)):
            return self._leave_out(source, "--sheet does not name it")
        if self.keeps_to_recipe and not earlier and not options.sheets:
            return self._leave_out(source, "the recipe does not read it")
        if earlier and refitting.is_unchanged(source, earlier):
            return list(map(self._as_before, earlier))
        if not (earlier and self.keeps_to_recipe):
            return [self._selection(None)]
        areas = [refitting.relocated(source, part) for part in earlier]
        if None in areas:
            return self._unlocated(source, earlier[areas.index(None)])
        return list(map(self._selection, areas))

    def _selection(self, area: Area | None, number: int = 0) -> Selection:
        header_rows = for_range(self.options.header_rows, "header-rows", number, self.options)
        layout = for_range(self.options.layouts, "layout", number, self.options)
        return Selection(area, header_rows, layout or "", number)

    def _as_before(self, part: Part) -> Selection:
        selection = self._selection(part.area)
        if selection.header_rows is None and part.header.start == part.area.rows.start:
            return selection._replace(header_rows=len(part.header))
        return selection

    def _leave_out(self, source: Source, why: str) -> list[Selection]:
        self.survey.unread.append(Advice(source.problem(f"was not read, as {why}")))
        return []

    def _unlocated(self, source: Source, part: Part) -> list[Selection]:
        """The whole sheet, if that has no more tables than the recipe read; or else a refusal."""
        whole, earlier = [self._selection(None)], self.earlier[source]
        found = SheetDetector(source, self.options, whole, templates=earlier).parts()
        tables = [each.part.area for each in found if each.holds_duties]
        if len(tables) <= len(earlier):
            self.survey.note(source, f"has changed around {part.area}, so all of it was read")
            return whole
        remedy = Remedy("for all tables", [Flag("range", source.refer(area)) for area in tables])
        fault = f"has changed around {part.area}, which the recipe reads; name it with --range"
        self.survey.refusals.append(Advice(source.problem(fault), [remedy]))
        return []
