"""Gathering a file's faults and a reader's assumptions, so that each is told once."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from ccrp_tui.errors import InputError, Problem
from ccrp_tui.files.text import Notify

V = TypeVar("V")
Keys = tuple[str | int, ...]
"""The way to a value in a document: keys of tables and indices of lists."""


@dataclass(slots=True)
class Problems:
    """A place in a file. The faults of all places in it go to one list, `found`."""

    file: Path | str
    line_of: Callable[[Keys], int | None] = lambda keys: None
    found: list[Problem] = field(default_factory=list)
    keys: Keys = ()
    label: str = ""

    def at(self, label: str, *keys: str | int) -> "Problems":
        """A place inside this one: `label` names it to the user and `keys` lead to it."""
        joined = f"{self.label}, {label}" if self.label and label else self.label or label
        return Problems(self.file, self.line_of, self.found, self.keys + keys, joined)

    def key(self, name: str) -> "Problems":
        return self.at(name, name)

    @property
    def place(self) -> str:
        line = self.line_of(self.keys)
        return ", ".join(filter(None, (f"line {line}" if line else "", self.label)))

    def add(self, message: str) -> None:
        self.found.append(Problem(str(self.file), self.place, message))

    def attempt(self, read: Callable[[Any], V], value: object) -> V | None:
        try:
            return read(value)
        except ValueError as error:
            self.add(str(error))
            return None

    def raise_any(self) -> None:
        if self.found:
            raise InputError(*self.found)


def and_more_like_it(count: int) -> str:
    return f" (and {count} more like it)" if count else ""


class Assumptions:
    """One note for each kind of assumption, with its first case and how many more there are."""

    def __init__(self) -> None:
        self._cases: dict[tuple[str, str], list[tuple[Problems, str]]] = {}

    def add(self, where: Problems, kind: str, message: str) -> None:
        self._cases.setdefault((str(where.file), kind), []).append((where, message))

    def tell(self, notify: Notify) -> None:
        for (file, _), ((where, message), *others) in self._cases.items():
            notify(str(Problem(file, where.place, message + and_more_like_it(len(others)))))
        self._cases.clear()
