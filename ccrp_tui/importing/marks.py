"""Short digests of what sheets and rows hold, by which a recipe knows them again."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Set
from functools import cached_property
from hashlib import blake2b

from ccrp_tui.files.tables.sheet import Sheet

EDGE = "edge"
"""In place of a neighbour's mark, where a part is the first or the last thing in its sheet."""


def _digest(texts: Iterable[str]) -> str:
    return blake2b("\x1f".join(texts).encode(errors="replace"), digest_size=4).hexdigest()


def _digest_of_words(texts: Iterable[str]) -> str:
    return _digest(re.sub(r"\d+", "#", text) for text in texts)


def sheet_mark(sheet: Sheet) -> str:
    """The mark of all cells, each in its place."""
    cells = ((row, at, text) for row in sheet.rows for at, text in enumerate(row.cells) if text)
    return _digest(f"{row.number} {at} {text}" for row, at, text in cells)


class RowMarks:
    """Marks rows by their texts within some columns, wherever in the sheet they stand.

    Where only some of a set of identical rows are meant, the mark says which of how many.
    """

    def __init__(self, sheet: Sheet, columns: range) -> None:
        self._last_row = sheet.rows[-1].number if sheet.rows else 0
        cropped = (row.within(columns) for row in sheet.rows)
        self._texts = {row.number: row.filled for row in cropped if row.filled}
        self._numbers = list(self._texts)
        self._twins = self._rows_by(_digest)

    def of(self, numbers: Set[int]) -> dict[int, str]:
        """The marks of those of these rows that hold something."""
        marks: dict[int, str] = {}
        for digest in {_digest(self._texts[number]) for number in numbers if number in self._texts}:
            twins = self._twins[digest]
            if all(number in numbers for number in twins):
                marks |= dict.fromkeys(twins, digest)
                continue
            for place, number in enumerate(twins, 1):
                if number in numbers:
                    marks[number] = f"{digest}.{place}/{len(twins)}"
        return marks

    def find(self, mark: str) -> list[int]:
        """The rows that have a mark."""
        digest, _, which = mark.partition(".")
        twins = self._twins.get(digest, [])
        if not which:
            return twins
        match = re.fullmatch(rf"([1-9][0-9]{{0,6}})/{len(twins)}", which)
        return twins[int(match[1]) - 1 : int(match[1])] if match else []

    def neighbours_of(self, rows: range) -> tuple[str, str]:
        """The marks of the nearest rows above and below these that hold something."""
        numbers = self._numbers
        above, below = bisect_left(numbers, rows.start) - 1, bisect_left(numbers, rows.stop)
        return (
            self._landmark(numbers[above]) if above >= 0 else EDGE,
            self._landmark(numbers[below]) if below < len(numbers) else EDGE,
        )

    def between(self, neighbours: Iterable[str]) -> range | None:
        """The rows between two neighbours, if each of those stands in the sheet just once."""
        bounds = []
        for mark, edge in zip(neighbours, (0, self._last_row + 1), strict=False):
            found = {*self._twins.get(mark, ()), *self._alike_in_words.get(mark, ())}
            if mark != EDGE and len(found) != 1:
                return None
            bounds.append(edge if mark == EDGE else found.pop())
        if len(bounds) != 2 or bounds[0] >= bounds[1]:
            return None
        return range(bounds[0] + 1, bounds[1])

    def _landmark(self, number: int) -> str:
        """Mark a title or a total by its words alone if those tell it, as its numbers change."""
        texts = self._texts[number]
        wordy = _digest_of_words(texts)
        return wordy if len(self._alike_in_words[wordy]) == 1 else _digest(texts)

    @cached_property
    def _alike_in_words(self) -> dict[str, list[int]]:
        return self._rows_by(_digest_of_words)

    def _rows_by(self, digest: Callable[[Iterable[str]], str]) -> dict[str, list[int]]:
        rows = defaultdict(list)
        for number, texts in self._texts.items():
            rows[digest(texts)].append(number)
        return dict(rows)
