"""How many weeks a group needs for its duties."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace

from ccrp_tui.files.instances import default_days
from ccrp_tui.files.limits import MOST_WEEKS
from ccrp_tui.model.cells import Duty
from ccrp_tui.model.instance import Group, Instance
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.rule import RuleSet
from ccrp_tui.model.task import Task
from ccrp_tui.model.times import started
from ccrp_tui.solving.counting import reasons

_WEEKS_PER_SPARE = 20
"""Counting sees no rest between duties, so a week in twenty is added to leave room for it."""


def obstacles(duties: Sequence[Duty], rules: RuleSet, weeks: int) -> list[str]:
    """Why one group of this size, with the default day counts, surely cannot take the duties."""
    group = Group("", weeks, default_days(weeks, rules))
    instance = Instance("", tuple(replace(duty, groups=()) for duty in duties), (group,), rules)
    return reasons(Task(instance, Roster.empty(instance), (group,)))


def propose_weeks(duties: Sequence[Duty], rules: RuleSet) -> int:
    """A size with room to spare for the duties, or a ValueError that says why there is none."""

    def fits(weeks: int) -> bool:
        return not obstacles(duties, rules, weeks)

    most = min(MOST_WEEKS, 4 * sum(duty.count for duty in duties) + 4)
    if found := obstacles(duties, rules, most):
        raise ValueError(f"no group of up to {most} weeks can take these duties. {found[0]}")
    least = 1 + bisect_left(range(1, most), True, key=fits)
    roomy = min(most, least + started(least, _WEEKS_PER_SPARE))
    return next(filter(fits, range(roomy, most)), most)
