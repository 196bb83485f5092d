"""An instance in the making, and its text."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ccrp_tui.files.problems import Problems
from ccrp_tui.files.toml import FORMAT
from ccrp_tui.model.times import DAY, clock, hours_minutes
from ccrp_tui.model.values import write_period
from ccrp_tui.model.weekdays import write_days

_BARE_KEY = re.compile(r"[A-Za-z0-9-]+")

Span = tuple[int, int]
"""A start and an end, in minutes from a day's midnight."""


@dataclass(frozen=True)
class Entry:
    """A duty as a table gives it. `end` counts on past midnight."""

    id: str
    days: tuple[int, ...]
    start: int
    end: int
    where: Problems = field(compare=False)
    work: int | None = None
    type: str | None = None
    count: int = 1
    route: str = ""
    stock: str = ""
    groups: tuple[str, ...] = ()
    scores: tuple[tuple[str, float], ...] = ()
    breaks: tuple[Span, ...] = ()
    then: str = ""
    kind: str = field(default="", compare=False)
    """What its table has for its type."""

    @property
    def paid(self) -> int:
        """Its work, unless that is stated."""
        return self.end - self.start - sum(until - since for since, until in self.breaks)

    def table(self) -> dict[str, Any]:
        """Its keys in an instance, without those that have their default."""
        optional = {
            "breaks": [write_period(pause) for pause in self.breaks],
            "work": self.work not in (None, self.paid) and hours_minutes(self.work or 0),
            "then": self.then,
            "type": self.type,
            "count": self.count != 1 and self.count,
            "route": self.route,
            "stock": self.stock,
            "group": self.groups[0] if len(self.groups) == 1 else list(self.groups),
            "scores": dict(self.scores),
        }
        times = {"start": clock(self.start), "end": clock(self.end)}
        given = {key: value for key, value in optional.items() if value}
        return {"id": self.id, "days": write_days(self.days), **times, **given}


def end_after(start: int, end: int) -> int:
    """An end at or before the start is on the next day."""
    if end <= start:
        end += DAY * (1 + (start - end) // DAY)
    if end - start > DAY:
        raise ValueError("is more than 24h after the start; correct one of them")
    return end


def merged(entries: Iterable[Entry]) -> list[Entry]:
    """One entry for each duty that is the same on several weekdays."""
    days: dict[Entry, list[int]] = defaultdict(list)
    for entry in entries:
        days[replace(entry, days=())] += entry.days
    return [replace(entry, days=tuple(sorted(own))) for entry, own in days.items()]


def instance_text(
    head: Mapping[str, object],
    entries: Sequence[Entry],
    groups: Sequence[Mapping[str, Any]],
    tables: Mapping[str, Mapping[str, object]],
) -> str:
    """A duty to a line, as people keep them; tomli-w would give each a table of its own."""
    lines = [
        "# Made by `ccrp import`. From here on it is yours to edit.",
        *_pairs({"format": FORMAT, **head}),
        "",
        "duties = [",
        *(f"    {_inline(entry.table())}," for entry in entries),
        "]",
    ]
    for group in groups:
        lines += ["", "[[groups]]", *_pairs(group)]
        if "days" not in group:
            lines.append("# The day counts follow the weeks, unless you add `days = { R = ... }`.")
    for name, table in tables.items():
        lines += ["", f"[{name}]", *_pairs(table)] if table else []
    return "\n".join(lines) + "\n"


def _pairs(table: Mapping[str, Any]) -> list[str]:
    return [
        f"{key if _BARE_KEY.fullmatch(key) else _inline(key)} = {_inline(value)}"
        for key, value in table.items()
    ]


def _inline(value: object) -> str:
    """JSON writes text, numbers and lists as TOML does."""
    if isinstance(value, dict):
        return "{ " + ", ".join(_pairs(value)) + " }" if value else "{}"
    return json.dumps(value, ensure_ascii=False)
