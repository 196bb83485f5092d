"""The kernel, compiled if that has been done, and interpreted while another process does it.

Compiling takes longer than many a solve. So it goes on by itself, in a process that ends when the
cache is filled, and no solve has to wait for it or can cut it short.
"""

import contextlib
import getpass
import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite.binding
import numba
import numpy as np
import platformdirs
from numba.core.registry import cpu_target
from numba.cpython import slicing

from ccrp_anneal.kernel import layout, loop, reset

STALE_SECONDS = 120
"""After this long, a compiler that has left no result is taken to have died."""


class Engine:
    def __init__(self) -> None:
        self.anneal, self.reset = _interpreted(loop.anneal), _interpreted(reset.reset)
        self.is_compiled = False
        self._folder = _cache_folder()

    def upgrade(self) -> bool:
        """Switch to compiled code if it is cached. Returns whether it is in use."""
        ready = self._folder / "ready"
        if not self.is_compiled and ready.exists():
            # Before it looks in its cache, Numba loads all that it would need to compile. That is
            # a third of a solve's start-up. Without it, a damaged cache raises instead.
            try:
                with _replaced(cpu_target.target_context, "refresh", lambda: None):
                    self._jit()
            except Exception:
                shutil.rmtree(self._folder, ignore_errors=True)
                self._folder = _cache_folder()
        return self.is_compiled

    def compile(self) -> None:
        """Load the compiled kernel, compiling it here and now if need be."""
        if self.upgrade():
            return
        # The kernel's loops are short, so vectorising them only costs time. It has no negative
        # indices either, and testing for them would take a third of its time.
        numba.config.LOOP_VECTORIZE = 0
        with _replaced(slicing, "fix_index", lambda builder, index, size: index):
            self._jit()
        with contextlib.suppress(OSError):
            (self._folder / "ready").touch()
            (self._folder / "compiling").unlink(missing_ok=True)

    def _jit(self) -> None:
        numba.config.CACHE_DIR = str(self._folder)
        tables, state, ints, settings = _numba_types()
        options = {"cache": True, "nogil": True, "_nrt": False, "error_model": "numpy"}
        options["no_cfunc_wrapper"] = True
        anneal = numba.njit((tables, state, ints, numba.int64, settings), **options)(loop.anneal)
        self.reset = numba.njit((tables, state, ints, ints), **options)(reset.reset)
        self.anneal, self.is_compiled = anneal, True

    def compile_apart(self) -> None:
        """Start the compiler, unless one is at work."""
        claim = self._folder / "compiling"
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


@contextlib.contextmanager
def _replaced(owner: object, name: str, value: object) -> Iterator[None]:
    """For two things that Numba has no switch for, and the reason that its version is pinned."""
    usual = getattr(owner, name)
    setattr(owner, name, value)
    try:
        yield
    finally:
        setattr(owner, name, usual)


def _numba_types() -> tuple[object, ...]:
    """Those of the tables, the state, a list of integers and the settings."""

    def arrays(kind: Any, *dimensions: int) -> object:
        elements = (numba.float64 if name == "prices" else numba.int64 for name in kind._fields)
        members = [numba.types.Array(e, n, "C") for e, n in zip(elements, dimensions, strict=True)]
        return numba.types.NamedTuple(members, kind)

    return (
        arrays(layout.Tables, 1, 2, 2, 2, 2, 1, 1, 2, 2, 3, 1, 2, 1, 4, 2, 2, 2, 3, 1, 1),
        arrays(layout.State, 2, 2, 1, 2, 2, 1, 1, 1, 2, 2, 3, 2, 2, 2, 2, 1, 2),
        numba.int64[::1],
        numba.typeof(layout.Settings()),
    )


def _cache_folder() -> Path:
    """A private folder for this kernel, Numba, Python and processor; never the installed one."""
    sources = sorted(Path(layout.__file__).parent.glob("*.py"))
    facts = (
        [(str(path), path.stat().st_mtime, path.stat().st_size) for path in sources],
        numba.__version__,
        sys.version,
        llvmlite.binding.get_host_cpu_name(),
        llvmlite.binding.get_host_cpu_features().flatten(),
    )
    name = "kernel-" + hashlib.sha256(repr(facts).encode()).hexdigest()[:16]
    user = os.getuid() if hasattr(os, "getuid") else getpass.getuser()
    homes = (
        os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_path("ccrp"),
        Path(tempfile.gettempdir(), f"ccrp-{user}"),
    )
    for home in map(Path, homes):
        with contextlib.suppress(OSError):
            home.mkdir(mode=0o700, parents=True, exist_ok=True)
            # The cache holds code, so a folder that somebody else made is not trusted.
            if not hasattr(os, "getuid") or home.lstat().st_uid == user:
                (home / name).mkdir(mode=0o700, exist_ok=True)
                if os.access(home / name, os.W_OK):
                    return home / name
    return Path(tempfile.mkdtemp(prefix="ccrp-"))


if __name__ == "__main__":
    Engine().compile()
