"""A group's roster as the table, the workbook and the page all show it."""

from dataclasses import dataclass
from itertools import zip_longest

from ccrp_tui.encoding.automata.free_weekends import free_weekends
from ccrp_tui.exporters.totals import Total, week_totals
from ccrp_tui.model.allocation import Allocation
from ccrp_tui.model.merging import merged_changeover, merged_violations
from ccrp_tui.model.primitives import weekend_name
from ccrp_tui.model.roster import VACANCY
from ccrp_tui.model.rule import primitives
from ccrp_tui.model.symbols import Label
from ccrp_tui.model.times import WEEKDAYS
from ccrp_tui.model.values import write_period
from ccrp_tui.model.verdict import (
    MOST_SHARP_CELLS,
    Changeover,
    Finding,
    GroupVerdict,
    MemberViolation,
    Verdict,
    verdict_words,
)
from ccrp_tui.plugin import Cell, Duty, Export, Grid, Schedule

_USUAL_COLOURS = ("FFF3C4", "CFE5FA", "D9CFF2", "EEEEEE", "D8EFD3", "C9ECE6", "FCE0C5")
_FURTHER_COLOURS = ("FAD7E8", "E4F0B0", "BFD4D4", "E8DAC3", "C5CCF5", "F5D48F")
ALARM = "B3001B"
_UNCHECKED = "The changeover from the old roster could not be checked"


@dataclass(frozen=True)
class Day:
    """One cell, and how it is marked."""

    cell: Cell
    is_pinned: bool
    is_red: bool
    """Whether it is the Saturday or Sunday of a Red Weekend."""
    is_faulty: bool
    """Whether it is one of the few cells that cause a violation."""
    is_involved: bool
    """Whether any violation covers it, as one of a whole week's hours does."""


@dataclass(frozen=True)
class Week:
    """One row of the grid, numbered from 1."""

    number: int
    days: list[Day]
    violations: list[Finding]
    """Each violation is listed once, in the week of its first cell."""
    member: str
    """Who begins in it; nothing if the roster does not say."""
    changeover: list[str]
    """What is wrong with that member's changeover. Week 1 tells if none was checked."""

    @property
    def notes(self) -> list[str]:
        """All its violations in words."""
        return [*map(violation_words, self.violations), *self.changeover]

    @property
    def pins(self) -> str:
        """The weekdays of its pinned cells, such as "Mon Thu"."""
        return " ".join(WEEKDAYS[day.cell.day] for day in self.days if day.is_pinned)


@dataclass(frozen=True)
class GroupView:
    """All that an export shows of one group."""

    name: str
    standing: Verdict
    """The verdict on this group alone, with its members' changeover."""
    weeks: list[Week]
    totals: list[Total]
    unplaced: list[tuple[str, ...]]
    """Rows of seven, with the duties that the roster gives the group but puts in no cell."""
    free_weekend: str
    """What its marked weekends are called, such as "Red Weekend"; nothing if it has none."""

    @property
    def verdict(self) -> GroupVerdict:
        """The verdict on its grid."""
        return self.standing.groups[self.name]

    @property
    def has_members(self) -> bool:
        """Whether anybody is named."""
        return any(week.member for week in self.weeks)

    @property
    def has_pins(self) -> bool:
        """Whether any cell is pinned."""
        return any(week.pins for week in self.weeks)


def group_views(export: Export) -> list[GroupView]:
    """A view of each group that is exported."""
    allocation = Allocation(export.instance, export.roster)
    return [
        _view(
            Schedule(allocation, export.instance.group(name)),
            export.roster.grids[name],
            export.verdict.for_group(name),
        )
        for name in export.verdict.groups
    ]


def _view(schedule: Schedule, grid: Grid, standing: Verdict) -> GroupView:
    verdict = standing.groups[schedule.group.name]
    described = primitives(schedule.instance, schedule.group)
    red = free_weekends(schedule, described)
    spans = [found.cells for found in verdict.violations]
    involved = {position for cells in spans for position in cells}
    faulty = {position for cells in spans if len(cells) <= MOST_SHARP_CELLS for position in cells}
    days = [
        Day(
            cell,
            position in grid.pinned,
            schedule.weekend_of(position) in red,
            position in faulty,
            position in involved,
        )
        for position, cell in enumerate(schedule)
    ]
    changeover = standing.changeover or Changeover()
    breaches: dict[str, list[str]] = {}
    for breach in merged_changeover(changeover.violations):
        breaches.setdefault(breach.member, []).append(_breach_words(breach))
    weeks = [
        Week(
            week + 1,
            days[7 * week : 7 * week + 7],
            violations=[],
            member=name,
            changeover=breaches.get(name, []),
        )
        for week, name in enumerate(grid.members or [VACANCY] * schedule.weeks)
    ]
    if changeover.unchecked:
        weeks[0].changeover.append(_UNCHECKED)
    for found in merged_violations(schedule.instance, schedule.group.name, verdict.violations):
        weeks[found.cells[0] // 7 if found.cells else 0].violations.append(found)
    by_day = (
        [id_ for id_, its_day in grid.unplaced if its_day == day]
        for day in schedule.instance.weekdays
    )
    unplaced = list(zip_longest(*by_day, fillvalue=""))
    totals, free_weekend = week_totals(schedule, described), weekend_name(described) if red else ""
    return GroupView(schedule.group.name, standing, weeks, totals, unplaced, free_weekend)


def verdict_stamp(verdict: Verdict | GroupVerdict) -> str:
    """The verdict as a heading, such as "Legal, penalty 12"."""
    words = verdict_words(verdict).replace("NOT LEGAL,", "NOT LEGAL:")
    return words[0].upper() + words[1:]


def violation_words(found: Finding | MemberViolation) -> str:
    """A violation's message, followed by its rule and source."""
    return f"{found.message} ({', '.join(filter(None, (found.rule, found.source)))})"


def changeover_words(verdict: Verdict) -> list[str]:
    """Each changeover violation in words, and that the changeover is unchecked if it is."""
    changeover = verdict.changeover or Changeover()
    words = [_breach_words(breach) for breach in merged_changeover(changeover.violations)]
    return [_UNCHECKED, *words] if changeover.unchecked else words


def _breach_words(breach: MemberViolation) -> str:
    return f"Changeover of {breach.member}: {violation_words(breach)}"


def colour_of(label: Label) -> str:
    """The background of a type or day code, as six hexadecimal digits."""
    return label.pick(_USUAL_COLOURS, _FURTHER_COLOURS)


def duty_notes(duty: Duty) -> list[str]:
    """What a duty's id and times do not tell: its breaks, and a night away."""
    notes = [f"break {write_period(pause)}" for pause in duty.breaks]
    return notes + ([f"night away, then {duty.then}"] if duty.then else [])
