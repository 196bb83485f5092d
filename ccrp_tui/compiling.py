"""Compiling a solver's inner loops with Numba, once, into a cache of the user's own.

Importing Numba takes as long as all the rest of a solver's start. So the cache holds plain object
code, which LLVM loads and ctypes calls by Numba's calling convention. That, and switching off its
test for negative indices, is why its version is pinned.
"""

import contextlib
import ctypes
import getpass
import hashlib
import os
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TypeVar

import llvmlite.binding as llvm
import numpy as np
import platformdirs

Function = Callable[..., None]
F = TypeVar("F", bound=Callable[..., object])

_OPTIONS = {
    "_nrt": False,
    "error_model": "numpy",
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
}
_SCALARS: dict[type, Any] = {bool: ctypes.c_bool, int: ctypes.c_int64, float: ctypes.c_double}
_unregistered: list[Callable[..., object]] = []


def inlined(function: F) -> F:
    """Lets compiled code call it. Inlining saves passing every array along."""
    _unregistered.append(function)
    return function


def array_of(kind: type[float], dimensions: int = 1) -> Any:
    """An example of such an argument."""
    return np.zeros((0,) * dimensions, np.int64 if kind is int else np.float64)


class Kernel:
    """Functions that allocate nothing and have no negative indices, with examples of arguments.

    It is compiled again when a file at `source`, a module or a folder of them, has changed.
    """

    def __init__(self, source: Path, examples: Mapping[Function, tuple[Any, ...]]) -> None:
        self._examples = examples
        self.folder = _cache_folder(sorted(source.glob("*.py")) if source.is_dir() else [source])

    def cached(self) -> list[Function] | None:
        """The compiled functions, if they are ready."""
        codes = [code for function in self._examples if (code := self._read(function))]
        if len(codes) < len(self._examples):
            return None
        return list(map(_Loaded, codes, self._examples.values()))

    def compiled(self) -> list[Function]:
        """The same, compiled here and now if need be."""
        return [
            _Loaded(self._read(function) or self._compile(function), example)
            for function, example in self._examples.items()
        ]

    def _read(self, function: Function) -> bytes | None:
        """A file starts with the digest of the rest, since damaged code would crash."""
        try:
            digest, _, code = self._path(function).read_bytes().partition(b"\n")
        except OSError:
            return None
        return code if digest == _digest(code).encode() else None

    def _compile(self, function: Function) -> bytes:
        code = _object_code(function, self._examples[function])
        with contextlib.suppress(OSError):
            self._path(function).write_bytes(_digest(code).encode() + b"\n" + code)
        return code

    def _path(self, function: Function) -> Path:
        return self.folder / f"{function.__name__}.code"


def _object_code(function: Function, example: tuple[Any, ...]) -> bytes:
    """With the function's symbol on a first line."""
    import numba
    from numba.cpython import slicing
    from numba.extending import register_jitable

    while _unregistered:
        register_jitable(forceinline=True, **_OPTIONS)(_unregistered.pop())
    # The loops are short, so vectorising them only costs time. Testing for negative indices would
    # take a third of their time.
    numba.config.LOOP_VECTORIZE = 0
    usual, slicing.fix_index = slicing.fix_index, lambda builder, index, size: index
    try:
        jitted = numba.njit(tuple(map(numba.typeof, example)), **_OPTIONS)(function)
    finally:
        slicing.fix_index = usual
    (result,) = jitted.overloads.values()
    symbol = result.fndesc.llvm_func_name
    result.library.get_pointer_to_function(symbol)
    return bytes(symbol.encode() + b"\n" + result.library._get_compiled_object())


class _Loaded:
    """A compiled function. Other threads run while it does."""

    def __init__(self, code: bytes, example: tuple[Any, ...]) -> None:
        symbol, _, machine_code = code.partition(b"\n")
        llvm.check_jit_execution()  # Under SELinux the code might crash without a word.
        llvm.initialize_native_target()
        llvm.initialize_native_asmprinter()
        machine = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(jit=True)
        self._engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
        self._engine.add_object_file(llvm.ObjectFileRef.from_data(machine_code))
        self._engine.finalize_object()
        types = (_SCALARS[type(value)] for value in _flattened(example, example))
        prototype = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, *types)
        self._function = prototype(self._engine.get_function_address(symbol.decode()))
        self._example = example

    def __call__(self, *arguments: Any) -> None:
        result, error = ctypes.byref(ctypes.c_void_p()), ctypes.byref(ctypes.c_void_p())
        if self._function(result, error, *_flattened(arguments, self._example)) > 0:
            raise RuntimeError("a compiled function failed")


def _flattened(values: tuple[Any, ...], examples: tuple[Any, ...]) -> Iterator[Any]:
    for value, example in zip(values, examples, strict=True):
        if isinstance(example, tuple):
            yield from _flattened(value, example)
        elif not isinstance(example, np.ndarray):
            yield value
        elif (value.dtype, value.ndim) == (example.dtype, example.ndim) and value.flags["C"]:
            # Numba's array begins with its owner and its parent, which are not needed.
            yield from (0, 0, value.size, value.itemsize, value.ctypes.data)
            yield from (*value.shape, *value.strides)
        else:
            raise TypeError(f"an array of {value.dtype} {value.shape} does not fit compiled code")


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _cache_folder(sources: list[Path]) -> Path:
    """A private folder for this kernel, Numba, Python and processor; never the installed one."""
    numba = find_spec("numba")
    sources = [*sources, Path(__file__), *([Path(numba.origin)] if numba and numba.origin else [])]
    facts = (
        [(str(path), path.stat().st_mtime, path.stat().st_size) for path in sources],
        sys.version,
        llvm.get_host_cpu_name(),
        llvm.get_host_cpu_features().flatten(),
    )
    name = "kernel-" + _digest(repr(facts).encode())[:16]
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
