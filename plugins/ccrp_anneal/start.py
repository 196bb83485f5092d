"""A first grid with every duty once and the right day counts, as near a given roster as may be."""

import random
from collections import Counter, defaultdict
from dataclasses import dataclass

from ccrp_tui.model.allocation import Allocation
from ccrp_tui.plugin import EMPTY, Cell, Duty, Group, Instance, Roster, Task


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
        _Weekday(task, allocation, [slot for slot in shuffled if slot.was.day == day]).fill()
    for group, own in by_group.items():
        _fill_codes(task.instance, group, random.Random(task.seed).sample(own, len(own)))
    return slots


class _Weekday:
    def __init__(self, task: Task, allocation: Allocation, slots: list[Slot]) -> None:
        self.task, self.allocation, self.slots = task, allocation, slots
        day = slots[0].was.day
        self.left = Counter(duty for duty in task.duties if duty.day == day)
        self.optional = Counter(duty for duty in task.optional if duty.day == day)
        self.by_group: dict[Group, list[Slot]] = defaultdict(list)
        for slot in slots:
            self.by_group[slot.group].append(slot)

    def fill(self) -> None:
        instance = self.task.instance
        for slot in self.slots:
            if slot.fixed in instance.day_codes:
                slot.text = slot.fixed
            elif slot.fixed not in (EMPTY, *instance.types):
                slot.is_stuck = not self._put(slot, slot.was.duty)
        for slot in sorted(self.slots, key=lambda slot: slot.is_free):
            if slot.fixed in (EMPTY, slot.was.symbol) and not slot.text:
                self._put(slot, slot.was.duty)
        for group, own in self.by_group.items():
            for duty in self.allocation.owed[group.name]:
                if self.left[duty] > 0:
                    self._place(duty, own)
        for duty in list(self.left.elements()):
            self._place(duty, self.slots)
        for slot in self.slots:
            if slot.fixed in instance.types and not slot.text:
                alike = (duty for duty in self.optional if duty.type == slot.fixed)
                slot.is_stuck = not (
                    any(self._put(slot, d) for d in alike) or self._take_over(slot)
                )

    def _put(self, slot: Slot, duty: Duty | None) -> bool:
        if duty is None or not slot.group.may_drive(duty):
            return False
        copies = self.left if self.left[duty] > 0 else self.optional
        if copies[duty] <= 0:
            return False
        copies[duty] -= 1
        slot.text = duty.id
        return True

    def _place(self, duty: Duty, slots: list[Slot]) -> None:
        """In a cell that asks for its type, an open one, a day code's or an optional duty's."""
        room = [
            slot
            for slot in slots
            if not slot.text and slot.fixed in (EMPTY, duty.type) and slot.group.may_drive(duty)
        ]

        def reluctance(slot: Slot) -> tuple[bool, ...]:
            was = slot.was
            is_likely = was.symbol in (duty.type, self.task.instance.reserve)
            return slot.is_free, was.is_code, not is_likely

        if slot := min(room, key=reluctance, default=None) or self._vacated(duty, slots):
            self._put(slot, duty)

    def _vacated(self, duty: Duty, slots: list[Slot]) -> Slot | None:
        for slot in slots:
            held = self.task.instance.cell(slot.text, duty.day).duty
            may_go = held and self.optional[held] < self.task.optional.count(held)
            if held and may_go and slot.fixed in (EMPTY, duty.type) and slot.group.may_drive(duty):
                self.optional[held] += 1
                return slot
        return None

    def _take_over(self, slot: Slot) -> bool:
        """Give a cell that must have a type the duty of a cell that need not."""
        for other in self.slots:
            duty = self.task.instance.cell(other.text, slot.was.day).duty
            if other.is_free and duty and duty.type == slot.fixed and slot.group.may_drive(duty):
                slot.text, other.text = other.text, ""
                return True
        return False


def _fill_codes(instance: Instance, group: Group, slots: list[Slot]) -> None:
    wanted = Counter(group.days)
    wanted.subtract(slot.text for slot in slots)
    rest = [slot for slot in slots if not slot.text and not slot.is_stuck]
    if group.spare:
        others = (code for code in group.days if code != group.spare)
        wanted[group.spare] = len(rest) - sum(max(0, wanted[code]) for code in others)
    for slot in rest:
        if slot.was.is_code and wanted[slot.was.text] > 0:
            slot.text = slot.was.text
            wanted[slot.text] -= 1
    missing = (code for code in instance.day_codes for _ in range(wanted[code]))
    for slot in slots:
        slot.text = (
            slot.text or (None if slot.is_stuck else next(missing, None)) or instance.reserve
        )
