"""The page of rules, on which one rule or set at a time is marked."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

from rich.text import Text
from textual import events

from ccrp_tui.app.screens.dialog import Action, Hint, hint_line
from ccrp_tui.app.screens.lists import LETTERS, Scrolling
from ccrp_tui.app.state.desk import Desk, Mode
from ccrp_tui.app.views.rules import SWITCHES, Item, page_items, state_lines, switch_lines
from ccrp_tui.editing.rules import why_fixed
from ccrp_tui.model.rule import Preference
from ccrp_tui.model.rule_set import About


class RulesPage(Scrolling):
    """Lists the shipped sets, and under them the rules in force. At first nothing is marked."""

    def __init__(
        self,
        desk: Desk,
        shipped: Sequence[About],
        keys: Mapping[str, Action],
        item_keys: Mapping[str, Callable[[Item], object]],
    ) -> None:
        """`keys` act on the rules as a whole and `item_keys` on what is marked. The page stays."""
        switches = f"1-{min(len(SWITCHES), len(shipped))}"
        labels = {"a": "agreement", "n": "new rule", switches: "try a set"}
        hints = [Hint(key, label, self._may_edit) for key, label in labels.items()]
        undo = Hint("u", "undo", lambda: self._may_edit() and desk.document.history.can_undo)
        super().__init__("Rules", [*hints, undo, ("Esc", "close")])
        self._desk, self._shipped, self._keys, self._item_keys = desk, shipped, keys, item_keys
        self._instance, self._items = desk.instance, page_items(desk.instance)
        self._marked = -1
        self._item_at_row: list[int] = []

    def draw_body(self, width: int, height: int) -> list[Text]:
        self._follow_instance()
        lines = list(switch_lines(self._instance, self._shipped, width))
        self._item_at_row = [-1] * len(lines)
        for index, item in enumerate(self._items):
            drawn = item.lines(width, index == self._marked)
            lines += drawn
            self._item_at_row += [index] * len(drawn)
        self.count = len(lines)
        state = [*state_lines(self._desk, width), hint_line(self._item_hints())]
        height = max(1, height - len(state))
        first = self._item_at_row.index(self._marked)
        self.window.follow(first + self._item_at_row.count(self._marked) - 1, self.count, height)
        rows = self.window.start_at(min(self.window.rows.start, first), self.count, height)
        return [*lines[rows.start : rows.stop], *[Text()] * (height - len(rows)), *state]

    def answer(self, key: str) -> bool:
        self._follow_instance()
        key = LETTERS.get(key, key)
        if key in ("escape", "?") or (key == "enter" and self._marked < 0):
            self.close()
        elif key in self._keys:
            if key in SWITCHES:
                self._marked = -1
            self._run(self._keys[key])
        elif key in self._item_keys:
            self._run(partial(self._item_keys[key], self._marked_item))
        elif key in ("pagedown", "pageup"):
            self._turn_page(self.step_for(key) or 0)
        elif step := self.step_for(key):
            self._marked = max(-1, min(len(self._items) - 1, self._marked + step))
        return True

    def on_click(self, event: events.Click) -> None:
        if (row := self.clicked_row(event)) is not None:
            self._marked = self._item_at_row[row]
            if self._marked < 0:
                self.answer(SWITCHES[row])
            elif event.chain == 2:
                self.answer("enter")
            self.redraw()

    @property
    def _marked_item(self) -> Item:
        return self._items[self._marked] if self._marked >= 0 else Item()

    def _may_edit(self) -> bool:
        return self._desk.mode is Mode.EDIT

    def _item_hints(self) -> Iterator[tuple[str, str]]:
        """Yield the keys that would do something to what is marked."""
        item, rules = self._marked_item, self._instance.rules
        yield "↑↓", "mark a rule, to change it" if self._marked < 0 else "mark"
        if not self._may_edit():
            return
        if item.rule and not why_fixed(rules, item.rule):
            yield "Enter", "change"
            if not isinstance(item.rule, Preference):
                yield "p", "preference or rule"
            yield "x", "switch off"
        elif item.set_index is not None and len(rules.sets) > 1:
            yield "x", "switch off"

    def _turn_page(self, step: int) -> None:
        """Scroll by so many rows, and mark the top item. The shipped sets are one page."""
        if not self._item_at_row:
            return
        row = max(0, min(self.count - 1, self.window.rows.start + step))
        self._marked = 0 if self._marked < 0 < step else self._item_at_row[row]
        self.window.start_at(
            self._item_at_row.index(self._marked), self.count, len(self.window.rows)
        )

    def _run(self, action: Action) -> None:
        self._desk.note = None
        self.perform(action)

    def _follow_instance(self) -> None:
        """List the rules again once they have changed, and mark the one that is new, if one is."""
        if self._instance is self._desk.instance:
            return
        known = {item.rule for item in self._items}
        self._instance, self._items = self._desk.instance, page_items(self._desk.instance)
        new = [index for index, item in enumerate(self._items) if item.rule not in known]
        self._marked = new[0] if len(new) == 1 else min(self._marked, len(self._items) - 1)
