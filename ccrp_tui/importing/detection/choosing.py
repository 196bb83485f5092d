"""Which of a file's tables count. One that holds no duties does not block the others."""

import re
from collections.abc import Sequence
from enum import IntEnum, auto

from ccrp_tui.files.spelling import loosely, split_times, symbol_for
from ccrp_tui.importing.advice import Advice
from ccrp_tui.importing.detection.found import FoundPart, Survey
from ccrp_tui.importing.options import ImportOptions
from ccrp_tui.importing.recipe import DOWNWARD, GRID, LIST


class _Promise(IntEnum):
    """How likely it is that a table holds duties."""

    NONE = auto()
    SOME_LAYOUT = auto()
    ONE_ROW_OF_TIMES = auto()
    ROWS_OF_TIMES = auto()
    CERTAIN = auto()


def choose_tables(found: Sequence[FoundPart], survey: Survey) -> None:
    """Sort the tables of one file into those that the survey has `chosen`, and those `unread`.

    The most promising count: of the file, or of each sheet if the user has named those.
    """
    options = survey.options
    _set_summaries_aside(found, options)
    promises = {each: _promise(each) for each in found}
    best_in_sheet = {
        each.source: promises[each] for each in sorted(found, key=promises.__getitem__)
    }
    best_in_file = max(promises.values(), default=_Promise.NONE)
    for each in found:
        best = best_in_sheet[each.source] if options.sheets else best_in_file
        if options.ranges or promises[each] == best:
            survey.chosen.append(each)
        else:
            survey.unread.append(_left_out(each))


def _promise(found: FoundPart) -> _Promise:
    if found.holds_duties:
        return _Promise.CERTAIN
    if any(not remedy.is_example for fault in found.faults for remedy in fault.remedies):
        has_rows = len(found.part.area.rows) > len(found.part.header) + 1
        return _Promise.ROWS_OF_TIMES if has_rows else _Promise.ONE_ROW_OF_TIMES
    return _Promise.NONE if found.faults and found.part.layout == LIST else _Promise.SOME_LAYOUT


def _set_summaries_aside(found: Sequence[FoundPart], options: ImportOptions) -> None:
    """Give a fault to each grid beside other tables that only counts things by weekday."""
    lists = [each.duty_list for each in found if each.duty_list]
    ids = {loosely(duties.text(row, "id")) for duties in lists for row in duties.rows}
    listed = {loosely(text) for duties in lists for row in duties.rows for text in row.filled}
    is_asked_for = options.ranges or options.layouts
    for grid in found:
        is_said = is_asked_for or "layout" in grid.part.stated
        if grid.part.layout not in (GRID, DOWNWARD) or not grid.cells or is_said:
            continue
        texts = set(grid.cells) - {""}
        if any(split_times(t) or symbol_for(t, options.conventions.words) for t in texts):
            continue
        used = set(map(loosely, texts))
        are_numbers = all(re.fullmatch(r"[\d:.,% ]+", text) for text in texts)
        is_roster = 2 * len(used & ids) > len(ids) if are_numbers else not used.isdisjoint(listed)
        if not is_roster and any(each is not grid and _has_times(each) for each in found):
            grid.faults = [Advice(grid.source.problem("names no duty and no day off"))]
            grid.holds_duties = False


def _has_times(found: FoundPart) -> bool:
    """Whether a table gives duties their times, or might with other columns."""
    if found.part.layout == LIST:
        return _promise(found) > _Promise.SOME_LAYOUT
    return any(map(split_times, found.cells))


def _left_out(found: FoundPart) -> Advice:
    """Why a table that seems to hold no duties is not read, and how to read it after all."""
    why, remedies = "it holds neither a duty list nor a grid", []
    if found.faults:
        fault = found.faults[0]
        remedies = [remedy for remedy in fault.remedies if not remedy.is_example]
        if remedies or found.part.layout != LIST:
            place = fault.finding.place.removeprefix(found.source.where().place).strip(", ")
            why = f"{place or 'it'} {fault.finding.message}"
    finding = found.source.problem(f"was left out and not read ({found.part.area}): {why}")
    return Advice(finding, remedies, "A table")
