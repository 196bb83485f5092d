"""Weekends are best free, and so Saturdays and Sundays are best worked together."""

from collections.abc import Iterator

from ccrp_tui.plugin import (
    SATURDAY,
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


class WorkedWeekend(Preference):
    name = "worked-weekend"

    def sentence(self) -> str:
        return f"A weekend with work on its Saturday or its Sunday costs {self.cost}."

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        for at, cell in enumerate(schedule):
            if cell.day == SATURDAY and (
                worked := [p for p in (at, at + 1) if schedule[p].is_work]
            ):
                yield Fault(
                    worked, f"{schedule.where(at, at + 1)}: a worked weekend", self.points()
                )

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        saturday = OneOf(WORK, SATURDAY)
        return [Run(steps=(saturday,)), Run(steps=(~saturday, OneOf(WORK)))]
