"""The widget that every panel is made of."""

from collections.abc import Callable
from itertools import zip_longest

from rich.text import Text
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

Draw = Callable[[int, int], list[Text]]
"""Gives the lines for a width and a height."""


class Lines(Widget):
    """Repaints only the lines that have changed, which keeps a key cheap on a slow link."""

    ALLOW_SELECT = False

    def __init__(self, draw: Draw, id: str | None = None) -> None:
        super().__init__(id=id)
        self._draw = draw
        self._lines: list[Text] = []

    @property
    def plain(self) -> str:
        return "\n".join(text.plain for text in self._lines)

    def redraw(self) -> None:
        width, height = self.size
        if not (self.display and width and height):
            return
        old, self._lines = self._lines, self._draw(width, height)[:height]
        for y, (was, now) in enumerate(zip_longest(old, self._lines, fillvalue=Text())):
            if was is not now and was != now:
                self.refresh(Region(0, y, min(width, max(was.cell_len, now.cell_len)), 1))

    def on_resize(self) -> None:
        self.redraw()

    def render_line(self, y: int) -> Strip:
        console, width = self.app.console, self.size.width
        text = self._lines[y].copy() if y < len(self._lines) else Text()
        text.truncate(width, overflow="ellipsis", pad=True)
        text.stylize_before("page")
        return Strip(text.render(console), width).simplify()
