"""Whose days an export by date writes, and from when. The calendars and the plan share this."""

import datetime
import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ccrp_tui.errors import InputError
from ccrp_tui.files.people import require_first_day
from ccrp_tui.model.limits import FIRST_YEAR, LAST_YEAR
from ccrp_tui.model.roster import VACANCY, Member, name_key
from ccrp_tui.model.times import WEEKDAY_NAMES, coming_day, plural
from ccrp_tui.people.own_days import OwnDays
from ccrp_tui.people.places import name_at
from ccrp_tui.people.previous import Previous, previous_of
from ccrp_tui.plugin import Export

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Seat:
    """A week of a group, and whoever begins in it."""

    member: Member
    label: str
    """The member's name or, where there is none, the group and the week, as in "A-3"."""

    @property
    def is_named(self) -> bool:
        """Whether the roster says who it is."""
        return self.member.name != VACANCY


@dataclass(frozen=True)
class Crew:
    """The seats that are asked for, the first date to write, and what they work on any date."""

    seats: Sequence[Seat]
    start: datetime.date
    days: OwnDays

    def dates(self, weeks: int) -> list[datetime.date]:
        """Every date of so many weeks from the start."""
        return [self.start + datetime.timedelta(day) for day in range(7 * weeks)]


def crew_of(export: Export) -> Crew:
    """Gather what an export by date needs. A roster without `starts` begins on the first date."""
    roster, week_start = export.roster, export.instance.week_start
    start = export.start or roster.starts or coming_day(week_start)
    if export.weeks is not None and export.weeks < 1:
        raise refusal("an export by date needs one week or more")
    if not FIRST_YEAR <= start.year <= LAST_YEAR:
        cure = f"check its year, which may be from {FIRST_YEAR} to {LAST_YEAR}"
        raise refusal(f"the start, {start}, is out of range; {cure}")
    seats, previous = _seats(export), None
    if roster.starts:
        previous = _previous(export, is_needed=start < roster.starts)
    else:
        _require_first_day(start, week_start)
        roster = replace(roster, starts=start)
        if export.start is None:
            day = f"{WEEKDAY_NAMES[week_start]} {start}"
            export.notify(f"Member 1 begins week 1 on {day}; --start changes that.")
    return Crew(seats, start, OwnDays(export.instance, roster, previous))


def refusal(message: str) -> InputError:
    """The error for options that an export cannot follow."""
    return InputError.at("", "", message)


def require_at_most(most_days: int, weeks: Sequence[int]) -> None:
    """Refuse an export that has too many days, given how many weeks it has of each member."""
    if (days := 7 * sum(weeks)) > most_days:
        fitting = most_days // (7 * len(weeks))
        fewer = f"take fewer weeks, {fitting} at most" if fitting else "take fewer members"
        cure = f"{fewer}, or export one group or member at a time" if len(weeks) > 1 else fewer
        fault = f"{days} days of {plural(len(weeks), 'member')} are more than {most_days}"
        raise refusal(f"{fault}; {cure}")


def _previous(export: Export, *, is_needed: bool) -> Previous | None:
    """Read the old roster, which `is_needed` if dates before `starts` are asked for."""
    starts = export.roster.starts
    try:
        previous = previous_of(export.roster)
    except InputError as error:
        if is_needed:
            fault = f"the days before {starts} are the old roster's, which cannot be read"
            raise refusal(f"{fault} ({error.problems[0]}); mend that, or start later") from None
        logger.info("The old roster cannot be read, so nothing is compared with it")
        export.notify("The old roster cannot be read, so nothing is compared with it.")
        return None
    if is_needed and previous is None:
        export.notify(f"The roster starts on {starts}; earlier days are as if it had always run.")
    return previous


def _require_first_day(start: datetime.date, week_start: int) -> None:
    try:
        require_first_day(start, week_start)
    except ValueError as error:
        raise InputError.at("", "start", str(error)) from None


def _seats(export: Export) -> list[Seat]:
    names = {name_key(member.name) for member in export.roster.members}
    seats = []
    for group, week in _places(export):
        name = name_at(export.roster, (group, week))
        label = name or f"{group}-{week}"
        while not name and name_key(label) in names:
            label += " (vacancy)"
        seats.append(Seat(Member(name, group, week), label))
    return seats


def _places(export: Export) -> list[tuple[str, int]]:
    """The group and the first week of each seat that is asked for."""
    groups = [export.instance.group(name) for name in export.verdict.groups]
    if export.member is None:
        return [(group.name, week) for group in groups for week in range(1, group.weeks + 1)]
    if len(groups) > 1:
        raise refusal(f"each group has a member {export.member}; name the group too")
    if not 1 <= export.member <= groups[0].weeks:
        has = f"group {groups[0].name} has {plural(groups[0].weeks, 'member')}"
        raise refusal(f"there is no member {export.member}: {has}, counted from 1")
    return [(groups[0].name, export.member)]
