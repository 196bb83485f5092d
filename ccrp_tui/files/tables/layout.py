"""What the header of a grid says: which column holds which weekday, and what else."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from ccrp_tui.files.tables.day_names import weekday_columns
from ccrp_tui.files.tables.headings import GROUP_WORDS, WEEK_WORDS
from ccrp_tui.files.tables.sheet import Row
from ccrp_tui.model.times import WEEKDAY_NAMES, WEEKDAYS

MEMBER = "Member"
PINNED = "Pinned"
UNPLACED = "Unplaced"

_WEEK_HEADING = re.compile(rf"{WEEK_WORDS}\.? ?(no|nr|number|nummer|#)?\.?", re.IGNORECASE)
_WEEK_NUMBER = re.compile(rf"(?:{WEEK_WORDS}\.? ?|#)?([0-9]{{1,6}})(?:[.,]0*|:)?", re.IGNORECASE)
_ONE_TIME = re.compile(r"\d\d?:\d\d(:00)?")
_TIME = re.compile(r"\d{1,2}[:.]\d\d.{0,20}", re.DOTALL)


@dataclass(frozen=True)
class GridLayout:
    """The columns, counted from 0, of a grid that has a row for each week."""

    days: tuple[int, ...]
    """The column of each weekday, Monday first."""
    week: int | None = None
    group: int | None = None
    pinned: int | None = None

    @classmethod
    def of(cls, roles: Mapping[str, int]) -> "GridLayout":
        """The layout that has these `roles`."""
        days = tuple(roles[name] for name in WEEKDAYS)
        return cls(days, roles.get("week"), roles.get("group"), roles.get("pinned"))

    @cached_property
    def roles(self) -> dict[str, int]:
        """Its columns by name."""
        others = {"week": self.week, "group": self.group, "pinned": self.pinned}
        present = {role: column for role, column in others.items() if column is not None}
        return present | dict(zip(WEEKDAYS, self.days, strict=True))

    @property
    def order(self) -> list[int]:
        """The weekdays from left to right."""
        return sorted(range(7), key=self.days.__getitem__)

    @cached_property
    def first_day(self) -> int | None:
        """The weekday on which a row starts; None if the days do not follow one another."""
        for order in (self.order, self.order[::-1]):
            if all((later - day) % 7 == 1 for day, later in pairwise(order)):
                return order[0]
        return None

    def cells(self, row: Row) -> list[str]:
        """A row's cells, Monday first, each with the times that stand in columns beside it."""
        width = min(later - column for column, later in pairwise(sorted(self.days)))
        return [_day_text(row.at(at), row.cells[at + 1 : at + width]) for at in self.days]

    def labels(self, row: Row) -> list[str]:
        """What a row says to the left of its days."""
        return [text for text in row.cells[: min(self.days)] if text]


def _day_text(text: str, beside: Sequence[str]) -> str:
    """A day's cell, with the times that stand `beside` it."""
    times = [other for other in beside if is_times(other)]
    if not text or _ONE_TIME.fullmatch(text):
        # As in On, Off, Turn, Hours.
        if text:
            times.insert(0, text)
        text = next((other for other in beside if other and not is_times(other)), "")
    # A third time is the duty's length, but four are two spans.
    if len(times) == 3:
        times.pop()
    return "\n".join([text, *times]).strip()


def is_week_heading(text: str) -> bool:
    """Whether a text heads the column of the weeks' numbers."""
    return bool(_WEEK_HEADING.fullmatch(text))


def is_times(text: str) -> bool:
    """Whether a cell starts with a time of day."""
    return bool(_TIME.fullmatch(text))


def week_number(text: str) -> int | None:
    """The number in a cell such as "3" or "Week 3"."""
    match = _WEEK_NUMBER.fullmatch(text)
    return int(match[1]) if match else None


def read_layout(cells: Sequence[str]) -> GridLayout | None:
    """The layout that a header gives, or None for any other row."""
    if not (found := weekday_columns(cells)):
        return None
    columns = {day: at for at, day in found}
    if missing := [name for day, name in enumerate(WEEKDAY_NAMES) if day not in columns]:
        raise ValueError(f"has no column for {' or '.join(missing)}; add it, or check its spelling")
    if len(found) > 7:
        raise ValueError("names a weekday twice; put weeks and groups below one another")

    def column(pattern: re.Pattern[str] | str) -> int | None:
        return next((at for at, text in enumerate(cells) if re.fullmatch(pattern, text)), None)

    days = tuple(columns[day] for day in range(7))
    return GridLayout(
        days, column(_WEEK_HEADING), column(f"(?i){GROUP_WORDS}"), column(f"(?i){PINNED}")
    )
