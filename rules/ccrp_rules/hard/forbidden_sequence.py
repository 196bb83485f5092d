"""Types and day codes that never follow each other."""

from collections.abc import Iterator
from dataclasses import dataclass

from ccrp_tui.plugin import (
    SYMBOL_LIST,
    Fault,
    Group,
    Instance,
    Kind,
    OneOf,
    Primitive,
    Rule,
    Run,
    Schedule,
    parameter,
)


@dataclass(frozen=True, kw_only=True)
class ForbiddenSequence(Rule):
    name = "forbidden-sequence"
    shorthand = "sequence"

    sequence: tuple[str, ...] = parameter(Kind(SYMBOL_LIST.read, " ".join))

    def sentence(self) -> str:
        return f"{' '.join(self.sequence)} never stands on consecutive days."

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        for at, cell in enumerate(schedule):
            if cell.symbol != self.sequence[0]:
                continue
            days = range(at, at + len(self.sequence))
            if tuple(schedule[day].symbol for day in days) == self.sequence:
                where = schedule.where(at, days[-1])
                yield Fault(days, f"{where}: {' '.join(self.sequence)} is not allowed")

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        return [Run(steps=tuple(OneOf((symbol,)) for symbol in self.sequence))]
