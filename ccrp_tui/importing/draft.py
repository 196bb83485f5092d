"""An instance in the making."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from ccrp_tui.files.problems import Problems
from ccrp_tui.model.times import DAY, clock, hours_minutes
from ccrp_tui.model.values import write_period
from ccrp_tui.model.weekdays import write_days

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
