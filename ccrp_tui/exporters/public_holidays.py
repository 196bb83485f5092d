"""The public holidays of a country, or of a part of one."""

import datetime
import re
import warnings
from collections.abc import Sequence, Set
from typing import TYPE_CHECKING

from ccrp_tui.errors import InputError
from ccrp_tui.files.text import Notify
from ccrp_tui.model.values import quote

if TYPE_CHECKING:
    from holidays import HolidayBase

_REGION = re.compile(r"([A-Za-z]{2})(?:[-_](.{1,40}))?")
_LANGUAGE = "en_US"


def public_holidays(
    region: str, dates: Sequence[datetime.date], notify: Notify
) -> dict[datetime.date, str]:
    """The name of each holiday among these dates, in a region such as "NL" or "DE-BY".

    `notify` is told of those that may be missing.
    """
    calendar = _calendar(region.strip())
    if dates[0].year < calendar.start_year or dates[-1].year > calendar.end_year:
        known = f"from {calendar.start_year} to {calendar.end_year}"
        raise _refusal(f"those of {region} are known {known} only; take other dates")
    # The library warns of years for which it has only a part, as of feasts that follow the moon.
    with warnings.catch_warnings(record=True, action="always", category=UserWarning) as doubts:
        holidays = {date: calendar[date] for date in dates if date in calendar}
        fuller = _part_with_more(calendar, set(dates) - holidays.keys())
    if any(doubt.category is UserWarning for doubt in doubts):
        notify(f"Not all holidays of {region} are known for these years, so some may be missing.")
    if fuller:
        notify(f"Only the holidays that all of {region} has are marked; {fuller} has more.")
    return holidays


def _part_with_more(calendar: "HolidayBase", others: Set[datetime.date]) -> str | None:
    """The first part of a whole country that has a holiday of its own on one of these dates."""
    from holidays import country_holidays

    if calendar.subdiv:
        return None
    years = {date.year for date in others}
    for part in calendar.subdivisions:
        if not others.isdisjoint(country_holidays(calendar.country, subdiv=part, years=years)):
            return f"{calendar.country}-{part}"
    return None


def _calendar(region: str) -> "HolidayBase":
    from holidays import country_holidays  # It is slow to load, and most exports do without it.

    cure = "write its two-letter code, such as NL, or DE-BY for a part of one"
    unknown = _refusal(f"none are known for a country {quote(region)}; {cure}")
    if not (match := _REGION.fullmatch(region)):
        raise unknown
    country, part = match[1].upper(), match[2]
    try:
        calendar = country_holidays(country, language=_LANGUAGE)
    except NotImplementedError:
        raise unknown from None
    if part is None:
        return calendar
    for known in (*calendar.subdivisions, *calendar.subdivisions_aliases):
        if known.casefold() == part.casefold():
            return country_holidays(country, subdiv=known, language=_LANGUAGE)
    parts = ", ".join(calendar.subdivisions)
    cure = f"choose from {parts}" if parts else f"write {country} alone"
    raise _refusal(f"{country} has no part {quote(part)} with holidays of its own; {cure}")


def _refusal(message: str) -> InputError:
    return InputError.at("", "holidays", message)
