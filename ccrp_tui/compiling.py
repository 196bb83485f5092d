"""Compiling a solver's inner loops with Numba, once, into a cache of the user's own."""

import contextlib
import getpass
import hashlib
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite.binding
import numba
import platformdirs
from numba.core.registry import cpu_target
from numba.cpython import slicing
from numba.extending import register_jitable

Function = Callable[..., None]
F = TypeVar("F", bound=Callable[..., object])


class Kernel:
    """Functions that allocate nothing and have no negative indices, with their argument types.

    It is compiled again when a file at `source`, a module or a folder of them, has changed.
    """

    def __init__(self, source: Path, signatures: Mapping[Function, tuple[object, ...]]) -> None:
        self._sources = sorted(source.glob("*.py")) if source.is_dir() else [source]
        self._signatures = signatures
        self.folder = _cache_folder(self._sources)

    def cached(self) -> list[Function] | None:
        """The compiled functions, if they are ready."""
        if not (self.folder / "ready").exists():
            return None
        # Before it looks in its cache, Numba loads all that it would need to compile. That is
        # a third of a solve's start-up. Without it, a damaged cache raises instead.
        try:
            with _replaced(cpu_target.target_context, "refresh", lambda: None):
                return self._jit()
        except Exception:
            shutil.rmtree(self.folder, ignore_errors=True)
            self.folder = _cache_folder(self._sources)
            return None

    def compiled(self) -> list[Function]:
        """The same, compiled here and now if need be."""
        if functions := self.cached():
            return functions
        # The loops are short, so vectorising them only costs time. Testing for negative indices
        # would take a third of their time.
        numba.config.LOOP_VECTORIZE = 0
        with _replaced(slicing, "fix_index", lambda builder, index, size: index):
            functions = self._jit()
        with contextlib.suppress(OSError):
            (self.folder / "ready").touch()
        return functions

    def _jit(self) -> list[Function]:
        numba.config.CACHE_DIR = str(self.folder)
        options = {"cache": True, "nogil": True, "_nrt": False, "error_model": "numpy"}
        options["no_cfunc_wrapper"] = True
        return [numba.njit(types, **options)(own) for own, types in self._signatures.items()]


def inlined(function: F) -> F:
    """Callable from Python and from compiled code. Inlining saves passing every array along."""
    # Each wrapper would unpack all the arrays, and take as long to compile as the function.
    bare = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    jitable = register_jitable(forceinline=True, _nrt=False, error_model="numpy", **bare)
    return cast(F, jitable(function))


def ints(dimensions: int = 1) -> object:
    return numba.types.Array(numba.int64, dimensions, "C")


def floats(dimensions: int = 1) -> object:
    return numba.types.Array(numba.float64, dimensions, "C")


def record(kind: Any, *members: object) -> object:
    """The type of a named tuple."""
    return numba.types.BaseTuple.from_types(members, kind)


@contextlib.contextmanager
def _replaced(owner: object, name: str, value: object) -> Iterator[None]:
    """For two things that Numba has no switch for, and the reason that its version is pinned."""
    usual = getattr(owner, name)
    setattr(owner, name, value)
    try:
        yield
    finally:
        setattr(owner, name, usual)


def _cache_folder(sources: list[Path]) -> Path:
    """A private folder for this kernel, Numba, Python and processor; never the installed one."""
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
