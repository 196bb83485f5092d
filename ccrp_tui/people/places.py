"""Changing by hand who works which week."""

from dataclasses import replace
from pathlib import Path

from ccrp_tui.files.people import anchored
from ccrp_tui.model.roster import VACANCY, Roster, name_key
from ccrp_tui.model.times import listed

Place = tuple[str, int]
"""A group's name and one of its weeks, counted from 1."""
MOST_NAMED = 12


def name_at(roster: Roster, place: Place) -> str:
    """Who works a week from `starts`; nothing for a vacancy."""
    group, week = place
    return dict(enumerate(roster.grids[group].members, 1)).get(week, VACANCY)


def with_member(roster: Roster, place: Place, name: str) -> Roster:
    """Put a person, or a vacancy, on a week. Whoever goes loses their excused days.

    Raises ValueError if the person has another week already.
    """
    for member in roster.members:
        if name_key(member.name) == name_key(name) and (member.group, member.week) != place:
            raise ValueError(
                f"{member.name} has week {member.week} of group {member.group} already"
            )
    group, week = place
    grid = roster.grids[group]
    names = [name_at(roster, (group, number)) for number in range(1, len(grid.rows) + 1)]
    names[week - 1] = name
    return roster.with_grids({group: grid.with_members(names)})


def swap_members(roster: Roster, first: Place, second: Place) -> Roster:
    """Let two weeks, of any groups, change members. Both lose their excused days."""
    first_name, second_name = name_at(roster, first), name_at(roster, second)
    vacated = with_member(with_member(roster, first, VACANCY), second, VACANCY)
    return with_member(with_member(vacated, first, second_name), second, first_name)


def handed_on(roster: Roster, instance_path: Path) -> Roster:
    """Make a roster of the instance at this path the draft of the one that follows it.

    Its members stay, and its dates go until it is assigned. One that is not in service stays as is.
    """
    if not roster.starts:
        return roster
    if not roster.members:
        return replace(roster, starts=None, follows=None)
    grids = {name: replace(grid, excused=frozenset()) for name, grid in roster.grids.items()}
    return replace(roster, grids=grids, starts=None, follows=anchored(instance_path))


def departure_words(before: Roster, after: Roster, *, were_chosen: bool = False) -> str:
    """Say who has a week in one roster and none in the next; nothing if everyone has.

    A roster does not know its members' seniority, so a group that shrinks cannot go by it.
    """
    staying = {name_key(member.name) for member in after.members}
    gone = [member for member in before.members if name_key(member.name) not in staying]
    if not gone:
        return ""
    verb = "has" if len(gone) == 1 else "have"
    words = f"{some_names([member.name for member in gone])} {verb} no week any more."
    if were_chosen or not any(_has_shrunk(member.group, before, after) for member in gone):
        return words
    return f"{words} That is not by seniority: to choose who stays, assign from a table of members."


def _has_shrunk(group: str, before: Roster, after: Roster) -> bool:
    return group in after.grids and len(after.grids[group].cells) < len(before.grids[group].cells)


def some_names(names: list[str]) -> str:
    """List names in a sentence, and of very many only the first."""
    if len(names) <= MOST_NAMED:
        return listed(names)
    return listed([*names[: MOST_NAMED - 1], f"{len(names) - MOST_NAMED + 1} others"])
