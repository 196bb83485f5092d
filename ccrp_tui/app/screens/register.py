"""A table of duties, groups or members, which stays open while they are changed."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

from rich.text import Text
from textual import events
from textual.widget import Widget

from ccrp_tui.app.screens.dialog import Action, Field, Hint, Hints
from ccrp_tui.app.screens.lines import Lines
from ccrp_tui.app.screens.lists import LETTERS, Page, Scrolling
from ccrp_tui.app.screens.workbench import Workbench
from ccrp_tui.app.state.desk import Desk
from ccrp_tui.app.state.search import matches
from ccrp_tui.app.views.listing import Listing
from ccrp_tui.app.views.text import clipped, fitted, joined, line, paragraph, ruled, spread, wrapped
from ccrp_tui.app.views.words import legality_words
from ccrp_tui.model.values import quote

T = TypeVar("T")
MAIN_SCREEN_KEYS = ("u", "U", "s", "ctrl+z", "ctrl+y", "ctrl+r", "ctrl+s")
"""Undo, redo and save do here what they do in the grid."""
SOLVING_KEYS = ("o", "O", "r")
"""These close the register first."""
DETAIL_ROWS = 4


@dataclass(frozen=True)
class RowCommand(Generic[T]):
    """What some keys do to the marked item."""

    keys: tuple[str, ...]
    run: Callable[[T], object]


class Register(Scrolling, Generic[T]):
    """Lists items under the verdict, and lists them anew whenever anything has changed.

    `a` calls `add`, `/` or a digit searches, and the `commands` act on the marked item.
    """

    def __init__(
        self,
        bench: Workbench,
        title: str,
        listing_of: Callable[[Desk], Listing[T]],
        add: Action,
        commands: Sequence[RowCommand[T]],
        hints: Hints,
        add_hint: str = "add",
    ) -> None:
        undo = Hint("u", "undo", lambda: bench.desk.document.history.can_undo)
        super().__init__(title, [("a", add_hint), *hints, undo, ("Esc", "close")])
        self._bench, self._listing_of, self._add, self._commands = bench, listing_of, add, commands
        self._now, self._listing = bench.desk.now, listing_of(bench.desk)
        self._search = Field(placeholder="type to search; Enter goes on")
        self._search.display = False
        self._header, self._detail = Lines(self._draw_header, "header"), Lines(self._draw_detail)
        self._header.styles.height, self._detail.styles.height = 2, 1 + DETAIL_ROWS
        self._query = ""
        self.items, self.marked = self._listing.items, self._listing.current
        self.count = len(self.items)

    def parts(self) -> Iterable[Widget]:
        return self._search, self._header, self.body, self._detail

    async def press(self, key: str) -> None:
        """Take a key. Esc ends a search first, and `I` shows all that is under the table."""
        if key == "I" and not self.field:
            self._bench.open(Page(self.heading, self._detail_lines))
            return
        self._bench.desk.note = None
        if key == "escape" and (self.field or self._query):
            self._search.value = ""
            self._end_typing()
            self.redraw()
        else:
            await super().press(key)

    def answer(self, key: str) -> bool:
        if self.field:
            if key not in ("enter", "tab") and self.step_for(key) is None:
                return False
            self._end_typing()
            if key == "enter":
                return True
        key = LETTERS.get(key, key)
        command = next((command for command in self._commands if key in command.keys), None)
        if key == "escape":
            self.close()
        elif key == "/" or key.isdigit():
            self.field, self._search.display = self._search, True
            self._search.focus()
            self._search.select_all()
            return key == "/"  # A digit is the first of an id, so it is typed too.
        elif key == "a":
            self.perform(self._add)
        elif key in MAIN_SCREEN_KEYS:
            self._bench.run_key(key)
        elif key in SOLVING_KEYS:
            self.close(partial(self._bench.run_key, key))
        elif command and self.items:
            self.perform(partial(command.run, self.items[self.marked]))
        elif step := self.step_for(key):
            self.marked = max(0, min(self.count - 1, self.marked + step))
        return True

    def on_click(self, event: events.Click) -> None:
        if (row := self.clicked_row(event)) is not None:
            self.marked = row
            if event.chain == 2:
                self._end_typing()
                self.answer("enter")
            self.redraw()

    def redraw(self) -> None:
        if self._now.instance is not self._bench.desk.instance:
            self._follow_instance()
        elif self._now is not self._bench.desk.now:
            self.list_anew()
        elif self._query != self._search.value:
            self._filter()
            self.marked = 0
        super().redraw()

    def list_anew(self) -> None:
        """List the items as they are, and leave the mark in its row."""
        self._now, self._listing = self._bench.desk.now, self._listing_of(self._bench.desk)
        self._filter()
        self.marked = max(0, min(self.marked, self.count - 1))

    def draw_body(self, width: int, height: int) -> list[Text]:
        rows = self.window.follow(self.marked, self.count, height)
        lines = [fitted(self._listing.row(self.items[row]), width) for row in rows]
        if not lines:
            nothing = "Nothing matches." if self._query else self._listing.nothing
            return [line((nothing, "muted"))]
        lines[self.marked - rows.start].stylize("cursor")
        return lines

    def _end_typing(self) -> None:
        self.field, self._search.display = None, False
        self._search.blur()

    def _filter(self) -> None:
        listing, self._query = self._listing, self._search.value
        self.items = [item for item in listing.items if matches(self._query, listing.words(item))]
        self.count = len(self.items)

    def _follow_instance(self) -> None:
        """List the items anew, and mark one that is new or changed."""
        known = set(map(self._listing.words, self._listing.items))
        self.list_anew()
        new = [row for row, item in enumerate(self.items) if self._listing.words(item) not in known]
        if new:
            current = self._listing.items[self._listing.current]
            self.marked = next((row for row in new if self.items[row] is current), new[0])

    def _draw_header(self, width: int, height: int) -> list[Text]:
        desk = self._bench.desk
        verdict = desk.now.verdict
        legality = (legality_words(verdict), "good" if verdict.legal else "bad")
        state = joined([legality, ("unsaved" if desk.document.is_unsaved else "", "warning")])
        summary = line(self._listing.summary)
        if self._query:
            summary = line((f"{self.count} with {quote(self._query)}", "key"), "; Esc shows all")
        lines = [spread(summary, state, width)]
        if summary.cell_len + state.cell_len >= width:
            lines = [spread(Text(), state, width), *wrapped([summary], width)]
        self._header.styles.height = len(lines) + 1
        return [*lines, line((self._listing.titles, "muted"))]

    def _detail_lines(self, width: int) -> list[Text]:
        note = self._bench.desk.note
        lines = paragraph(note.text, width, note.tone) if note else []
        if self._listing.warning:
            lines += paragraph(self._listing.warning, width, "warning")
        if self.items and not note:
            lines += self._listing.detail(self.items[self.marked], width)
        return lines

    def _draw_detail(self, width: int, height: int) -> list[Text]:
        lines = clipped(self._detail_lines(width), 2 * DETAIL_ROWS, "I")
        self._detail.styles.height = 1 + max(DETAIL_ROWS, len(lines))
        return [ruled(width), *lines]
