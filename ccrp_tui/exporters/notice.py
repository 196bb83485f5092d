"""The notice for the crews: for each week of a group, what was and what will be."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from ccrp_tui.comparing import Compared, Difference, WeekPair, crew_words
from ccrp_tui.model.cells import Cell
from ccrp_tui.model.times import WEEKDAY_NAMES, duration
from ccrp_tui.model.values import write_period
from ccrp_tui.model.verdict import Verdict


class NoticeDay(NamedTuple):
    """One cell, as it was or as it will be."""

    cell: Cell
    lines: list[str]
    """What stands under its text: its times, and its breaks or its work if those change."""
    is_changed: bool


class NoticeWeek(NamedTuple):
    """One week of the notice. A week that is new has no old days, and one that goes no new ones."""

    pair: WeekPair
    old: list[NoticeDay]
    new: list[NoticeDay]
    lost: list[str]
    """The weekdays that stop being off, each with what comes in its place."""
    gained: list[str]
    """Those that become off."""


class CrewNotice(NamedTuple):
    """All that the members of one group are told."""

    group: str
    roster_name: str
    verdict: Verdict | None
    """With its changeover. None for a group that only the old instance has."""
    summary: str
    starts: date | None
    weeks: list[NoticeWeek]


def notices(named: Sequence[tuple[str, Compared]]) -> list[CrewNotice]:
    """Make a notice for each group of each roster but the first, which is the one that was."""
    return [
        CrewNotice(
            group,
            name,
            compared.verdict.for_group(group) if group in compared.verdict.groups else None,
            crew_words({group: pairs}),
            compared.roster.starts,
            list(map(_week, pairs)),
        )
        for name, compared in named[1:]
        for group, pairs in compared.weeks.items()
    ]


def _week(pair: WeekPair) -> NoticeWeek:
    moved = [pair.new[at] for at, kind in pair.differences.items() if kind is Difference.DAY_OFF]
    return NoticeWeek(
        pair,
        _days(pair, pair.old, pair.new),
        _days(pair, pair.new, pair.old),
        lost=[_day_words(cell) for cell in moved if not cell.is_off],
        gained=[_day_words(cell) for cell in moved if cell.is_off],
    )


def _days(pair: WeekPair, cells: Sequence[Cell], others: Sequence[Cell]) -> list[NoticeDay]:
    return [
        NoticeDay(
            cell, _lines(cell, others[column] if others else cell), column in pair.differences
        )
        for column, cell in enumerate(cells)
    ]


def _lines(cell: Cell, other: Cell) -> list[str]:
    """Describe a cell fully enough to tell it from the one on the other side of the change."""
    duty, other_duty = cell.duty, other.duty
    if not duty:
        return []
    lines = [duty.times]
    if not other_duty or duty.breaks != other_duty.breaks:
        lines += (f"break {write_period(pause)}" for pause in duty.breaks)
    elif duty.pieces == other_duty.pieces and duty.work != other_duty.work:
        lines.append(f"work {duration(duty.work)}")
    return lines


def _day_words(cell: Cell) -> str:
    times = f" {cell.duty.times}" if cell.duty else ""
    return f"{WEEKDAY_NAMES[cell.day]} ({cell.text}{times})"
