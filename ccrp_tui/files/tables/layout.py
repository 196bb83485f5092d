"""What the header of a grid says: which column holds which weekday, and what else."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ccrp_tui.files.tables.day_names import weekday_columns
from ccrp_tui.files.tables.headings import GROUP_WORDS, WEEK_WORDS
from ccrp_tui.files.tables.sheet import Row
from ccrp_tui.model.times import WEEKDAY_NAMES

PINNED = "Pinned"
UNPLACED = "Unplaced"

_WEEK_HEADING = re.compile(rf"{WEEK_WORDS}\.? ?(no|nr|number|nummer|#)?\.?", re.IGNORECASE)
_WEEK_NUMBER = re.compile(rf"(?:{WEEK_WORDS}\.? ?|#)?([0-9]{{1,6}})(?:[.,]0*|:)?", re.IGNORECASE)
_ONE_TIME = re.compile(r"\d\d?:\d\d(:00)?")
_TIME = re.compile(r"\d{1,2}[:.]\d\d.{0,20}", re.DOTALL)


@dataclass(frozen=True)
class Layout:
    """Columns count from 0."""

    days: tuple[int, ...]
    """The column of each weekday, Monday first."""
    week: int | None = None
    group: int | None = None
    pinned: int | None = None

    @property
    def order(self) -> list[int]:
        """The weekdays from left to right."""
        return sorted(range(7), key=self.days.__getitem__)

    @property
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


def _day_text(own: str, beside: Sequence[str]) -> str:
    times = [text for text in beside if is_times(text)]
    if not own or _ONE_TIME.fullmatch(own):
        # As in On, Off, Turn, Hours.
        label = next((text for text in beside if text and not is_times(text)), "")
        own, times = label, [own, *times] if own else times
    # A third time is the duty's length, but four are two spans.
    return "\n".join([own, *(times[:2] if len(times) == 3 else times)]).strip()


def is_times(text: str) -> bool:
    """Whether a cell starts with a time of day."""
    return bool(_TIME.fullmatch(text))


def week_number(text: str) -> int | None:
    match = _WEEK_NUMBER.fullmatch(text)
    return int(match[1]) if match else None


def read_layout(cells: Sequence[str]) -> Layout | None:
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
    return Layout(
        days, column(_WEEK_HEADING), column(f"(?i){GROUP_WORDS}"), column(f"(?i){PINNED}")
    )
