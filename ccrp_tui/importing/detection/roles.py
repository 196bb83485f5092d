"""Choosing which column of a duty list holds what: by the user's word, headings and contents."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress

from ccrp_tui.errors import suggest
from ccrp_tui.files.spelling import as_typed, loosely, split_times
from ccrp_tui.files.tables.day_names import DayReader, weekday_columns
from ccrp_tui.files.tables.headings import FIELDS, HEAD_COUNT_KEYS, heading_key
from ccrp_tui.files.tables.sheet import UNCALCULATED, Row
from ccrp_tui.importing.advice import Advice, Remedy
from ccrp_tui.importing.columns import ListColumns
from ccrp_tui.importing.detection.cards import id_label
from ccrp_tui.importing.detection.contents import ROWS_SAMPLED, has_times, likely_columns
from ccrp_tui.importing.detection.found import Scene
from ccrp_tui.importing.headers import column_number
from ccrp_tui.importing.options import Flag
from ccrp_tui.model.times import WEEKDAYS
from ccrp_tui.model.values import quote

BY_CONTENTS = "to go by what the columns hold"

_TIME_FIELDS = ("start", "end", "times", "work", "start2", "end2")
_PAIRS = (("break-start", "break-end"), ("start2", "end2"))
_MOST_HEADINGS_NAMED = 20


class ColumnChooser:
    """Gives the columns of one table their roles. What it cannot settle is among its `faults`."""

    def __init__(self, scene: Scene) -> None:
        self.scene, self.header, self.rows = scene, scene.outline.header, scene.outline.own_rows
        self.named = {r: t for r, t in scene.options.columns.items() if r not in scene.said.roles}
        self.fields, self.scores = dict(scene.said.roles), dict(scene.said.scores)
        width = max(len(row.cells) for row in (self.header.row, *self.rows))
        band = scene.outline.columns
        self.extent = range(0 if scene.outline.shares_ids else band.start, min(band.stop, width))
        self.faults: list[Advice] = []
        self.id_label = ""
        """The word before each id, where those stand in titles and in no column."""
        self._rivals: dict[str, Sequence[int]] = {}
        """The columns that could each have a role."""

    def choose(self) -> ListColumns:
        """Give each role its column."""
        for role in list(self.named):
            self._take_named(role)
        for heading in self.scene.options.scores:
            if found := self.header.headed(heading):
                self.scores[heading] = found[0]
            else:
                self._refuse(_no_such_column(heading, self.header.row))
        if not self.scene.said.has_all_roles:
            for role in FIELDS:
                if role not in self.named and role not in self.fields:
                    self._take_by_heading(role)
            self._find_days()
            self._find_head_count()
            self._follow_grids()
        if "id" not in self.fields and "id" not in self.named:
            self.id_label = id_label(self.scene.outline.all_rows)
        self._require_fields()
        self._add_guess()
        order = [*FIELDS, *self.fields]
        fields = {role: self.fields[role] for role in sorted(self.fields, key=order.index)}
        return ListColumns(self.header.row, self.extent, fields, self.scores)

    @property
    def _free(self) -> list[int]:
        taken = {*self.fields.values(), *self.scores.values(), *self.scene.said.unread}
        return [column for column in self.extent if column not in taken]

    def _refuse(self, message: str) -> None:
        row = self.header.row if self.header.rows else None
        self.faults.append(Advice(self.scene.source.problem(message, row)))

    def _take_named(self, role: str) -> None:
        if not (wanted := self.named[role]):
            return
        found, said = self.header.headed(wanted), self.scene.said
        if not found and (number := column_number(wanted)) is not None:
            found = [number + self._first_counted()]
        if not found:
            self._refuse(_no_such_column(wanted, self.header.row))
        elif found[0] in (*said.unread, *said.roles.values()) and not said.has_all_roles:
            del self.named[role]
        else:
            self._take(role, found)

    def _first_counted(self) -> int:
        """The column that is number 1: A or, if some would then be outside a range, its first."""
        numbers = [int(text) for text in self.named.values() if re.fullmatch("[0-9]{1,4}", text)]
        return self.extent.start if numbers and min(numbers) <= self.extent.start else 0

    def _take_by_heading(self, role: str) -> None:
        free = {*self._free, *self.scores.values()}
        options = [
            fitting
            for same in self.header.candidates(role, {})
            if (fitting := [at for at in same if at in free and _fits(role, at, self.rows)])
        ]
        if role == "id":
            # "Duty" may head the previous and the next duty, beside a "Duty no." of its own.
            options.sort(key=lambda columns: len(columns) > 1)
        if options and (len(options[0]) == 1 or not role.startswith("break")):
            self._take(role, options[0])

    def _take(self, role: str, columns: Sequence[int]) -> None:
        self.fields[role] = columns[0]
        if len(columns) > 1:
            self._rivals[role] = columns
            numbers = " and ".join(str(column + 1) for column in columns)
            self._refuse(
                f"columns {numbers} could each be the {role}; choose with --column {role}=N"
            )

    def _find_days(self) -> None:
        """Look for a column for each weekday, or for one that holds only weekdays."""
        if "days" in self.fields or "days" in self.named:
            return
        ticks = {WEEKDAYS[day]: at for at, day in weekday_columns(self.header.row.cells)}
        if ticks or not self.fields.keys().isdisjoint(WEEKDAYS):
            unread = self.scene.said.unread
            self.fields = {day: at for day, at in ticks.items() if at not in unread} | self.fields
            return
        rows = list(filter(has_times, self.rows)) or [r for r in self.rows if len(r.filled) > 1]
        for column in self._free:
            if _are_weekdays({row.shown(column) for row in rows} - {""}):
                self.fields["days"] = column
                return

    def _find_head_count(self) -> None:
        if "count" in self.fields or "count" in self.named:
            return
        for column in self._free:
            is_headed = heading_key(self.header.row.at(column)) in HEAD_COUNT_KEYS
            if is_headed and looks_like_head_count(list(filter(has_times, self.rows)), column):
                self.fields["count"] = column
                return

    def _follow_grids(self) -> None:
        """Take for the id the column whose values the grids use, if that is far from clear now."""
        used = set(map(loosely, self.scene.used_ids))
        if not used or "id" in self.named or "id" in self.scene.said.roles:
            return

        def hits(column: int) -> int:
            return len(used.intersection(loosely(r.at(column)) for r in self.rows if r.at(column)))

        best = max(self._free, key=hits, default=None)
        present = hits(self.fields["id"]) if "id" in self.fields else 0
        if best is not None and hits(best) > 2 * present:
            self.fields["id"] = best

    def _require_fields(self) -> None:
        fields, said = self.fields, {*self.scene.said.roles, *filter(self.named.get, self.named)}
        if "start" in fields and "end" in fields:
            for role in ("start", "end") if "times" in said else ("times",):
                fields.pop(role, None)
        needed = [] if "times" in fields else ["start", "end"]
        for pair in _PAIRS:
            if not said.isdisjoint(pair):
                needed += pair
            elif not all(role in fields for role in pair):
                fields.pop(pair[0], None)
                fields.pop(pair[1], None)
        unread = [text for column in self._free if (text := self.header.row.at(column))]
        may_lack_id = "id" in self.named or self.id_label or self.scene.said.has_all_roles
        if unread and not may_lack_id:
            needed.insert(0, "id")
        lacking = [role for role in needed if role not in fields and role not in said]
        if lacking and not said and len(self.header.fields({})) < 2:
            first = (self.header.rows or self.rows or self.scene.outline.all_rows)[0]
            what = "no headings that are known" if self.header.rows else "no header"
            shown = f"row {first.number} is {quote(', '.join(first.filled))}"
            self.faults = [Advice(self.scene.source.problem(f"has {what} ({shown})"))]
            return
        others = f" (there are {', '.join(unread[:_MOST_HEADINGS_NAMED])})" if unread else ""
        for role in lacking:
            self._refuse(
                f"has no column for the {role}; name it with --column {role}=HEADING{others}"
            )

    def _add_guess(self) -> None:
        """Give the first fault the flags that the columns' contents suggest."""
        if not self.faults:
            return
        known = {role: column for role, column in self.fields.items() if role not in self._rivals}
        guess = likely_columns(self.rows, known)
        if self.id_label:
            guess.pop("id", None)
        starts, ends = self._rivals.get("start", ()), self._rivals.get("end", ())
        if len(starts) == len(ends) == 2:
            guess |= {"start": starts[0], "end": ends[0], "start2": starts[1], "end2": ends[1]}
        if guess:
            remedy = Remedy(BY_CONTENTS, self._flags_for(guess))
            self.faults[0] = Advice(self.faults[0].finding, [remedy])
        elif not self.header.fields({}):
            example = [Flag("column", f"{role}=HEADING") for role in ("id", "start", "end")]
            remedy = Remedy("if it lists duties", example, is_example=True)
            self.faults[0] = Advice(self.faults[0].finding, [remedy])

    def _flags_for(self, roles: Mapping[str, int]) -> list[Flag]:
        if self.scene.is_alone:
            return [Flag("column", f"{role}={column + 1}") for role, column in roles.items()]
        return [self.scene.pointing("column", role, column) for role, column in roles.items()]


def looks_like_head_count(rows: Sequence[Row], column: int) -> bool:
    """Whether a column holds small whole numbers, and is no mere numbering of its rows."""
    texts = [as_typed(text) for row in rows if (text := row.at(column))]
    if not texts or not all(re.fullmatch("[0-9]|[1-9][0-9]", text) for text in texts):
        return False
    numbers = list(map(int, texts))
    return len(numbers) < 3 or numbers != list(range(numbers[0], numbers[0] + len(numbers)))


def _are_weekdays(texts: set[str]) -> bool:
    if not texts or not all(text[0].isalpha() for text in texts):
        return False
    reader = DayReader(texts)
    with suppress(ValueError):
        days = {day for text in texts for day in reader.read(text)}
        # In one language or another, the name of many a place begins that of a weekday.
        return len(days) > 2 or not reader.language
    return False


def _fits(role: str, column: int, rows: Sequence[Row]) -> bool:
    """Whether a column holds what its heading says. "From" may stand over places, for one."""
    sample = rows[:ROWS_SAMPLED]
    if role == "days":
        return any(row.at(column) for row in rows)
    if role == "breaks":
        return any(split_times(row.at(column)) for row in sample)
    if role not in _TIME_FIELDS:
        return True
    texts = [text for row in list(filter(has_times, sample)) or sample if (text := row.at(column))]
    texts = texts or [text for row in sample if (text := row.at(column))]
    if not texts:
        return True
    if 2 * sum(split_times(text) is not None for text in texts) > len(texts):
        return role == "times"
    numbers = sum(text[0].isdigit() or text == UNCALCULATED for text in texts)
    return role != "times" and 2 * numbers >= len(texts)


def _no_such_column(wanted: str, header: Row) -> str:
    cure = suggest(wanted, header.filled) if header.filled else "give its number to --column"
    return f"has no column {quote(wanted)}; {cure}"
