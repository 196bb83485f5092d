"""Dialogs with more lines than fit: a page to read, and a list to choose from."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from rich.text import Text
from textual import events
from textual.widget import Widget

from ccrp_tui.app.screens.dialog import POLL_SECONDS, Action, Dialog, Field, Hint, Hints, hint_line
from ccrp_tui.app.screens.lines import Lines
from ccrp_tui.app.state.search import matches
from ccrp_tui.app.views.text import Window, fitted, line, paragraph, ruled, spread, wrapped

T = TypeVar("T")
ARROWS = {"down": 1, "up": -1}
LETTERS = {"j": "down", "k": "up", " ": "pagedown", "g": "home", "G": "end", "q": "escape"}
BOX_ROWS = 3
LEAST_DETAIL_LINES, MOST_DETAIL_LINES = 2, 8


class Scrolling(Dialog):
    """A dialog whose body shows a window on `count` rows."""

    def __init__(self, title: str, hints: Hints) -> None:
        super().__init__(title, hints)
        self.window = Window()
        self.count = 0
        self.body = Lines(self.draw_body, "body")

    def parts(self) -> Iterable[Widget]:
        yield self.body

    def draw_body(self, width: int, height: int) -> list[Text]:
        """Draw the rows that are in view."""
        raise NotImplementedError

    def draw_hints(self, width: int, height: int) -> list[Text]:
        return [spread(hint_line(self.hints), line((self.window.more(self.count), "key")), width)]

    def on_mount(self) -> None:
        self.call_after_refresh(self.redraw)

    def step_for(self, key: str) -> int | None:
        """How many lines a key moves."""
        page = max(1, len(self.window.rows) - 1)
        ends = {} if self.field else {"home": -self.count, "end": self.count}
        return (ARROWS | ends | {"pagedown": page, "pageup": -page}).get(key)

    def clicked_row(self, event: events.Click) -> int | None:
        """Which of the `count` rows a click is on, if any."""
        if event.widget is not self.body:
            return None
        row = self.window.rows.start + event.screen_y - self.body.region.y
        return row if row in self.window.rows else None


class Page(Scrolling):
    """Lines to read, in a box that is no taller than they are."""

    def __init__(
        self,
        title: str,
        lines: Callable[[int], Iterable[Text]],
        keys: Mapping[str, Action] | None = None,
        hints: Hints = (),
    ) -> None:
        """`keys` do something and leave the page open."""
        super().__init__(title, [("↑↓", "scroll"), *hints, ("Esc", "close")])
        self._lines, self._keys, self._top = lines, keys or {}, 0

    def draw_body(self, width: int, height: int) -> list[Text]:
        lines = wrapped(self._lines(width), width)
        self.count = len(lines)
        height = max(1, min(self.count + 1, self.app.size.height - BOX_ROWS))
        self.body.styles.height = height
        rows = self.window.start_at(self._top, self.count, height)
        self._top = rows.start
        return lines[rows.start : rows.stop]

    def answer(self, key: str) -> bool:
        key = LETTERS.get(key, key)
        if key in self._keys:
            self._top = 0
            self.perform(self._keys[key])
        elif key in ("escape", "enter", "?"):
            self.close()
        self._top = max(0, self._top + (self.step_for(key) or 0))
        return True


@dataclass(frozen=True)
class Rows:
    """What a `RowsDialog` shows. `row` gets a row's number, the width, and whether it is marked."""

    count: int
    header: Callable[[int], list[Text]]
    row: Callable[[int, int, bool], Text]
    choose: Callable[[int], object]
    keys: dict[str, Action | None] = field(default_factory=dict)
    """Other keys that close the table, and what they do then."""


class RowsDialog(Scrolling):
    """Rows under a fixed header, one of them marked."""

    def __init__(self, title: str, rows: Rows, marked: int, hints: Hints) -> None:
        super().__init__(title, [("Enter", "go there"), ("Esc", "close"), *hints])
        self._rows, self.count, self.marked = rows, rows.count, marked
        self._header = Lines(self._draw_header, "header")

    def parts(self) -> Iterable[Widget]:
        return self._header, self.body

    def _draw_header(self, width: int, height: int) -> list[Text]:
        lines = self._rows.header(width)
        self._header.styles.height = len(lines)
        return lines

    def draw_body(self, width: int, height: int) -> list[Text]:
        rows = self.window.follow(self.marked, self.count, height)
        return [self._rows.row(row, width, row == self.marked) for row in rows]

    def answer(self, key: str) -> bool:
        key = LETTERS.get(key, key)
        if key == "enter":
            self.close(lambda: self._rows.choose(self.marked))
        elif key == "escape" or key in self._rows.keys:
            self.close(self._rows.keys.get(key))
        self.marked = max(0, min(self.count - 1, self.marked + (self.step_for(key) or 0)))
        return True

    def on_click(self, event: events.Click) -> None:
        if (row := self.clicked_row(event)) is not None:
            self.close(lambda: self._rows.choose(row))


class Options(ABC, Generic[T]):
    """What a `Picker` offers."""

    nothing = "Nothing matches."

    @abstractmethod
    def matching(self, query: str) -> Sequence[T]:
        """List the items that a query finds, the best first."""

    @abstractmethod
    def row(self, item: T) -> Text:
        """Draw an item."""

    @abstractmethod
    def choose(self, item: T, query: str) -> None:
        """Act on the chosen item, once the picker has closed."""

    def detail(self, item: T, width: int) -> list[Text]:
        """More about the marked item."""
        return []

    def progress(self) -> str:
        """How far the order is from final; nothing once it is."""
        return ""

    def settle(self) -> None:
        """Give the order a moment to become final."""

    def drop(self) -> None:
        """Stop any work in the background, since the picker has closed."""


@dataclass(frozen=True)
class Choice:
    """One item of a fixed list. It is found by its text and by its further `words`."""

    text: Text
    action: Action
    detail: Callable[[int], list[Text]] = lambda width: []
    words: str = ""

    @property
    def searched(self) -> str:
        """All that a query is looked for in."""
        return f"{self.text.plain} {self.words}".casefold()


class Choices(Options[Choice]):
    """A fixed list. Those that have the typed words nearest their start come first."""

    def __init__(self, choices: Iterable[Choice]) -> None:
        self._choices = list(choices)

    def matching(self, query: str) -> Sequence[Choice]:
        found = (choice for choice in self._choices if matches(query, choice.searched))
        words = query.casefold().split()
        return sorted(found, key=lambda choice: sum(map(choice.searched.find, words)))

    def row(self, item: Choice) -> Text:
        return item.text

    def detail(self, item: Choice, width: int) -> list[Text]:
        return item.detail(width)

    def choose(self, item: Choice, query: str) -> None:
        item.action()


class Picker(Scrolling, Generic[T]):
    """A list to choose from, which typing filters. A new order does not lose a marked item."""

    def __init__(self, title: str, options: Options[T], placeholder: str = "") -> None:
        choose = Hint("Enter", "choose", lambda: self.items)
        super().__init__(title, [("↑↓", "mark"), choose, ("Esc", "cancel")])
        self.field = Field(placeholder=placeholder or "type to filter")
        self.options = options
        self.items: Sequence[T] = ()
        self.marked = 0
        self._query: str | None = None
        self._is_marked_by_hand = False
        self._detail = Lines(self._draw_detail, "detail")

    def parts(self) -> Iterable[Widget]:
        assert self.field
        return self.field, self.body, self._detail

    def on_mount(self) -> None:
        self._poll = self.set_interval(POLL_SECONDS, self._follow_progress)
        self._list()

    def on_unmount(self) -> None:
        self.options.drop()

    def _follow_progress(self) -> None:
        if not self.options.progress():
            self._poll.stop()
        self.redraw()

    def redraw(self) -> None:
        self._list()
        super().redraw()

    def _list(self) -> None:
        assert self.field
        if self._query != self.field.value:
            self._query, self._is_marked_by_hand = self.field.value, False
        kept = self.items[self.marked] if self._is_marked_by_hand else None
        self.items = self.options.matching(self.field.value)
        self.count = len(self.items)
        self.marked = next((n for n, item in enumerate(self.items) if item is kept), 0)

    def draw_body(self, width: int, height: int) -> list[Text]:
        rows = self.window.follow(self.marked, self.count, height)
        lines = [fitted(self.options.row(self.items[row]), width) for row in rows]
        if lines:
            lines[self.marked - rows.start].stylize("cursor")
        if lines or self.options.progress():
            return lines
        return paragraph(self.options.nothing, width, "muted")

    def _draw_detail(self, width: int, height: int) -> list[Text]:
        """Draw more about the marked item or, if its row is cut, that in full."""
        lines = []
        if self.items:
            item = self.items[self.marked]
            lines = wrapped(self.options.detail(item, width), width)
            if not lines and (row := self.options.row(item)).cell_len > width:
                lines = wrapped([row], width)
        if len(lines) > MOST_DETAIL_LINES:
            lines[MOST_DETAIL_LINES - 1 :] = [line(("…", "muted"))]
        self._detail.styles.height = 1 + max(LEAST_DETAIL_LINES, len(lines))
        return [ruled(width, self.options.progress()), *lines]

    def answer(self, key: str) -> bool:
        step = self.step_for({"tab": "down", "shift+tab": "up"}.get(key, key))
        if step is None and key != "enter":
            return False
        if not self._is_marked_by_hand and self.options.progress():
            self.options.settle()
        self._list()
        if self.items and step is None:
            self._choose(self.marked)
        elif self.items and step:
            self.marked = max(0, min(self.count - 1, self.marked + step))
            self._is_marked_by_hand = True
        return True

    def on_click(self, event: events.Click) -> None:
        if (row := self.clicked_row(event)) is not None:
            self._choose(row)

    def _choose(self, row: int) -> None:
        item, query = self.items[row], self._query or ""
        self.close(lambda: self.options.choose(item, query))
