"""Adding, changing, dividing and removing groups.

New values are given by the keys of a group's table. Its `days` need name only some day codes, with
None for the default. The counts that they leave out follow the weeks and the hours. A bad value
raises an InputError.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from math import floor
from typing import Any

from ccrp_tui.editing.edits import Edit, Insert, Remove, SetValue
from ccrp_tui.editing.tables import Values, key_edits, with_values
from ccrp_tui.editing.text import InstanceText
from ccrp_tui.editing.workload import days_off_for_hours, working_days
from ccrp_tui.errors import InputError
from ccrp_tui.files.new_instances import exact_proportions
from ccrp_tui.files.own_symbols import Symbols
from ccrp_tui.files.toml_tables import NAMES
from ccrp_tui.model.instance import Group, Instance, default_days
from ccrp_tui.model.roster import Grid, Roster
from ccrp_tui.model.symbols import DAY_OFF
from ccrp_tui.model.times import plural
from ccrp_tui.model.values import tidy

OFF = DAY_OFF.text


def add_group(source: InstanceText, values: Values) -> list[Edit]:
    """Add a group after the others. It shares the duties that are tied to no group."""
    return [_appending(source, [], None, values)]


def change_group(source: InstanceText, name: str, values: Values) -> list[Edit]:
    """Give a group new values. With a new name, it keeps the duties that are tied to it."""
    index, old, table = _find(source, name)
    edits = list(key_edits(("groups", index), table, _without_days(values)))
    new_name = tidy(str(values.get("name") or ""))
    if new_name and new_name != name:
        edits += _retie_duties(source, name, [new_name])
    after = source.preview(edits)
    group = _day_counts(source.instance, old, after, after.groups[index], values.get("days", {}))
    return [*edits, *key_edits(("groups", index), table, _count_keys(after, table, group))]


def divide_group(source: InstanceText, name: str, values: Values) -> list[Edit]:
    """Add a group that is like another but for `values`, and that takes over some of its work.

    The other gives up as many weeks as the new group's working days make good, so part-timers
    replace fewer weeks than they have, and the duties keep their room.
    """
    index, old, table = _find(source, name)
    new_name = tidy(str(values.get("name") or ""))
    edits = list(_retie_duties(source, name, [name, new_name])) if new_name else []
    both = [*edits, _appending(source, edits, old, values)]
    new = source.preview(both).groups[-1]
    weeks = _weeks_left(source.instance, old, new)
    if weeks == 0:
        fault = f"would take all the work of group {name}, which has {plural(old.weeks, 'week')}"
        raise InputError.at(source.path, f"group {new.name}, weeks", f"{fault}; give it fewer")
    after = source.preview([*both, SetValue(("groups", index, "weeks"), weeks)])
    shrunk = _day_counts(source.instance, old, after, after.groups[index], {})
    edits += key_edits(
        ("groups", index), table, {"weeks": weeks, **_count_keys(after, table, shrunk)}
    )
    return [*edits, _appending(source, edits, old, values)]


def remove_group(source: InstanceText, name: str) -> list[Edit]:
    """Remove a group. The duties that were tied to it alone go back to the base."""
    index, _, _ = _find(source, name)
    if len(source.instance.groups) == 1:
        raise InputError.at("", "", f"Group {name} is the only one; add another first.")
    return [*_retie_duties(source, name, []), Remove(("groups", index))]


def regrouped_roster(roster: Roster, instance: Instance, old_names: Mapping[str, str]) -> Roster:
    """Give each group of a changed instance its grid, or an empty one if the group is new.

    `old_names` has the former name of each renamed group. A grid keeps its number of weeks.
    """
    empty = Roster.empty(instance).grids
    grids = {name: roster.grids.get(old_names.get(name, name), empty[name]) for name in empty}
    return replace(roster, grids=grids)


def divided_roster(roster: Roster, instance: Instance, name: str) -> Roster:
    """Hand the last weeks of a divided group, with their pins and members, to the new group.

    The duties that the group had still to place are free for either.
    """
    grid, weeks = roster.grids[name], instance.group(name).weeks
    kept, given = _cut(grid, 0, weeks), _cut(grid, weeks, len(grid.rows))
    grids = {name: kept, instance.groups[-1].name: given} if given.cells else {name: kept}
    return regrouped_roster(roster.with_grids(grids), instance, {})


def _cut(grid: Grid, first: int, end: int) -> Grid:
    """Make a grid of the weeks from the index `first` up to `end`."""
    pinned = frozenset(pin - 7 * first for pin in grid.pinned if first <= pin // 7 < end)
    part = Grid(grid.cells[7 * first : 7 * end], pinned, excused=grid.excused)
    return part.with_members(grid.members[first:end])


def _find(source: InstanceText, name: str) -> tuple[int, Group, Mapping[str, Any]]:
    """Look up a group's index, the group and its table."""
    group = source.instance.group(name)
    index = source.instance.groups.index(group)
    return index, group, source.keys["groups"][index]


def _appending(
    source: InstanceText, earlier: Sequence[Edit], like: Group | None, values: Values
) -> Edit:
    """Give the edit that appends a group after some `earlier` edits, perhaps `like` another."""
    place = ("groups", len(source.instance.groups))
    table = with_values(_find(source, like.name)[2] if like else {}, _without_days(values))
    after = source.preview([*earlier, Insert(place, table)])
    new = after.groups[-1]
    old = like or replace(new, hours=None)
    group = _day_counts(source.instance, old, after, new, values.get("days", {}))
    return Insert(place, with_values(table, _count_keys(after, table, group)))


def _without_days(values: Values) -> Values:
    return {key: value for key, value in values.items() if key != "days"}


def _retie_duties(source: InstanceText, name: str, new_names: list[str]) -> Iterator[Edit]:
    """Put other names, or none, in the place of a group's name in the duties' `group`."""
    for index, table in enumerate(source.keys["duties"]):
        old_names = NAMES.read(table.get("group", []))
        if name not in old_names:
            continue
        names = [new for old in old_names for new in (new_names if old == name else [old])]
        is_single = len(names) == 1 and not isinstance(table["group"], list)
        value = names[0] if is_single else names or None
        yield from key_edits(("duties", index), table, {"group": value})


def _weeks_left(instance: Instance, old: Group, new: Group) -> int:
    """Find the fewest weeks with which the old group and the new work as many days as it did."""
    needed = working_days(instance, old) - working_days(instance, new)
    sizes = range(max(0, old.weeks - new.weeks), old.weeks)
    enough = (n for n in sizes if working_days(instance, _resized(instance, old, n)) >= needed)
    return next(enough, old.weeks)


def _resized(instance: Instance, group: Group, weeks: int) -> Group:
    """Give a group other weeks. Stated counts go in proportion, and reserve takes what is left."""
    if weeks == group.weeks:
        return group
    stated = [code for code in group.days if code not in (*group.defaulted, instance.reserve)]
    proportions = {code: group.proportion(code) for code in stated}
    counts = {code: floor(proportion * weeks) for code, proportion in proportions.items()}
    days = _default_days(instance, weeks) | counts
    return replace(group, weeks=weeks, days=days, days_a_week=proportions)


def _default_days(instance: Instance, weeks: int) -> dict[str, int]:
    return default_days(weeks, instance.own_rules or instance.rules, instance.day_codes)


def _with_counts(instance: Instance, group: Group, counts: Mapping[str, int | None]) -> Group:
    """State some of a group's day counts. Those that are None get their default."""
    stated = {code: count for code, count in group.days.items() if code not in group.defaulted}
    stated = with_values(stated, counts)
    days = _default_days(instance, group.weeks) | stated
    return replace(
        group,
        days=days,
        defaulted=tuple(code for code in days if code not in stated),
        days_a_week=with_values(group.days_a_week, dict.fromkeys(counts)),
    )


def _day_counts(
    before: Instance, old: Group, after: Instance, new: Group, asked: Mapping[str, int | None]
) -> Group:
    """Give a group the counts that are asked for, and those that follow its weeks and hours."""
    resized = _resized(after, old, new.weeks)
    group = replace(resized, name=new.name, types=new.types, hours=new.hours)
    if new.hours != old.hours:  # Reserve has to take up what the days off change.
        group = _with_counts(after, group, {after.reserve: None})
    group = _with_counts(after, group, asked)
    if OFF in asked or (new.weeks, new.hours) == (old.weeks, old.hours):
        return group
    usual, count = _default_days(after, new.weeks)[OFF], group.days[OFF]
    is_part_time = old.hours is not None and count > usual
    if is_part_time and (new.hours != old.hours or _has_fewest_days_off(before, old)):
        count = usual  # Its days off were for its hours, so they are worked out anew.
    if new.hours != old.hours or is_part_time:
        count = days_off_for_hours(after, group, count)
    if count == group.days[OFF]:
        return group
    return _with_counts(after, group, {OFF: None if count == usual else count})


def _has_fewest_days_off(instance: Instance, group: Group) -> bool:
    """Whether a group has no more days off than its hours ask for."""
    usual = _default_days(instance, group.weeks)[OFF]
    return group.days[OFF] <= days_off_for_hours(instance, group, usual)


def _count_keys(instance: Instance, table: Mapping[str, Any], group: Group) -> Values:
    """Write a group's stated counts as its table spells them, with their exact proportions."""
    symbols = Symbols(instance.types, instance.day_codes)
    words = {symbols.read(word, instance.day_codes): word for word in table.get("days", {})}
    stated = {code: count for code, count in group.days.items() if code not in group.defaulted}
    days = {words.get(code, code): count for code, count in stated.items()}
    return {"days": days or None, "days-a-week": exact_proportions(group, stated) or None}
