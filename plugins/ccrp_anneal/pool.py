"""Chains running side by side, on the clock or for a fixed amount of work."""

import math
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

from ccrp_anneal.chain import Chain
from ccrp_anneal.engine import started_engine
from ccrp_anneal.kernel.layout import Settings, Tables
from ccrp_anneal.kernel.loop import BATCH
from ccrp_tui.cores import cores, give_way
from ccrp_tui.plugin import Session, Task

SLICE = 0.03
"""Seconds between two looks at the chains."""
COMPILED_BATCHES, INTERPRETED_BATCHES = 6_000_000 // BATCH, 8_000 // BATCH
"""Roughly how many batches a second holds. Fixed work runs on a clock that goes by the first."""
SECONDS_OF_WORK, WEEKS_OF_WORK = 0.1, 10
"""What one unit of a task's `work` is on that clock. Fewer weeks get less."""
CHAINS_FOR_WORK = 2
"""Fixed work has a fixed number of chains, so that its result does not depend on the cores."""


class ChainPool:
    def __init__(self, task: Task, session: Session, tables: Tables) -> None:
        self._session = session
        weeks = sum(group.weeks for group in task.groups)
        unit = SECONDS_OF_WORK * min(1, max(2, weeks) / WEEKS_OF_WORK)
        self._work_left = math.inf if task.work is None else task.work * unit
        self._engine = started_engine(waits=task.work is not None)
        if self.is_slow:
            session.warming_up("Compiling the search, once only; until then it is slower")
        count = cores() if task.work is None else CHAINS_FOR_WORK
        self._chains = [Chain(self._engine, tables, task.seed, lane) for lane in range(count)]
        self._threads = ThreadPoolExecutor(count, initializer=give_way)

    @property
    def is_slow(self) -> bool:
        return not self._engine.is_compiled

    @property
    def chains(self) -> list[Chain]:
        """Interpreted chains would only take turns."""
        return self._chains[:1] if self.is_slow else self._chains

    @property
    def over(self) -> bool:
        return self._work_left < 1e-6 or self._session.over

    def left(self) -> float:
        return self._session.time_left() if self._work_left == math.inf else self._work_left

    def batches_in(self, seconds: float) -> float:
        return seconds * (INTERPRETED_BATCHES if self.is_slow else COMPILED_BATCHES)

    def speed_up(self) -> bool:
        """Take the compiled kernel if it has just become ready."""
        if self.is_slow and self._engine.upgrade():
            self._session.say("Searching")
            return True
        return False

    def slices(self, seconds: float, longest: float = SLICE) -> Iterator[tuple[float, float]]:
        """Cut a stretch of time. Yields how far along a slice is, from 0 to 1, and its length."""
        end, length = max(0.0, self.left() - seconds), min(longest, seconds / 12)
        while not self.over and (rest := self.left() - end) > 1e-6:
            yield max(0.0, 1 - rest / seconds), min(length, rest)

    def run(self, jobs: Sequence[tuple[Chain, Settings]], seconds: float) -> None:
        if self._work_left == math.inf:
            until = time.monotonic() + seconds
            batches = max(1, int(self.batches_in(min(seconds / 4, 0.004))))
        else:
            until, batches = 0.0, max(1, round(self.batches_in(seconds)))
            self._work_left -= seconds

        def work(job: tuple[Chain, Settings]) -> None:
            chain, settings = job
            chain.step(batches, settings)
            while time.monotonic() < until:
                chain.step(batches, settings)

        list(self._threads.map(work, jobs))
