"""WTV days are best spread from Monday to Friday."""

from collections.abc import Iterator
from dataclasses import dataclass

from ccrp_tui.model.times import SATURDAY, WEEKDAY_NAMES, plural, started
from ccrp_tui.plugin import Fault, Group, Instance, OneOf, Preference, Primitive, Schedule, Sum


@dataclass(frozen=True, kw_only=True)
class WtvWeekday(Preference):
    name = "wtv-weekday"
    daily = True

    def sentence(self) -> str:
        return (
            "Each WTV on a Saturday or Sunday, and each beyond a fifth of them (rounded up) on "
            f"another weekday, costs {self.cost}."
        )

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        for day in range(7):
            cells = [at for at in range(day, len(schedule), 7) if schedule[at].symbol == "WTV"]
            most = _most(schedule.group, day)
            if len(cells) > most:
                yield Fault(
                    cells,
                    f"{WEEKDAY_NAMES[day]}: {plural(len(cells), 'WTV day')}, "
                    f"{most or 'none'} preferred",
                    (len(cells) - most) * self.points(day),
                )

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        return [
            Sum(value=OneOf(("WTV",), day), most=_most(group, day), step=1, points=(weight,) * 7)
            for day, weight in enumerate(self.weight)
        ]


def _most(group: Group, day: int) -> int:
    return 0 if day >= SATURDAY else started(group.days["WTV"], SATURDAY)
