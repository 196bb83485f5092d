"""A long free weekend comes round often enough."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import inf

from ccrp_rules.hard.standby import Standby
from ccrp_rules.stand_ins import break_times
from ccrp_rules.windows import saturdays, weekend_cells
from ccrp_tui.plugin import (
    DAY,
    SATURDAY,
    TIME,
    WEEKS,
    Break,
    Fault,
    FreeWeekend,
    Group,
    Instance,
    Primitive,
    Rule,
    Schedule,
    StandIns,
    clock,
    duration,
    duration_up_to,
    parameter,
    plural,
)


@dataclass(frozen=True, kw_only=True)
class RedWeekend(Rule):
    """Each window of `weeks` has a free Saturday and Sunday within a rest of `min`."""

    name = "red-weekend"

    weeks: int = parameter(WEEKS, label="One weekend in")
    min: int = parameter(duration_up_to(6 * DAY), label="Rest, at least")
    starts_by: int = parameter(TIME, label="Free by Saturday at")
    ends_from: int = parameter(TIME, label="Free until Monday at")
    reserve_from: int = parameter(TIME, label="Reserve is work from")
    reserve_until: int = parameter(TIME, label="Reserve is work until")

    def __post_init__(self) -> None:
        if self.reserve_until <= self.reserve_from:
            raise ValueError("reserve-until is not after reserve-from; correct one of them")

    def sentence(self) -> str:
        return (
            f"In any {plural(self.weeks, 'week')} there is a Red Weekend: no work on Saturday or "
            f"Sunday, in a rest of {duration(self.min)} that starts by Saturday "
            f"{clock(self.starts_by)} and lasts until Monday {clock(self.ends_from)}. RES is work "
            f"from {clock(self.reserve_from)} until {clock(self.reserve_until)} or its stand-in's "
            "end."
        )

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        ends = self._reserve_ends(schedule)
        worked = [cell.is_work for cell in schedule] * 3
        faults = [self._fault(schedule, week, ends, worked) for week in range(schedule.weeks)]
        possible = [int(fault is None) for fault in faults]
        for week, count in enumerate(schedule.window_totals(possible, self.weeks)):
            if count:
                continue
            cells = weekend_cells(schedule, week, self.weeks)
            weeks = [day // 7 % schedule.weeks for day in saturdays(schedule, week, self.weeks)]
            misses = "".join(
                f"; in {schedule.which_weeks(w, 1).lower()} {faults[w]}" for w in weeks if faults[w]
            )
            misses = misses or "; free a Saturday and its Sunday"
            yield Fault(cells, f"{schedule.which_weeks(week, self.weeks)}: no Red Weekend{misses}")

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        weekend = FreeWeekend(
            weeks=self.weeks,
            length=self.min,
            starts_by=self.starts_by,
            ends_from=self.ends_from,
            reserve_from=self.reserve_from,
            reserve_until=self.reserve_until,
            stand_ins=self._stand_ins(instance),
        )
        return [weekend]

    def _reserve_ends(self, schedule: Schedule) -> dict[int, int]:
        """When the stand-in of each RES day ends, by position."""
        stand_ins = self._stand_ins(schedule.instance)
        if stand_ins is None:
            return {}
        # A grid of day codes alone has no break, so walk round it twice from a long rest.
        codes_only = Break(
            -1, 2 * len(schedule), None, None, tuple(str(c.symbol) for c in schedule) * 2
        )
        return {
            position % len(schedule): min(start, DAY - 1) + stand_ins.length
            for gap in schedule.breaks or [codes_only]
            if "RES" in gap.codes
            for position, start in break_times(stand_ins, schedule, gap).starts.items()
        }

    def _fault(
        self, schedule: Schedule, week: int, reserve_ends: dict[int, int], worked: list[bool]
    ) -> str | None:
        """Why a weekend is surely not red ("" if it is worked), or None if it may be red.

        `worked` goes round the grid often enough to be read on both sides of any weekend.
        """
        saturday = 7 * week + schedule.instance.column(SATURDAY)
        monday = saturday + 2
        if worked[saturday] or worked[saturday + 1]:
            return ""
        begins, ends = -inf, inf
        for position in range(saturday - 6, saturday):
            if worked[position]:
                cell = schedule[position]
                end = cell.duty.end if cell.duty else 0
                if cell.is_code:
                    end = max(self.reserve_until, reserve_ends.get(position % len(schedule), 0))
                begins = max(begins, position * DAY + end)
        for position in range(monday, monday + 5):
            if worked[position]:
                cell = schedule[position]
                unknown = self.reserve_from if cell.is_code else DAY - 1
                ends = position * DAY + (cell.duty.start if cell.duty else unknown)
                break
        if begins > saturday * DAY + self.starts_by:
            return f"work runs until Saturday {clock(int(begins))}"
        if ends < monday * DAY + self.ends_from:
            return f"work starts again on Monday at {clock(int(ends))}"
        if ends - begins < self.min:
            return f"the rest is {duration(int(ends - begins))}, {duration(self.min)} needed"
        return None

    def _stand_ins(self, instance: Instance) -> StandIns | None:
        """RES has its earliest stand-in whatever `standby` guards, and even where that is off."""
        standby = instance.rules.numbers_for(self, Standby)
        return replace(standby, of=None, any_start=None).stand_ins(instance) if standby else None
