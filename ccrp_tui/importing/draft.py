"""An instance in the making, and its text."""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ccrp_tui.files.problems import Problems
from ccrp_tui.files.toml import FORMAT
from ccrp_tui.model.times import DAY, clock, hours_minutes
from ccrp_tui.model.weekdays import write_days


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

    def table(self) -> dict[str, Any]:
        """Its keys in an instance, without those that have their default."""
        optional = {
            "work": self.work not in (None, self.end - self.start)
            and hours_minutes(self.work or 0),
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


def id_from_times(label: str, start: int, end: int) -> str:
    """An id for a duty that has none, or only a type: 0600-1400 or E0600-1400."""
    return f"{label}{clock(start)}-{clock(end)}".replace(":", "")


def merged(entries: Iterable[Entry]) -> list[Entry]:
    """One entry for each duty that is the same on several weekdays."""
    days: dict[Entry, list[int]] = defaultdict(list)
    for entry in entries:
        days[replace(entry, days=())] += entry.days
    return [replace(entry, days=tuple(sorted(own))) for entry, own in days.items()]


def instance_text(
    name: str,
    rules: str,
    entries: Sequence[Entry],
    groups: Sequence[Mapping[str, Any]],
    codes: Mapping[str, str],
) -> str:
    """A duty to a line, as people keep them; tomli-w would give each a table of its own."""
    lines = [
        "# Made by `ccrp import`. From here on it is yours to edit.",
        *_pairs({"format": FORMAT, "name": name, "rules": rules}),
        "",
        "duties = [",
        *(f"    {_inline(entry.table())}," for entry in entries),
        "]",
    ]
    for group in groups:
        lines += ["", "[[groups]]", *_pairs(group)]
        if "days" not in group:
            lines.append("# The day counts follow the weeks, unless you add `days = { R = ... }`.")
    if codes:
        lines += ["", "[codes]", *_pairs(codes)]
    return "\n".join(lines) + "\n"


def _pairs(table: Mapping[str, Any]) -> list[str]:
    return [
        f"{key if key.isascii() and key.isalnum() else _inline(key)} = {_inline(value)}"
        for key, value in table.items()
    ]


def _inline(value: object) -> str:
    """JSON writes text, numbers and lists as TOML does."""
    if isinstance(value, dict):
        return "{ " + ", ".join(_pairs(value)) + " }"
    return json.dumps(value, ensure_ascii=False)
