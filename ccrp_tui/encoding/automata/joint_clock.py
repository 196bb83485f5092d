"""Several clocks as one, with its states numbered."""

from collections.abc import Iterable, Sequence
from typing import Any

from ccrp_tui.encoding.automata.clocks import clock_for
from ccrp_tui.model.cells import CODES, Duty
from ccrp_tui.model.primitives import Primitive

_State = tuple[int, tuple[Any, ...]]


class JointClock:
    """Every state that these duties and any day codes after them can lead to."""

    def __init__(self, primitives: Sequence[Primitive], duties: Iterable[Duty]) -> None:
        self.primitives = [primitive for primitive in primitives if clock_for(primitive)]
        self.clocks = [clock for primitive in primitives if (clock := clock_for(primitive))]
        self.states: list[_State] = []
        """For each state, the weekday of the next cell and each clock's own state."""
        self._numbers: dict[_State, int] = {}
        self.idle = [self._number(day, [clock.idle for clock in self.clocks]) for day in range(7)]
        """By the next cell's weekday: the state after a long rest."""
        self.after = {
            duty: self._number(
                duty.day + 1, [clock.after(duty.day, duty.start, duty.end) for clock in self.clocks]
            )
            for duty in duties
        }
        self.next: list[list[int]] = []
        """By state and by the index of a day code in `CODES`."""
        for day, own in self.states:
            pairs = list(zip(self.clocks, own, strict=True))
            steps = ([clock.step(state, day, code) for clock, state in pairs] for code in CODES)
            self.next.append([self._number(day + 1, step) for step in steps])

    def earliest(self, index: int) -> list[int]:
        """For each state, what one of the clocks asks of the next duty's start."""
        return [self.clocks[index].earliest(own[index]) for _, own in self.states]

    def _number(self, day: int, own: list[Any]) -> int:
        state = (day % 7, tuple(own))
        number = self._numbers.setdefault(state, len(self.states))
        if number == len(self.states):
            self.states.append(state)
        return number
