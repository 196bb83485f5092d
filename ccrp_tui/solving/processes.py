"""Starting a solver's process, ahead of time if it is likely to be wanted.

Starting takes longer than the search needs for a legal roster. This module imports nothing of
ours, so that a command can have the process start while it is still loading itself.
"""

import atexit
import contextlib
import os
import subprocess
import sys
import tempfile

SEARCH = "anneal"
USERS_OF_SEARCH = ("auto", SEARCH)


class WorkerProcess:
    """It loads the engine of the solver that it `prepares`, if any, and waits for its order."""

    def __init__(self, *prepares: str) -> None:
        self.log = tempfile.TemporaryFile()  # noqa: SIM115
        # The child finds the same packages, and starts no idle threads for linear algebra.
        path = os.pathsep.join(entry for entry in sys.path if entry)
        self.popen = subprocess.Popen(
            [sys.executable, "-P", "-m", "ccrp_tui.solving.worker", *prepares],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.log,
            env={**os.environ, "PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,
        )

    def discard(self) -> None:
        with self.log, self.popen:
            self.popen.kill()


class Spare:
    """A process that has the search loaded, and uses no processor until it is taken."""

    def __init__(self) -> None:
        self._waiting: list[WorkerProcess] = []
        self._is_kept = False
        atexit.register(self.discard)

    def start(self, *, for_every_job: bool = False) -> None:
        """If it cannot start, the job that would have taken it says why."""
        self._is_kept = for_every_job
        with contextlib.suppress(OSError):
            self._waiting = self._waiting or [WorkerProcess(SEARCH)]

    def renew(self) -> None:
        if self._is_kept:
            self.start(for_every_job=True)

    def take(self, solver: str) -> WorkerProcess:
        """The spare if it suits this solver, or else a new process."""
        if solver in USERS_OF_SEARCH and self._waiting:
            if (spare := self._waiting.pop()).popen.poll() is None:
                return spare
            spare.discard()
        return WorkerProcess()

    def discard(self) -> None:
        self._is_kept = False
        while self._waiting:
            self._waiting.pop().discard()


SPARE = Spare()
