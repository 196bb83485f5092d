"""Reading the declared tables of a file, with each fault told where it stands."""

from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

from ccrp_tui.files.fewer_crews import ONE_CREW_A_ROW, asks_for_crews
from ccrp_tui.files.problems import Problems
from ccrp_tui.model.parameters import (
    Kind,
    MissingKeyError,
    TableError,
    UnknownKeyError,
    parameters_of,
    read_arguments,
)
from ccrp_tui.model.values import any_table as any_table
from ccrp_tui.model.values import quote, read_text

TOP_KEYS = ("format", "name", "rules", "duties", "week-starts")
MISPLACED = "belongs to the table above it, as it stands; move it up, above the first [table]"
NO_GROUP_RULES = (
    "groups have no rules of their own: those of an instance bind all its groups. To give a "
    "group other rules, put it in an instance of its own, with its duties"
)
NO_CREW_KEY = (
    f"is not a known key: {ONE_CREW_A_ROW}. So a group's `weeks` in the instance is also its "
    "number of crews, and its `members` in the roster names them"
)

T = TypeVar("T")


def read_table(kind: type[T], raw: object, where: Problems, context: object = None) -> T | None:
    """A table as the dataclass that declares it, or None once each fault is reported in its place.

    `context` goes to the kinds whose values depend on the rest of the file.
    """
    try:
        return kind(**read_arguments(parameters_of(kind), any_table(raw), context, {}))
    except ValueError as error:
        _report(error, where)
        return None


def _report(error: ValueError, where: Problems) -> None:
    """Add a fault or, for a table, the faults of its keys, with the missing ones first."""
    if not isinstance(error, TableError):
        where.add(str(error))
        return
    missing = [key for key, fault in error.faults.items() if isinstance(fault, MissingKeyError)]
    for key in missing:
        where.key(key).add("is missing; add it")
    for key, fault in error.faults.items():
        if isinstance(fault, UnknownKeyError):
            where.key(key).add(_unknown_key_message(key, fault, where))
        elif key not in missing:
            _report(fault, where.key(key))


def _unknown_key_message(key: str, error: UnknownKeyError, table: Problems) -> str:
    """TOML gives a key to the table above it, so a key of the top level may only be misplaced."""
    if key == "rules" and table.keys[:1] == ("groups",):
        if table.line_of(("rules",)) is not None:
            return NO_GROUP_RULES
        return f"{NO_GROUP_RULES}. If this is meant for all, move it up, above the first [table]"
    if table.keys[:1] in ((), ("groups",)) and asks_for_crews(key):
        return NO_CREW_KEY
    if key in TOP_KEYS and key != "name":
        return MISPLACED
    return f"is not a known key; {error.suggestion}"


def any_list(value: object, of_tables: str = "") -> list[Any]:
    """Refuse a value that is no list. `of_tables` is its key, if its items are tables."""
    if isinstance(value, dict) and of_tables:
        cure = f"head each with [[{of_tables}]], in double brackets"
        raise ValueError(f"should be a list of tables; {cure}")
    if not isinstance(value, list):
        raise ValueError("should be a list; write it as [ ... ]")
    return value


def read_name(value: object) -> str:
    """Text that is not empty."""
    if not (text := read_text(value)):
        raise ValueError("is empty; give it a name")
    return text


def _read_names(value: object) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(read_name, value if isinstance(value, list) else [value])))


TABLE = Kind(any_table)
LIST = Kind(any_list)
NAME = Kind(read_name)
NAMES = Kind(_read_names)
"""One name, or a list of them."""


def list_under(document: Mapping[str, Any], key: str) -> list[Any]:
    """The list under a key, or an empty one if that is missing or holds something else."""
    value = document.get(key)
    return value if isinstance(value, list) else []


def items(
    document: Mapping[str, Any], key: str, noun: str, known_by: str, problems: Problems
) -> Iterator[tuple[Any, Problems]]:
    """Each table of the list under `key`, with its place, such as `duty 3 (id "007")`."""
    for index, raw in enumerate(list_under(document, key)):
        label = f"{noun} {index + 1}"
        if isinstance(raw, dict) and known_by in raw:
            label += f" ({known_by} {quote(raw[known_by])})"
        yield raw, problems.at(label, key, index)
