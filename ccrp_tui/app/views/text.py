"""Small tools for styled lines. Nothing here parses markup, so a user's text stays text."""

import textwrap
from collections.abc import Iterable

from rich.cells import cell_len, set_cell_size
from rich.console import Console
from rich.text import Text

from ccrp_tui.errors import printable

Part = str | Text | tuple[str, str]
"""Plain text, styled text, or text with the name of its style."""

_MEASURER = Console()


def line(*parts: Part) -> Text:
    """Put parts one after the other."""
    return Text.assemble(*parts)


def joined(parts: Iterable[Part], separator: str = "  ") -> Text:
    """Join the parts that are not empty."""
    texts = (line(part) for part in parts)
    return Text(separator).join(text for text in texts if text)


def fit(text: str, width: int) -> str:
    """Pad or cut to a width, showing where it was cut."""
    if cell_len(text) > width > 0:
        text = set_cell_size(text, width - 1) + "…"
    return set_cell_size(text, max(0, width))


def fitted(text: Text, width: int) -> Text:
    """Pad or cut a styled line to a width, showing where it was cut."""
    text = text.copy()
    text.truncate(max(1, width), overflow="ellipsis", pad=True)
    return text


def spread(left: Text, right: Text, width: int) -> Text:
    """One text at each end of a line. The left one gives way."""
    return line(fitted(left, width - right.cell_len - 1), " ", right)


def paragraph(text: str, width: int, role: str = "text", lead: Text | None = None) -> list[Text]:
    """Wrapped text, hanging from `lead`."""
    lead = lead or Text()
    room = max(10, width - lead.cell_len)
    pieces = [
        piece
        for part in text.split("\n")
        for piece in textwrap.wrap(printable(part), room, break_on_hyphens=False) or [""]
    ]
    indent = " " * lead.cell_len
    return [line(indent if row else lead, (piece, role)) for row, piece in enumerate(pieces)]


def wrapped(lines: Iterable[Text], width: int) -> list[Text]:
    """Break each line that is too long, and keep its styles."""
    pieces: list[Text] = []
    for text in lines:
        is_too_long = cell_len(text.plain.rstrip()) > width
        pieces += text.wrap(_MEASURER, max(1, width)) if is_too_long else [text]
    return pieces


def shortened(text: Text, width: int, key: str) -> Text:
    """Cut a line that is too long, and name the key that shows all of it."""
    if text.cell_len <= width:
        return text
    hint = line((" press ", "muted"), (key, "key"))
    return line(fitted(text, width - hint.cell_len), hint)


def clipped(lines: list[Text], height: int, key: str) -> list[Text]:
    """Keep the lines that there is room for. If that is not all, name the key that shows all."""
    if len(lines) <= height or height < 2:
        return lines[:height]
    hidden = len(lines) - height + 1
    hint = line((f"… {hidden} more lines: press ", "muted"), (key, "key"))
    return [*lines[: height - 1], hint]


def ruled(width: int, label: str = "") -> Text:
    """Draw a horizontal line, with a label at its right end."""
    return line(("─" * (width - len(label)), "border"), (label, "key"))


def heading(text: str) -> Text:
    """Style a text as a heading."""
    return line((text, "heading"))


def key_hints(hints: Iterable[tuple[str, str]]) -> Text:
    """Put keys on one line, each with what it does."""
    return joined(line((key, "key"), f" {label}") for key, label in hints)


def signed(number: int) -> str:
    """Write a difference with its sign, unless it is 0."""
    return f"{number:+d}" if number else "0"


class Window:
    """The part of a long list that is on screen."""

    def __init__(self) -> None:
        self.rows = range(0)

    def follow(self, row: int, count: int, height: int) -> range:
        """Keep a row in view. Scrolling goes by half a screen, as it is dear on a slow link."""
        top, height = self.rows.start, max(1, height)
        if not top <= row < top + height:
            top = row - height // 2
        return self.start_at(top, count, height)

    def start_at(self, top: int, count: int, height: int) -> range:
        """Show the rows from `top`, or as near to it as fills the height."""
        top = max(0, min(top, count - height))
        self.rows = range(top, min(count, top + height))
        return self.rows

    def more(self, count: int) -> str:
        """How much lies above and below."""
        hidden = (("↑", self.rows.start), ("↓", count - self.rows.stop))
        return " ".join(f"{arrow}{number}" for arrow, number in hidden if number > 0)
