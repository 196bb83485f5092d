"""Kinds of day that never follow each other."""

from collections.abc import Iterator
from dataclasses import dataclass

from ccrp_tui.plugin import (
    SEQUENCE,
    Among,
    Fault,
    Group,
    Instance,
    Primitive,
    Rule,
    Run,
    Schedule,
    parameter,
)


@dataclass(frozen=True, kw_only=True)
class ForbiddenSequence(Rule):
    """The days of `sequence` never follow each other."""

    name = "forbidden-sequence"
    shorthand = "sequence"
    examples = ({"sequence": "L E"},)

    sequence: tuple[Among, ...] = parameter(SEQUENCE, label="Never these in a row")

    def sentence(self) -> str:
        return f"Never on days in a row: {', then '.join(map(str, self.sequence))}."

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        for position, cell in enumerate(schedule):
            if not self.sequence[0](cell):
                continue
            days = range(position, position + len(self.sequence))
            if all(step(schedule[day]) for day, step in enumerate(self.sequence, position)):
                where = schedule.where(position, days[-1])
                yield Fault(days, f"{where}: {SEQUENCE.write(self.sequence)} is not allowed")

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        return [Run(steps=self.sequence)]
