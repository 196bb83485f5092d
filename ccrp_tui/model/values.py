"""Reading single values as people type them. Each reader raises a ValueError that holds a cure."""

import datetime
import math
import re
import unicodedata

from ccrp_tui.model.cells import SYMBOLS
from ccrp_tui.model.times import DAY, HOUR, hours_minutes

_COLON = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
_HOURS = re.compile(r"(\d{1,4}) ?h ?([0-5]\d)?", re.ASCII | re.IGNORECASE)


def quote(value: object) -> str:
    """A value as a message shows it."""
    text = str(value).lower() if isinstance(value, bool) else str(value)
    text = text if len(text) <= 40 else text[:37] + "..."
    return f'"{text}"' if isinstance(value, str) else text


def read_text(value: object) -> str:
    """A name or label. Control characters are refused, because a terminal would obey them."""
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise ValueError(f"{quote(value)} is not text; put it in quotes")
    text = unicodedata.normalize("NFC", str(value)).replace("\N{NO-BREAK SPACE}", " ").strip()
    for char in text:
        if unicodedata.category(char) in ("Cc", "Cs", "Zl", "Zp") or char in "\ufffe\uffff":
            raise ValueError(f"holds the control character U+{ord(char):04X}; remove it")
    return text


def read_count(value: object, least: int = 0, most: int = 1_000_000) -> int:
    if isinstance(value, str) and re.fullmatch(r"\s*[0-9]{1,9}\s*", value):
        value = int(value)
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, int) or not least <= value <= most:
        raise ValueError(f"{quote(value)} will not do; write a whole number from {least} to {most}")
    return value


def _minutes(value: object) -> int | None:
    if isinstance(value, datetime.time):
        value = value.isoformat()
    if not isinstance(value, str):
        return None
    if match := _COLON.fullmatch(value.strip()):
        if int(match[3] or 0):
            raise ValueError(f"{quote(value)} has seconds; round it to a whole minute")
    elif not (match := _HOURS.fullmatch(value.strip())):
        return None
    return int(match[1]) * HOUR + int(match[2] or 0)


def read_time(value: object, latest: int = DAY - 1) -> int:
    """A time of day, in minutes from midnight."""
    minutes = _minutes(value)
    if minutes is None:
        raise ValueError(f'{quote(value)} is not a time; write it like "05:12"')
    if minutes > latest:
        raise ValueError(f"{quote(value)} is too late; write a time up to {hours_minutes(latest)}")
    return minutes


def read_duration(value: object, most: int = 1000 * HOUR) -> int:
    """A length of time, in minutes. A bare number is hours."""
    minutes = _minutes(value)
    if isinstance(value, str) and re.fullmatch(r"\s*[0-9]{1,4}\s*", value):
        value = int(value)
    if isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value <= 1e6:
        minutes = round(value * HOUR)
        if not math.isclose(minutes, value * HOUR):
            minutes = None
    if minutes is None:
        raise ValueError(f'{quote(value)} is not a length of time; write it like "12:30"')
    if minutes > most:
        raise ValueError(
            f"{quote(value)} is too long; write hours and minutes up to {hours_minutes(most)}"
        )
    return minutes


def read_symbols(value: object, allowed: tuple[str, ...] = SYMBOLS) -> tuple[str, ...]:
    """Types and day codes, as a list or as words in one string, in any letter case."""
    words = value.replace(",", " ").split() if isinstance(value, str) else value
    if not isinstance(words, list) or not words:
        raise ValueError(f"{quote(value)} will not do; list some of {', '.join(allowed)}")
    for word in words:
        if str(word).strip().upper() not in allowed:
            raise ValueError(f"{quote(word)} is not known here; choose from {', '.join(allowed)}")
    return tuple(word.strip().upper() for word in words)
