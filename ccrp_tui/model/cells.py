"""Duties, and what a cell of the grid can hold."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ccrp_tui.model.times import HOUR, clock, runs_through

TYPES = ("E", "L", "N")
CODES = ("R", "WTV", "CO", "RES")
SYMBOLS = TYPES + CODES
WORK = (*TYPES, "RES")
EMPTY = "."


@dataclass(frozen=True, slots=True)
class Duty:
    """One day's work. Times are minutes from its weekday's midnight, so `end` may pass 1440."""

    id: str
    day: int
    start: int
    end: int
    work: int
    type: str
    count: int = 1
    route: str = ""
    stock: str = ""
    groups: tuple[str, ...] = ()
    """The groups that may drive it; none means all."""
    scores: Mapping[str, float] = field(default_factory=dict)

    def __hash__(self) -> int:
        return hash((self.id, self.day))

    @property
    def times(self) -> str:
        return f"{clock(self.start)}-{clock(self.end)}"


def default_type(start: int, end: int) -> str:
    """The type of a duty that states none."""
    if runs_through(start, end, 2 * HOUR):
        return "N"
    return "E" if start < 11 * HOUR else "L"


@dataclass(frozen=True, slots=True)
class Cell:
    """A cell's text, looked up on its weekday."""

    text: str
    day: int
    symbol: str | None
    """A type or a day code; None where the cell is empty or names no duty of this weekday."""
    duty: Duty | None = None

    @property
    def is_work(self) -> bool:
        return self.symbol in WORK

    @property
    def is_code(self) -> bool:
        return self.symbol in CODES

    @property
    def is_open(self) -> bool:
        """Whether the cell still waits for a duty or a day code."""
        return self.duty is None and self.symbol not in CODES
