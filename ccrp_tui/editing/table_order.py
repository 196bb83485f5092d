"""Keeping the order of a file whose tables alternate, as when each group is followed by its duties.

tomlkit moves all [[tables]] of one name together, and leaves the comments above them behind. So
they are gathered before it reads the text, and go back to their places after it has written it.
"""

from collections.abc import Sequence
from io import StringIO
from itertools import groupby, pairwise
from math import inf
from typing import NamedTuple

from ccrp_tui.files.toml_lines import header_lines

_PARTING = "\t \t \t\n"
"""A blank line that nobody types. It keeps the comments of gathered sections apart."""


class _Section(NamedTuple):
    """A header with the comments above it and the keys below."""

    top_key: str | int
    text: str


def gathered(text: str) -> tuple[str, list[int]]:
    """Bring together the tables of each top-level key, and give the former place of each header.

    If they are together already, there are no places.
    """
    head, sections, tail = _split(text)
    runs = [key for key, _ in groupby(section.top_key for section in sections)]
    if len(runs) == len(set(runs)):
        return text, []
    order = {key: number for number, key in enumerate(dict.fromkeys(runs))}
    places = sorted(range(len(sections)), key=lambda place: order[sections[place].top_key])
    return head + _PARTING.join(sections[place].text for place in places) + tail, places


def scattered(text: str, places: Sequence[int | None]) -> str:
    """Put each header of a gathered text in its place. A new one has None, and joins its kind."""
    head, sections, tail = _split(text)
    placed: list[tuple[float, str]] = []
    for _, run in groupby(zip(sections, places, strict=True), lambda pair: pair[0].top_key):
        alike = list(run)
        latest = next((place for _, place in alike if place is not None), inf)
        for section, place in alike:
            latest = latest if place is None else place
            placed.append((latest, section.text))
    placed.sort(key=lambda pair: pair[0])
    return (head + "".join(section for _, section in placed) + tail).replace(_PARTING, "")


def _split(text: str) -> tuple[str, list[_Section], str]:
    """Divide a text into what precedes the headers, the sections, and the last comments."""
    lines, headers = list(StringIO(text, newline="\n")), header_lines(text)
    if not headers:
        return text, [], ""
    starts = [_comments_start(lines, line - 1) for line in headers]
    starts[0] = next(iter(headers)) - 1  # What stands above the first is about them all.
    starts.append(_comments_start(lines, len(lines)))
    sections = [
        _Section(keys[0], "".join(lines[start:stop]))
        for keys, (start, stop) in zip(headers.values(), pairwise(starts), strict=True)
    ]
    return "".join(lines[: starts[0]]), sections, "".join(lines[starts[-1] :])


def _comments_start(lines: Sequence[str], header: int) -> int:
    """Find where the comments above a header begin: at their first blank line, if there is one."""
    start = header
    while start and lines[start - 1].strip()[:1] in ("", "#"):
        start -= 1
    return next((index for index in range(start, header) if lines[index].isspace()), start)
