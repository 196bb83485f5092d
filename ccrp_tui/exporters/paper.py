"""How much room text takes on paper, so that a page without scripts can be fitted to its sheets.

Lengths are in millimetres, and the sizes of type in points. Widths are those of a broad typeface,
so a browser needs no more room than is reckoned here.
"""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from math import ceil
from typing import NamedTuple

POINT = 25.4 / 72
PAGE_WIDTH, PAGE_HEIGHT = 186, 271
"""Of A4 within the margins of `a4.html.jinja`, less a little for rounding."""

_NARROW, _BROAD = frozenset(" .,:;!|'-()/fijlrtIJ"), frozenset("mwMW@%")
_BOLD_WIDENING = 1.14
_PARAGRAPH_GAP = 1.5
_STAMP_SHARE, _STAMP_GAP = 0.45, 6
"""Of a heading's line, the most that its verdict takes."""


class Type(NamedTuple):
    """A size of type, and the distance of its lines as a multiple of that."""

    points: float
    leading: float = 1.3
    is_bold: bool = False

    @property
    def line(self) -> float:
        """The height of one line."""
        return self.points * POINT * self.leading

    def width(self, text: str) -> float:
        """The width of a text on one line."""
        return _ems(text) * self.points * POINT * (_BOLD_WIDENING if self.is_bold else 1)

    def height(self, text: str, room: float) -> float:
        """The height of a text that is wrapped in a column, within a word if it has to be."""
        lines, used = 0, room
        for word in re.findall(r"\s*[^\s-]*-|\s*[^\s-]+", text):
            if used + self.width(word) > room:
                more, used = divmod(self.width(word.lstrip()), room)
                lines += 1 + int(more)
            else:
                used += self.width(word)
        return lines * self.line


NOTE = Type(8.5)
_TITLE, _STAMP = Type(16, is_bold=True), Type(10, is_bold=True)
_KEY_LINE, _KEY_MARK = 4.5, 12


@lru_cache(4096)
def _ems(text: str) -> float:
    return sum(map(_ems_of_character, text))


def _ems_of_character(character: str) -> float:
    if character in _NARROW:
        return 0.38
    if character in _BROAD or unicodedata.east_asian_width(character) in ("W", "F"):
        return 1.0
    return 0.78 if character.isupper() else 0.64


def heading_height(title: str, stamp: str, width: float) -> float:
    """The height of a page's title, with a verdict beside it."""
    stamp_width = min(_STAMP.width(stamp), _STAMP_SHARE * width)
    title_height = _TITLE.height(title, width - stamp_width - _STAMP_GAP)
    return max(title_height, _STAMP.height(stamp, _STAMP_SHARE * width) + _PARAGRAPH_GAP)


def notes_height(paragraphs: Sequence[str], width: float) -> float:
    """The height of paragraphs in small type, each with the gap that goes with it."""
    return sum(NOTE.height(text, width) + _PARAGRAPH_GAP for text in paragraphs)


def key_height(entries: Sequence[str], width: float) -> float:
    """The height of the key to a grid, in which each entry has a mark and stays on one line."""
    lines, used = 0, width
    for entry in entries:
        length = _KEY_MARK + NOTE.width(entry)
        if used + length > width:
            lines, used = lines + 1, 0
        used += length
    return lines * _KEY_LINE + _PARAGRAPH_GAP


def shared_out(heights: Sequence[float], room: float) -> list[slice]:
    """Divide rows over the fewest sheets that hold equally many of them, or nearly so."""
    rows = len(heights)
    for count in range(max(1, ceil(sum(heights) / max(room, 1))), rows):
        sheets = [slice(ceil(rows * n / count), ceil(rows * (n + 1) / count)) for n in range(count)]
        if all(sum(heights[sheet]) <= room for sheet in sheets):
            return sheets
    return [slice(row, row + 1) for row in range(rows)]
