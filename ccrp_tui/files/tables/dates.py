"""Dates in a table. Whether the day or the month comes first is told by all of them."""

import datetime
import re
from collections.abc import Iterable

from ccrp_tui.model.values import quote

_DATE = re.compile(r"([0-9]{1,4})([-/.])([0-9]{1,2})\2([0-9]{2,4})(?:,? |T|$)")
_LAST_DAY_ZERO = 1970
"""Programs give a bare time a date in 1899, 1900, 1904 or this year."""
_DAYS_ONE = tuple(
    map(datetime.date.fromisoformat, ("1899-12-31", "1900-01-01", "1904-01-02", "1970-01-02"))
)


def has_date(text: str) -> bool:
    """Whether a text begins with a date."""
    return bool(_DATE.match(text))


def without_date(text: str) -> str:
    """A text without the date that it begins with, unless that is all of it."""
    return _DATE.sub("", text, count=1).strip() or text


def past_midnight(starts: Iterable[str]) -> set[str]:
    """The starts of 24:00 or more that a program has written as a time on its second day."""
    matches = {text: _DATE.match(text) for text in starts if text}
    dates = {text: _date(match, False) if match else None for text, match in matches.items()}
    real = [date for date in dates.values() if date]
    if not real or len(set(dates.values())) == 1 or max(real) not in _DAYS_ONE:
        return set()
    return {text for text, date in dates.items() if date == max(real)}


class Calendar:
    """Reads the dates of one table, given all of them."""

    def __init__(self, texts: Iterable[str]) -> None:
        matches = [match for text in dict.fromkeys(texts) if (match := _DATE.match(text))]
        day_first, month_first = (
            [date for match in matches if (date := _date(match, order))] for order in (False, True)
        )
        ranks = [(-len(dates), _spread(dates)) for dates in (day_first, month_first)]
        self._is_month_first = ranks[1] < ranks[0]
        self.is_guess = len(day_first) == len(month_first) and day_first != month_first
        """Whether the dates could be read the other way round, though further apart."""
        self.is_toss_up = self.is_guess and ranks[0] == ranks[1]

    def read(self, text: str) -> datetime.date | None:
        """The date that a text begins with, if it has a real one."""
        if not (match := _DATE.match(text)):
            return None
        if not (date := _date(match, self._is_month_first)):
            raise ValueError(f"{quote(text)} is not a date; write it like 2027-01-31")
        return date if date.year > _LAST_DAY_ZERO else None


def _date(match: re.Match[str], is_month_first: bool) -> datetime.date | None:
    day, month, year = int(match[1]), int(match[3]), int(match[4])
    if len(match[1]) == 4:
        day, year = year, day
    elif is_month_first and match[2] != ".":
        day, month = month, day
    if year < 100:
        year += 2000
    try:
        return datetime.date(year, month, day)
    except ValueError:
        return None


def _spread(dates: list[datetime.date]) -> int:
    return (max(dates) - min(dates)).days if dates else 0
