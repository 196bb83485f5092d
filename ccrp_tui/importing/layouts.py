"""What a sheet holds. Each layout is a function that finds it there, or does not."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ccrp_tui.errors import Problem
from ccrp_tui.files.problems import Assumptions, Problems
from ccrp_tui.files.spelling import split_times, symbol_for
from ccrp_tui.files.tables.blocks import Block
from ccrp_tui.files.tables.downwards import find_downwards
from ccrp_tui.files.tables.grids import GridFinder
from ccrp_tui.files.tables.sheet import Row, Sheet
from ccrp_tui.importing import tods
from ccrp_tui.importing.columns import Columns
from ccrp_tui.importing.duty_lists import DutyList, find_lists
from ccrp_tui.importing.settings import Settings
from ccrp_tui.model.times import WEEKDAYS

_NOT_IN_EXPORTS = (
    "is the verdict of an export, and was not read. The grids hold neither breaks, working times, "
    "links, open duties, own types and day codes, nor rules; to keep those, open the workbook as "
    "a roster of its instance: ccrp INSTANCE"
)


@dataclass(frozen=True)
class Table:
    """A sheet, and the file that it is in."""

    path: Path
    sheet: Sheet


@dataclass(frozen=True)
class Context:
    settings: Settings
    calendar: dict[str, tods.Service]
    assumptions: Assumptions

    def is_cell(self, text: str) -> bool:
        return bool(text) and bool(symbol_for(text, self.settings.words) or split_times(text))


@dataclass
class Content:
    """What a sheet holds. It is empty, and has no `kind`, where no layout was found."""

    kind: str = ""
    lists: Sequence[DutyList] = ()
    blocks: Sequence[Block] = ()
    days: DutyList | None = None
    """The list whose rows are the days of the blocks."""
    roles: dict[int, str] = field(default_factory=dict)
    faults: Sequence[Problem] = ()
    """Why the sheet cannot be read in this layout."""
    passed_over: Sequence[Problem] = ()
    """Why it could not be read in an earlier one."""

    @property
    def columns(self) -> Columns | None:
        return next((duties.columns for duties in (*self.lists, self.days) if duties), None)

    @property
    def top(self) -> int:
        """The number of the row with which the table begins, below any titles."""
        if self.columns:
            return self.columns.header.number
        return min((row.number - 1 for b in self.blocks for row in b.weeks[0].rows), default=0)

    @property
    def has_times(self) -> bool:
        return any(duties.times(row) for duties in self.lists for row in duties.rows)


def _run_events(sheet: Sheet, context: Context, problems: Problems) -> Content | None:
    if not tods.is_run_events(sheet) or len(sheet.rows) < 2:
        return None
    duties = tods.runs(sheet, context.calendar, problems, context.assumptions)
    return Content("TODS run events", [duties], roles=duties.columns.roles)


def _calendar(sheet: Sheet, context: Context, problems: Problems) -> Content | None:
    return Content("a calendar of services") if tods.is_calendar(sheet) else None


def _verdict(sheet: Sheet, context: Context, problems: Problems) -> Content | None:
    if not sheet.name.startswith("Verdict") or all(r.filled != ["Colours"] for r in sheet.rows):
        return None
    note = f"{_NOT_IN_EXPORTS} {problems.file}"
    context.assumptions.add(sheet.where(problems), "export", note)
    return Content("the verdict of an export")


def _duty_list(sheet: Sheet, context: Context, problems: Problems) -> Content | None:
    """A list that goes through the week day by day, days off included, is a roster."""
    if not (lists := find_lists(sheet, context.settings, problems)):
        return None
    first, rows = lists[0], [row for duties in lists for row in duties.rows]
    if not problems.found and _has_days_off(first, rows):
        if blocks := find_downwards(sheet, context.is_cell, problems, first.columns.fields):
            days = replace(first, rows=list(filter(first.times, rows)), is_roster=True)
            return Content("a roster, a row for each day", (), blocks, days, first.columns.roles)
        if not problems.found:
            note = "was read as a list of duties; as a roster it needs each day of a week, in order"
            context.assumptions.add(first.where, "no roster", note)
    return Content("a duty list", lists, roles=first.columns.roles)


def _has_days_off(duties: DutyList, rows: Sequence[Row]) -> bool:
    """Whether days without times come between the others, about once in seven rows or more."""
    worked = {duties.text(row, "id") for row in rows if duties.times(row)} - {""}
    days = [row for row in rows if duties.text(row, "days")]
    is_off = [not duties.times(row) and duties.text(row, "id") not in worked for row in days]
    changes = sum(is_off[at] != is_off[at - 1] for at in range(len(days)))
    return len(days) >= 7 and changes >= max(2, len(days) // 7)


def _grid(sheet: Sheet, context: Context, problems: Problems) -> Content | None:
    start = context.settings.week_start
    finder = GridFinder(context.is_cell, problems, context.assumptions, start)
    if not (blocks := finder.under_headers(sheet)):
        return None
    _, layout = replace(finder, problems=Problems("")).headers(sheet)[0]
    named = {layout.week: "week", layout.group: "group", layout.pinned: "pinned"}
    roles = {at: role for at, role in named.items() if at is not None}
    days = dict(zip(layout.days, WEEKDAYS, strict=True))
    return Content("a roster, a row for each week", blocks=blocks, roles=roles | days)


def _downward_grid(sheet: Sheet, context: Context, problems: Problems) -> Content | None:
    blocks = find_downwards(sheet, context.is_cell, problems)
    return Content("a roster that runs downwards", blocks=blocks) if blocks else None


_LAYOUTS: Sequence[Callable[[Sheet, Context, Problems], Content | None]] = (
    _run_events,
    _calendar,
    _verdict,
    _duty_list,
    _grid,
    _downward_grid,
)


def recognise(table: Table, context: Context) -> Content:
    """The first layout that fits without a fault or, failing that, the first that fits."""
    faulty = Content()
    for layout in _LAYOUTS:
        problems = Problems(table.path)
        content = layout(table.sheet, context, problems)
        if content and not problems.found:
            return replace(content, passed_over=faulty.faults)
        if problems.found and not faulty.faults:
            faulty = replace(content or Content(), faults=problems.found)
    return faulty
