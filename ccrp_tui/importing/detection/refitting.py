"""Fitting a saved recipe to other versions of its tables.

Files and sheets may have other names, and rows and columns may have come and gone. So columns are
found by their headings, and ranges and edits by the marks of what their rows held.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from ccrp_tui.files.tables.sheet import Sheet, rows_in
from ccrp_tui.importing.detection.day_titles import days_in_title
from ccrp_tui.importing.detection.edits import Edits
from ccrp_tui.importing.detection.found import FoundPart, Said
from ccrp_tui.importing.detection.outline import Outline
from ccrp_tui.importing.options import ImportOptions
from ccrp_tui.importing.recipe import CARDS, DAY_ROWS, LIST, Part
from ccrp_tui.importing.references import Area, overlap
from ccrp_tui.importing.sources import Source

T = TypeVar("T")

BY_RECIPE = "the recipe"


def parts_by_source(parts: Sequence[Part], sheets: Sequence[Source]) -> dict[Source, list[Part]]:
    """For each sheet that a recipe knows, the parts of its earlier version."""
    by_source = {}
    old_files, new_files = _grouped(parts, lambda p: p.file), _grouped(sheets, lambda s: s.file)
    for old_file, new_file in _pairs(old_files, new_files, lambda name: Path(name).stem):
        old_sheets = _grouped(old_files[old_file], lambda part: part.sheet)
        new_sheets = _grouped(new_files[new_file], lambda source: source.sheet.name)
        for old_sheet, new_sheet in _pairs(old_sheets, new_sheets, str):
            by_source[new_sheets[new_sheet][0]] = old_sheets[old_sheet]
    return by_source


def _grouped(items: Sequence[T], name_of: Callable[[T], str]) -> dict[str, list[T]]:
    groups: dict[str, list[T]] = {}
    for item in items:
        groups.setdefault(name_of(item), []).append(item)
    return groups


def _pairs(
    old: dict[str, list[Part]], new: dict[str, list[Source]], title: Callable[[str], str]
) -> list[tuple[str, str]]:
    """Old and new names that belong together: by name, by days, by content, or else in order."""

    def have_same_days(first: str, second: str) -> bool:
        return days_in_title(title(first)) == days_in_title(title(second)) != ()

    def have_same_content(first: str, second: str) -> bool:
        return not {p.sheet_mark for p in old[first]}.isdisjoint(s.mark for s in new[second])

    pairs: list[tuple[str, str]] = []
    old_names, new_names = list(old), list(new)
    for belong_together in (str.__eq__, have_same_days, have_same_content):
        for name in list(old_names):
            if matches := [other for other in new_names if belong_together(name, other)]:
                pairs.append((name, matches[0]))
                old_names.remove(name)
                new_names.remove(matches[0])
    if len(old_names) == len(new_names):
        pairs += zip(old_names, new_names, strict=True)
    return pairs


def is_unchanged(source: Source, parts: Sequence[Part]) -> bool:
    """Whether a sheet is the one that these parts were made for. One written by hand always is."""
    return all(part.sheet_mark in ("", source.mark) for part in parts)


def carried_edits(source: Source, parts: Sequence[Part]) -> tuple[Edits, int]:
    """The skips and corrections whose rows are found again, and the number of the others."""
    skipped, corrections, found = [], [], []
    is_same = is_unchanged(source, parts)
    for part in parts:
        if not (part.skips or part.corrections):
            continue
        rows = source.row_marks(part.area.columns)
        for number, mark in part.skips.items():
            numbers = [number] if is_same else rows.find(mark)
            skipped += [Area(range(row, row + 1), part.area.columns) for row in numbers]
            found.append(numbers)
        for correction in part.corrections:
            numbers = [correction.row] if is_same else rows.find(correction.mark)
            corrections += [correction._replace(row=row) for row in numbers]
            found.append(numbers)
    return Edits(skipped, (), corrections), found.count([])


def relocated(source: Source, part: Part) -> Area | None:
    """The range of a part in this version of its sheet, if its neighbours are found again."""
    rows = source.row_marks(part.area.columns).between(part.neighbours)
    return Area(rows, _widened(source.sheet, rows, part.area.columns)) if rows else None


def _widened(sheet: Sheet, rows: range, columns: range) -> range:
    """Columns, with those that have been added right next to them."""
    inside = rows_in(sheet.rows, rows)
    stop = columns.stop
    while any(row.at(stop) for row in inside):
        stop += 1
    return range(columns.start, stop)


def said_before(
    outline: Outline, earlier: Sequence[Part], options: ImportOptions
) -> tuple[Outline, Said]:
    """What an earlier part with the same headings says of a table, and the table with its header.

    Of several such parts, the one that stood nearest counts.
    """
    area = outline.area

    def distance(part: Part) -> tuple[bool, int]:
        is_beside = not overlap(part.area.columns, area.columns)
        return is_beside, abs(part.area.rows.start - area.rows.start)

    for part in sorted(earlier, key=distance):
        layout = part.layout if "layout" in part.stated else ""
        if part.layout not in (LIST, DAY_ROWS):
            if part.layout == CARDS or not part.stated.isdisjoint(("layout", "column")):
                return outline, Said(part.columns, layout=part.layout)
            continue
        for version in (outline, outline.with_header_rows(len(part.header), {})):
            roles = _found_again(version, part.columns, part.headings)
            scores = _found_again(version, part.scores, {name: name for name in part.scores})
            is_alike = bool(part.headings) or not outline.header.is_whole({})
            if roles is not None and is_alike and not (outline.is_grid and not part.headings):
                roles = {role: at for role, at in roles.items() if role not in options.columns}
                return version, Said(roles, scores or {}, has_all_roles=True, layout=layout)
    return outline, Said()


def _found_again(
    outline: Outline, columns: Mapping[str, int], headings: Mapping[str, str]
) -> dict[str, int] | None:
    """Where columns stand now, or None if a heading is gone. One without a heading stays put."""
    found = {}
    for role, column in columns.items():
        places = outline.header.headed(headings[role]) if role in headings else [column]
        if not places:
            return None
        found[role] = min(places, key=lambda place: abs(place - column))
    return found


def carry_words(found: Sequence[FoundPart], earlier: Sequence[Part]) -> None:
    """Give parts the days and groups that the user gave to their earlier versions.

    Days that a name told come along too, but count only if no name tells them this time.
    """
    sound = [each for each in found if each.holds_duties and not each.faults]
    if len({(part.days, part.group, part.stated) for part in earlier}) == 1:
        earlier = [earlier[0]] * len(sound)
    if len(earlier) != len(sound):
        return
    for each, old in zip(sound, earlier, strict=True):
        each.part = replace(each.part, stated=old.stated)
        if old.days and old.layout == each.part.layout:
            each.part = replace(each.part, days=old.days, days_from=BY_RECIPE)
        if "group" in old.stated:
            each.part = replace(each.part, group=old.group)
