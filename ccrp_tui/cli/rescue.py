"""Keeping the result of a long run whose file cannot be written after all."""

import contextlib
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from platformdirs import user_state_path

from ccrp_tui.errors import InputError, Problem

T = TypeVar("T")


def saved_or_rescued(save: Callable[[Path], T], out: Path) -> T:
    """If `out` fails, save in a new private folder, and raise an error that says where."""
    try:
        return save(out)
    except InputError as error:
        if not (place := _rescued(save, out.name)):
            raise
        told = Problem(str(place), "", "holds the result instead; move it to where you want it")
        raise InputError(*error.problems, told) from None


def _rescued(save: Callable[[Path], object], name: str) -> Path | None:
    for home in (user_state_path("ccrp") / "rescued", None):
        with contextlib.suppress(OSError, InputError):
            if home:
                home.mkdir(parents=True, exist_ok=True)
            save(place := Path(tempfile.mkdtemp(prefix="ccrp-", dir=home), name))
            return place
    return None
