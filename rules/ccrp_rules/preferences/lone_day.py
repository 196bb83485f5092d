"""Days off, and days of work, are best not alone."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from ccrp_tui.plugin import (
    WORK,
    Fault,
    Group,
    Instance,
    OneOf,
    Preference,
    Primitive,
    Run,
    Schedule,
)


@dataclass(frozen=True, kw_only=True)
class LoneDay(Preference):
    daily = True
    symbols: ClassVar[tuple[str, ...]]
    what: ClassVar[str]

    def sentence(self) -> str:
        return f"A {self.what} ({'/'.join(self.symbols)}) with none beside it costs {self.cost}."

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        other = (~OneOf(self.symbols)).symbols
        for at, cell in enumerate(schedule):
            if (
                cell.symbol in self.symbols
                and schedule[at - 1].symbol in other
                and schedule[at + 1].symbol in other
            ):
                yield Fault([at], f"{schedule.where(at)}: a lone {self.what}", self.points(at))

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        alike = OneOf(self.symbols)
        return [Run(steps=(~alike, alike, ~alike), falls_on=1, points=self.weight)]


class LoneDayOff(LoneDay):
    name = "lone-day-off"
    symbols = ("R", "CO")
    what = "day off"


class LoneDuty(LoneDay):
    name = "lone-duty"
    symbols = WORK
    what = "day of work"
