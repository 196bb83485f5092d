"""A week keeps to one type of duty."""

from collections.abc import Iterator
from dataclasses import dataclass

from ccrp_tui.plugin import (
    Cell,
    Fault,
    Group,
    Instance,
    OneOf,
    Primitive,
    Rule,
    Schedule,
    Sum,
    SumWhen,
)


@dataclass(frozen=True)
class Leads:
    """Adds up to 1 or more in a week that has a type, and none of those that go before it."""

    type_: str
    before: tuple[str, ...]

    def __call__(self, cell: Cell) -> int:
        return -7 if cell.symbol in self.before else int(cell.symbol == self.type_)


class OneTypeAWeek(Rule):
    name = "one-type-a-week"

    def sentence(self) -> str:
        return "All duties of a week have one type."

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        for week in range(schedule.weeks):
            cells = [at for at in schedule.window(week, 1) if schedule[at].is_duty]
            types = dict.fromkeys(str(schedule[at].symbol) for at in cells)
            if len(types) > 1:
                message = f"Week {week + 1}: duties of type {' and '.join(types)}, one type allowed"
                yield Fault(cells, message, size=len(types) - 1)

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        """The first type of a week fails for it; by size, each type that another follows."""
        types = tuple(instance.types)
        return [
            SumWhen(
                limit=Sum(value=OneOf(types[index + 1 :]), weeks=1, most=0),
                when=Leads(type_, types[:index] if self.weight and not self.is_by_size else ()),
                reaches=1,
            )
            for index, type_ in enumerate(types[:-1])
        ]
