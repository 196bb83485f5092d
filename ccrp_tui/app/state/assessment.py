"""A roster as the app shows it: the validator's verdict, and the figures that explain it.

The figures name no rule: they come from the primitives, so they follow any rule set.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from itertools import chain

from ccrp_tui.app.state.changeover import changeover_findings, old_stamps, own_days_of
from ccrp_tui.app.state.edits import Place
from ccrp_tui.encoding.automata.free_weekends import free_weekends
from ccrp_tui.model.allocation import Allocation
from ccrp_tui.model.cells import Cell, Duty
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.measures import Measures, measures_of
from ccrp_tui.model.merging import merged_violations
from ccrp_tui.model.primitives import Gap, Primitive, Sum, weekend_name
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.rule import primitives
from ccrp_tui.model.schedule import Break, Schedule
from ccrp_tui.model.symbols import EMPTY
from ccrp_tui.model.times import duration, started
from ccrp_tui.model.verdict import (
    COVERAGE,
    MOST_SHARP_CELLS,
    Changeover,
    Finding,
    GroupVerdict,
    Verdict,
)
from ccrp_tui.people.own_days import OwnDays
from ccrp_tui.validate import check_schedule, schedule_notes, with_changeover


class Severity(IntEnum):
    """How loudly a finding is shown. Where several meet in a cell, the highest wins."""

    PREFERENCE = 1
    UNFINISHED = 2
    BROAD = 3
    """A violation over many cells, none of which is at fault by itself."""
    SHARP = 4


@dataclass(frozen=True)
class Gauge:
    """A hard limit on a total, and the total of the window that starts in each week."""

    limit: Sum
    totals: Sequence[int]

    @property
    def strain(self) -> float:
        """How far all windows are past the limit, as a part of it."""
        return sum(map(self.limit.excess, self.totals)) / max(self.limit.most or 0, 1)

    def show(self, total: int) -> str:
        """Write a total. Time over several weeks is a mean week, rounded up like the rules' own."""
        if self.limit.in_minutes:
            return duration(started(total, self.limit.weeks or 1))
        return str(total)


@dataclass(frozen=True)
class RestTaken:
    """The rest between two cells of work, with what the rules need and what they prefer."""

    gap: Break
    need: int
    wish: int

    @property
    def is_short(self) -> bool:
        return self.gap.minutes is not None and self.gap.minutes < self.need

    @property
    def is_tight(self) -> bool:
        return self.gap.minutes is not None and self.gap.minutes < self.wish


class GroupAssessment:
    """One group's verdict, and the figures that explain it, worked out when first needed."""

    def __init__(self, schedule: Schedule, roster: Roster) -> None:
        self.schedule, self._roster = schedule, roster
        self.verdict: GroupVerdict = check_schedule(schedule)
        """On the grid alone, which is all that a move is tried against."""

    @cached_property
    def standing(self) -> Verdict:
        """The verdict to show: on the grid, and on the changeover of the group's members."""
        verdict = Verdict({self.schedule.group.name: self.verdict})
        return with_changeover(verdict, self.schedule.instance, self._roster)

    def severity(self, finding: Finding) -> Severity:
        """Tell how loudly one of this group's findings is shown."""
        if finding.points:
            return Severity.PREFERENCE
        cells, unfilled = self.schedule.cells, (EMPTY, *self.schedule.instance.types)
        is_open = finding.cells and all(cells[at].text in unfilled for at in finding.cells)
        if is_open and finding.rule == COVERAGE:
            return Severity.UNFINISHED
        return Severity.SHARP if len(finding.cells) <= MOST_SHARP_CELLS else Severity.BROAD

    @cached_property
    def violations(self) -> list[Finding]:
        """The violations as they are shown: merged, and with the changeover's.

        They are in the order of the grid, and what is only unfinished comes last.
        """
        instance, group = self.schedule.instance, self.schedule.group
        changeover = changeover_findings(self.standing.changeover or Changeover(), self._roster)
        return sorted(
            [*merged_violations(instance, group.name, self.verdict.violations), *changeover],
            key=lambda found: (self.severity(found) is Severity.UNFINISHED, found.cells[:1]),
        )

    @property
    def is_only_unfinished(self) -> bool:
        """Whether it has violations, and all of them are cells that are still to fill."""
        return {self.severity(finding) for finding in self.violations} == {Severity.UNFINISHED}

    @cached_property
    def notes(self) -> list[str]:
        """What the verdict leaves unsaid, such as a reserve day that nobody could work."""
        changeover = self.standing.changeover or Changeover()
        return [*schedule_notes(self.schedule), *changeover.notes]

    @cached_property
    def marks(self) -> Mapping[int, Severity]:
        """The loudest finding in each cell. Where most are open, those get no mark for that."""
        marks: dict[int, Severity] = {}
        is_mostly_open = 2 * self.open_cells > len(self.schedule)
        for finding in sorted(self._findings, key=self.severity):
            if not (is_mostly_open and self.severity(finding) is Severity.UNFINISHED):
                marks.update(dict.fromkeys(finding.cells, self.severity(finding)))
        return marks

    def findings_at(self, at: int) -> list[Finding]:
        """List the findings on a cell, the loudest first."""
        found = (finding for finding in self._findings if at in finding.cells)
        return sorted(found, key=lambda finding: (-self.severity(finding), -finding.points))

    @cached_property
    def open_cells(self) -> int:
        return sum(cell.is_open for cell in self.schedule)

    @cached_property
    def to_place(self) -> Mapping[int, Sequence[Duty]]:
        """By weekday, the duties in no cell that are this group's own or may become so."""
        group, allocation = self.schedule.group, self.schedule.allocation
        return _by_weekday(
            [*allocation.unplaced[group.name], *filter(group.may_drive, allocation.loose)]
        )

    @cached_property
    def left_open(self) -> Mapping[int, Sequence[Duty]]:
        """By weekday, the optional duties in no cell that this group may drive."""
        vacant = chain.from_iterable(self.schedule.allocation.vacant.values())
        return _by_weekday(list(filter(self.schedule.group.may_drive, vacant)))

    @cached_property
    def gauges(self) -> list[Gauge]:
        """The limited totals, each with its tightest limit; each kind's shortest window first."""
        sums = [p for p in self._primitives if isinstance(p, Sum) and p.is_hard]
        limits: dict[tuple[str, int], Sum] = {}
        for limit in sorted(sums, key=lambda p: (p.weeks or 0, not p.in_minutes, p.most or 0)):
            if limit.label and limit.weeks and limit.most is not None:
                limits.setdefault((limit.heading, limit.weeks), limit)
        shortest = dict(reversed(limits.keys()))
        return [
            Gauge(limits[key], self.schedule.window_totals(self._by_week(limits[key]), key[1]))
            for key in sorted(limits, key=lambda key: key[1] != shortest[key[0]])
        ]

    @cached_property
    def shown_gauges(self) -> list[Gauge]:
        """The gauges but for those that count none of the instance's duties and day codes."""
        instance = self.schedule.instance
        codes = [instance.cell(code, day) for code in instance.day_codes for day in range(7)]
        return [
            gauge
            for gauge in self.gauges
            if any(map(gauge.limit.value, chain(codes, map(instance.cell_of, instance.duties))))
        ]

    @cached_property
    def measures(self) -> Measures | None:
        return measures_of(self.schedule.cells)

    @cached_property
    def mean_week(self) -> int:
        """Minutes of work in a week, the group's unplaced duties included."""
        schedule = self.schedule
        hours = next((p for p in self._primitives if isinstance(p, Sum) and p.in_minutes), None)
        total = sum(duty.work for duty in schedule.allocation.held(schedule.group.name))
        total += sum(hours.value(c) if hours else c.code.work or 0 for c in schedule if c.code)
        return started(total, schedule.weeks)

    @cached_property
    def _free_weekends(self) -> set[int]:
        return free_weekends(self.schedule, self._primitives)

    @property
    def weekend_name(self) -> str:
        """What the rules call the free weekends that they ask for."""
        return weekend_name(self._primitives)

    def is_free_weekend(self, at: int) -> bool:
        """Whether a cell is the Saturday or the Sunday of such a weekend."""
        return self.schedule.weekend_of(at) in self._free_weekends

    def rest_before(self, at: int) -> RestTaken | None:
        """The rest that ends in this cell or, for a day code, runs through it."""
        return self.rest_after(at - 1)

    def rest_after(self, at: int) -> RestTaken | None:
        """The rest that begins in this cell or runs through it."""
        gap = self._breaks.get(at % len(self.schedule))
        if gap is None or gap.before is None:
            return None
        cell, need, wish = self.schedule[gap.first], 0, 0
        for limit in self._gap_limits:
            minutes = limit.need_after(cell, gap.codes, is_parted=gap.is_parted) or 0
            if limit.is_hard:
                need = max(need, minutes)
            else:
                wish = max(wish, minutes)
        return RestTaken(gap, need, wish)

    @cached_property
    def _findings(self) -> list[Finding]:
        return [*self.violations, *self.verdict.preferences]

    @cached_property
    def _breaks(self) -> Mapping[int, Break]:
        size = len(self.schedule)
        return {at % size: gap for gap in self.schedule.breaks for at in gap.positions[:-1]}

    @cached_property
    def _gap_limits(self) -> list[Gap]:
        return [primitive for primitive in self._primitives if isinstance(primitive, Gap)]

    @cached_property
    def _primitives(self) -> tuple[Primitive, ...]:
        return primitives(self.schedule.instance, self.schedule.group)

    def _by_week(self, limit: Sum) -> list[int]:
        values = [0 if cell.is_open else limit.value(cell) for cell in self.schedule]
        return [sum(values[at : at + 7]) for at in range(0, len(values), 7)]


def _by_weekday(duties: list[Duty]) -> dict[int, list[Duty]]:
    in_order = sorted(duties, key=lambda duty: duty.start)
    return {day: [duty for duty in in_order if duty.day == day] for day in range(7)}


class Assessment:
    """A roster's groups, each judged when it is first looked at, which keeps a base quick."""

    def __init__(self, instance: Instance, roster: Roster) -> None:
        self.instance, self.roster = instance, roster
        self.allocation = Allocation(instance, roster)
        self._groups: dict[str, GroupAssessment] = {}
        self._old_stamps = old_stamps(roster)

    def is_of(self, instance: Instance, roster: Roster) -> bool:
        """Whether it judges these, and the files that the roster follows are as they were."""
        is_same = self.instance is instance and self.roster == roster
        return is_same and self._old_stamps == old_stamps(roster)

    @cached_property
    def own_days(self) -> OwnDays:
        """What each member works on any date."""
        return own_days_of(self.instance, self.roster)

    def group(self, name: str) -> GroupAssessment:
        if name not in self._groups:
            schedule = Schedule(self.allocation, self.instance.group(name))
            self._groups[name] = GroupAssessment(schedule, self.roster)
        return self._groups[name]

    def cell(self, place: Place) -> Cell:
        return self.allocation.cells[place.group][place.at]

    @cached_property
    def verdict(self) -> Verdict:
        groups = {name: self.group(name).verdict for name in self.roster.grids}
        verdict = Verdict(groups, self.allocation.unfairness, self.instance.rules.names)
        return with_changeover(verdict, self.instance, self.roster)
