"""What the user has said of an import. The screen and the Python API say it in flags too."""

import shlex
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from ccrp_tui.errors import InputError, suggest
from ccrp_tui.files.own_symbols import read_codes, read_symbols
from ccrp_tui.files.problems import Problems
from ccrp_tui.files.rule_tables import DEFAULT_SET
from ccrp_tui.files.tables.headings import FIELDS
from ccrp_tui.importing.recipe import Conventions
from ccrp_tui.importing.recipe_table import load_recipe, read_layout_name, read_repeats, read_role
from ccrp_tui.importing.references import Reference, read_reference, split_assignment
from ccrp_tui.model.limits import MOST_FLAGS, MOST_PARTS, MOST_ROWS, MOST_WEEKS
from ccrp_tui.model.values import quote, read_count, read_text, read_time, tidy
from ccrp_tui.model.weekdays import read_days, read_weekday

V = TypeVar("V")

SCORE = "score"
"""The role of a column that is read as the score of its heading."""

_POINTING = ("set", "column", "days", "header-rows", "group", "layout")
_OTHER_FIELD_NAMES = {"day": "days", "duty": "id"}


class Flag(NamedTuple):
    """An option of `ccrp import`, without its dashes. A switch has no value."""

    name: str
    value: str | None = None

    @property
    def target(self) -> Reference | None:
        """The cells that it is about, if it names any."""
        if self.name in ("range", "skip", "keep"):
            return read_reference(self.value or "")
        pointed = _pointed(self.value or "") if self.name in _POINTING else None
        return pointed[0] if pointed else None

    @property
    def words(self) -> list[str]:
        """The flag as the arguments of a command."""
        return [f"--{self.name}"] if self.value is None else [f"--{self.name}", self.value]


Flags = tuple[Flag, ...]


def replacing(flags: Iterable[Flag], name: str, *values: str | None) -> Flags:
    """The flags, with `values` in place of all that one of them had."""
    others = (flag for flag in flags if flag.name != name)
    return (*others, *(Flag(name, value) for value in values))


def flags_of(keywords: Mapping[str, object]) -> Iterator[Flag]:
    """Keyword arguments as the flags of the command. None and False leave a flag out."""
    for keyword, given in keywords.items():
        for value in given if isinstance(given, list | tuple) else [given]:
            if value is not None and value is not False:
                yield Flag(keyword.replace("_", "-"), None if value is True else str(value))


def typed(flags: Iterable[Flag]) -> str:
    """Flags as they are typed in a shell."""
    return shlex.join(word for flag in flags for word in flag.words)


class Pointer(NamedTuple):
    """A flag's value for only the part that holds a cell, as in `--days 'A9=Sat'`."""

    flag: str
    cell: Reference
    value: Any


class ImportOptions:
    """The meaning of some flags. A bad one raises an InputError that names it.

    The `added` ones come from the import itself, and so are not held to the limits.
    """

    def __init__(self, flags: Iterable[Flag] = (), added: Iterable[Flag] = ()) -> None:
        self._given, self._added = tuple(flags), tuple(added)
        _refuse_too_many(self._given)
        self.flags = self._given + self._added
        self._known: set[str] = set()
        self.pointers: list[Pointer] = []
        self.recipe = self._last("recipe", lambda text: load_recipe(Path(text)), None)
        self.rules = self._last("rules", str, DEFAULT_SET)
        self.weeks = self._last("weeks", lambda text: read_count(text, 1, MOST_WEEKS), None)
        """The size of the group, in place of a proposal."""
        self.sheets = self._all("sheet", tidy)
        """The only ones to read, if any are named."""
        self.ranges = self._all("range", read_reference)
        self.header_rows = self._unpointed("header-rows", _row_count)
        """One number, or one for each range."""
        self.days = self._unpointed("days", read_days)
        """For lists without a day column: one set of weekdays, or one for each file or range."""
        self.layouts = self._unpointed("layout", read_layout_name)
        self.groups = self._unpointed("group", read_text)
        self.columns = dict(self._unpointed("column", _named_column, _pointed_role))
        """A heading, number or letter for each field; an empty one leaves the field unread."""
        self.scores = self._all("score", str)
        self.skips = self._all("skip", read_reference)
        self.keeps = self._all("keep", read_reference)
        self.corrections = self._all("set", _correction)
        self.skips_unreadable = self._is_set("skip-unreadable")
        self.links = self._all("then", lambda text: _pair(text, "71out=71back"))
        self.conventions = self._conventions()
        for name in {flag.name for flag in self.flags} - self._known:
            raise InputError.at(f"--{name}", "", f"is no option; {suggest(name, self._known)}")

    @property
    def describes_layout(self) -> bool:
        """Whether a flag says something that a saved recipe's parts say too."""
        said = (self.ranges, self.header_rows, self.days, self.layouts, self.groups)
        return any((*said, self.columns, self.scores, self.pointers))

    def values(self, name: str) -> list[str]:
        """What is given for a flag, in order."""
        return [flag.value or "" for flag in self.flags if flag.name == name]

    def adding(self, *flags: Flag) -> "ImportOptions":
        """These options, with more flags that the import has worked out."""
        return ImportOptions(self._given, (*self._added, *flags))

    def command(self, paths: Sequence[Path], out: Path) -> str:
        """The command that imports these files with these options."""
        tables = (f"./{path}" if str(path).startswith("-") else str(path) for path in paths)
        start = shlex.join(["ccrp", "import", *tables, "-o", str(out)])
        return f"{start} {typed(self.flags)}".rstrip()

    def _conventions(self) -> Conventions:
        base = self.recipe.conventions if self.recipe else Conventions()
        day_codes = {**base.day_codes, **dict(self._all("day-code", _day_code))}
        codes = {**base.codes, **dict(self._all("code", lambda text: _pair(text, "X=R")))}
        problems = Problems("--day-code")
        symbols = read_symbols({"day-codes": day_codes}, problems)
        codes = read_codes(codes, replace(problems, file="--code"), symbols)
        problems.raise_any()
        return Conventions(
            repeats=self._last("repeats", read_repeats, base.repeats),
            day_starts=self._last("day-starts", read_time, base.day_starts),
            first_day=self._last("first-day", read_weekday, base.first_day),
            week_start=self._last("week-starts", read_weekday, base.week_start),
            codes=codes,
            day_codes={
                text: {**table, "like": symbols.day_codes[text].like}
                for text, table in day_codes.items()
            },
            has_own_types=self._is_set("own-types") or base.has_own_types,
            links=tuple(dict.fromkeys((*base.links, *self.links))),
        )

    def _all(self, name: str, read: Callable[[str], V]) -> list[V]:
        self._known.add(name)
        try:
            return list(map(read, self.values(name)))
        except ValueError as error:
            raise InputError.at(f"--{name}", "", str(error)) from None

    def _last(self, name: str, read: Callable[[str], V], default: V) -> V:
        return [default, *self._all(name, read)][-1]

    def _is_set(self, name: str) -> bool:
        return bool(self._all(name, str))

    def _unpointed(
        self, name: str, read: Callable[[str], V], read_pointed: Callable[[str], Any] | None = None
    ) -> list[V]:
        """The values of a flag that hold for all parts. The others go to `pointers`."""
        general = []

        def sort(text: str) -> None:
            if pointed := _pointed(text):
                cell, value = pointed
                self.pointers.append(Pointer(name, cell, (read_pointed or read)(value)))
            else:
                general.append(read(text))

        self._all(name, sort)
        return general


def _refuse_too_many(flags: Sequence[Flag]) -> None:
    counts = Counter(flag.name for flag in flags)
    if counts["range"] > MOST_PARTS:
        fault = f"is given {counts['range']} times, and an import takes at most {MOST_PARTS}"
        raise InputError.at("--range", "", f"{fault}; one range may hold several tables")
    if len(flags) > MOST_FLAGS:
        ((name, count),) = counts.most_common(1)
        fault = f"is given {count} times, and an import takes at most {MOST_FLAGS} flags in all"
        raise InputError.at(f"--{name}", "", f"{fault}; make those changes in the spreadsheet")


def _pointed(text: str) -> tuple[Reference, str] | None:
    """The cell and the value of a flag that points. The field `end2` only looks like a cell."""
    return None if text.partition("=")[0] in FIELDS else split_assignment(text)


def _row_count(text: str) -> int:
    return read_count(text, 0, MOST_ROWS)


def _pair(text: str, example: str) -> tuple[str, str]:
    key, is_pair, value = text.partition("=")
    if not is_pair:
        raise ValueError(f"write it like {example}")
    return tidy(key), tidy(value)


def _day_code(text: str) -> tuple[str, dict[str, str]]:
    word, meaning = _pair(text, "AL=R,07:12")
    return word, dict(zip(("like", "work"), meaning.split(",", 1), strict=False))


def _named_column(text: str) -> tuple[str, str]:
    key, heading = _pair(text, "start=report")
    name = _OTHER_FIELD_NAMES.get(key.lower(), key.lower())
    if name not in FIELDS:
        raise ValueError(f"{quote(key)} is not a field; {suggest(key, FIELDS)}")
    return name, heading


def _pointed_role(text: str) -> str:
    return text if text in ("", SCORE) else read_role(text)


def _correction(text: str) -> tuple[Reference, str]:
    if not (correction := split_assignment(text)):
        raise ValueError("write it like 'Sheet!C7=06:15'")
    return correction
