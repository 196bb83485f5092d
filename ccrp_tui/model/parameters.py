"""The parameters of a rule: dataclass fields that know how they are read and shown."""

from collections.abc import Callable
from dataclasses import MISSING, dataclass, field
from functools import partial
from typing import Any

from ccrp_tui.model.times import hours_minutes
from ccrp_tui.model.values import read_count, read_duration, read_symbols, read_text, read_time


def _unchanged(value: object) -> object:
    return value


@dataclass(frozen=True)
class Kind:
    """`read` turns a TOML value into the parameter or raises ValueError; `write` turns it back."""

    read: Callable[[Any], Any]
    write: Callable[[Any], object] = _unchanged


def count_between(least: int, most: int) -> Kind:
    return Kind(partial(read_count, least=least, most=most))


def duration_up_to(most: int) -> Kind:
    return Kind(partial(read_duration, most=most), hours_minutes)


COUNT = Kind(read_count)
DAYS = count_between(1, 100)
WEEKS = count_between(1, 156)
DURATION = Kind(read_duration, hours_minutes)
TIME = Kind(read_time, hours_minutes)
TEXT = Kind(read_text)
SYMBOL_LIST = Kind(read_symbols, list)


def parameter(kind: Kind, default: object = MISSING) -> Any:
    """Declare a parameter. Its key is the field's name, with hyphens for underscores."""
    return field(default=default, metadata={"kind": kind})
