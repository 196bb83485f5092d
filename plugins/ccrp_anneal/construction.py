"""The construction heuristic: a first solution, as near to a given roster as may be.

Each duty that has room stands once, and the day counts are right. Other rules are not looked at.
"""

import random
from collections import Counter, defaultdict
from dataclasses import dataclass, replace

from ccrp_tui.model.allocation import Allocation
from ccrp_tui.plugin import EMPTY, Cell, Duty, Group, Instance, Roster, Task


@dataclass
class Slot:
    """One cell of the solution that is being constructed."""

    group: Group
    fixed: str
    """What its pin or pattern demands: a duty, a day code, a type, or `EMPTY` for nothing."""
    given: Cell
    """What the given roster has there."""
    text: str = ""
    """What has been put there, if anything has."""
    is_stuck: bool = False
    """Whether what is fixed here is something that the task does not have."""

    @property
    def day(self) -> int:
        """Its weekday."""
        return self.given.day

    @property
    def is_free(self) -> bool:
        """Whether anything may stand there."""
        return self.fixed == EMPTY

    def accepts(self, duty: Duty) -> bool:
        """Return whether its group and its pattern allow a duty that is not pinned there."""
        return self.fixed in (EMPTY, duty.type) and self.group.may_drive(duty)


def starting_roster(task: Task, best: Roster) -> Roster:
    """Return the best roster so far, or the task's warm start with the pinned cells put back."""
    grids = {}
    for name, cells in (task.warm_start or {}).items():
        grid = task.roster.grids[name]
        kept = (grid.cells[at] if at in grid.pinned else text for at, text in enumerate(cells))
        grids[name] = replace(grid, cells=tuple(kept))
    return best.with_grids(grids)


def initial_solution(task: Task, roster: Roster) -> list[Slot]:
    """Return the filled cells of all the task's groups, end to end."""
    allocation = Allocation(task.instance, roster)
    by_group = {
        group: [
            Slot(group, fixed, cell)
            for fixed, cell in zip(task.fixed(group), allocation.cells[group.name], strict=True)
        ]
        for group in task.groups
    }
    slots = [slot for group_slots in by_group.values() for slot in group_slots]
    shuffled = _shuffled(slots, task.seed)
    for day in range(7):
        _DutyPlacer(task, allocation, [slot for slot in shuffled if slot.day == day]).place_all()
    for group, group_slots in by_group.items():
        _fill_with_codes(task.instance, group, _shuffled(group_slots, task.seed))
    return slots


def _shuffled(slots: list[Slot], seed: int) -> list[Slot]:
    return random.Random(seed).sample(slots, len(slots))


class _DutyPlacer:
    """Puts the duties of one weekday in that weekday's slots."""

    def __init__(self, task: Task, allocation: Allocation, slots: list[Slot]) -> None:
        self._task, self._allocation, self._slots = task, allocation, slots
        day = slots[0].day
        self._required_left = Counter(duty for duty in task.duties if duty.day == day)
        self._optional_left = Counter(duty for duty in task.optional if duty.day == day)

    def place_all(self) -> None:
        """Place the pins, then what the roster has, then what is owed, and then all the rest."""
        self._place_pins()
        for slot in sorted(self._slots, key=lambda slot: slot.is_free):
            if slot.fixed in (EMPTY, slot.given.symbol) and not slot.text:
                self._put(slot, slot.given.duty)
        self._place_owed()
        for duty in list(self._required_left.elements()):
            self._place(duty, self._slots)
        for slot in self._slots:
            if slot.fixed in self._task.instance.types and not slot.text:
                slot.is_stuck = not (self._put_optional(slot) or self._take_from_free_slot(slot))

    def _place_pins(self) -> None:
        instance = self._task.instance
        for slot in self._slots:
            if slot.fixed in instance.day_codes:
                slot.text = slot.fixed
            elif slot.fixed not in (EMPTY, *instance.types):
                slot.is_stuck = not self._put(slot, slot.given.duty)

    def _place_owed(self) -> None:
        """Place the duties that are allocated to a group in that group's slots."""
        by_group = defaultdict(list)
        for slot in self._slots:
            by_group[slot.group].append(slot)
        for group, slots in by_group.items():
            for duty in self._allocation.owed[group.name]:
                if self._required_left[duty] > 0:
                    self._place(duty, slots)

    def _put(self, slot: Slot, duty: Duty | None) -> bool:
        """Put a copy of a duty in a slot, if one is left and the group may drive it."""
        if duty is None or not slot.group.may_drive(duty):
            return False
        left = self._required_left if self._required_left[duty] > 0 else self._optional_left
        if left[duty] <= 0:
            return False
        left[duty] -= 1
        slot.text = duty.id
        return True

    def _place(self, duty: Duty, slots: list[Slot]) -> None:
        """Put a duty in the best of these slots, if any has room.

        Best is one that asks for its type, then an open one, a day code's, or an optional duty's.
        """

        def reluctance(slot: Slot) -> tuple[bool, ...]:
            is_likely = slot.given.symbol in (duty.type, self._task.instance.reserve)
            return slot.is_free, slot.given.is_code, not is_likely

        empty = [slot for slot in slots if not slot.text and slot.accepts(duty)]
        chosen = min(empty, key=reluctance, default=None) or self._evict_optional(duty, slots)
        if chosen:
            self._put(chosen, duty)

    def _evict_optional(self, duty: Duty, slots: list[Slot]) -> Slot | None:
        """Take back an optional copy from a slot that accepts this duty, and return the slot."""
        for slot in slots:
            held = self._duty_in(slot)
            is_optional = held and self._optional_left[held] < self._task.optional.count(held)
            if held and is_optional and slot.accepts(duty):
                self._optional_left[held] += 1
                return slot
        return None

    def _put_optional(self, slot: Slot) -> bool:
        """Give a slot that must have a type an optional duty of that type, if one is left."""
        return any(self._put(slot, duty) for duty in self._optional_left if duty.type == slot.fixed)

    def _take_from_free_slot(self, slot: Slot) -> bool:
        """Give a slot that must have a type the duty of a slot that need not, if there is one."""
        for other in self._slots:
            duty = self._duty_in(other)
            if other.is_free and duty and slot.accepts(duty):
                slot.text, other.text = other.text, ""
                return True
        return False

    def _duty_in(self, slot: Slot) -> Duty | None:
        return self._task.instance.cell(slot.text, slot.day).duty


def _fill_with_codes(instance: Instance, group: Group, slots: list[Slot]) -> None:
    """Give a group's empty slots the day codes that it lacks, where the roster had them if it can.

    Whatever is left, and any stuck slot, gets reserve.
    """
    lacking = Counter(group.days)
    lacking.subtract(slot.text for slot in slots)
    empty = [slot for slot in slots if not slot.text and not slot.is_stuck]
    if group.spare:
        stated = (code for code in group.days if code != group.spare)
        lacking[group.spare] = len(empty) - sum(max(0, lacking[code]) for code in stated)
    for slot in empty:
        if slot.given.is_code and lacking[slot.given.text] > 0:
            slot.text = slot.given.text
            lacking[slot.text] -= 1
    codes = (code for code in instance.day_codes for _ in range(lacking[code]))
    for slot in slots:
        if not slot.text:
            slot.text = instance.reserve if slot.is_stuck else next(codes, instance.reserve)
