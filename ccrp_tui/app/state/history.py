"""Undo and redo. One action of the user is one step, however many cells it changes."""

from typing import NamedTuple

from ccrp_tui.app.state.edits import Place, Refusal
from ccrp_tui.model.roster import Roster


class Step(NamedTuple):
    roster: Roster
    """The roster after the step."""
    label: str
    place: Place | None = None
    """Where the cursor goes when the step is undone or redone."""


class History:
    def __init__(self, roster: Roster) -> None:
        self._done = [Step(roster, "")]
        self._undone: list[Step] = []

    @property
    def roster(self) -> Roster:
        return self._done[-1].roster

    def do(self, step: Step) -> None:
        self._done.append(step)
        self._undone.clear()

    def undo(self) -> Step:
        if len(self._done) == 1:
            raise Refusal("There is nothing to undo.")
        self._undone.append(self._done.pop())
        return self._undone[-1]

    def redo(self) -> Step:
        if not self._undone:
            raise Refusal("There is nothing to redo.")
        self._done.append(self._undone.pop())
        return self._done[-1]
