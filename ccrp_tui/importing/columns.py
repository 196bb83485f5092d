"""Which column of a duty list holds what."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from ccrp_tui.errors import suggest
from ccrp_tui.files.problems import Problems
from ccrp_tui.files.spelling import loosely, split_times
from ccrp_tui.files.tables.day_names import DayReader, weekday_columns
from ccrp_tui.files.tables.headings import FIELDS
from ccrp_tui.files.tables.sheet import UNCALCULATED, Row
from ccrp_tui.importing.headers import Header
from ccrp_tui.importing.settings import Settings
from ccrp_tui.model.times import WEEKDAYS
from ccrp_tui.model.values import quote

_TIME_FIELDS = ("start", "end", "times", "work", "start2", "end2")
_ROWS_SAMPLED = 200


@dataclass
class Columns:
    """Columns count from 0."""

    header: Row
    width: int
    fields: dict[str, int] = field(default_factory=dict)
    scores: dict[str, int] = field(default_factory=dict)
    ticks: dict[int, int] = field(default_factory=dict)
    """A column for each weekday, where days are ticked instead of named."""

    @property
    def roles(self) -> dict[int, str]:
        ticks = {at: WEEKDAYS[day] for day, at in self.ticks.items()}
        fields = {at: name for name, at in self.fields.items()}
        return dict.fromkeys(self.scores.values(), "score") | ticks | fields

    @property
    def free(self) -> list[int]:
        """The columns that are not read."""
        roles = self.roles
        return [at for at in range(self.width) if at not in roles]

    @property
    def unread(self) -> list[str]:
        return [text for at in self.free if (text := self.header.at(at))]

    def heading(self, name: str) -> str:
        return self.name_of(self.fields[name])

    def name_of(self, column: int) -> str:
        return self.header.at(column) or f"column {column + 1}"

    def option_for(self, column: int) -> str:
        """How `--column` names a column."""
        text = self.header.at(column)
        is_clear = text.isprintable() and self.header.cells.count(text) == 1
        return text if text and is_clear and not text.isdecimal() else str(column + 1)


def choose_columns(
    header: Header, rows: Sequence[Row], settings: Settings, where: Problems
) -> Columns:
    named = settings.columns
    columns = Columns(header.row, max(len(row.cells) for row in (header.row, *rows)))
    for name in sorted(FIELDS, key=lambda name: name not in named):
        options = header.candidates(name, named)
        if name not in named:
            taken = columns.fields.values()
            options = [
                [at for at in same if at not in taken and _fits(name, at, rows)] for same in options
            ]
        best = next(filter(None, options), [])
        if len(best) > 1 and (name in named or not name.startswith("break")):
            where.add(_either(name, best))
        if len(best) == 1 or (best and not name.startswith("break")):
            columns.fields[name] = best[0]
        elif (wanted := named.get(name)) and not best:
            where.add(_no_such_column(wanted, header.row))
    for wanted in settings.scores:
        if found := header.headed(wanted):
            columns.scores[wanted] = found[0]
        else:
            where.add(_no_such_column(wanted, header.row))
    if "days" not in columns.fields and "days" not in named:
        _find_days(columns, rows)
    _require_fields(columns, settings, where)
    return columns


def _either(name: str, columns: Sequence[int]) -> str:
    numbers = " and ".join(str(at + 1) for at in columns)
    cure = f"choose with --column {name}=NUMBER"
    if name in ("start", "end"):
        cure += f" or, for a split duty's second piece, --column {name}2={columns[-1] + 1}"
    return f"columns {numbers} could each be the {name}; {cure}"


def _find_days(columns: Columns, rows: Sequence[Row]) -> None:
    """Without a known heading: a column for each weekday, or one that holds only weekdays."""
    columns.ticks = {day: at for at, day in weekday_columns(columns.header.cells)}
    for at in () if columns.ticks else columns.free:
        texts = {row.shown(at) for row in rows if len(row.filled) > 1} - {""}
        if not texts or not all(text[0].isalpha() for text in texts):
            continue
        reader = DayReader(texts)
        with suppress(ValueError):
            days = {day for text in texts for day in reader.read(text)}
            # In one language or another, the name of many a place begins that of a weekday.
            if len(days) > 2 or not reader.language:
                columns.fields["days"] = at
                return


def _fits(name: str, column: int, rows: Sequence[Row]) -> bool:
    """A heading such as "from" or "hours" may stand over places or over whole spans."""
    texts = [text for row in rows[:_ROWS_SAMPLED] if (text := row.at(column))]
    if name == "breaks":
        return any(map(split_times, texts))
    if name not in _TIME_FIELDS or not texts:
        return name != "days" or any(row.at(column) for row in rows)
    if 2 * sum(split_times(text) is not None for text in texts) > len(texts):
        return name == "times"
    numbers = sum(text[0].isdigit() or text == UNCALCULATED for text in texts)
    return name != "times" and 2 * numbers >= len(texts)


def _no_such_column(wanted: str, header: Row) -> str:
    cure = suggest(wanted, header.filled) if header.filled else "give its number"
    return f"has no column {quote(wanted)}; {cure}"


def _require_fields(columns: Columns, settings: Settings, where: Problems) -> None:
    if "start" in columns.fields and "end" in columns.fields:
        columns.fields.pop("times", None)
    needed = [] if "times" in columns.fields else ["start", "end"]
    for pair in (("break-start", "break-end"), ("start2", "end2")):
        if any(map(settings.columns.get, pair)):
            needed += pair
        elif not all(name in columns.fields for name in pair):
            columns.fields = {name: at for name, at in columns.fields.items() if name not in pair}
    if columns.unread and "id" not in settings.columns:
        needed.insert(0, "id")
    for name in needed:
        if name not in columns.fields and not settings.columns.get(name):
            others = f" (there are {', '.join(columns.unread[:20])})" if columns.unread else ""
            where.add(f"has no column for the {name}; name it with --column {name}=HEADING{others}")


def column_of_ids(columns: Columns, rows: Sequence[Row], used: Collection[str]) -> int | None:
    """The column whose values the grids use most, if that is not the one taken for the id."""
    wanted = set(map(loosely, used))

    def hits(column: int) -> int:
        return len(wanted.intersection(loosely(row.at(column)) for row in rows if row.at(column)))

    best = max(columns.free, key=hits, default=None)
    present = hits(columns.fields["id"]) if "id" in columns.fields else 0
    return best if best is not None and hits(best) > 2 * present else None


def likely_columns(rows: Sequence[Row]) -> dict[str, str]:
    """By number, the id, start and end of a table that has just two columns of clock times."""
    rows = [row for row in rows[:_ROWS_SAMPLED] if len(row.filled) > 1]
    width = max((len(row.cells) for row in rows), default=0)
    texts = [[row.at(at) for row in rows] for at in range(width)]
    clock = re.compile(r"\d\d?[:.h]\d\d(:\d\d)?( ?[AaPp][Mm])?")
    timed = [
        at
        for at, own in enumerate(texts)
        if 2 * sum(map(bool, map(clock.fullmatch, own))) >= len(own)
    ]
    if len(timed) != 2:
        return {}
    ids = (at for at, own in enumerate(texts) if at not in timed and all(own))
    found = {"id": next(ids, None), "start": timed[0], "end": timed[1]}
    return {name: str(at + 1) for name, at in found.items() if at is not None}
