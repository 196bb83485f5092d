"""The puzzle: a base's duties, its groups, its rules and its idea of fairness."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from ccrp_tui.model.cells import SYMBOLS, TYPES, Cell, Duty
from ccrp_tui.model.rule import RuleSet

WORKING_TIME = "working time"


@dataclass(frozen=True)
class Group:
    """Crew members who share one roster, with a week for each."""

    name: str
    weeks: int
    days: Mapping[str, int] = field(hash=False)
    """How many of each day code it has. RES is absent where it takes what is left."""
    types: tuple[str, ...] = TYPES
    hours: int | None = None
    """The contract's mean week, in minutes."""

    @property
    def size(self) -> int:
        return 7 * self.weeks

    @property
    def free_cells(self) -> int:
        """The cells that its stated day counts leave."""
        return self.size - sum(self.days.values())

    def may_drive(self, duty: Duty) -> bool:
        return duty.type in self.types and (not duty.groups or self.name in duty.groups)


def default_days(weeks: int, rules: RuleSet) -> dict[str, int]:
    """The day counts of a group that states none. RES takes what is left."""
    has_standby = any(rule.name == "standby" for rule in rules)
    return {"R": 2 * weeks, "WTV": weeks // 2 if has_standby else 0, "CO": 0}


@dataclass(frozen=True)
class Fairness:
    """The scores that are shared evenly, and how evenly."""

    popular: tuple[str, ...] = ()
    unpopular: tuple[str, ...] = ()
    limit: Fraction = Fraction(10, 100)
    target: Fraction = Fraction(2, 100)


def score(duty: Duty, name: str) -> Fraction:
    """A duty's working time or one of its scores, exactly as it was written."""
    value = duty.work if name == WORKING_TIME else duty.scores.get(name, 0)
    return Fraction(value if isinstance(value, int) else str(value))


@dataclass(frozen=True)
class Instance:
    """A loaded instance file. A duty on several weekdays is one `Duty` for each."""

    name: str
    duties: tuple[Duty, ...]
    groups: tuple[Group, ...]
    rules: RuleSet
    fairness: Fairness = field(default_factory=Fairness)
    codes: Mapping[str, str] = field(default_factory=dict)
    """The operator's own spellings of day codes, such as {"VRIJ": "R"}."""

    def group(self, name: str) -> Group:
        return self._groups[name]

    def cell(self, text: str, day: int) -> Cell:
        """What `text` means on a weekday."""
        return self._cells[day].get(text) or Cell(text, day, None)

    @cached_property
    def copies(self) -> tuple[Duty, ...]:
        """Every duty, as often as it must stand."""
        return tuple(duty for duty in self.duties for _ in range(duty.count))

    @cached_property
    def is_shared(self) -> bool:
        """Whether there is something to allocate."""
        return len(self.groups) > 1 and any(len(duty.groups) != 1 for duty in self.duties)

    @cached_property
    def score_means(self) -> Mapping[str, Fraction]:
        """The base's mean per duty of working time and each fairness score, unless it is 0."""
        names = (WORKING_TIME, *self.fairness.popular, *self.fairness.unpopular)
        totals = {name: sum(score(d, name) * d.count for d in self.duties) for name in names}
        return {name: Fraction(total, len(self.copies)) for name, total in totals.items() if total}

    @cached_property
    def _groups(self) -> Mapping[str, Group]:
        return {group.name: group for group in self.groups}

    @cached_property
    def _cells(self) -> tuple[dict[str, Cell], ...]:
        cells = tuple({text: Cell(text, day, text) for text in SYMBOLS} for day in range(7))
        for duty in self.duties:
            cells[duty.day][duty.id] = Cell(duty.id, duty.day, duty.type, duty)
        return cells
