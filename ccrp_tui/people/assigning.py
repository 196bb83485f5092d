"""Putting people on the weeks of a roster, with a lawful changeover."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from ccrp_tui.errors import InputError
from ccrp_tui.files.fewer_crews import vacancy_words
from ccrp_tui.files.members import load_members
from ccrp_tui.files.people import anchored, read_date, require_first_day
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.roster import VACANCY, Applicant, Roster, name_key
from ccrp_tui.model.times import plural
from ccrp_tui.model.verdict import Changeover, Verdict
from ccrp_tui.people.applicants import grant_wishes, in_their_groups, require_room, with_kept
from ccrp_tui.people.changeover import judge_for
from ccrp_tui.people.judge import Judge
from ccrp_tui.people.places import Place, departure_words
from ccrp_tui.people.previous import Previous, load_previous
from ccrp_tui.validate import check, require_fit

UNPROVED = "The excused days are the fewest that were found, and not proved the fewest."


class Placement(NamedTuple):
    """Where one member goes."""

    name: str
    group: str
    week: int
    wish: int | None
    """The rank of this week among their wishes, from 1."""
    excused: tuple[date, ...]


@dataclass(frozen=True, kw_only=True)
class Assignment:
    """A roster with people on it."""

    roster: Roster
    placements: tuple[Placement, ...]
    """In order of seniority."""
    verdict: Verdict
    notes: tuple[str, ...] = ()

    @property
    def changeover(self) -> Changeover | None:
        """What is left of the changeover's violations; None if the roster follows no other."""
        return self.verdict.changeover

    @property
    def legal(self) -> bool:
        """Whether the grids and the changeover are legal."""
        return self.verdict.legal


def assign(
    instance: Instance,
    roster: Roster,
    *,
    starts: date | None = None,
    after: str | PathLike[str] | None = None,
    members: Sequence[Applicant] | str | PathLike[str] | None = None,
    keep: bool = False,
) -> Assignment:
    """Put people on weeks, and excuse the fewest days that make the changeover lawful.

    `starts` and `after` are by default the roster's own. `members`, in order of seniority or as a
    table's path, are by default those of `after` if that is given, and otherwise the roster's, or
    else those of the one that it follows. With `keep`, whoever the roster names stays there.
    """
    require_fit(instance, roster)
    starts = _first_day(starts or roster.starts, instance)
    follows = anchored(Path(after)) if after is not None else roster.follows
    previous = load_previous(follows) if follows else None
    notes: list[str] = []
    table: object = ""
    if isinstance(members, str | PathLike):
        table, members = members, load_members(members, instance, notify=notes.append)
    # The first roster that names anybody gives the members, and the first that has one their group.
    known = [roster.members, previous.roster.members if previous else []]
    if after is not None:
        known.reverse()
    kept = roster.members if keep else []
    if members is None:
        members = [Applicant(member.name) for member in (kept if keep else known[0] or known[1])]
    applicants = in_their_groups(instance, with_kept(members, kept), *known)
    if not applicants:
        cure = "name a table of members, or the instance that this one follows"
        fault = "the roster names nobody to keep" if keep else "there is nobody to assign"
        raise InputError.at("", "", f"{fault}; {cure}")
    require_room(instance, applicants, table)

    fixed = grant_wishes(applicants, {member.name: (member.group, member.week) for member in kept})
    homes = _homes(instance, roster, starts, previous, applicants, fixed)
    places, excused, is_proved = homes, dict[str, list[date]](), True
    if previous:
        judge = judge_for(instance, roster, starts, previous)
        places, excused, is_proved = _matched(judge, applicants, fixed, homes)
    placements = tuple(_placement(each, places[each.name], excused) for each in applicants)
    assigned = replace(_with_placements(roster, placements), starts=starts, follows=follows)
    notes += _loss_notes(roster, assigned, previous)
    notes += _vacancy_notes(assigned)
    if not is_proved:
        notes.append(UNPROVED)
    verdict = check(instance, assigned)
    return Assignment(roster=assigned, placements=placements, verdict=verdict, notes=tuple(notes))


def _first_day(starts: date | None, instance: Instance) -> date:
    if starts is None:
        raise InputError.at(
            "", "starts", "is missing; give the date from which the roster is worked"
        )
    try:
        day = read_date(starts)
        require_first_day(day, instance.week_start)
    except ValueError as error:
        raise InputError.at("", "starts", str(error)) from None
    return day


def _homes(
    instance: Instance,
    roster: Roster,
    starts: date,
    previous: Previous | None,
    applicants: Sequence[Applicant],
    fixed: Mapping[str, Place],
) -> dict[str, Place]:
    """Give everyone the place that they have if nothing speaks against it.

    That is the week which they had got to in the old roster, or else the one which this roster
    gives them, or else the first that is free.
    """
    usual = {name_key(member.name): (member.group, member.week) for member in roster.members}
    if previous:
        for member in previous.roster.members:
            # Rows may have begun on another weekday, so it is the middle of the week that counts.
            week = previous.roster.position_on(member, starts + timedelta(3)) // 7 + 1
            usual[name_key(member.name)] = (member.group, week)
    homes = dict(fixed)
    free = dict.fromkeys(_free_places(instance, fixed))
    # Those who may go to any group come last, so that they take no room which the others need.
    for has_group in (True, False):
        waiting = [a for a in applicants if a.name not in homes and bool(a.group) == has_group]
        for applicant in waiting:
            place = usual.get(name_key(applicant.name))
            if place and place in free and applicant.group in (None, place[0]):
                homes[applicant.name] = place
                del free[place]
        for applicant in waiting:
            if applicant.name not in homes:
                place = next(place for place in free if applicant.group in (None, place[0]))
                homes[applicant.name] = place
                del free[place]
    return homes


def _free_places(instance: Instance, fixed: Mapping[str, Place]) -> list[Place]:
    taken = set(fixed.values())
    places = ((group.name, week + 1) for group in instance.groups for week in range(group.weeks))
    return [place for place in places if place not in taken]


def _matched(
    judge: Judge,
    applicants: Sequence[Applicant],
    fixed: Mapping[str, Place],
    homes: Mapping[str, Place],
) -> tuple[dict[str, Place], dict[str, list[date]], bool]:
    """Find by name each one's place and excused days, and whether those are proved the fewest."""
    # The matching's library loads NumPy, which nothing else here needs.
    from ccrp_tui.people.matching import Candidate, match

    places, excused, is_proved = {}, {}, True
    for rivals, contested in _contests(judge.instance, applicants, fixed):
        candidates = [
            Candidate(judge.previous.member(each.name), each.group, homes[each.name])
            for each in rivals
        ]
        matching = match(judge, candidates, contested)
        is_proved &= matching.is_proved
        for each, place, days in zip(rivals, matching.places, matching.excused, strict=True):
            places[each.name] = place
            excused[each.name] = [judge.starts + timedelta(day) for day in sorted(days)]
    return places, excused, is_proved


def _contests(
    instance: Instance, applicants: Sequence[Applicant], fixed: Mapping[str, Place]
) -> Iterator[tuple[list[Applicant], list[Place]]]:
    """Split the matching into parts that share no place: each part's people, and its places."""
    yield from (([each], [fixed[each.name]]) for each in applicants if each.name in fixed)
    waiting = [each for each in applicants if each.name not in fixed]
    free = _free_places(instance, fixed)
    groups = dict.fromkeys(each.group for each in waiting)
    if None in groups:
        yield waiting, free
        return
    for group in groups:
        yield [a for a in waiting if a.group == group], [p for p in free if p[0] == group]


def _placement(applicant: Applicant, place: Place, excused: Mapping[str, list[date]]) -> Placement:
    group, week = place
    wish = applicant.wishes.index(week) + 1 if week in applicant.wishes else None
    return Placement(applicant.name, group, week, wish, tuple(excused.get(applicant.name, ())))


def _with_placements(roster: Roster, placements: Sequence[Placement]) -> Roster:
    """The roster with these members and excused days, in place of all that it had."""
    grids = {}
    for group, grid in roster.grids.items():
        here = [placement for placement in placements if placement.group == group]
        by_week = {placement.week: placement.name for placement in here}
        names = [by_week.get(week + 1, VACANCY) for week in range(len(grid.rows))]
        excused = frozenset((each.name, day) for each in here for day in each.excused)
        grids[group] = replace(grid, excused=excused).with_members(names)
    return roster.with_grids(grids)


def _loss_notes(before: Roster, after: Roster, previous: Previous | None) -> Iterator[str]:
    """Say who had a week and has none, and how many days are no longer excused."""
    named = previous.roster if previous and not before.members else before
    if gone := departure_words(named, after, were_chosen=True):
        yield gone
    if dropped := _excused(before) - _excused(after):
        days = plural(len(dropped), "day")
        yield f"The roster excused {days} that the changeover does not need, and no longer does."


def _vacancy_notes(roster: Roster) -> Iterator[str]:
    """Tell of each group whose few members may be meant to work all its weeks between them."""
    for name, grid in roster.grids.items():
        if words := vacancy_words(len(grid.rows), sum(map(bool, grid.members))):
            yield f"Group {name} {words}."


def _excused(roster: Roster) -> set[tuple[str, date]]:
    return {day for grid in roster.grids.values() for day in grid.excused}
