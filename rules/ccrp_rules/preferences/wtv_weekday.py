"""WTV days are best spread from Monday to Friday."""

from collections.abc import Iterator

from ccrp_tui.plugin import (
    SATURDAY,
    WEEKDAY_NAMES,
    Fault,
    Group,
    Instance,
    OneOf,
    Preference,
    Primitive,
    Schedule,
    Sum,
    plural,
    started,
)


class WtvWeekday(Preference):
    name = "wtv-weekday"
    daily = True

    def sentence(self) -> str:
        return (
            "Each WTV on a Saturday or Sunday, and each beyond a fifth of them (rounded up) on "
            f"another weekday, costs {self.cost}."
        )

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        places = [at for at, cell in enumerate(schedule) if cell.symbol == "WTV"]
        for day in sorted({schedule[at].day for at in places}):
            cells = [at for at in places if schedule[at].day == day]
            most = _most(schedule.instance, schedule.group, day)
            if len(cells) > most:
                yield Fault(
                    cells,
                    f"{WEEKDAY_NAMES[day]}: {plural(len(cells), 'WTV day')}, "
                    f"{most or 'none'} preferred",
                    (len(cells) - most) * self.weight[day],
                )

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        return [
            Sum(
                value=OneOf(("WTV",), day),
                most=_most(instance, group, day),
                step=1,
                points=(weight,) * 7,
            )
            for day, weight in enumerate(self.weight)
        ]


def _most(instance: Instance, group: Group, day: int) -> int:
    number = sum(n for code, n in group.days.items() if instance.day_codes[code].like == "WTV")
    return 0 if day >= SATURDAY else started(number, SATURDAY)
