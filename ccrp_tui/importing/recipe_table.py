"""A recipe as the `[import]` table of an instance."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, repeat
from pathlib import Path
from typing import Any, NamedTuple

from ccrp_tui.errors import InputError, suggest
from ccrp_tui.files.instances import build_instance, read_document
from ccrp_tui.files.tables.day_names import Days
from ccrp_tui.files.tables.downwards import WEEK_COLUMN
from ccrp_tui.files.tables.headings import FIELDS
from ccrp_tui.files.toml import problems_in
from ccrp_tui.files.toml_tables import any_list, any_table, read_table
from ccrp_tui.importing.recipe import (
    DUTIES,
    FIRST_DAY,
    LAST_DAY,
    LAYOUTS,
    LIST,
    PIECES,
    Conventions,
    Correction,
    Link,
    Part,
    Recipe,
)
from ccrp_tui.importing.references import Area, letters, read_area, read_column, runs_of
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.limits import MOST_PARTS, MOST_RECIPE_ROWS, MOST_ROWS
from ccrp_tui.model.parameters import (
    FLAG,
    TEXT,
    TIME,
    WEEKDAY,
    WEEKDAY_LIST,
    Kind,
    count_between,
    entries_of,
    parameter,
)
from ccrp_tui.model.symbols import DEFAULT_CODES, SYMBOLS
from ccrp_tui.model.times import WEEKDAYS, clock
from ccrp_tui.model.values import quote
from ccrp_tui.model.weekdays import write_days

ROLES = (*FIELDS, *WEEKDAYS, "week", "pinned", FIRST_DAY, LAST_DAY)
PASSED_OVER = "passed over by the recipe"
TOO_LARGE = "The recipe is too large to keep, so the tables of the next timetable are found anew."

_START_AFRESH = "remove [import] to have the tables found anew"
_SHARED_KEYS = ("file", "layout", "header-rows", "columns", "headings", "scores")
"""Those of a part that stand once, above the parts, where all have the same."""


class _Skip(NamedTuple):
    """Rows that are skipped, and the marks of the first of them."""

    runs: Sequence[range]
    marks: Sequence[str]


def is_within_limits(recipe: Recipe) -> bool:
    """Whether a recipe would be read back. Detection may find more than that, and keeps none."""
    rows = sum(len(p.passed_over) + len(p.skips) + len(p.corrections) for p in recipe.parts)
    return len(recipe.parts) <= MOST_PARTS and rows <= MOST_RECIPE_ROWS


def recipe_table(recipe: Recipe) -> dict[str, Any]:
    """The keys of `[import]`. The codes and the week's start are the instance's own keys."""
    conventions, parts = recipe.conventions, list(map(_part_table, recipe.parts))
    table: dict[str, Any] = {}
    if conventions.day_starts is not None:
        table["day-starts"] = clock(conventions.day_starts)
    if conventions.first_day is not None:
        table["first-day"] = WEEKDAYS[conventions.first_day]
    table |= _filled(
        {
            "repeats": conventions.repeats,
            "own-types": conventions.has_own_types,
            "then": list(map(list, conventions.links)),
            "only": recipe.is_selection,
        }
    )
    for key in _SHARED_KEYS:
        if key in parts[0] and all(part.get(key) == parts[0][key] for part in parts):
            table[key] = parts[0][key]
            for part in parts:
                del part[key]
    return table | {"parts": parts}


def _filled(table: Mapping[str, object]) -> dict[str, object]:
    return {key: value for key, value in table.items() if value}


def _part_table(part: Part) -> dict[str, object]:
    table = _filled({"file": part.file, "sheet": part.sheet, "range": str(part.area)})
    if part.header and part.header.start != part.area.rows.start:
        table["header"] = str(Area(part.header))
    else:
        table["header-rows"] = len(part.header)
    return table | _filled(
        {
            "layout": part.layout,
            "columns": {role: letters(column) for role, column in part.columns.items()},
            "headings": part.headings,
            "scores": {name: letters(column) for name, column in part.scores.items()},
            "days": write_days(part.days),
            "group": part.group,
            "same-id": part.repeats,
            "pass": ", ".join(str(Area(rows)) for rows in runs_of(part.passed_over)),
            "skip": {
                str(Area(rows)): " ".join(part.skips[number] for number in rows)
                for rows in runs_of(part.skips)
            },
            "set": {
                str(Area.of_cell(row, column)): [text, mark]
                for row, column, text, mark in part.corrections
            },
            "stated": sorted(part.stated),
            "between": list(part.neighbours),
            "mark": part.sheet_mark,
        }
    )


def read_choice(value: object, choices: Sequence[str]) -> str:
    """The one of the `choices` that a value names, in any letter case."""
    for choice in choices:
        if str(value).casefold() == choice.casefold():
            return choice
    raise ValueError(f"{quote(value)} is not known; {suggest(str(value), choices)}")


def read_repeats(value: object) -> str:
    """Read what rows with the same id and day are."""
    return read_choice(value, (PIECES, DUTIES))


def read_layout_name(value: object) -> str:
    """Read the name of one of the `LAYOUTS`."""
    return read_choice(value, list(LAYOUTS))


def read_role(value: str) -> str:
    """What a column may hold."""
    if value.startswith(WEEK_COLUMN) and value.removeprefix(WEEK_COLUMN).isdecimal():
        return value
    return read_choice(value, ROLES)


def _texts(value: object) -> tuple[str, ...]:
    return tuple(map(str, any_list(value)))


def _links(value: object) -> tuple[Link, ...]:
    pairs = list(map(_texts, any_list(value)))
    if any(len(pair) != 2 for pair in pairs):
        raise ValueError('should hold pairs of ids; write it like [["71out", "71back"]]')
    return tuple((first, second) for first, second in pairs)


def _runs(value: object) -> list[range]:
    """The rows of a text such as "3, 74:79"."""
    return [read_area(text).rows for text in str(value).split(",")]


def _skips(value: object) -> list[_Skip]:
    """Rows with their marks or, as a person would write it, rows alone."""
    marked = value if isinstance(value, dict) else {str(value): ""}
    return [_Skip(_runs(rows), str(marks).split()) for rows, marks in marked.items()]


def _corrections(value: object) -> tuple[Correction, ...]:
    """For each cell a text, or a text and the mark of its row."""
    corrections = []
    for cell, given in any_table(value).items():
        area = read_area(cell)
        texts = _texts(given) if isinstance(given, list) else (str(given),)
        if len(area.rows) * len(area.columns) != 1 or len(texts) not in (1, 2):
            raise ValueError('should give cells their texts; write it like { C7 = "06:15" }')
        corrections.append(Correction(area.rows.start, area.columns.start, *texts))
    return tuple(corrections)


_ANY_TEXT, _ROLE, _COLUMN = Kind(str), Kind(read_role), Kind(read_column)


@dataclass(frozen=True, kw_only=True)
class _RecipeTable:
    repeats: str = parameter(Kind(read_repeats), "")
    day_starts: int | None = parameter(TIME, None)
    first_day: int | None = parameter(WEEKDAY, None)
    own_types: bool = parameter(FLAG, False)
    then: Sequence[Link] = parameter(Kind(_links), ())
    only: bool = parameter(FLAG, False)
    parts: Sequence[object] = parameter(Kind(any_list), ())


@dataclass(frozen=True, kw_only=True)
class _PartTable:
    file: str = parameter(_ANY_TEXT, "")
    sheet: str = parameter(_ANY_TEXT, "")
    range_: Area = parameter(Kind(read_area))
    header_rows: int = parameter(count_between(0, MOST_ROWS), 1)
    header: Area | None = parameter(Kind(read_area), None)
    layout: str = parameter(Kind(read_layout_name), LIST)
    columns: Mapping[str, int] = parameter(entries_of(_ROLE, _COLUMN), {})
    headings: Mapping[str, str] = parameter(entries_of(_ROLE, _ANY_TEXT), {})
    scores: Mapping[str, int] = parameter(entries_of(TEXT, _COLUMN), {})
    days: Days = parameter(WEEKDAY_LIST, ())
    group: str = parameter(_ANY_TEXT, "")
    same_id: str = parameter(Kind(read_repeats), "")
    pass_: Sequence[range] = parameter(Kind(_runs), ())
    skip: Sequence[_Skip] = parameter(Kind(_skips), ())
    set_: Sequence[Correction] = parameter(Kind(_corrections), ())
    stated: Sequence[str] = parameter(Kind(_texts), ())
    between: Sequence[str] = parameter(Kind(_texts), ())
    mark: str = parameter(TEXT, "")

    @property
    def rows_named(self) -> int:
        """How many rows it leaves out, and cells it corrects."""
        runs = chain(self.pass_, *(skip.runs for skip in self.skip))
        return sum(map(len, runs)) + len(self.set_)

    def part(self) -> Part:
        skips: dict[int, str] = {}
        for runs, marks in self.skip:
            skips.update(zip(chain(*runs), chain(marks, repeat("")), strict=False))
        return Part(
            file=self.file,
            sheet=self.sheet,
            area=self.range_,
            header=self.header.rows if self.header else self.range_.rows[: self.header_rows],
            layout=self.layout,
            columns=self.columns,
            scores=self.scores,
            headings=self.headings,
            days=self.days,
            group=self.group,
            repeats=self.same_id,
            passed_over=dict.fromkeys(chain(*self.pass_), PASSED_OVER),
            skips=skips,
            corrections=self.set_,
            stated=frozenset(self.stated),
            sheet_mark=self.mark,
            neighbours=self.between,
        )


def load_recipe(path: Path) -> Recipe:
    """The recipe of the instance at `path`, with that instance's codes and first weekday."""
    document = read_document(path, lambda note: None)
    instance = build_instance(document, path, None, lambda note: None)
    if "import" not in document:
        cure = "name an instance that `ccrp import` has made, or leave out --recipe"
        raise InputError.at(path, "", f"has no [import] table; {cure}")
    where, keys = problems_in(document, path).key("import"), dict(document["import"])
    shared = {key: keys.pop(key) for key in _SHARED_KEYS if key in keys}
    top = read_table(_RecipeTable, keys, where) or _RecipeTable()
    if len(top.parts) > MOST_PARTS:
        fault = f"are {len(top.parts)}, and a recipe has at most {MOST_PARTS}"
        where.key("parts").refuse(f"{fault}; {_START_AFRESH}")
    tables = [
        read_table(
            _PartTable,
            shared | raw if isinstance(raw, dict) else raw,
            where.at(f"part {index + 1}", "parts", index),
        )
        for index, raw in enumerate(top.parts)
    ]
    where.raise_any()
    if (rows := sum(table.rows_named for table in tables if table)) > MOST_RECIPE_ROWS:
        fault = f"leaves out or corrects {rows} rows, and a recipe may name {MOST_RECIPE_ROWS}"
        where.refuse(f"{fault}; end each `skip` and `pass` at its last row, or {_START_AFRESH}")
    conventions = Conventions(
        repeats=top.repeats,
        day_starts=top.day_starts,
        first_day=top.first_day,
        has_own_types=top.own_types,
        links=top.then,
    )
    parts = [table.part() for table in tables if table]
    return Recipe(parts, _with_words(conventions, instance, document), top.only)


def _with_words(
    conventions: Conventions, instance: Instance, document: Mapping[str, Any]
) -> Conventions:
    """Add what the instance itself says: its first weekday, its day codes and its words."""
    day_codes = {
        text: {**table, "like": instance.day_codes[text].like}
        for text, table in document.get("day-codes", {}).items()
        if text in instance.day_codes and text not in DEFAULT_CODES
    }
    codes = {word: code for word, code in instance.codes.items() if code in (*SYMBOLS, *day_codes)}
    return replace(conventions, week_start=instance.week_start, day_codes=day_codes, codes=codes)
