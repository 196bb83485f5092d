"""Detection in one sheet: its tables, the layout of each, and what the user has said of them."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from ccrp_tui.files.tables.sheet import Row
from ccrp_tui.importing import tods
from ccrp_tui.importing.advice import Advice, Remedy
from ccrp_tui.importing.detection.cards import card_labels
from ccrp_tui.importing.detection.contents import is_clock
from ccrp_tui.importing.detection.day_titles import days_in_title, title_of
from ccrp_tui.importing.detection.days import BY_FLAG
from ccrp_tui.importing.detection.edits import Edits, nearest
from ccrp_tui.importing.detection.found import FoundPart, Said, Scene, extent_of
from ccrp_tui.importing.detection.lists import find_lists
from ccrp_tui.importing.detection.outline import Outline
from ccrp_tui.importing.detection.refitting import carry_words, said_before
from ccrp_tui.importing.detection.rosters import faulty, find_lines, find_rosters
from ccrp_tui.importing.detection.tables import RangeFinder, find_outlines
from ccrp_tui.importing.headers import column_number
from ccrp_tui.importing.options import SCORE, ImportOptions, Pointer
from ccrp_tui.importing.recipe import (
    CARDS,
    DAY_ROWS,
    DOWNWARD,
    FIRST_DAY,
    GRID,
    LINES,
    LIST,
    Part,
)
from ccrp_tui.importing.references import Area, letters
from ccrp_tui.importing.sources import Source, without_fillers
from ccrp_tui.model.times import WEEKDAYS

_FINDERS = {
    LIST: find_lists,
    DAY_ROWS: find_lists,
    GRID: find_rosters,
    DOWNWARD: find_rosters,
    LINES: find_lines,
}


class Selection(NamedTuple):
    """The cells in which to look for tables, and what the user has said of all of those."""

    area: Area | None = None
    """None for the whole sheet."""
    header_rows: int | None = None
    layout: str = ""
    number: int = 0
    """Of its `--range`, from 0."""


@dataclass(frozen=True)
class SheetDetector:
    """Proposes the parts of one sheet."""

    source: Source
    options: ImportOptions
    selections: Sequence[Selection]
    edits: Edits = field(default_factory=Edits)
    pointers: Sequence[Pointer] = ()
    earlier: Sequence[Part] = ()
    """The parts that a recipe has for another version of the sheet."""
    templates: Sequence[Part] = ()
    """Those of the whole recipe, whose columns any table with the same headings has too."""
    used_ids: Collection[str] = ()
    is_alone: bool = False

    def parts(self) -> list[FoundPart]:
        """The tables in the selections, with all that the user has said of them."""
        sheet = self.source.corrected(self.edits.corrections)
        every_row = [row for row in map(without_fillers, sheet.rows) if row.filled]
        rows = [row for row in every_row if not self.edits.skips_all_of(row)]
        skipped = [row for row in every_row if self.edits.skips(row.number)]
        outlines = list(self._outlines(rows))
        pointers = self._pointers_by_table([outline.area for _, outline in outlines])
        scenes: dict[Selection, list[Scene]] = defaultdict(list)
        for index, (selection, outline) in enumerate(outlines):
            scenes[selection].append(
                self._scene(outline, selection, pointers[index], skipped, len(outlines))
            )
        # Ranges that overlap may hold the same table, which counts once.
        unique: dict[object, FoundPart] = {}
        for selection, tables in scenes.items():
            for each in _or_cards(tables, [part for scene in tables for part in _parts_of(scene)]):
                each.selection = selection.number
                if selection.layout:
                    each.state("layout")
                unique[each.part.area, *each.part.columns.items()] = each
        found = list(unique.values())
        carry_words(found, self.earlier)
        self._apply_pointers(found)
        self.edits.apply_to(found, every_row)
        return found

    def _outlines(self, rows: Sequence[Row]) -> Iterator[tuple[Selection, Outline]]:
        """The tables in each selection."""
        named = self.options.columns
        finder = RangeFinder(rows, named)
        for selection in self.selections:
            area, height = selection.area, selection.header_rows
            if area is None:
                outlines = find_outlines(rows, named)
            else:
                for pointer in self.pointers:
                    if pointer.flag == "header-rows" and area.overlaps(pointer.cell.area):
                        height = pointer.value
                outlines = finder.outlines_in(area, height)
            yield from ((selection, outline) for outline in outlines)

    def _pointers_by_table(self, areas: Sequence[Area]) -> list[list[Pointer]]:
        """For each of the tables in these areas, the pointers that are nearest to it."""
        if not areas:
            return []
        pointers: list[list[Pointer]] = [[] for _ in areas]
        for pointer in self.pointers:
            pointers[nearest(areas, pointer.cell.area)].append(pointer)
        return pointers

    @cached_property
    def _breaks(self) -> set[int]:
        """The rows from which a flag gives other days or another group."""
        words = (pointer for pointer in self.pointers if pointer.flag in ("days", "group"))
        return {pointer.cell.area.rows.start for pointer in words}

    def _scene(
        self,
        outline: Outline,
        selection: Selection,
        pointers: Sequence[Pointer],
        all_skipped: Sequence[Row],
        table_count: int,
    ) -> Scene:
        """A table with what the recipe and then the flags say of it, and without skipped rows."""
        heights = [pointer.value for pointer in pointers if pointer.flag == "header-rows"]
        height = heights[-1] if heights else selection.header_rows
        if height is not None and selection.area is None and not outline.is_grid:
            outline = outline.with_header_rows(height, self.options.columns)
        outline, said = said_before(outline, self.earlier or _lists(self.templates), self.options)
        if tods.is_run_events(self.source.sheet) and not said.roles:
            said = Said(tods.columns_of(self.source.sheet), has_all_roles=True, layout=LIST)
        said = replace(said, layout=selection.layout or said.layout)
        for pointer in pointers:
            said = _with_pointer(said, pointer, outline)
        said = replace(said, breaks=self._breaks)
        skipped = [
            row.within(outline.columns)
            for row in all_skipped
            if self.edits.skips(row.number, outline.columns)
        ]
        numbers = {row.number for row in skipped}
        rows = [row for row in outline.rows if row.number not in numbers]
        if rows or outline.header.rows:
            outline = replace(outline, rows=rows)
        is_alone = self.is_alone and table_count == 1
        return Scene(self.source, outline, self.options, said, skipped, self.used_ids, is_alone)

    def _apply_pointers(self, found: Sequence[FoundPart]) -> None:
        """Give the parts the days and groups that flags have for them alone."""
        if not found:
            return
        areas = [each.part.area for each in found]
        for flag, cell, value in self.pointers:
            each = found[nearest(areas, cell.area)]
            if flag == "days":
                each.state(flag, days=value, days_from=BY_FLAG)
            elif flag == "group":
                each.state(flag, group=value)
            elif flag != "header-rows":
                each.state(flag)


def _with_pointer(said: Said, pointer: Pointer, outline: Outline) -> Said:
    """What is said of a table, with one more flag that points at it."""
    if pointer.flag == "layout":
        return replace(said, layout=pointer.value)
    if pointer.flag != "column":
        return said
    column, role = pointer.cell.area.columns.start, pointer.value
    roles = {name: at for name, at in said.roles.items() if at != column}
    scores = {name: at for name, at in said.scores.items() if at != column}
    unread = set(said.unread) - {column}
    if role == SCORE:
        scores[outline.header.row.at(column).replace("\n", " ") or letters(column)] = column
    elif role:
        roles[role] = column
    else:
        unread.add(column)
    return replace(said, roles=roles, scores=scores, unread=unread)


def _parts_of(scene: Scene) -> list[FoundPart]:
    """A table in the first layout that fits without a fault or, failing that, the nearest."""
    attempts = []
    for layout in _layouts_for(scene):
        if (parts := _FINDERS[layout](scene)) and not parts[0].faults:
            return parts
        attempts += parts
    if not attempts and scene.outline.is_grid:
        fault = "has no weeks under its row of weekdays; say where they are with --range"
        return [faulty(scene, [Advice(scene.source.problem(fault))], {}, GRID)]
    attempts = attempts or find_lists(scene)
    best = max(attempts, key=lambda found: (found.part.layout == LINES, found.holds_duties))
    return [_with_grid_remedy(best, scene)] if best.faults else attempts


def _layouts_for(scene: Scene) -> list[str]:
    """The layouts that a table may have, the likeliest first."""
    said, outline = scene.said, scene.outline
    if said.layout in _FINDERS:
        return [said.layout]
    if FIRST_DAY in said.roles:
        return [LINES]
    named = scene.options.columns
    start = said.roles.get("start", column_number(named.get("start", "")))
    has_start = any(is_clock(row.at(start)) for row in outline.rows) or "times" in said.roles
    if has_start or outline.header.is_whole(named):
        return [LIST, GRID]
    if outline.is_grid or not said.roles.keys().isdisjoint(WEEKDAYS):
        return [GRID]
    return [LIST, GRID, LINES]


def _with_grid_remedy(found: FoundPart, scene: Scene) -> FoundPart:
    """A table that fits no layout, with a way on if its rows look like weeks."""
    rows = scene.outline.rows
    is_weeks = sum(sum(map(scene.is_cell, row.filled)) > 3 for row in rows) * 2 > len(rows)
    if found.part.layout != LIST or found.holds_duties or not is_weeks:
        return found
    remedy = Remedy("if its last seven columns are a week", [scene.pointing("layout", GRID)])
    return replace(found, faults=[Advice(found.faults[0].finding, [remedy])])


def _or_cards(scenes: Sequence[Scene], parts: list[FoundPart]) -> list[FoundPart]:
    """One part of cards in place of these, if the same rows are cards and no list has them."""
    layouts = {scene.said.layout for scene in scenes}
    sound = [found.part for found in parts if not found.faults and found.holds_duties]
    if not scenes or layouts - {"", CARDS} or any(part.layout != LIST for part in sound):
        return parts
    by_number = {row.number: row for scene in scenes for row in scene.outline.all_rows}
    rows = sorted(by_number.values(), key=lambda row: row.number)
    if CARDS not in layouts and sound:
        rows_unread = [row for row in rows if not any(part.reads(row.number) for part in sound)]
        if not card_labels(rows_unread):
            return parts
    if not (labels := card_labels(rows)):
        return parts
    top, source = labels["id"].row, scenes[0].source
    titles = (title_of(row) for row in reversed(rows) if row.number < top)
    part = Part(
        file=source.file,
        sheet=source.sheet.name,
        area=extent_of(row for row in rows if row.number >= top),
        layout=CARDS,
        headings={role: labelled.label for role, labelled in labels.items()},
    )
    title = next(filter(days_in_title, titles), "")
    return [FoundPart(source, part, holds_duties=True, title=title)]


def _lists(parts: Sequence[Part]) -> list[Part]:
    return [part for part in parts if part.layout in (LIST, DAY_ROWS)]
