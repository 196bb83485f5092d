"""Finding the cells that a rule marks in a window of weeks."""

from collections.abc import Callable

from ccrp_tui.plugin import SATURDAY, Cell, Schedule


def counted(schedule: Schedule, value: Callable[[Cell], int], week: int, weeks: int) -> list[int]:
    """The positions in the window of `weeks` from `week` whose cells add to its total."""
    return [position for position in schedule.window(week, weeks) if value(schedule[position])]


def saturdays(schedule: Schedule, week: int, weeks: int) -> range:
    """The positions of the Saturdays in the window of `weeks` from `week`."""
    return schedule.window(week, weeks)[schedule.instance.column(SATURDAY) :: 7]


def weekend_cells(schedule: Schedule, week: int, weeks: int) -> list[int]:
    """The positions of each Saturday in a window, and of the Sunday after it."""
    return [saturday + day for saturday in saturdays(schedule, week, weeks) for day in (0, 1)]
