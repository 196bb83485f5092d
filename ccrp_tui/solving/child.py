"""A solver's process, as its parent sees it.

The order goes in on standard input, which then stays open: when it closes, because the parent has
died, the child ends itself. Messages come back on standard output.
"""

import contextlib
import os
import pickle
import signal
import subprocess
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from ccrp_tui.errors import printable
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.task import Task
from ccrp_tui.solving.processes import SPARE

GRACE = 0.25
"""Seconds after its deadline in which a process may still hand in its last roster."""

Kind = Literal["roster", "bound", "infeasible", "say", "warming up", "failed", "news"]
Listener = Callable[[Kind, Any], None]


@dataclass(frozen=True)
class Order:
    solver: str
    task: Task
    best: Roster
    deadline: float
    """On the clock of `time.monotonic`, which the processes of one machine share."""
    dispatched: bool
    """Whether the task may still need allocating and splitting into groups."""


Program = Callable[[Listener], None]
"""Work that is not one task. It runs in the child, and sends its own messages."""


class Child:
    def __init__(
        self, solver: str, order: Order | Program, deadline: float, listener: Listener
    ) -> None:
        self._solver, self._order, self._listener = solver, order, listener
        self._deadline = deadline
        self._killed = False
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        self._thread = threading.Thread(target=self._supervise, daemon=True)
        self._thread.start()

    @property
    def running(self) -> bool:
        """One that is overdue is stopped first."""
        if time.monotonic() > self._deadline + GRACE:
            self.stop()
        return self._thread.is_alive()

    def join(self, seconds: float) -> None:
        self._thread.join(seconds)

    def stop(self) -> None:
        with self._lock:
            self._killed = True
            if self._process and self._process.poll() is None:
                self._process.kill()
        self._thread.join()

    def _supervise(self) -> None:
        try:
            fault = self._run()
        except OSError as error:
            fault = f"could not be started ({error.strerror})"
        if fault and not self._killed:
            self._listener("failed", printable(f'The solver "{self._solver}" {fault}.'))

    def _run(self) -> str:
        """Start the process and relay its messages. Returns how it died, if it did."""
        with self._lock:
            if self._killed:
                return ""
            worker = SPARE.take(self._solver)
            process = self._process = worker.popen
        with worker.log as log:
            self._converse(process)
            if not (status := process.returncode):
                return ""
            if status < 0:
                return f"died ({signal.strsignal(-status)})"
            log.seek(max(0, log.seek(0, os.SEEK_END) - 2000))
            lines = log.read().decode(errors="replace").strip().splitlines()
            return f"failed: {lines[-1] if lines else f'exit status {status}'}"

    def _converse(self, process: subprocess.Popen[bytes]) -> None:
        assert process.stdin and process.stdout
        with contextlib.suppress(BrokenPipeError), process:
            pickle.dump(self._order, process.stdin)
            process.stdin.flush()
            with contextlib.suppress(EOFError, pickle.UnpicklingError):
                while True:
                    self._listener(*pickle.load(process.stdout))
            process.wait()
        process.wait()
