"""The keys of a roster's file that hold people and dates."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import Any

from ccrp_tui import privacy
from ccrp_tui.errors import MOST_SHOWN, suggest
from ccrp_tui.files.fewer_crews import (
    ONE_CREW_A_ROW,
    is_spaced_or_short,
    repeats_all,
    vacancy_words,
)
from ccrp_tui.files.problems import Assumptions, Problems
from ccrp_tui.model.limits import (
    FIRST_YEAR,
    LAST_YEAR,
    MOST_EXCUSED_DAYS,
    MOST_MEMBERS,
    MOST_NAME_LENGTH,
    MOST_WEEKS,
)
from ccrp_tui.model.parameters import Kind
from ccrp_tui.model.roster import VACANCY, Grid, Member, Roster, name_key
from ccrp_tui.model.times import WEEKDAY_NAMES, plural
from ccrp_tui.model.values import quote, read_text, tidy


def read_date(value: object) -> date:
    """A date as TOML has it, or as text in the same form."""
    if isinstance(value, str) and re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", tidy(value)):
        try:
            value = date.fromisoformat(tidy(value))
        except ValueError:
            raise ValueError(
                f"{quote(value)} is not in the calendar; write year-month-day"
            ) from None
    if isinstance(value, datetime) or not isinstance(value, date):
        raise ValueError(f"{quote(value)} is not a date; write it like 2027-01-04")
    if not FIRST_YEAR <= value.year <= LAST_YEAR:
        raise ValueError(f"{value} will not do; write a year from {FIRST_YEAR} to {LAST_YEAR}")
    return value


DATE = Kind(read_date, hint="a date, as 2027-01-04")


def require_first_day(day: date, week_start: int) -> None:
    """Raise ValueError unless a date is the first day of a row."""
    if late := (day.weekday() - week_start) % 7:
        before = day - timedelta(late)
        raise ValueError(
            f"{day} is a {WEEKDAY_NAMES[day.weekday()]}, but weeks begin on "
            f"{WEEKDAY_NAMES[week_start]}; take {before} or {before + timedelta(7)}"
        )


def read_member_name(value: object) -> str:
    """A person's name with single spaces, or nothing for a vacancy. Logs will not show it."""
    name = " ".join(read_text(value).split())
    privacy.protect(name)
    if len(name) > MOST_NAME_LENGTH:
        raise ValueError(f"{quote(name)} is too long; use at most {MOST_NAME_LENGTH} characters")
    return name


def anchored(path: Path) -> Path:
    """A file's path as `Roster.follows` holds it: absolute, and with no links among its folders."""
    return Path(os.path.realpath(path.parent), path.name)


def follows_from(text: str, roster_path: Path) -> Path:
    """The file that `follows` names in the roster's file at `roster_path`."""
    return anchored(_folder_of(roster_path) / text)


def follows_text(follows: Path, roster_path: Path | None) -> str:
    """Write `follows` as seen from a roster's file, or in full if that has no place."""
    if roster_path is None:
        return str(anchored(follows))
    return os.path.relpath(anchored(follows), _folder_of(roster_path))


def _folder_of(roster_path: Path) -> Path:
    return Path(os.path.realpath(roster_path)).parent


def read_people(
    grid: Grid,
    weeks: int,
    members: list[Any],
    excused: Mapping[str, Any],
    problems: Problems,
    assumptions: Assumptions,
) -> Grid:
    """The grid with the `members` and `excused` of its table, which has so many weeks."""
    where = problems.key("members")
    if any(members[weeks:]):
        count = plural(len(members), "name")
        cure = "take out a name or a vacancy, or give the group more weeks"
        where.add(f"has {count} for {plural(weeks, 'week')}; {cure}")
    names = [
        problems.at(f"member {index + 1}", "members", index).attempt(read_member_name, value)
        or VACANCY
        for index, value in enumerate(members[:MOST_WEEKS])
    ]
    if repeats_all(names):
        where.refuse(f"gives every member several weeks, but {ONE_CREW_A_ROW}; name each once")
    words = vacancy_words(weeks, sum(map(bool, names)))
    if words and is_spaced_or_short(names, weeks):
        assumptions.add(problems, "vacancies", words)
    days = frozenset(_excused_days(excused, names, problems.key("excused")))
    return replace(grid, excused=days).with_members(names[:weeks])


def _excused_days(
    excused: Mapping[str, Any], names: Sequence[str], problems: Problems
) -> Iterator[tuple[str, date]]:
    by_key = {name_key(name): name for name in names if name}
    for text, values in excused.items():
        where = problems.key(text)
        if name := by_key.get(name_key(tidy(text))):
            days = (where.attempt(read_date, value) for value in _as_list(values))
            yield from ((name, day) for day in days if day)
        elif by_key and len(problems.found) < MOST_SHOWN:  # A suggestion is slow to find.
            where.add(f"is not a member of this group; {suggest(text, by_key.values())}")
        else:
            where.add("is not a member of this group; name them under `members`")


def _as_list(value: object) -> list[Any]:
    return value if isinstance(value, list) else [value]


class Headcount:
    """Counts a roster's members and excused days, and refuses it as soon as it passes a limit."""

    def __init__(self) -> None:
        self._members = self._excused_days = 0

    def add(self, members: list[Any], excused: Mapping[str, Any], problems: Problems) -> None:
        """Count what one grid's table has."""
        self._members += sum(map(bool, members))
        self._excused_days += sum(len(_as_list(days)) for days in excused.values())
        if self._members > MOST_MEMBERS:
            fault = f"brings the roster to more than {MOST_MEMBERS} members"
            problems.key("members").refuse(f"{fault}; split the base")
        if self._excused_days > MOST_EXCUSED_DAYS:
            fault = f"brings the roster to more than {MOST_EXCUSED_DAYS} excused days"
            problems.key("excused").refuse(f"{fault}; keep only those of the changeover")


def report_namesakes(roster: Roster, problems: Problems) -> None:
    """Report each name that stands in a roster a second time."""
    seen: dict[str, Member] = {}
    for member in roster.members:
        first = seen.setdefault(name_key(member.name), member)
        if first != member:
            keys = ("groups", member.group, "members", member.week - 1)
            problems.at(f"group {quote(member.group)}, member {member.week}", *keys).add(
                f"{quote(member.name)} has week {first.week} of group {first.group} too; "
                "give each person one week, and tell namesakes apart by an initial or a number"
            )


def people_document(grid: Grid) -> dict[str, Any]:
    """The keys `members` and `excused` of a grid's table, where it has any."""
    document: dict[str, Any] = {"members": list(grid.members)} if grid.members else {}
    if grid.excused:
        document["excused"] = {name: list(days) for name, days in grid.excused_by_name.items()}
    return document
