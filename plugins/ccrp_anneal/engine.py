"""The kernel, compiled if that has been done, and interpreted while another process does it.

Compiling takes longer than many a solve. So it goes on by itself, in a process that ends when the
cache is filled, and no solve has to wait for it or can cut it short.
"""

import contextlib
import subprocess
import sys
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ccrp_anneal.kernel import layout, loop, reset
from ccrp_tui.compiling import Function, Kernel, array_of

STALE_SECONDS = 120
"""After this long, a compiler that has left no result is taken to have died."""


class Engine:
    def __init__(self) -> None:
        self.anneal, self.reset = _interpreted(loop.anneal), _interpreted(reset.reset)
        self.is_compiled = False
        self._kernel = Kernel(Path(layout.__file__).parent, _examples())

    @property
    def claim(self) -> Path:
        """The file that says that a compiler is at work."""
        return self._kernel.folder / "compiling"

    def upgrade(self) -> bool:
        """Switch to compiled code if it is cached. Returns whether it is in use."""
        if not self.is_compiled and (functions := self._kernel.cached()):
            (self.anneal, self.reset), self.is_compiled = functions, True
        return self.is_compiled

    def compile(self) -> None:
        """Load the compiled kernel, compiling it here and now if need be."""
        if not self.upgrade():
            (self.anneal, self.reset), self.is_compiled = self._kernel.compiled(), True
            with contextlib.suppress(OSError):
                self.claim.unlink()

    def compile_apart(self) -> None:
        """Start the compiler, unless one is at work."""
        claim = self.claim
        with contextlib.suppress(OSError):
            if time.time() - claim.stat().st_mtime > STALE_SECONDS:
                claim.unlink()
        with contextlib.suppress(OSError):
            claim.touch(exist_ok=False)
            subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )


_shared_engine = cache(Engine)


def started_engine(*, waits: bool = False) -> Engine:
    """This process's engine: compiled, or else with the compiler at work unless it `waits`."""
    engine = _shared_engine()
    if waits:
        engine.compile()
    elif not engine.upgrade():
        engine.compile_apart()
    return engine


def _interpreted(function: Callable[..., None]) -> Callable[..., None]:
    """Memory views give plain Python numbers, which are far quicker here than NumPy's."""

    def call(tables: Any, state: Any, *rest: Any) -> None:
        views = (own._make(array.data for array in own) for own in (tables, state))
        function(*views, *(one.data if isinstance(one, np.ndarray) else one for one in rest))

    return call


def _examples() -> dict[Function, tuple[object, ...]]:
    def arrays(kind: Any, *dimensions: int) -> object:
        fields = zip(kind._fields, dimensions, strict=True)
        return kind(*(array_of(float if name == "prices" else int, n) for name, n in fields))

    tables = arrays(layout.Tables, 1, 2, 2, 2, 2, 1, 1, 2, 2, 3, 1, 2, 1, 4, 2, 2, 2, 3, 1, 1)
    state = arrays(layout.State, 2, 2, 1, 2, 2, 1, 1, 1, 2, 2, 3, 2, 2, 2, 2, 1, 2)
    return {
        loop.anneal: (tables, state, array_of(int), 0, layout.Settings()),
        reset.reset: (tables, state, array_of(int), array_of(int)),
    }


if __name__ == "__main__":
    Engine().compile()
