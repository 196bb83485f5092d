"""A WTV day is best followed by a day off."""

from collections.abc import Iterator

from ccrp_tui.plugin import Fault, Group, Instance, OneOf, Preference, Primitive, Run, Schedule


class WtvThenOff(Preference):
    name = "wtv-then-off"
    daily = True

    def sentence(self) -> str:
        return f"A WTV day that is not followed by R costs {self.cost}."

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        for at, cell in enumerate(schedule):
            if cell.symbol == "WTV" and schedule[at + 1].symbol not in ("R", None):
                yield Fault(
                    [at], f"{schedule.where(at)}: WTV is not followed by R", self.points(at)
                )

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        return [Run(steps=(OneOf(("WTV",)), ~OneOf(("R",))), points=self.weight)]
