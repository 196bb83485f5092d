"""Weekdays as people write them, in English, Dutch and German."""

import re

from ccrp_tui.model.values import quote

_NAMES = (
    "monday mon mo maandag ma montag",
    "tuesday tue tues tu dinsdag di dienstag",
    "wednesday wed we woensdag wo woe mittwoch mi",
    "thursday thu thur thurs th donderdag do don donnerstag",
    "friday fri fr vrijdag vr vrij freitag",
    "saturday sat sa zaterdag za zat samstag sonnabend",
    "sunday sun su zondag zo zon sonntag so",
)
_DAYS = {name: day for day, names in enumerate(_NAMES) for name in names.split()}


def weekday(text: str) -> int | None:
    """The weekday that a word names, Monday being 0."""
    return _DAYS.get(text.strip().rstrip(".").casefold())


def read_days(value: object) -> tuple[int, ...]:
    """One weekday, a range such as "Mon-Fri", or a list of those."""
    days: set[int] = set()
    for item in value if isinstance(value, list) else [value]:
        joined = re.sub(r"\s*[-\u2013\u2014]\s*", "-", str(item))
        for word in re.split(r"[\s,;]+", joined.strip()):
            ends = [day for end in word.split("-") if (day := weekday(end)) is not None]
            if len(ends) != word.count("-") + 1 or len(ends) > 2:
                raise ValueError(f'{quote(item)} is not a weekday; write "Mon" or "Mon-Fri"')
            days.update((ends[0] + n) % 7 for n in range((ends[-1] - ends[0]) % 7 + 1))
    if not days:
        raise ValueError('names no weekday; write "Mon" or "Mon-Fri"')
    return tuple(sorted(days))
