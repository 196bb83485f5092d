"""A day that may turn into work could really be worked."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TypeVar

from ccrp_rules.hard.day_off import DayOff
from ccrp_rules.hard.rest import Rest
from ccrp_rules.stand_ins import any_start_rest, break_times
from ccrp_tui.plugin import (
    AMONG,
    DAY,
    FLAG,
    HOUR,
    TIME,
    WEEKDAYS,
    Among,
    Cell,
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
    listed,
    parameter,
)

USUAL_CODES = ("WTV", "CO", "RES")
USUAL_LENGTH = 8 * HOUR

RestRule = TypeVar("RestRule", Rest, DayOff)


@dataclass(frozen=True, kw_only=True)
class Standby(Rule):
    """Each day among `of` has room for a stand-in of `length`, with its rest on both sides.

    The stand-in starts as soon as it can from `earliest` or, with `any_start`, whenever serves
    best.
    """

    name = "standby"
    lends = ("earliest", "length")
    examples = ({"of": ["RES"], "earliest": "00:00", "any-start": True},)

    of: Among | None = parameter(AMONG, None, label="Days that may be worked")
    earliest: int = parameter(TIME, label="Work starts from")
    length: int = parameter(duration_up_to(DAY), label="Work lasts")
    any_start: bool | None = parameter(FLAG, None, label="It may start at any time")

    def __post_init__(self) -> None:
        if self.of and not self.of.has_only_day_codes:
            raise ValueError('of names duties; give only day codes, as in of = ["RES"]')

    @property
    def codes(self) -> tuple[str, ...]:
        """The day codes that it guards, and with them those that are like them."""
        return self.of.names if self.of else USUAL_CODES

    def sentence(self) -> str:
        start = "at some time from" if self.any_start else "from"
        return (
            f"Each {listed(self.codes)} day can hold a stand-in duty of {duration(self.length)}, "
            f"{start} {clock(self.earliest)}, with the rest that is due before and after it."
        )

    def guards_day_code(self, cell: Cell) -> bool:
        return cell.symbol in self.codes or cell.text in self.codes

    def stand_ins(self, instance: Instance) -> StandIns:
        """The stand-ins, with the rests of its own set that they keep."""
        rests = instance.rules.beside(self, Rest)
        if self.any_start:
            daily = [_any_start_rest(_binding(rests), self.length, instance)]
        else:
            daily = [_at_base(rest) for rest in _binding(r for r in rests if r.after is None)]
        days_off = map(_at_base, _binding(instance.rules.beside(self, DayOff)))
        gaps = (*daily, *days_off)
        return StandIns(codes=self.codes, earliest=self.earliest, length=self.length, gaps=gaps)

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        return _faults(self.stand_ins(schedule.instance), schedule)

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        return [self.stand_ins(instance)]

    @classmethod
    def roster_notes(cls, schedule: Schedule) -> Iterator[str]:
        """Tell of reserve days that no rule guards, and that no duty of 8h would fit."""
        instance = schedule.instance
        unguarded = tuple(
            text
            for text in instance.day_codes
            if instance.cell(text, 0).is_work
            and not any(rule.guards_day_code(instance.cell(text, 0)) for rule in instance.rules)
        )
        if not unguarded:
            return
        rests = [rule for rule in instance.rules if type(rule) is Rest and rule.weight is None]
        gaps = (_any_start_rest(rests, USUAL_LENGTH, instance),)
        stand_ins = StandIns(codes=unguarded, earliest=0, length=USUAL_LENGTH, gaps=gaps)
        if faults := list(_faults(stand_ins, schedule)):
            more = f" (and {len(faults) - 1} more like it)" if len(faults) > 1 else ""
            yield (
                f"A reserve day could not be worked, and no rule in force guards it. "
                f"{faults[0].message}{more}. To guard reserve days, add a statute to the rules, "
                'or put standby = { of = ["RES"] } in your own.'
            )


def _faults(stand_ins: StandIns, schedule: Schedule) -> Iterator[Fault]:
    """Each break in which a stand-in misses its day, or the next duty comes too soon after one."""
    for gap in schedule.breaks:
        if not any(stand_ins.guards(schedule[p]) for p in range(gap.first + 1, gap.last)):
            continue
        starts, next_start = break_times(stand_ins, schedule, gap)
        if missed := [position for position, start in starts.items() if start >= DAY]:
            cell = schedule[missed[0]]
            fault = (
                f"the rest before {cell.text} on {WEEKDAYS[cell.day]} "
                "lasts all day, so nobody could work it"
            )
        elif gap.after and gap.after.start < next_start:
            last = max(starts)
            fault = (
                f"working {schedule[last].text} on {WEEKDAYS[schedule[last].day]} takes until "
                f"{clock(starts[last] + stand_ins.length)} at the earliest, so duty "
                f"{gap.after.id} starts {duration(next_start - gap.after.start)} too early"
            )
        else:
            continue
        yield Fault(gap.positions, f"{schedule.where(gap.first, gap.last)}: {fault}")


def _binding(rules: Iterable[RestRule]) -> list[RestRule]:
    """The hard ones of a rule's items or, where it is only a preference, all of them."""
    items = list(rules)
    return [rule for rule in items if rule.weight is None] or items


@lru_cache(64)
def _at_base(rule: Rest | DayOff) -> Gap:
    """A rule's gap in full: a stand-in is never away from base, and counts on no shortened rest."""
    return replace(rule.gap(), away=None)


def _any_start_rest(rests: Sequence[Rest], length: int, instance: Instance) -> Gap:
    return any_start_rest(tuple(map(_at_base, rests)), length, instance.type_tests.imaginary_duty)
