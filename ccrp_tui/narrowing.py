"""Making a change or a conflict as small as a dear test allows."""

from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def fewest(items: list[T], will_do: Callable[[list[T]], bool]) -> list[T]:
    """Drop whatever they can do without, in ever smaller lots."""
    size = max(1, len(items) // 2)
    while True:
        at = 0
        while at < len(items):
            if will_do(rest := items[:at] + items[at + size :]):
                items = rest
            else:
                at += size
        if size == 1:
            return items
        size = max(1, size // 3)


def smallest(attempt: Callable[[int], T | None], most: int) -> T | None:
    """What the least amount from 1 gives, as far as doubling it and then halving tells."""
    failed, found = 0, None
    while found is None:
        if failed >= most:
            return None
        amount = min(most, max(1, 2 * failed))
        if (found := attempt(amount)) is None:
            failed = amount
    while failed + 1 < amount:
        if (less := attempt(middle := (failed + amount) // 2)) is None:
            failed = middle
        else:
            found, amount = less, middle
    return found
