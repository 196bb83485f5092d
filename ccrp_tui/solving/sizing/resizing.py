"""A group at another number of weeks."""

from collections import Counter
from dataclasses import replace

from ccrp_tui.model.instance import Group, Instance, default_days
from ccrp_tui.model.roster import Grid, Roster
from ccrp_tui.model.symbols import DAY_OFF
from ccrp_tui.model.task import Task


def alone(task: Task) -> Instance:
    """A task's one group and its duties, as an instance of their own."""
    needed, optional = Counter(task.duties), Counter(task.optional)
    duties = tuple(
        replace(duty, count=count, optional=optional[duty], groups=())
        for duty, count in (needed + optional).items()
    )
    return replace(task.instance, duties=duties, groups=task.groups)


def resized(instance: Instance, group: Group, weeks: int) -> Group:
    """Its default day counts follow the weeks, and its stated ones are in proportion."""
    usual = default_days(weeks, instance.own_rules or instance.rules, instance.day_codes)
    days = {
        code: usual[code] if code in group.defaulted else count * weeks // group.weeks
        for code, count in group.days.items()
        if code != instance.reserve
    }
    return replace(group, weeks=weeks, days=days)


def left_open(instance: Instance, group: Group, reserve: int) -> Group:
    """With at least so many days of reserve, and its spare cells for reserve or days off."""
    days = {**group.days, instance.reserve: reserve}
    return replace(group, days=days, at_least=(instance.reserve, DAY_OFF.text))


def settled(instance: Instance, group: Group, grid: Grid) -> Group:
    """With the day counts of a grid. Reserve takes what is left."""
    days = {code: grid.cells.count(code) for code in group.days if code != instance.reserve}
    return replace(group, days=days, at_least=(), defaulted=())


def with_group(instance: Instance, group: Group) -> Instance:
    groups = tuple(group if own.name == group.name else own for own in instance.groups)
    return replace(instance, groups=groups)


def grid_of(roster: Roster) -> Grid:
    (grid,) = roster.grids.values()
    return grid
