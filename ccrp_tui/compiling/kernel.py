"""Loading a kernel's compiled code from its cache, and compiling it into that."""

import logging
import os
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from ccrp_tui.compiling.cache import KernelCache, folder_name
from ccrp_tui.compiling.language import KernelFunction
from ccrp_tui.logs import tolerating

logger = logging.getLogger(__name__)

_COMPILER_SOURCES = [Path(__file__).with_name(name) for name in ("jit.py", "language.py")]
"""The modules of this package on which compiled code depends."""


class CompileError(RuntimeError):
    """There can be no compiled code. The message says why, and what to do about it."""


def is_jit_disabled() -> bool:
    """Return whether the user has told Numba to compile nothing."""
    return os.environ.get("NUMBA_DISABLE_JIT", "").strip() not in ("", "0")


class Kernel:
    """Some functions that are compiled together.

    `source` is their module, or a folder that has all their modules. Make a kernel when they are
    imported: it reads those files at once, and takes them for the code that this process runs.
    Vectorising only costs time where loops are short, so a kernel must ask for it.
    """

    def __init__(
        self,
        name: str,
        source: Path,
        functions: Sequence[KernelFunction],
        *,
        vectorises: bool = False,
    ) -> None:
        self.name, self.functions, self._vectorises = name, list(functions), vectorises
        sources = sorted(source.glob("*.py")) if source.is_dir() else [source]
        self._folder_name = folder_name(name, [*sources, *_COMPILER_SOURCES])

    def open_cache(self) -> KernelCache:
        """Return the kernel's cache, or raise `CompileError` if there can be none."""
        _require_jit()
        try:
            return KernelCache.open(self._folder_name)
        except OSError as error:
            raise CompileError(
                f"there is no place to keep compiled code ({error}); "
                "set NUMBA_CACHE_DIR to a folder with room that only you can write to"
            ) from error

    def is_first_use(self) -> bool:
        """Return whether `compile` would cause a wait that is not expected to come again."""
        try:
            cache = self.open_cache()
        except CompileError:
            logger.warning("The kernel %s cannot be cached", self.name, exc_info=True)
            return False
        return not (cache.is_complete() or cache.has_failed_lately())

    def load(self, cache: KernelCache) -> list[KernelFunction] | None:
        """Return the compiled functions, or None if the cache does not hold them."""
        if not cache.is_complete():
            return None
        try:
            functions, _ = self._jit(cache.path)
        except CompileError:
            cache.mark_incomplete()
            return None
        cache.remove_old_neighbours()
        return functions

    def compile(self) -> list[KernelFunction]:
        """Return the compiled functions, compiling them here and now if they are not cached.

        It waits for another process that is compiling them, and does without a cache if it must.
        Raise `CompileError` if they cannot be compiled.
        """
        _require_jit()
        with ExitStack() as stack:
            try:
                cache = KernelCache.open(self._folder_name)
                if functions := self.load(cache):
                    return functions
                stack.enter_context(cache.locked())
                if functions := self.load(cache):
                    return functions
                cache.clear()
            except OSError:
                logger.warning("The kernel %s is compiled uncached", self.name, exc_info=True)
                return self._jit(None)[0]
            return self._compile_into(cache)

    def _compile_into(self, cache: KernelCache) -> list[KernelFunction]:
        logger.info("Compiling the kernel %s into %s", self.name, cache.path)
        cache.remove_old_neighbours()
        try:
            functions, is_saved = self._jit(cache.path)
            if is_saved:
                with tolerating(OSError, logger, f"The kernel {self.name} was not saved"):
                    cache.mark_complete()
        finally:
            if not cache.is_complete():
                cache.mark_failed()
        return functions

    def _jit(self, cache_folder: Path | None) -> tuple[list[KernelFunction], bool]:
        """Have Numba load or compile the functions. Also return whether its cache has them all."""
        try:
            from ccrp_tui.compiling.jit import jit

            results = [
                jit(function, cache_folder, vectorises=self._vectorises)
                for function in self.functions
            ]
        except Exception as error:
            logger.exception("Numba failed on the kernel %s", self.name)
            summary = str(error).strip().partition("\n")[0]
            raise CompileError(
                f"Numba failed ({type(error).__name__}: {summary}); try installing ccrp again"
            ) from error
        return [function for function, _ in results], all(is_saved for _, is_saved in results)


def _require_jit() -> None:
    if is_jit_disabled():
        raise CompileError("NUMBA_DISABLE_JIT is set; unset it")
