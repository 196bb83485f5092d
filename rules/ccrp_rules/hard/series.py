"""The most days of work between two long rests."""

from collections.abc import Iterator
from dataclasses import dataclass

from ccrp_tui.plugin import (
    AMONG,
    DAYS,
    WEEK,
    Among,
    Fault,
    Group,
    Instance,
    Primitive,
    Rule,
    Schedule,
    Series,
    duration,
    duration_up_to,
    parameter,
    plural,
)


@dataclass(frozen=True, kw_only=True)
class SeriesLength(Rule):
    """Days of work that no rest of `ends` parts number at most `max`."""

    name = "series"
    shorthand = "max"
    examples = ({"max": 7, "ends": "32:00"},)

    max: int = parameter(DAYS, label="Days of work, at most")
    with_: Among | None = parameter(AMONG, None, label="Only if one of them is")
    ends: int | None = parameter(duration_up_to(WEEK), None, label="Ended by a rest of")

    def sentence(self) -> str:
        days = plural(self.max, "day")
        return f"At most {days} of work without {self._pause()}{self._if()}."

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        for breach in self._limit().breaches(schedule.days):
            where = schedule.where(breach.positions[0], breach.positions[-1])
            fault = f"{where}: {breach.found} days of work"
            yield Fault(
                breach.positions,
                f"{'Work goes on all round' if breach.is_endless else fault} without "
                f"{self._pause()}, at most {self.max} allowed{self._if()}",
                size=breach.excess,
            )

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        return [self._limit()]

    def _limit(self) -> Series:
        """The rule as a primitive, with its points so that it sees each series only once."""
        return Series(
            most=self.max,
            ends=self.ends,
            holding=self.with_,
            step=self.size_step(),
            points=self.weight,
        )

    def _pause(self) -> str:
        return "a day off" if self.ends is None else f"a rest of {duration(self.ends)}"

    def _if(self) -> str:
        return f" if one of them is {self.with_}" if self.with_ else ""
