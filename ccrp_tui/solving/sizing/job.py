"""Sizing one group, from the side of the program that asked for it and owns the deadline."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial

from ccrp_tui.errors import InputError
from ccrp_tui.model.allocation import Allocation
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.task import Task
from ccrp_tui.solving.job import CLOSING_SECONDS, Job
from ccrp_tui.solving.processes import SPARE
from ccrp_tui.solving.sizing.resizing import alone, resized, settled, with_group
from ccrp_tui.solving.sizing.result import Sizing
from ccrp_tui.solving.sizing.search import find_size
from ccrp_tui.solving.trials import Errand
from ccrp_tui.validate import check, require_fit, select_groups

DEFAULT_SECONDS = 60
MOST_RESERVE = 1000


class SizeJob:
    """Like `Job`. Where duties are shared, `roster` says which are the group's."""

    def __init__(
        self,
        instance: Instance,
        roster: Roster | None = None,
        *,
        group: str | None = None,
        reserve: float = 0,
        time: float | None = None,
        seed: int = 0,
        on_progress: Callable[[Sizing], None] | None = None,
        began: float | None = None,
    ) -> None:
        self._instance, self._roster = instance, roster or Roster.empty(instance)
        require_fit(instance, self._roster)
        self._group, *others = select_groups(instance, group)
        if others:
            names = ", ".join(own.name for own in instance.groups[:12])
            raise InputError.at("", "", f"one group is sized at a time; name one of {names}")
        if not 0 <= reserve <= MOST_RESERVE:
            cure = f"give a percentage from 0 to {MOST_RESERVE}"
            raise InputError.at("", "", f"a reserve of {reserve} will not do; {cure}")
        self._reserve, self._seed, self._began = Fraction(str(reserve)) / 100, seed, began
        self.seconds = DEFAULT_SECONDS if time is None else time
        self._on_progress, self._stopped = on_progress, threading.Event()
        self._notes: list[str] = []

    def stop(self) -> None:
        self._stopped.set()

    def run(self) -> Sizing:
        self._began = self._began or time.monotonic()
        self._allocate()
        task = Task(self._instance, self._roster, (self._group,))
        work = partial(find_size, alone(task), math.ceil(self._reserve * len(task.duties)))
        shown = Sizing(group=self._group.name)
        errand = Errand(work, shown, self._began + self.seconds - 3 * CLOSING_SECONDS, self._seed)
        try:
            while errand.running and not self._stopped.wait(0.02):
                if self._on_progress and errand.latest is not shown:
                    self._on_progress(self._whole(shown := errand.latest))
        finally:
            errand.stop()
            SPARE.renew()
        self._notes += errand.notes
        return self._whole(errand.latest)

    def _allocate(self) -> None:
        if not Allocation(self._instance, self._roster).loose:
            return
        job = Job("allocate", self._instance, self._roster, time=self.seconds / 4, seed=self._seed)
        self._roster = job.run().roster
        if Allocation(self._instance, self._roster).loose:
            cure = "run `ccrp allocate`, or give it more time"
            raise InputError.at("", "", f"the duties could not be shared out first; {cure}")
        self._notes.append("The duties were shared out first. The size is that of this share.")

    def _whole(self, sizing: Sizing) -> Sizing:
        """With the group back among the others."""
        sizing = replace(sizing, seconds=time.monotonic() - (self._began or 0))
        if not (sizing.best and (grid := sizing.best.grid)):
            return replace(sizing, notes=tuple(self._notes))
        group = resized(self._instance, self._group, sizing.best.weeks)
        instance = with_group(self._instance, settled(self._instance, group, grid))
        roster = replace(
            self._roster.with_grids({group.name: grid}), week_start=instance.week_start
        )
        broken = check(instance, roster, group=group.name).violations
        notes = [f"Among the other groups it breaks {one.rule}: {one.message}." for one in broken]
        return replace(sizing, instance=instance, roster=roster, notes=(*self._notes, *notes))
