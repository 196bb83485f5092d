"""Which weekends of a grid are free, for showing them. It names no rule."""

from collections.abc import Sequence

from ccrp_tui.encoding.automata.clocks import WeekendClock
from ccrp_tui.model.primitives import FreeWeekend, Primitive
from ccrp_tui.model.schedule import Schedule
from ccrp_tui.model.times import DAY, HOUR

_WORST_DUTY = (0, DAY + 8 * HOUR)
"""Stands for a duty that is not known yet, so that only certain weekends are marked."""
_RUN_UP = 70
"""Days before week 1 that are walked to bring a clock to where the ring has it."""


def free_weekends(schedule: Schedule, primitives: Sequence[Primitive]) -> set[int]:
    """The weeks, from 0, that end in a Red Weekend."""
    weekend = next((p for p in primitives if isinstance(p, FreeWeekend)), None)
    if weekend is None:
        return set()
    clock = WeekendClock(weekend)
    state, weeks = clock.idle, set()
    for at in range(-_RUN_UP, len(schedule)):
        cell = schedule[at]
        start, end = (cell.duty.start, cell.duty.end) if cell.duty else _WORST_DUTY
        is_free = clock.frees(state, cell.text) if cell.is_code else start >= clock.earliest(state)
        if is_free and at >= 0:
            weeks.add((at // 7 - 1) % schedule.weeks)
        if cell.is_code:
            state = clock.step(state, cell.day, cell.text)
        else:
            state = clock.after(cell.day, start, end)
    return weeks
