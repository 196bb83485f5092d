"""Detection over all the files: the recipe that it proposes, and what that leaves out."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from ccrp_tui.errors import Problem, suggest
from ccrp_tui.importing import tods
from ccrp_tui.importing.advice import Advice, Remedy
from ccrp_tui.importing.detection import days, refitting
from ccrp_tui.importing.detection.choosing import choose_tables
from ccrp_tui.importing.detection.found import FoundPart, Survey
from ccrp_tui.importing.detection.selecting import Selector, for_range
from ccrp_tui.importing.detection.sheets import SheetDetector
from ccrp_tui.importing.options import Flag, ImportOptions
from ccrp_tui.importing.reading.timed_grids import ids_in
from ccrp_tui.importing.recipe import LIST
from ccrp_tui.importing.sources import Sources
from ccrp_tui.model.values import quote


def survey(sources: Sources, options: ImportOptions) -> Survey:
    """Propose a recipe. A flag that names no sheet or cell of the files raises an InputError."""
    return _Surveyor(sources, options).run()


class _Surveyor:
    def __init__(self, sources: Sources, options: ImportOptions) -> None:
        self.sources, self.options = sources, options
        self.result = Survey(options, notes=list(sources.notes))
        self.selector = Selector(sources, self.result)

    def run(self) -> Survey:
        result, options, keeps_to_recipe = self.result, self.options, self.selector.keeps_to_recipe
        result.is_selection = bool(options.sheets or options.ranges or keeps_to_recipe)
        self._check_files()
        self._check_sheet_names()
        detectors = list(filter(None, map(self.selector.detector, self.sources.sheets)))
        result.found = self._find_tables(detectors)
        for path in dict.fromkeys(self.sources.paths):
            choose_tables([each for each in result.found if each.source.path == path], result)
        for each in result.read:
            self._give_group(each)
        days.give_days(result.read, options, self.sources, result.notes.append)
        for each in result.chosen:
            self._refuse_if_faulty(each)
        if not options.sheets and not keeps_to_recipe:
            result.refusals += days.of_other_periods(result.read, self.sources.calendar)
        result.is_selection |= any(map(self._skips_a_table, detectors))
        if not result.read:
            result.refusals += map(Advice, result.unreadable)
        return result

    def _check_files(self) -> None:
        """Refuse the files that cannot be read, unless the import can do without them."""
        result, problems, unmatched = self.result, self.sources.problems, self.selector.unmatched
        if self.options.skips_unreadable and problems:
            result.unreadable += problems
            result.is_selection = True
        elif self.selector.keeps_to_recipe and not unmatched:
            result.unread += map(Advice, problems)
        else:
            result.refusals += map(Advice, problems)
        if names := list(dict.fromkeys(part.sheet or part.file for part in unmatched)):
            result.notes.append(f"The recipe also has {', '.join(names)}, which no table matches.")

    def _check_sheet_names(self) -> None:
        names = [source.sheet.name for source in self.sources.sheets if source.sheet.name]
        for name in self.options.sheets:
            if name.casefold() not in map(str.casefold, names) and not self.sources.problems:
                cure = suggest(name, names) if names else "leave out --sheet"
                fault = f"has no sheet {quote(name)}; {cure}"
                self.result.refusals.append(Advice(Problem(str(self.sources.paths[0]), "", fault)))

    def _skips_a_table(self, detector: SheetDetector) -> bool:
        """Whether the user skips rows of a sheet that no part of the recipe can remember."""
        if not detector.edits.skipped:
            return False
        parts = [each.part for each in self.result.read if each.source is detector.source]
        kept = {number for part in parts for number in part.skips}
        others = (row for row in detector.source.sheet.rows if row.number not in kept)
        return any(map(detector.edits.skips_all_of, others))

    def _find_tables(self, detectors: Sequence[SheetDetector]) -> list[FoundPart]:
        """The tables of all sheets. Lists are looked at again once the grids are known."""
        by_sheet = list(map(self._parts, detectors))
        cells = {text for parts in by_sheet for each in parts for text in each.cells}
        found = []
        for detector, parts in zip(detectors, by_sheet, strict=True):
            self._check_ranges(detector, parts)
            if cells and any(each.part.layout == LIST and each.holds_duties for each in parts):
                parts = self._following_grids(cells, detector, parts)
            found += parts
        return found

    def _parts(self, detector: SheetDetector) -> list[FoundPart]:
        """The parts of a sheet: the recipe's own if all is as it was, or else as they are found."""
        source, earlier = detector.source, detector.earlier
        is_as_it_was = (
            earlier
            and refitting.is_unchanged(source, earlier)
            and earlier[0].file in ("", source.file)
            and not self.options.describes_layout
            and not tods.is_run_events(source.sheet)
        )
        if is_as_it_was:
            parts = [replace(part, file=source.file, sheet=source.sheet.name) for part in earlier]
            found = [FoundPart(source, part, holds_duties=True) for part in parts]
            detector.edits.apply_to(found, source.sheet.rows)
        else:
            found = detector.parts()
            days.tell_days(found, self.sources.calendar)
        return found

    def _check_ranges(self, detector: SheetDetector, parts: Collection[FoundPart]) -> None:
        filled = {each.selection for each in parts}
        for selection in detector.selections:
            if self.options.ranges and selection.number not in filled:
                fault = f"has nothing to read in {selection.area}"
                if any(selection.area and selection.area.overlaps(p.part.area) for p in parts):
                    fault += " that another range does not read"
                problem = detector.source.problem(f"{fault}; correct the --range")
                self.result.refusals.append(Advice(problem))

    def _following_grids(
        self, cells: Collection[str], detector: SheetDetector, parts: Collection[FoundPart]
    ) -> list[FoundPart]:
        """A sheet's parts, found again with the ids that stand in the grids' `cells`."""
        used_ids = ids_in(cells, self.options.conventions.words)
        again = self._parts(replace(detector, used_ids=used_ids))
        before = {each.part.columns.get("id") for each in parts}
        for each in again:
            if each.duty_list and each.part.columns.get("id") not in before:
                heading = quote(each.duty_list.columns.heading("id"))
                self.result.note(each.source, f"the grids use the values of {heading} as ids")
                break
        return again

    def _give_group(self, found: FoundPart) -> None:
        """Give a part the name that `--group` has for all parts, or for its range."""
        name = for_range(self.options.groups, "group", found.selection, self.options)
        if name is not None:
            found.state("group", group=name)

    def _refuse_if_faulty(self, found: FoundPart) -> None:
        """Refuse the import for a part's faults, or leave the part out if the user wants that."""
        if not found.faults:
            return
        result, (first, *others), area = self.result, found.faults, found.part.area
        if self.options.skips_unreadable and result.read:
            message = f"{area} {first.finding.message}"
            result.unreadable.append(replace(first.finding, message=message))
            result.is_selection = True
            return
        if len(result.chosen) > 1:
            skip = Remedy("to leave it out", [Flag("skip", found.source.refer(area))])
            first = replace(first, remedies=[*first.remedies, skip])
        result.refusals += [first, *others]
