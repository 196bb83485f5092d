"""Bounds on every unbroken run of some types or day codes."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from ccrp_tui.model.times import plural
from ccrp_tui.plugin import (
    DAYS,
    SYMBOL_LIST,
    Fault,
    Group,
    Instance,
    OneOf,
    Primitive,
    Rule,
    Run,
    Schedule,
    Sum,
    parameter,
)


@dataclass(frozen=True, kw_only=True)
class RunLength(Rule):
    name = "run-length"

    of: tuple[str, ...] = parameter(SYMBOL_LIST)
    min: int = parameter(DAYS, 1)
    max: int | None = parameter(DAYS, None)

    def __post_init__(self) -> None:
        if self.max is not None and self.max < self.min:
            raise ValueError("min is above max; lower the one or raise the other")

    def sentence(self) -> str:
        if self.max is None:
            return f"A run of {self._what()} lasts at least {plural(self.min, 'day')}."
        span = "at most" if self.min == 1 else f"{self.min} to"
        return f"A run of {self._what()} lasts {span} {plural(self.max, 'day')}."

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        others = [at for at, cell in enumerate(schedule) if cell.symbol not in self.of]
        if not others:
            if self.max is not None:
                yield Fault(
                    range(len(schedule)),
                    f"The run of {self._what()} never ends, at most {self.max} days allowed",
                )
            return
        for before, after in pairwise([*others, others[0] + len(schedule)]):
            length = after - before - 1
            closed = schedule[before].symbol and schedule[after].symbol
            if self.max is not None and length > self.max:
                limit = f"at most {self.max} allowed"
            elif closed and 0 < length < self.min:
                limit = f"at least {self.min} needed"
            else:
                continue
            yield Fault(
                range(before + 1, after),
                f"{schedule.where(before + 1, after - 1)}: {plural(length, 'day')} of "
                f"{self._what()} in a row, {limit}",
            )

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        inside = OneOf(self.of)
        primitives: list[Primitive] = [
            Run(steps=(~inside, *[inside] * length, ~inside)) for length in range(1, self.min)
        ]
        if self.max is not None:
            primitives.append(Run(steps=(~inside, *[inside] * (self.max + 1))))
            # A run that fills the whole ring has no start for the line above to match.
            primitives.append(Sum(value=inside, most=group.size - 1, label=f"{self._what()} days"))
        return primitives

    def _what(self) -> str:
        return "/".join(self.of)
