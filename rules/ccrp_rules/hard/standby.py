"""A day that may turn into work could really be worked."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from ccrp_rules.hard.day_off import DayOff
from ccrp_rules.hard.rest import Rest
from ccrp_tui.plugin import (
    DAY,
    TIME,
    WEEKDAYS,
    Break,
    Fault,
    Gap,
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
)


@dataclass(frozen=True, kw_only=True)
class Standby(Rule):
    name = "standby"

    earliest: int = parameter(TIME)
    length: int = parameter(duration_up_to(DAY))

    def sentence(self) -> str:
        return (
            f"Each WTV, CO and RES day can hold a stand-in duty of {duration(self.length)}, "
            f"from {clock(self.earliest)}, with the rest that is due before and after it."
        )

    def stand_ins(self, instance: Instance) -> StandIns:
        rests = [rest for rest in instance.rules.beside(self, Rest) if rest.after is None]
        gaps = (*_gaps(rests), *_gaps(instance.rules.beside(self, DayOff)))
        codes = tuple(dict.fromkeys(c.like for c in instance.day_codes.values() if c.is_standby))
        return StandIns(codes=codes, earliest=self.earliest, length=self.length, gaps=gaps)

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        stand_ins = self.stand_ins(schedule.instance)
        codes = set(stand_ins.codes)
        for gap in schedule.breaks:
            if codes.isdisjoint(gap.codes):
                continue
            starts, ready = walk(stand_ins, gap)
            late = [at for at, start in starts.items() if start >= DAY]
            if late:
                cell = schedule[late[0]]
                fault = (
                    f"the rest before {cell.text} on {WEEKDAYS[cell.day]} "
                    "lasts all day, so nobody could work it"
                )
            elif gap.after and gap.after.start < ready:
                last = max(starts)
                fault = (
                    f"working {schedule[last].text} on {WEEKDAYS[schedule[last].day]} takes until "
                    f"{clock(starts[last] + self.length)} at the earliest, so duty "
                    f"{gap.after.id} starts {duration(ready - gap.after.start)} too early"
                )
            else:
                continue
            yield Fault(gap.positions, f"{schedule.where(gap.first, gap.last)}: {fault}")

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        return [self.stand_ins(instance)]


def _gaps(rules: Sequence[Rest | DayOff]) -> list[Gap]:
    """A rule's gaps: its hard ones or, where it is only a preference, those that it prefers."""
    return [_at_base(rule) for rule in [rule for rule in rules if rule.weight is None] or rules]


@lru_cache(64)
def _at_base(rule: Rest | DayOff) -> Gap:
    return replace(rule.gap(), away=None)


def walk(stand_ins: StandIns, gap: Break) -> tuple[dict[int, int], int]:
    """When each stand-in may start, by position, and when the duty after the break may.

    Each time counts from its own cell's midnight. The walk goes on from 23:59 after a stand-in
    that misses its day. After a duty that is not known yet the times are the earliest possible:
    it asks no rest, and no stand-in is sure to fall in the night.
    """
    work = (gap.first, gap.before.start, gap.before.end) if gap.before else None

    def ready(position: int) -> int:
        if work is None:
            return 0
        at, start, end = work
        between = gap.codes[at - gap.first : position - gap.first - 1]
        start = start if gap.before else end
        needs = (limit.need(limit.least(start, end), between) for limit in stand_ins.gaps)
        return max((end + n - (position - at) * DAY for n in needs if n is not None), default=0)

    starts = {}
    for position, code in enumerate(gap.codes, gap.first + 1):
        if code in stand_ins.codes:
            starts[position] = max(stand_ins.earliest, ready(position))
            start = min(starts[position], DAY - 1)
            work = (position, start, start + stand_ins.length)
    return starts, ready(gap.last)
