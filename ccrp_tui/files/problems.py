"""Gathering a file's faults and a reader's assumptions, so that each is told once."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NoReturn, TypeVar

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
        """The place of one key of this table."""
        return self.at(name, name)

    @property
    def place(self) -> str:
        """This place in words, such as "line 3, duty 2, start"."""
        line = self.line_of(self.keys)
        return ", ".join(filter(None, (f"line {line}" if line else "", self.label)))

    def add(self, message: str) -> None:
        """Report a fault at this place."""
        self.found.append(Problem(str(self.file), self.place, message))

    def refuse(self, message: str) -> NoReturn:
        """Report a fault after which reading stops, and raise it with those found so far."""
        self.add(message)
        raise InputError(*self.found)

    def attempt(self, read: Callable[[Any], V], value: object) -> V | None:
        """What `read` makes of a value, or None once its ValueError is reported here."""
        try:
            return read(value)
        except ValueError as error:
            self.add(str(error))
            return None

    def raise_any(self) -> None:
        """Raise an InputError with the faults of the whole file, if there are any."""
        if self.found:
            raise InputError(*self.found)


def and_more_like_it(count: int) -> str:
    """What follows the first of several like cases; nothing if there are no more."""
    return f" (and {count} more like it)" if count else ""


class Assumptions:
    """One note for each kind of assumption, with its first case and how many more there are."""

    def __init__(self) -> None:
        self._cases: dict[tuple[str, str], list[tuple[Problems, str]]] = {}

    def add(self, where: Problems, kind: str, message: str) -> None:
        """Record one case of a kind of assumption."""
        self._cases.setdefault((str(where.file), kind), []).append((where, message))

    def tell(self, notify: Notify) -> None:
        """Give one note for each kind and file, and forget them."""
        for (file, _), ((where, message), *others) in self._cases.items():
            notify(str(Problem(file, where.place, message + and_more_like_it(len(others)))))
        self._cases.clear()
