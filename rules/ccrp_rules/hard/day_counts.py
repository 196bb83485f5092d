"""A group has its numbers of each day code."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ccrp_tui.model.times import plural
from ccrp_tui.plugin import Fault, Group, Instance, OneOf, Primitive, Rule, Schedule, Sum


@dataclass(frozen=True, kw_only=True)
class DayCounts(Rule):
    name = "day-counts"
    always_on = True

    def sentence(self) -> str:
        return "Each group has its numbers of R, WTV, CO and RES days."

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        counts = Counter(cell.symbol for cell in schedule)
        for code, wanted in day_counts(schedule.instance, schedule.group).items():
            if not counts[code] <= wanted <= counts[code] + counts[None]:
                cells = [at for at, cell in enumerate(schedule) if cell.symbol == code]
                cure = "remove" if len(cells) > wanted else "add"
                yield Fault(
                    cells,
                    f"{plural(len(cells), code + ' day')}, but the group should have {wanted}: "
                    f"{cure} {abs(len(cells) - wanted)}",
                )

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        return [
            Sum(value=OneOf((code,)), least=count, most=count, label=f"{code} days")
            for code, count in day_counts(instance, group).items()
        ]


def day_counts(instance: Instance, group: Group) -> Mapping[str, int]:
    """RES takes what is left, which is a known number unless duties are still to be shared."""
    if "RES" in group.days or instance.is_shared:
        return group.days
    own = sum(duty.count for duty in instance.duties if duty.groups in ((), (group.name,)))
    return {**group.days, "RES": max(0, group.free_cells - own)}
