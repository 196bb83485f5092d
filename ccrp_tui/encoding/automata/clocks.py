"""The primitives about time, each as a small machine that reads a grid cell by cell.

A state stands between two cells and counts minutes from the midnight that starts the next one. A
duty wipes out the past, so `after` needs no state; a day code moves it on by `step`. `earliest`
is when the next duty may start: starting sooner breaks the primitive or, for a free weekend,
forfeits the weekend. States are hashable and finitely many.
"""

from typing import Any, Protocol

from ccrp_tui.model.primitives import FreeWeekend, Gap, Primitive, StandIns
from ccrp_tui.model.times import DAY, SATURDAY, WEEK

NEVER = 100 * WEEK
"""An `earliest` that no duty meets."""


class Clock(Protocol):
    idle: Any
    """The state after a long rest."""

    def after(self, day: int, start: int, end: int) -> Any:
        """The state after a duty on this weekday."""

    def step(self, state: Any, day: int, code: str) -> Any:
        """The state after a day code on this weekday."""

    def earliest(self, state: Any) -> int: ...


GapState = tuple[int, bool] | None
"""When the gap is long enough, and whether it binds yet; None once it cannot matter."""


class GapClock:
    idle = None

    def __init__(self, gap: Gap) -> None:
        self.gap = gap

    def after(self, day: int, start: int, end: int) -> GapState:
        ready = end + self.gap.least(start, end) - DAY
        return (ready, self.gap.across is None) if ready > 0 else None

    def step(self, state: GapState, day: int, code: str) -> GapState:
        if state is None or self.gap.adjacent:
            return None
        ready, binds = state
        if code == self.gap.across:
            ready, binds = ready + self.gap.further * binds, True
        return (ready - DAY, binds) if ready > DAY else None

    def earliest(self, state: GapState) -> int:
        return state[0] if state and state[1] else 0


StandInState = tuple[tuple[GapState, ...], bool, bool]
"""The gaps' states, whether they follow a stand-in, and whether a stand-in has missed its day."""


class StandInClock:
    def __init__(self, stand_ins: StandIns) -> None:
        self.stand_ins = stand_ins
        self.gaps = [GapClock(gap) for gap in stand_ins.gaps]
        self.idle: StandInState = ((None,) * len(self.gaps), False, False)

    def after(self, day: int, start: int, end: int) -> StandInState:
        return tuple(gap.after(day, start, end) for gap in self.gaps), False, False

    def step(self, state: StandInState, day: int, code: str) -> StandInState:
        gaps, stood_in, missed = state
        if code in self.stand_ins.codes:
            start = self.start(state)
            gaps = self.after(day, start, start + self.stand_ins.length)[0]
            stood_in, missed = True, missed or self._ready(state) >= DAY
        else:
            gaps = tuple(g.step(own, day, code) for g, own in zip(self.gaps, gaps, strict=True))
        return gaps, stood_in and any(gaps), missed

    def earliest(self, state: StandInState) -> int:
        return NEVER if state[2] else self._ready(state) if state[1] else 0

    def start(self, state: StandInState) -> int:
        """When the next cell's stand-in starts; the day's last minute if it misses its day."""
        return min(DAY - 1, max(self.stand_ins.earliest, self._ready(state)))

    def _ready(self, state: StandInState) -> int:
        return max((g.earliest(own) for g, own in zip(self.gaps, state[0], strict=True)), default=0)


WeekendState = tuple[StandInState | None, int, int]
"""The stand-ins' state; when work may resume after the coming weekend, from that Monday's
midnight; and when it may resume after the past one. NEVER for a weekend that is lost or settled.
"""


class WeekendClock:
    """A free weekend is credited to one cell of the week after it.

    That is a duty which starts from `earliest`, or a day code for which `frees` holds.
    """

    def __init__(self, weekend: FreeWeekend) -> None:
        self.weekend = weekend
        self.stand_ins = StandInClock(weekend.stand_ins) if weekend.stand_ins else None
        chain = self.stand_ins.idle if self.stand_ins else None
        self.idle: WeekendState = (chain, weekend.ends_from, NEVER)

    def after(self, day: int, start: int, end: int) -> WeekendState:
        chain = self.stand_ins.after(day, start, end) if self.stand_ins else None
        return self._worked(chain, day, end)

    def step(self, state: WeekendState, day: int, code: str) -> WeekendState:
        chain, coming, past = state
        end = self.weekend.reserve_until
        if self.stand_ins and chain:
            end = max(end, self.stand_ins.start(chain) + self.stand_ins.stand_ins.length)
            chain = (self.stand_ins.step(chain, day, code)[0], False, False)
        if code == "RES":
            return self._worked(chain, day, end)
        if day == 6:
            return chain, self.weekend.ends_from, coming
        return chain, coming, past - DAY if DAY < past < NEVER else NEVER

    def earliest(self, state: WeekendState) -> int:
        return state[2]

    def frees(self, state: WeekendState, code: str) -> bool:
        """Whether this day code settles the past weekend as free."""
        return state[2] <= (self.weekend.reserve_from if code == "RES" else DAY)

    def _worked(self, chain: StandInState | None, day: int, end: int) -> WeekendState:
        weekend, end = self.weekend, day * DAY + end
        if day == 6:
            return chain, max(weekend.ends_from, end + weekend.length - 2 * WEEK), NEVER
        if day == SATURDAY or end > SATURDAY * DAY + weekend.starts_by:
            return chain, NEVER, NEVER
        return chain, max(weekend.ends_from, end + weekend.length - WEEK), NEVER


def clock_for(primitive: Primitive) -> Clock | None:
    """The machine of a primitive about time; None for the others."""
    if isinstance(primitive, Gap):
        return GapClock(primitive)
    if isinstance(primitive, StandIns):
        return StandInClock(primitive)
    return WeekendClock(primitive) if isinstance(primitive, FreeWeekend) else None
