"""What the TOML files share: parsing, the format number, and tables checked by pydantic."""

import re
import tomllib
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from ccrp_tui.errors import InputError, Problem, suggest
from ccrp_tui.files.text import Notify, decode, read_bytes

FORMAT = 1


def read_toml(path: Path, notify: Notify) -> dict[str, Any]:
    return parse_toml(decode(read_bytes(path), path, notify), path)


def parse_toml(text: str, path: Path) -> dict[str, Any]:
    """A file's keys, without `format`."""
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        fault, _, place = re.sub(r"\)$", "", str(error)).partition(" (at ")
        cure = "check the quotes, commas and brackets there"
        raise InputError.at(path, place, f"is not valid TOML ({fault}); {cure}") from None
    version = document.pop("format", FORMAT)
    if str(version) != str(FORMAT):
        cure = f"this ccrp reads format = {FORMAT}; correct it, or upgrade ccrp"
        raise InputError.at(path, "format", f"is {version}, but {cure}")
    return document


class Table(BaseModel):
    """The keys of one TOML table."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


T = TypeVar("T", bound=Table)
V = TypeVar("V")


class Problems:
    """Gathers a file's faults, so that they are all listed at once."""

    def __init__(self, path: Path | str) -> None:
        self.file = str(path)
        self.found: list[Problem] = []

    def add(self, place: str, message: str) -> None:
        self.found.append(Problem(self.file, place, message))

    def attempt(self, place: str, read: Callable[[Any], V], value: object) -> V | None:
        try:
            return read(value)
        except ValueError as error:
            self.add(place, str(error))
            return None

    def table(self, place: str, kind: type[T], raw: object) -> T | None:
        try:
            return kind.model_validate(raw)
        except ValidationError as error:
            for fault in error.errors():
                self.add(_join(place, fault["loc"]), _explain(fault, kind))
            return None

    def raise_any(self) -> None:
        if self.found:
            raise InputError(*self.found)


def _join(place: str, keys: Sequence[int | str]) -> str:
    parts = [place, *(key if isinstance(key, str) else f"item {key + 1}" for key in keys)]
    return ", ".join(part for part in parts if part)


def _explain(fault: Any, kind: type[Table]) -> str:
    match fault["type"]:
        case "value_error":
            return str(fault["ctx"]["error"])
        case "extra_forbidden":
            return f"is not a known key; {suggest(str(fault['loc'][-1]), kind.model_fields)}"
        case "missing":
            return "is missing; add it"
        case "model_type" | "dict_type":
            return "should be a table; write it as { key = value, ... }"
        case "list_type":
            return "should be a list; write it as [ ... ]"
    return f"{fault['msg']}; correct it"
