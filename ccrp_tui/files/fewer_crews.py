"""Recognising a cycle with fewer crews than rows, which cannot be planned, so as to say so."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from math import gcd

from ccrp_tui.model.cells import Cell
from ccrp_tui.model.roster import name_key
from ccrp_tui.model.times import plural

ONE_CREW_A_ROW = "ccrp has one crew for each row, and cannot plan a cycle with fewer"

_CREW_KEY = re.compile(
    r"((number|num|nr|no|n)(of)?)?(crew|team|driver|employee|worker|member|person|ploeg)"
    r"(s|en)?(count)?|people|staff|headcount|"
    r"(crew|week)?(offset|stagger|step|spacing)s?|weeksapart|cycle(weeks|length)?",
    re.IGNORECASE,
)


def asks_for_crews(key: str) -> bool:
    """Whether an unknown key looks like a way to give a number of crews, or their distance."""
    return bool(_CREW_KEY.fullmatch(re.sub("[-_ ]", "", key)))


def surplus_laps(cells: Iterable[Cell]) -> int:
    """How many times over some cells hold their duties, or 0 if that differs from duty to duty."""
    placed = Counter(cell.duty for cell in cells if cell.duty)
    shares = {divmod(times, duty.count) for duty, times in placed.items()}
    laps, rest = shares.pop() if len(shares) == 1 else (0, 0)
    return 0 if rest else laps


def common_laps(cells: Iterable[Cell]) -> int:
    """The largest number that divides how often each duty stands in some cells."""
    return gcd(*Counter(cell.duty for cell in cells if cell.duty).values())


def laps_words(weeks: int, laps: int) -> str:
    """What to say of a grid that holds its duties so many times over; nothing if it is no cycle."""
    if laps < 2 or weeks % laps:
        return ""
    return (
        f"This looks like a cycle of {weeks} weeks for {plural(weeks // laps, 'crew')}, "
        f"but {ONE_CREW_A_ROW}"
    )


def vacancy_words(weeks: int, members: int) -> str:
    """What to say of so few members that each might be meant to work several weeks, if they are."""
    if not 2 <= members < weeks or weeks % members:
        return ""
    return (
        f"has {members} members for {weeks} weeks, so {weeks - members} are vacancies whose duties "
        f"nobody works: {ONE_CREW_A_ROW}"
    )


def is_spaced_or_short(names: Sequence[str], weeks: int) -> bool:
    """Whether a list of members leaves out its last weeks, or has its names at equal distances."""
    named = [index for index, name in enumerate(names) if name]
    if len(names) < weeks and len(named) == len(names):
        return True
    return bool(named) and named == list(range(named[0], weeks, max(1, weeks // len(named))))


def repeats_all(names: Sequence[str]) -> bool:
    """Whether a list of members has several names, and each of them more than once."""
    counts = Counter(name_key(name) for name in names if name)
    return len(counts) > 1 and min(counts.values()) > 1
