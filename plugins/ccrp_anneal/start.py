"""A first grid with every duty once and the right day counts, as near a given roster as may be."""

import random
from collections import Counter, defaultdict
from dataclasses import dataclass

from ccrp_tui.model.allocation import Allocation
from ccrp_tui.plugin import CODES, EMPTY, TYPES, Cell, Duty, Group, Roster, Task


@dataclass
class Slot:
    group: Group
    fixed: str
    was: Cell
    text: str = ""
    """Empty until something is put there."""
    is_stuck: bool = False
    """Whether what must stay here is something that the task does not have."""

    @property
    def is_free(self) -> bool:
        return self.fixed == EMPTY


def first_grid(task: Task, roster: Roster) -> list[Slot]:
    """The cells of all the task's groups, end to end. A duty for which there is no room is left."""
    allocation = Allocation(task.instance, roster)
    by_group = {
        group: [
            Slot(group, fixed, cell)
            for fixed, cell in zip(task.fixed(group), allocation.cells[group.name], strict=True)
        ]
        for group in task.groups
    }
    slots = [slot for own in by_group.values() for slot in own]
    shuffled = random.Random(task.seed).sample(slots, len(slots))
    for day in range(7):
        duties = Counter(duty for duty in task.duties if duty.day == day)
        _Weekday(
            task, allocation, [slot for slot in shuffled if slot.was.day == day], duties
        ).fill()
    for group, own in by_group.items():
        _fill_codes(group, random.Random(task.seed).sample(own, len(own)))
    return slots


class _Weekday:
    def __init__(
        self, task: Task, allocation: Allocation, slots: list[Slot], left: Counter[Duty]
    ) -> None:
        self.task, self.allocation, self.slots, self.left = task, allocation, slots, left
        self.by_group: dict[Group, list[Slot]] = defaultdict(list)
        for slot in slots:
            self.by_group[slot.group].append(slot)

    def fill(self) -> None:
        for slot in self.slots:
            if slot.fixed in CODES:
                slot.text = slot.fixed
            elif slot.fixed not in (EMPTY, *TYPES):
                slot.is_stuck = not self._put(slot, slot.was.duty)
        for slot in sorted(self.slots, key=lambda slot: slot.is_free):
            if slot.fixed in (EMPTY, slot.was.symbol) and not slot.text:
                self._put(slot, slot.was.duty)
        for group, own in self.by_group.items():
            for duty in self.allocation.owed[group.name]:
                self._place(duty, own)
        for duty in list(self.left.elements()):
            self._place(duty, self.slots)
        for slot in self.slots:
            if slot.fixed in TYPES and not slot.text:
                slot.is_stuck = not self._take_over(slot)

    def _put(self, slot: Slot, duty: Duty | None) -> bool:
        if duty is None or self.left[duty] <= 0 or not slot.group.may_drive(duty):
            return False
        self.left[duty] -= 1
        slot.text = duty.id
        return True

    def _place(self, duty: Duty, slots: list[Slot]) -> None:
        """In a cell that asks for its type, else in an open one, else in place of a day code."""
        if self.left[duty] <= 0:
            return
        room = [
            slot
            for slot in slots
            if not slot.text and slot.fixed in (EMPTY, duty.type) and slot.group.may_drive(duty)
        ]

        def reluctance(slot: Slot) -> tuple[bool, ...]:
            was = slot.was
            return slot.is_free, was.is_code, was.symbol not in (duty.type, "RES")

        if room:
            self._put(min(room, key=reluctance), duty)

    def _take_over(self, slot: Slot) -> bool:
        """Give a cell that must have a type the duty of a cell that need not."""
        for other in self.slots:
            duty = self.task.instance.cell(other.text, slot.was.day).duty
            if other.is_free and duty and duty.type == slot.fixed and slot.group.may_drive(duty):
                slot.text, other.text = other.text, ""
                return True
        return False


def _fill_codes(group: Group, slots: list[Slot]) -> None:
    wanted = Counter(group.days)
    wanted.subtract(slot.text for slot in slots)
    rest = [slot for slot in slots if not slot.text and not slot.is_stuck]
    if "RES" not in group.days:
        wanted["RES"] = len(rest) - sum(max(0, wanted[code]) for code in CODES)
    for slot in rest:
        if slot.was.is_code and wanted[slot.was.text] > 0:
            slot.text = slot.was.text
            wanted[slot.text] -= 1
    missing = (code for code in CODES for _ in range(wanted[code]))
    for slot in slots:
        slot.text = slot.text or ("RES" if slot.is_stuck else next(missing, "RES"))
