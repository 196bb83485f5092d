"""A group has its numbers of each day code."""

from collections import Counter
from collections.abc import Iterator, Mapping

from ccrp_tui.plugin import (
    DAY,
    EMPTY,
    HOUR,
    Among,
    Fault,
    Group,
    Instance,
    Primitive,
    Rule,
    Schedule,
    Sum,
    plural,
)

SIZE_OF_A_DAY = DAY // HOUR
"""The size of one day too many or too few, beside faults that are measured in hours."""


class DayCounts(Rule):
    """A group has exactly its number of each day code."""

    name = "day-counts"
    always_on = True
    judges_group = True

    def sentence(self) -> str:
        return "Each group has its numbers of R, WTV, CO and RES days."

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        counts = Counter(cell.text if cell.symbol else EMPTY for cell in schedule)
        for code, wanted in day_counts(schedule.instance, schedule.group).items():
            has_too_many = counts[code] > wanted and code not in schedule.group.at_least
            if has_too_many or counts[code] + counts[EMPTY] < wanted:
                cells = [position for position, cell in enumerate(schedule) if cell.text == code]
                size = abs(len(cells) - wanted)
                cure = f"{'remove' if len(cells) > wanted else 'add'} {size}"
                if code in schedule.group.defaulted:
                    setting = f"days = {{ {code} = {len(cells)} }}"
                    cure += f", or give the group {setting}, since {wanted} is only the default"
                yield Fault(
                    cells,
                    f"{plural(len(cells), code + ' day')}, but the group should have {wanted}: "
                    f"{cure}",
                    size=size * SIZE_OF_A_DAY,
                )

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        return [
            Sum(
                value=Among((code,), texts=(code,)),
                least=count,
                most=None if code in group.at_least else count,
                label=f"{code} days",
            )
            for code, count in day_counts(instance, group).items()
        ]


def day_counts(instance: Instance, group: Group) -> Mapping[str, int]:
    """How many of each day code a group must have.

    Reserve takes what is left, which is a known number unless duties are shared or may be left
    open.
    """
    if not group.spare or group.at_least or instance.is_shared:
        return group.days
    duties = instance.duties_of(group)
    if any(duty.optional for duty in duties):
        return group.days
    return {**group.days, group.spare: max(0, group.free_cells - sum(d.count for d in duties))}
