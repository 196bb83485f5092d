"""The plan by date as the table, the workbook and the page all show it."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from ccrp_tui.exporters.crew import Crew, Seat, crew_of, refusal, require_at_most
from ccrp_tui.exporters.public_holidays import public_holidays
from ccrp_tui.model.limits import MOST_PLAN_DAYS, MOST_PLAN_WEEKS, PLAN_WEEKS
from ccrp_tui.model.symbols import Label
from ccrp_tui.model.verdict import Verdict
from ccrp_tui.plugin import Cell, Export


class PlanDay(NamedTuple):
    """What one member does on one date, and how it is marked."""

    date: datetime.date
    cell: Cell
    is_excused: bool
    is_changed: bool
    """Whether the old roster would have given them something else, or other times."""


@dataclass(frozen=True)
class PlanRow:
    """One member's days. A duty counts for the date on which it starts."""

    name: str
    week: int
    """The week of the roster in which they begin."""
    days: Sequence[PlanDay]
    holidays_worked: int

    @property
    def excused(self) -> list[datetime.date]:
        """The dates on which they are let off work."""
        return [day.date for day in self.days if day.is_excused]

    @property
    def changed(self) -> list[datetime.date]:
        """The dates that differ from the old roster."""
        return [day.date for day in self.days if day.is_changed]


@dataclass(frozen=True)
class GroupPlan:
    """The rows of one group, and its verdict with the changeover."""

    name: str
    verdict: Verdict
    rows: Sequence[PlanRow]


@dataclass(frozen=True)
class DatedPlan:
    """A row for each member, and a column for each date."""

    dates: Sequence[datetime.date]
    groups: Sequence[GroupPlan]
    region: str | None
    """Whose public holidays are marked, if any are."""
    holidays: Mapping[datetime.date, str]
    has_old_roster: bool

    @property
    def period(self) -> str:
        """Its first and last date, in words."""
        return f"from {self.dates[0]} until {self.dates[-1]}"

    @property
    def has_excused(self) -> bool:
        """Whether anybody is let off work in it."""
        return any(row.excused for group in self.groups for row in group.rows)

    @property
    def labels(self) -> list[Label]:
        """The types and day codes that it shows."""
        rows = (row for group in self.groups for row in group.rows)
        shown = {day.cell.label for row in rows for day in row.days}
        return sorted(filter(None, shown), key=lambda label: label.number)


def plan_of(export: Export) -> DatedPlan:
    """Lay out the days that an export asks for, and tell the user which dates they are."""
    crew, weeks = crew_of(export), export.weeks or PLAN_WEEKS
    if weeks > MOST_PLAN_WEEKS:
        raise refusal(f"a plan by date has at most {MOST_PLAN_WEEKS} weeks; take fewer")
    require_at_most(MOST_PLAN_DAYS, [weeks] * len(crew.seats))
    dates, region = crew.dates(weeks), export.holidays
    holidays = {} if region is None else public_holidays(region, dates, export.notify)
    groups = [
        GroupPlan(
            name,
            export.verdict.for_group(name),
            [_row(crew, seat, dates, holidays) for seat in seats],
        )
        for name, seats in groupby(crew.seats, lambda seat: seat.member.group)
    ]
    plan = DatedPlan(
        dates, groups, region and region.upper(), holidays, crew.days.previous is not None
    )
    export.notify(f"The plan runs {plan.period}.")
    return plan


def _row(
    crew: Crew, seat: Seat, dates: Sequence[datetime.date], holidays: Mapping[datetime.date, str]
) -> PlanRow:
    days = []
    for date in dates:
        day = crew.days.on(seat.member, date)
        is_changed = day.old is not None and _differ(day.old, day.planned)
        days.append(PlanDay(date, day.cell, day.is_excused, is_changed))
    worked = sum(day.date in holidays and day.cell.is_work for day in days)
    return PlanRow(seat.label, seat.member.week, days, worked)


def _differ(old: Cell, new: Cell) -> bool:
    """Whether two cells, which may be of different instances, are another day's work."""
    if old.duty and new.duty and old.duty.pieces != new.duty.pieces:
        return True
    return old.text != new.text
