"""A solver's progress on standard error."""

import sys

from ccrp_tui.cli.options import tell
from ccrp_tui.model.task import Task
from ccrp_tui.model.times import plural
from ccrp_tui.model.verdict import verdict_words
from ccrp_tui.solving.result import Result, closeness

QUIET_SHARE, QUIET_SHARE_IN_A_LOG = 0.05, 2.0
"""After a line, nothing is printed until the time has grown by this share."""


class ProgressLines:
    """Prints the first legal roster and each activity at once, and the rest ever more rarely.

    Where nobody watches, there are no lines for single groups, and an activity is told only once.
    """

    def __init__(self, task: Task) -> None:
        self._start, self._allocating = task.roster, task.goal == "allocate"
        self._counts_changes = task.counts_changes
        self._shown: dict[str, str] = {}
        self._last = 0.0
        self._legal = False
        self._is_watched = sys.stderr.isatty()
        self._quiet = QUIET_SHARE if self._is_watched else QUIET_SHARE_IN_A_LOG

    def __call__(self, result: Result) -> None:
        self._show(result, "activity" if self._is_watched else result.activity, result.activity)
        if result.roster == self._start and not result.legal:
            return
        if result.legal == self._legal and result.seconds < self._last * (1 + self._quiet):
            return
        self._legal, verdict = result.legal, result.verdict
        parts = [] if self._allocating else [verdict_words(verdict)]
        if self._is_watched and len(verdict.groups) > 1 and not self._allocating:
            for name, of_group in verdict.groups.items():
                self._show(result, f"group {name}", f"group {name}: {verdict_words(of_group)}")
        if result.changes is not None:
            parts.append(plural(len(result.changes), "change"))
        if result.bound and self._counts_changes:
            parts.append(f"at least {result.bound} needed")
        elif result.bound and verdict.grids_are_legal:
            parts.append(closeness(result))
        if verdict.unfairness is not None:
            parts.append(f"unfairness {float(verdict.unfairness):.2%}")
        if self._show(result, "all", ", ".join(parts)):
            self._last = result.seconds

    def _show(self, result: Result, topic: str, text: str) -> bool:
        if not text or self._shown.get(topic) == text:
            return False
        self._shown[topic] = text
        tell(f"{result.seconds:6.1f} s  {text}")
        return True
