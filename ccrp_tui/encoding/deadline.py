"""A deadline for building automata and networks, which can take many seconds for a large group."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_deadline = ContextVar("deadline", default=math.inf)


class OverdueError(Exception):
    """What was being built would have been ready too late."""


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Have all building within this context raise `OverdueError` after so many seconds."""
    token = _deadline.set(min(_deadline.get(), time.monotonic() + seconds))
    try:
        yield
    finally:
        _deadline.reset(token)


def check_deadline() -> None:
    """Raise `OverdueError` if the time limit has passed. Long loops call this at each step."""
    if time.monotonic() > _deadline.get():
        raise OverdueError
