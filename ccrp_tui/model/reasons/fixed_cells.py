"""Reasons that lie in what the user has fixed: pins, a pattern, or the number of changes."""

from dataclasses import dataclass

from ccrp_tui.model.reasons.reason import Citation, Reason
from ccrp_tui.model.times import WEEKDAY_NAMES, plural

_CHANGE_THE_PATTERN = "Change or clear a cell there, or let repair find the nearest roster"


@dataclass(frozen=True, kw_only=True)
class PatternWithTooManyOfAType(Reason):
    """A pattern keeps more cells for a type than its weekday has duties."""

    day: int
    type: str
    cells: int
    duties: int

    def fact(self) -> str:
        return (
            f"The pattern and pins keep {plural(self.cells, f'{self.type} cell')} on "
            f"{WEEKDAY_NAMES[self.day]}, which has "
            f"{plural(self.duties, f'{self.type} duty', f'{self.type} duties')}"
        )

    def advice(self) -> str:
        return _CHANGE_THE_PATTERN


@dataclass(frozen=True, kw_only=True)
class PatternWithoutRoom(Reason):
    """A pattern's day codes leave a weekday fewer cells than it has duties."""

    day: int
    cells: int
    duties: int

    def fact(self) -> str:
        return (
            f"{plural(self.duties, 'duty', 'duties')} on {WEEKDAY_NAMES[self.day]}, but the "
            f"pattern and pins leave {plural(self.cells, 'cell')} for them"
        )

    def advice(self) -> str:
        return _CHANGE_THE_PATTERN


@dataclass(frozen=True, kw_only=True)
class FixedCellsBreakRule(Reason):
    """The pins or the pattern break a rule before any other cell is filled."""

    rule: Citation
    message: str
    """The validator's sentence."""
    are_pins: bool

    def fact(self) -> str:
        cause = "The pinned cells break" if self.are_pins else "The pattern breaks"
        return f"{cause} {self.rule}. {self.message}"

    def advice(self) -> str:
        if self.are_pins:
            return "Unpin or change one of them"
        return "Change it, or let repair find the nearest"


@dataclass(frozen=True, kw_only=True)
class TooManyChanges(Reason):
    """A legal roster is further away than `--max-changes` allows."""

    needed: int
    allowed: int

    def fact(self) -> str:
        are = "is" if self.allowed == 1 else "are"
        return (
            f"A legal roster needs at least {plural(self.needed, 'change')}, but only "
            f"{self.allowed} {are} allowed"
        )

    def advice(self) -> str:
        return "Raise the limit"
