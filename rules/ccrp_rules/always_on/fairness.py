"""No group has far less of the popular work, or far more of the unpopular, than the base."""

from collections.abc import Callable, Iterator

from ccrp_tui.plugin import (
    Cell,
    Fault,
    Group,
    Instance,
    Primitive,
    Rule,
    Schedule,
    Sum,
    fairness_limits,
)


class FairShares(Rule):
    """A group's mean of each score is within the instance's `limit` of the base's."""

    name = "fairness"
    always_on = True
    judges_group = True

    def applies(self, instance: Instance) -> bool:
        return instance.is_shared

    def sentence(self) -> str:
        return (
            "Where groups share duties, none is more than the depot's limit below the base on "
            "a popular score, or above it on an unpopular one."
        )

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        allocation, instance = schedule.allocation, schedule.instance
        if allocation.loose and any(cell.is_open for cell in schedule):
            return  # Its means may still change.
        ratios = allocation.ratios.get(schedule.group.name, {})
        limit = instance.fairness.limit
        for score in fairness_limits(instance):
            distance = score.sign * (ratios.get(score.name, 1) - 1)
            if distance > limit and not _may_yet_be_fair(schedule, score):
                yield Fault(
                    [],
                    f'The mean "{score.name}" of its duties is {float(distance):.2%} '
                    f"{'above' if score.sign > 0 else 'below'} the base's, "
                    f"at most {float(limit):.2%} allowed: "
                    "exchange duties with another group",
                )

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        return [Sum(value=score, most=0) for score in fairness_limits(instance)]


def _may_yet_be_fair(schedule: Schedule, overshoot: Callable[[Cell], int]) -> bool:
    """Whether placing just the optional duties that help could bring a score within its limit."""
    allocation, name = schedule.allocation, schedule.group.name
    optional = allocation.placeable(name)
    if not optional and allocation.held(name) == allocation.certain(name):
        return False
    cell_of = schedule.instance.cell_of
    certain = sum(overshoot(cell_of(duty)) for duty in allocation.certain(name))
    return certain + sum(min(0, overshoot(cell_of(duty))) for duty in optional) <= 0
