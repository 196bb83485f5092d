"""The duty lists and grids in users' files, and the duties that the lists hold."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ccrp_tui.errors import InputError, Problem
from ccrp_tui.files.problems import Assumptions, Problems
from ccrp_tui.files.spelling import split_times, symbol_for
from ccrp_tui.files.tables.grids import GridFinder
from ccrp_tui.files.tables.layout import weekday_columns
from ccrp_tui.files.tables.reading import is_table, read_sheets
from ccrp_tui.files.tables.sheet import Sheet
from ccrp_tui.files.text import Notify, read_bytes
from ccrp_tui.importing.columns import Wishes, is_list_header
from ccrp_tui.importing.draft import Entry
from ccrp_tui.importing.duty_lists import DutyList, find_lists
from ccrp_tui.importing.duty_rows import RowReader
from ccrp_tui.importing.timed_grids import FoundGrid
from ccrp_tui.model.limits import MOST_DUTIES
from ccrp_tui.model.times import WEEKDAYS, plural
from ccrp_tui.model.values import quote
from ccrp_tui.model.weekdays import write_days


@dataclass
class Sources:
    """The faults of all files go to `found`."""

    wishes: Wishes
    codes: Mapping[str, str]
    notify: Notify
    found: list[Problem]
    assumptions: Assumptions
    lists: list[DutyList] = field(default_factory=list)
    grids: list[FoundGrid] = field(default_factory=list)
    week_start: int = 0

    def add(self, path: Path) -> None:
        problems = Problems(path, found=self.found)
        try:
            sheets = self._sheets(path)
        except InputError as error:
            self.found += error.problems
            return
        unused = [sheet for sheet in sheets if not self._add_sheet(sheet, problems)]
        if len(unused) == len(sheets):
            first = sheets[0].rows[0]
            problems.add(
                f"has no header with rows of duties under it (row {first.number} is "
                f"{quote(', '.join(first.filled))}); head the columns id, start and end, or name "
                "yours with --column start=HEADING"
            )
        for sheet in unused:
            note = "holds neither a duty list nor a grid, so it was not read"
            self.assumptions.add(sheet.where(problems), f"unused {sheet.name}", note)

    def _sheets(self, path: Path) -> list[Sheet]:
        data = read_bytes(path)
        if data.strip() and not is_table(data, path):
            fault = "is not a table with commas, semicolons or tabs; name a CSV or Excel file"
            raise InputError.at(path, "", fault)
        return read_sheets(data, path, self.notify, self._is_header)

    def _is_header(self, cells: Sequence[str]) -> bool:
        return is_list_header(cells, self.wishes) or bool(weekday_columns(cells))

    def _is_cell(self, text: str) -> bool:
        return bool(text) and bool(symbol_for(text, self.codes) or split_times(text))

    def _add_sheet(self, sheet: Sheet, problems: Problems) -> bool:
        """Whether the sheet holds a list or a grid, sound or not."""
        before = len(self.found)
        lists = find_lists(sheet, self.wishes, problems)
        self.lists += lists
        if lists or len(self.found) > before:
            return True
        finder = GridFinder(self._is_cell, problems, self.assumptions, self.week_start)
        blocks = finder.under_headers(sheet)
        self.grids += [FoundGrid(block, problems) for block in blocks]
        return bool(blocks) or len(self.found) > before

    def set_days(self, given: Sequence[tuple[int, ...]], paths: Sequence[Path]) -> None:
        """One set of weekdays for each file, or one for the lists whose names tell nothing.

        If all names tell something, the one set overrules them all.
        """
        lists = [duties for duties in self.lists if not duties.names_days]
        if not lists:
            self.notify("--days was not needed, because each row names its own days.")
        if len(given) == 1:
            lists = [duties for duties in lists if not duties.days] or lists
        for duties in lists:
            index = paths.index(Path(duties.problems.file)) if len(given) > 1 else 0
            duties.days, duties.days_from = given[index], "--days"

    def listed_duties(self) -> list[Entry]:
        if sum(len(duties.rows) for duties in self.lists) > MOST_DUTIES:
            file = self.lists[0].problems.file
            raise InputError.at(file, "", f"more than {MOST_DUTIES} duties; split the base")
        entries = []
        for duties in self.lists:
            own = RowReader(duties, self.codes, self.assumptions).entries()
            if duties.names_days or duties.days:
                self.notify(_summary(duties, own))
                entries += own
            else:
                cure = (
                    "give --days Mon-Fri or --column days=HEADING, or put them in the file's name"
                )
                duties.where.add(f"does not say on which days its duties run; {cure}")
        _refuse_repeats(entries)
        return entries


def _summary(duties: DutyList, entries: Sequence[Entry]) -> str:
    columns = duties.columns
    count = plural(sum(entry.count for entry in entries), "duty", "duties")
    days = "" if duties.names_days else f" on {write_days(duties.days)}, by {duties.days_from}"
    parts = [count + days]
    if renamed := [name for name in columns.fields if columns.heading(name).lower() != name]:
        parts.append(", ".join(f"{name} is {quote(columns.heading(name))}" for name in renamed))
    if "work" not in columns.fields:
        parts.append("work is end minus start")
    if columns.unread:
        parts.append(f"not read: {', '.join(columns.unread)}")
    return str(Problem(str(duties.problems.file), duties.where.place, "; ".join(parts)))


def _refuse_repeats(entries: Sequence[Entry]) -> None:
    """Two rows may be a mistake, two duties or two pieces of one, so the user has to say."""
    seen: dict[tuple[str, int], Entry] = {}
    for entry in entries:
        if again := [
            day for day in entry.days if seen.setdefault((entry.id, day), entry) is not entry
        ]:
            first = seen[entry.id, again[0]].where
            file = "" if first.file == entry.where.file else f"{first.file}, "
            entry.where.add(
                f"duty {entry.id} on {WEEKDAYS[again[0]]} is also in {file}{first.place}; give "
                "each duty one row and its own id, and identical duties a count column"
            )
