"""Days off, and days of work, are best not alone."""

from collections.abc import Iterator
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


class LoneDay(Preference):
    daily = True
    alike: ClassVar[OneOf]
    what: ClassVar[str]
    members: ClassVar[str]

    def sentence(self) -> str:
        return f"A {self.what} ({self.members}) with none beside it costs {self.cost}."

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        other = ~self.alike
        for at, cell in enumerate(schedule):
            if (
                cell.symbol
                and self.alike(cell)
                and other(schedule[at - 1])
                and other(schedule[at + 1])
            ):
                yield Fault([at], f"{schedule.where(at)}: a lone {self.what}", self.points(at))

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        alike = self.alike
        return [Run(steps=(~alike, alike, ~alike), falls_on=1, points=self.weight)]


class LoneDayOff(LoneDay):
    name = "lone-day-off"
    alike = OneOf(("R", "CO"))
    members = "R/CO"
    what = "day off"


class LoneDuty(LoneDay):
    name = "lone-duty"
    alike = OneOf(WORK)
    members = "any duty or RES"
    what = "day of work"
