"""Judging one member's own days by the rules, and telling which faults are due to the change.

A fault is put down to the change unless one side has it by itself: the old days, whatever comes
after them, or the new grid, which then has it among its own violations.
"""

import logging
from collections.abc import Callable, Sequence
from datetime import date
from enum import Enum, auto
from functools import cache, lru_cache
from typing import NamedTuple, TypeVar

from ccrp_tui.errors import printable
from ccrp_tui.model.allocation import Allocation
from ccrp_tui.model.cells import Cell
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.limits import MOST_EXCUSED_WEEKS
from ccrp_tui.model.roster import Member, Roster
from ccrp_tui.model.symbols import DAY_OFF, EMPTY
from ccrp_tui.people.previous import Previous
from ccrp_tui.people.protections import Protection, protections
from ccrp_tui.people.timeline import Timeline, adopted, stretch, week_of

logger = logging.getLogger(__name__)
T = TypeVar("T")


class _View(Enum):
    """What a timeline shows of a passage."""

    OWN_DAYS = auto()
    OLD_DAYS_ALONE = auto()
    NEW_DAYS_ALONE = auto()
    NEW_GRID_THROUGHOUT = auto()


class Passage(NamedTuple):
    """A member's way from the old roster into a week of the new one."""

    former: Member | None
    """Their place in the old roster; None for a newcomer."""
    group: str
    week: int
    excused: frozenset[int] = frozenset()
    """In days from `starts`."""


class OwnFault(NamedTuple):
    """Where a member's own days fail a rule."""

    protection: Protection
    days: tuple[int, ...]
    """From `starts`, in order."""
    size: int
    message: str

    @property
    def old_days(self) -> tuple[int, ...]:
        """Those of its days that lie before the change."""
        return tuple(day for day in self.days if day < 0)


class Judge:
    """Judges passages between two rosters' grids. Who stands where in the new one is no matter."""

    def __init__(
        self, instance: Instance, roster: Roster, starts: date, previous: Previous
    ) -> None:
        self.instance, self.starts, self.previous = instance, starts, previous
        self.failures: dict[str, str] = {}
        """By name, the error of each rule that has raised one, and so has not judged."""
        self._grids = {name: grid.cells for name, grid in roster.grids.items()}
        self._allocation = Allocation(instance, roster)
        self._off, self._unknown = week_of(instance, DAY_OFF.text), week_of(instance, EMPTY)
        self.protections = cache(self._list_protections)
        self._old_ring = cache(self._adopt_old_ring)
        self._timeline = lru_cache(64)(self._lay_out)
        self.all_violations = cache(self._list_violations)
        self._faults_of_one_side = cache(self._faults)

    def serves(self, instance: Instance, roster: Roster, starts: date, previous: Previous) -> bool:
        """Whether it judges these too, so that what it has worked out can be used again."""
        return (
            instance is self.instance
            and previous is self.previous
            and starts == self.starts
            and {name: grid.cells for name, grid in roster.grids.items()} == self._grids
        )

    def old_days(self, former: Member | None, first: int, length: int) -> list[Cell]:
        """What the old roster gives a member on so many days, from `first` days after `starts`."""
        if former is None:
            return stretch(self._off, first, length)
        position = self.previous.roster.position_on(former, self.starts)
        days = stretch(self._old_ring(former.group), position + first, length)
        excused = ((day - self.starts).days for day in self.previous.roster.excused_days(former))
        return self._let_off(days, first, frozenset(excused))

    def new_days(self, group: str, week: int, length: int) -> list[Cell]:
        """What the new grid gives whoever starts in a week, on so many days."""
        return stretch(self._allocation.cells[group], 7 * (week - 1), length)

    def violations(self, passage: Passage, protection: Protection) -> list[OwnFault]:
        """The faults under one rule that are due to the change, or to the excused days."""
        found = [
            fault
            for fault in self._faults(passage, protection)
            if not self._is_of_one_side(fault, passage)
        ]
        if not (found and self._is_personal(protection)):
            return []
        if self._ask(protection, lambda: protection.asks_for_work):
            return self._apart_from_absence(found, passage, protection)
        return found

    def old_faults(self, passage: Passage, protection: Protection) -> list[OwnFault]:
        """The faults under one rule that the old days have, whatever comes after them."""
        found = self._old_faults(passage, protection) if passage.former else []
        return found if found and self._is_personal(protection) else []

    def _is_personal(self, protection: Protection) -> bool:
        return self._ask(protection, lambda: protection.is_personal) is True

    def _old_faults(self, passage: Passage, protection: Protection) -> list[OwnFault]:
        before = frozenset(day for day in passage.excused if day < 0)
        any_week = passage._replace(week=1, excused=before)
        return self._faults_of_one_side(any_week, protection, _View.OLD_DAYS_ALONE)

    def _is_of_one_side(self, fault: OwnFault, passage: Passage) -> bool:
        """Whether the old days or the new grid have a fault by themselves, and no less badly."""
        if old_days := fault.old_days:
            return any(
                alone.old_days == old_days and alone.size >= fault.size
                for alone in self._old_faults(passage, fault.protection)
            )
        of_grid = self._faults_of_one_side(passage, fault.protection, _View.NEW_GRID_THROUGHOUT)
        return any(set(fault.days) <= set(alone.days) for alone in of_grid)

    def _apart_from_absence(
        self, faults: Sequence[OwnFault], passage: Passage, protection: Protection
    ) -> list[OwnFault]:
        """Drop the faults of too little work that come of being new, or of being excused."""
        view = _View.OWN_DAYS if passage.former else _View.NEW_DAYS_ALONE
        at_work = passage._replace(excused=frozenset())
        remaining = [
            fault
            for fault in self._faults(at_work, protection, view)
            if not self._is_of_one_side(fault, at_work)
        ]
        days = {day for fault in remaining for day in fault.days}
        return [fault for fault in faults if days.intersection(fault.days)]

    def _faults(
        self, passage: Passage, protection: Protection, view: _View = _View.OWN_DAYS
    ) -> list[OwnFault]:
        """Run a rule on a timeline. A fault that names no days is about the group, and left out."""
        timeline = self._timeline(passage, protection.reach, view)

        def check() -> list[OwnFault]:
            return [
                OwnFault(protection, days, fault.size, fault.message)
                for fault in protection.rule.check(timeline)
                if (days := timeline.offsets(fault.cells))
            ]

        return self._ask(protection, check) or []

    def _ask(self, protection: Protection, question: Callable[[], T]) -> T | None:
        """Run a rule's code. If it raises, that is recorded, and the rule is not asked again."""
        name = protection.rule.name
        if name in self.failures:
            return None
        try:
            return question()
        except Exception as error:
            logger.exception("Rule %s failed to check a changeover", name)
            self.failures[name] = printable(repr(error))
            return None

    def _lay_out(self, passage: Passage, reach: int, view: _View) -> Timeline:
        """Make a timeline of so many weeks before the change, and as many after any excused day."""
        former, name, week, excused = passage
        before, after = 7 * reach, 7 * (reach + _excused_weeks(passage))
        old_days = self._let_off(self.old_days(former, -before, before), -before, excused)
        new_days = self._let_off(self.new_days(name, week, after), 0, excused)
        match view:
            case _View.OLD_DAYS_ALONE:
                new_days = stretch(self._unknown, 0, after)
            case _View.NEW_DAYS_ALONE:
                old_days = stretch(self._unknown, 0, before)
            case _View.NEW_GRID_THROUGHOUT:
                old_days = self.new_days(name, week - reach, before)
                new_days = self.new_days(name, week, after)
        old_ring = self._old_ring(former.group) if former else ()
        group = self.instance.group(name)
        return Timeline(self._allocation, group, self.starts, old_days, new_days, old_ring)

    def _let_off(self, days: list[Cell], first: int, excused: frozenset[int]) -> list[Cell]:
        """Put a plain day off on each excused one of some days, which begin at offset `first`."""
        for day in excused:
            if 0 <= day - first < len(days):
                days[day - first] = self._off[day % 7]
        return days

    def _list_violations(self, passage: Passage) -> list[OwnFault]:
        protections = self.protections(passage.group)
        return [fault for each in protections for fault in self.violations(passage, each)]

    def _list_protections(self, group: str) -> list[Protection]:
        return protections(self._allocation, self.instance.group(group))

    def _adopt_old_ring(self, group: str) -> tuple[Cell, ...]:
        old = self.previous.instance
        cells = old.cells_of(self.previous.roster.grids[group].cells)
        return tuple(adopted(cell, old, self.instance) for cell in cells)


def _excused_weeks(passage: Passage) -> int:
    """The weeks from `starts` up to the last excused day that is part of the changeover."""
    weeks = (day // 7 + 1 for day in passage.excused if day >= 0)
    return max((week for week in weeks if week <= MOST_EXCUSED_WEEKS), default=0)
