"""Figures beside a grid. They come from the rules' primitives, so they follow any rule set."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from ccrp_tui.model.rule import describe
from ccrp_tui.model.times import DAY, HOUR
from ccrp_tui.plugin import Cell, FreeWeekend, Primitive, Schedule, Sum
from ccrp_tui.plugin.kit.clocks import WeekendClock

_WORST_DUTY = (0, DAY + 8 * HOUR)
"""Stands for a duty that is not known yet, so that only certain weekends are marked."""
_RUN_UP = 70
"""Days before week 1 that are walked to bring a clock to where the ring has it."""


@dataclass(frozen=True)
class Total:
    """A column of totals, one for each week."""

    label: str
    in_minutes: bool
    by_week: Sequence[int]


def described(schedule: Schedule) -> list[Primitive]:
    found: list[Primitive] = []
    for rule in schedule.instance.rules:
        # A plugin that cannot describe itself costs only its figures; the verdict stands.
        with suppress(Exception):
            found += describe(rule, schedule.instance, schedule.group) or ()
    return found


def week_totals(schedule: Schedule, primitives: Sequence[Primitive]) -> list[Total]:
    """The hours, and whatever else a rule limits over a number of weeks."""
    counted: dict[str, Sum] = {}
    for limit in primitives:
        if isinstance(limit, Sum) and limit.label and limit.weeks:
            counted.setdefault(limit.label, limit)
    hours = counted.pop("hours", Sum(value=_duty_work, label="hours", in_minutes=True))
    return [
        Total(
            limit.label.capitalize(),
            limit.in_minutes,
            [
                sum(limit.value(cell) for cell in schedule.row(week) if not cell.is_open)
                for week in range(schedule.weeks)
            ],
        )
        for limit in (hours, *counted.values())
    ]


def _duty_work(cell: Cell) -> int:
    return cell.duty.work if cell.duty else 0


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
