"""No group has far less of the popular work, or far more of the unpopular, than the base."""

from collections.abc import Iterator

from ccrp_tui.plugin import Fault, Group, Instance, Primitive, Rule, Schedule, Sum, fairness_limits


class Fairness(Rule):
    name = "fairness"
    always_on = True

    def applies(self, instance: Instance) -> bool:
        return instance.is_shared

    def sentence(self) -> str:
        return (
            "Where groups share duties, none is more than the instance's limit below the base on "
            "a popular score, or above it on an unpopular one."
        )

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        if schedule.allocation.loose and any(cell.is_open for cell in schedule):
            return  # Its means may still change.
        ratios = schedule.allocation.ratios.get(schedule.group.name, {})
        limit = schedule.instance.fairness.limit
        for score in fairness_limits(schedule.instance):
            name, sign = score.name, score.sign
            if name in ratios and (distance := sign * (ratios[name] - 1)) > limit:
                yield Fault(
                    [],
                    f'The mean "{name}" of its duties is {float(distance):.2%} '
                    f"{'above' if sign > 0 else 'below'} the base's, "
                    f"at most {float(limit):.2%} allowed: "
                    "exchange duties with another group",
                )

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        return [Sum(value=score, most=0) for score in fairness_limits(instance)]
