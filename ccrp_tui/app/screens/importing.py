"""The import screen, where the user sees how a table is read and steers it."""

from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import ClassVar

from rich.text import Text
from textual.widget import Widget

from ccrp_tui.app.launcher import table_picker
from ccrp_tui.app.screens.dialog import CANCEL, Action, Answer, Dialog, Hint, Question, hint_line
from ccrp_tui.app.screens.lines import Lines
from ccrp_tui.app.screens.lists import Page
from ccrp_tui.app.screens.sheet_keys import SheetKeys
from ccrp_tui.app.state import knobs
from ccrp_tui.app.state.knobs import Knob
from ccrp_tui.app.state.steering import Steering
from ccrp_tui.app.views import importing as views
from ccrp_tui.app.views.sheet import SheetPane
from ccrp_tui.app.views.text import Window, clipped, fitted, paragraph, ruled, wrapped
from ccrp_tui.errors import InputError, printable
from ccrp_tui.importing.options import Flags

# The places at which the user can stand. A setting's is its index, from 0.
SHEET, CELLS = -2, -1

_ARROWS = {"j": "down", "k": "up", "h": "left", "l": "right"}
_STEPS = {"down": 1, "up": -1}
_TURNS = {"right": 1, "left": -1}
_RESULT_LINES, _CELL_LINES = 4, 2
_SETTING_HINTS = {"←→": "change", "Enter": "choose", "Tab": "cells", "a": "add file", "n": "notes"}
_CELL_HINTS = {"Enter": "column", "x": "skip", "e": "edit", "Space": "range", "Tab": "settings"}


class ImportScreen(Dialog):
    """Shows the sheets and the settings of an import, and lets the user point at its cells.

    A subclass says which settings there are, and what the last step does with the result.
    """

    SUBJECT: ClassVar[str]
    LAST_STEP: ClassVar[str]

    def __init__(self, steering: Steering, leave: Action) -> None:
        super().__init__(_title(self.SUBJECT, steering), ())
        self.steering, self._leave = steering, leave
        self._sheet_keys = SheetKeys(steering, self._change, self.app.push_screen)
        self._knobs = self.settings()
        self._pane, self._window = SheetPane(), Window()
        self.place = CELLS
        if wanting := [index for index, knob in enumerate(self._knobs) if knob.is_wanting]:
            self.place = wanting[0]
        elif steering.cursor.faults:
            steering.cursor.go_to_fault(may_stay=True)
        elif steering.outcome.built and not steering.guessed:
            self.place = self._save_place

    @property
    def _save_place(self) -> int:
        return len(self._knobs)

    def settings(self) -> list[Knob]:
        """List the settings that are offered under the cells."""
        raise NotImplementedError

    def result_lines(self, width: int) -> Iterator[Text]:
        """Say at the foot of the screen what the import gives so far."""
        return views.result_lines(self.steering, width)

    def show_notes(self) -> None:
        """Open the page with all that there is to say of the import so far."""
        raise NotImplementedError

    def take_last_step(self) -> None:
        """Go on with an import that has no faults."""
        raise NotImplementedError

    def parts(self) -> Iterable[Widget]:
        yield Lines(self._draw, "body")

    def on_mount(self) -> None:
        self.call_after_refresh(self.redraw)

    def draw_hints(self, width: int, height: int) -> list[Text]:
        hints = _CELL_HINTS if self.place == CELLS else _SETTING_HINTS
        if self.place == self._save_place:
            hints = {key: label for key, label in hints.items() if key != "←→"}
        save = Hint("s", "save", lambda: not self.steering.outcome.problems)
        return [hint_line([*hints.items(), save, ("?", "keys")])]

    def _draw(self, width: int, height: int) -> list[Text]:
        steering, is_in_cells = self.steering, self.place == CELLS
        room = max(4, height - _RESULT_LINES - 3)
        if is_in_cells:
            lower = wrapped(views.cell_lines(steering, width), width)[: room // 2]
            lower += [Text()] * (_CELL_LINES - len(lower))
        else:
            lower = self._setting_lines(width, min(self._save_place + 1, room // 2))
        cells = self._pane.lines(steering.cursor, width, room - len(lower), is_in_cells)
        more = "" if is_in_cells else self._window.more(self._save_place + 1)
        return [
            self._shown(views.sheet_line(steering), SHEET, width),
            *cells,
            ruled(width, self._pane.window.more(len(steering.cursor.rows))),
            *lower,
            ruled(width, more),
            *clipped(wrapped(self.result_lines(width), width), _RESULT_LINES, "n"),
        ]

    def _setting_lines(self, width: int, height: int) -> list[Text]:
        """Draw the settings in view, and the marked one in full."""
        lines = list(map(views.knob_line, self._knobs))
        lines.append(views.setting_line(self.LAST_STEP, str(self.steering.out)))
        shown = self._window.follow(max(0, self.place), len(lines), height)
        return [
            self._shown(piece, place, width)
            for place in shown
            for piece in (wrapped([lines[place]], width) if place == self.place else [lines[place]])
        ]

    def _shown(self, text: Text, place: int, width: int) -> Text:
        text = fitted(text, width)
        if place == self.place:
            text.stylize("cursor")
        return text

    async def press(self, key: str) -> None:
        if key in CANCEL and self.steering.cursor.corner:
            self.steering.cursor.corner = None
            self.redraw()
        elif key in (*CANCEL, "q"):
            self._quit()
        else:
            await super().press(key)

    def answer(self, key: str) -> bool:
        key, cursor = _ARROWS.get(key, key), self.steering.cursor
        anywhere: dict[str, Action] = {
            "tab": self._switch,
            "shift+tab": self._switch,
            "[": partial(cursor.turn_to, cursor.sheet - 1),
            "]": partial(cursor.turn_to, cursor.sheet + 1),
            "f": self._go_to_fault,
            "a": self._ask_file,
            "u": partial(self._do, self.steering.undo),
            "n": self.show_notes,
            "?": lambda: self.app.push_screen(Page("Keys", views.key_lines)),
            "s": self.finish,
        }
        if key in anywhere:
            anywhere[key]()
        elif self.place == CELLS and not self._leaves_cells(key):
            self._sheet_keys.answer(key, page=max(1, len(self._pane.window.rows) - 1))
        elif key in _STEPS:
            self._step(_STEPS[key])
        elif key in _TURNS and self.place == SHEET:
            cursor.turn_to(cursor.sheet + _TURNS[key])
        elif key in _TURNS and self.place < self._save_place:
            self._change(self._knobs[self.place].stepped(self.steering.flags, _TURNS[key]))
        elif key == "enter" and self.place == self._save_place:
            self.finish()
        elif key == "enter":
            is_sheet = self.place == SHEET
            knob = knobs.sheet_knob(self.steering) if is_sheet else self._knobs[self.place]
            self._sheet_keys.offer(knob)
        return True

    def _leaves_cells(self, key: str) -> bool:
        """Whether a key moves up from the first row or down from the last, with no range begun."""
        cursor = self.steering.cursor
        if key not in _STEPS or cursor.corner:
            return False
        return cursor.index + _STEPS[key] not in range(len(cursor.rows))

    def _switch(self) -> None:
        self.place = 0 if self.place == CELLS else CELLS

    def _step(self, step: int) -> None:
        first = SHEET if len(self.steering.sources.sheets) > 1 else CELLS
        self.place = first + (self.place + step - first) % (self._save_place + 1 - first)

    def _go_to_fault(self) -> None:
        if self.steering.cursor.faults:
            self.steering.cursor.go_to_fault(may_stay=self.place != CELLS)
            self.place = CELLS

    def _ask_file(self) -> None:
        def add(path: Path) -> None:
            self._do(partial(self.steering.add_file, path))

        self.app.push_screen(table_picker(self.steering.sources.paths[0].parent, add))

    def _change(self, flags: Flags) -> None:
        self._do(partial(self.steering.change, flags))

    def _do(self, change: Action) -> None:
        """Change the import, and stay at the same setting wherever that is then."""
        labels = [*(knob.label for knob in self._knobs), None]
        try:
            change()
        except InputError as error:
            self.app.push_screen(Page("That cannot be done", partial(paragraph, str(error))))
        self.steering.cursor.corner, self._knobs = None, self.settings()
        new_labels = [*(knob.label for knob in self._knobs), None]
        if self.place >= 0 and new_labels != labels:
            label = labels[self.place]
            self.place = new_labels.index(label) if label in new_labels else 0
        self.heading = _title(self.SUBJECT, self.steering)
        self.query_one("#box").border_title = Text(self.heading)
        self.redraw()

    def finish(self) -> None:
        """Take the last step, or say what stands in its way."""
        if problems := self.steering.outcome.problems:
            text = "\n".join(map(str, problems))
            self.app.push_screen(Page("It cannot be saved yet", partial(paragraph, text)))
        else:
            self.take_last_step()

    def _quit(self) -> None:
        if not self.steering.is_changed:
            self._leave()
            return
        answers = [
            Answer("s", self.LAST_STEP, self.finish),
            Answer("d", "Discard", self._leave),
        ]
        self.app.push_screen(Question("Quit", "The import is not saved.", answers, "stay"))


def _title(subject: str, steering: Steering) -> str:
    return printable(f"{subject} {', '.join(path.name for path in steering.sources.paths)}")
