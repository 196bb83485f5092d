"""Who is to be placed, in which group, and who has a week before the matching begins."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ccrp_tui.errors import InputError, Problem, suggest
from ccrp_tui.files.people import read_member_name
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.limits import MOST_MEMBERS, MOST_WEEKS
from ccrp_tui.model.roster import Applicant, Member, name_key
from ccrp_tui.model.times import plural
from ccrp_tui.model.values import quote
from ccrp_tui.people.places import Place


def with_kept(applicants: Sequence[Applicant], kept: Sequence[Member]) -> list[Applicant]:
    """Give those who stay where they are their group, and add any of them who are not listed."""
    staying = {name_key(member.name): member for member in kept}
    listed = []
    for applicant in applicants:
        if member := staying.pop(name_key(applicant.name), None):
            wishes = applicant.wishes if applicant.group in (None, member.group) else ()
            applicant = Applicant(member.name, member.group, wishes)
        listed.append(applicant)
    return listed + [Applicant(member.name, member.group) for member in staying.values()]


def in_their_groups(
    instance: Instance, applicants: Sequence[Applicant], *rosters: Sequence[Member]
) -> list[Applicant]:
    """Give each applicant without a group the one that the first of some rosters has them in.

    Only the instance's groups count. Whoever is left without one may go to any.
    """
    names = [group.name for group in instance.groups]
    known = {
        name_key(member.name): member.group
        for members in reversed(rosters)
        for member in members
        if member.group in names
    }
    only = names[0] if len(names) == 1 else None
    return [
        replace(each, group=each.group or known.get(name_key(each.name), only))
        for each in applicants
    ]


def require_room(instance: Instance, applicants: Sequence[Applicant], source: object) -> None:
    """Refuse a name twice, a wish for no such week, and more people than weeks."""
    if len(applicants) > MOST_MEMBERS:
        fault = f"there are {len(applicants)} members, and a roster has at most {MOST_MEMBERS}"
        raise InputError.at(source, "", f"{fault}; split the base")
    weeks = {group.name: group.weeks for group in instance.groups}
    faults = [*_faults_of_each(applicants, weeks), *_lack_of_weeks(applicants, weeks)]
    if faults:
        raise InputError(*(Problem(str(source), place, message) for place, message in faults))


def _faults_of_each(
    applicants: Sequence[Applicant], weeks: Mapping[str, int]
) -> Iterator[tuple[str, str]]:
    seen, all_weeks, any_group = set(), sum(weeks.values()), suggest("", weeks)
    for applicant in applicants:
        place, group = f"member {quote(applicant.name)}", applicant.group
        if not _is_name(applicant.name):
            yield place, "is no name; give a short text on one line, without spaces at its ends"
        if name_key(applicant.name) in seen:
            yield place, "is named twice; tell namesakes apart by an initial or a number"
        seen.add(name_key(applicant.name))
        if group is None:
            if applicant.wishes or all_weeks > MOST_WEEKS:
                yield place, f"needs a group; {any_group}"
        elif group not in weeks:
            yield place, f"there is no group {quote(group)}; {suggest(group, weeks)}"
        elif wrong := [wish for wish in applicant.wishes if not 1 <= wish <= weeks[group]]:
            cure = f"wish for weeks from 1 to {weeks[group]}"
            yield place, f"group {group} has no week {wrong[0]}; {cure}"


def _is_name(text: str) -> bool:
    """Whether a roster's file would give this name back as it is."""
    try:
        return bool(text) and read_member_name(text) == text
    except ValueError:
        return False


def _lack_of_weeks(
    applicants: Sequence[Applicant], weeks: Mapping[str, int]
) -> Iterator[tuple[str, str]]:
    counts = Counter(applicant.group for applicant in applicants)
    cure = "list who stays, and in which group, in a table of members, or add weeks"
    crowded = [name for name in weeks if counts[name] > weeks[name]]
    for name in crowded:
        yield (
            f"group {name}",
            f"has {counts[name]} members for {plural(weeks[name], 'week')}; {cure}",
        )
    if not crowded and len(applicants) > (total := sum(weeks.values())):
        yield "", f"there are {len(applicants)} members for {plural(total, 'week')} in all; {cure}"


def grant_wishes(applicants: Sequence[Applicant], fixed: Mapping[str, Place]) -> dict[str, Place]:
    """Add to the places that are fixed, by name: in turn, each one's best wish that is free."""
    places, taken = dict(fixed), set(fixed.values())
    for applicant in applicants:
        if applicant.name in places or applicant.group is None:
            continue
        wished = ((applicant.group, week) for week in applicant.wishes)
        if place := next((place for place in wished if place not in taken), None):
            places[applicant.name] = place
            taken.add(place)
    return places
