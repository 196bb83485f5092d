"""Undo and redo. One action of the user is one step, whatever it changes in either file."""

from typing import NamedTuple

from ccrp_tui.app.state.edits import Place, Refusal
from ccrp_tui.editing.text import InstanceText
from ccrp_tui.model.roster import Roster


class Step(NamedTuple):
    """One action, and the state after it."""

    roster: Roster
    label: str
    place: Place | None = None
    """Where the cursor goes when the step is undone or redone."""
    source: InstanceText | None = None
    """The instance after the step, if the step changes it."""


class History:
    """The steps that are done and undone. The first has the roster and the instance as opened."""

    def __init__(self, roster: Roster, source: InstanceText) -> None:
        self._done = [Step(roster, "", source=source)]
        self._undone: list[Step] = []

    @property
    def roster(self) -> Roster:
        return self._done[-1].roster

    @property
    def source(self) -> InstanceText:
        return next(step.source for step in reversed(self._done) if step.source)

    @property
    def can_undo(self) -> bool:
        return len(self._done) > 1

    def do(self, step: Step) -> None:
        self._done.append(step)
        self._undone.clear()

    def undo(self) -> Step:
        if not self.can_undo:
            raise Refusal("There is nothing to undo.")
        self._undone.append(self._done.pop())
        return self._undone[-1]

    def redo(self) -> Step:
        if not self._undone:
            raise Refusal("There is nothing to redo.")
        self._done.append(self._undone.pop())
        return self._done[-1]

    def follow_file(self, source: InstanceText, label: str) -> None:
        """Take an instance that has changed on disk.

        If no step has changed the instance, all steps now go with the new one. Otherwise it is a
        step itself, so that no undo brings back an older text unnoticed.
        """
        if any(step.source for step in (*self._done[1:], *self._undone)):
            self.do(Step(self.roster, label, source=source))
        else:
            self._done[0] = self._done[0]._replace(source=source)
