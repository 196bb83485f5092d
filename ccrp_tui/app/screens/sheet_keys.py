"""What the keys do among the cells of the import screen, and the list of a setting's values."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from ccrp_tui.app.screens.dialog import Action, Dialog, Prompt
from ccrp_tui.app.screens.lists import Choice, Choices, Picker
from ccrp_tui.app.state import knobs, pointing
from ccrp_tui.app.state.knobs import Knob
from ccrp_tui.app.state.steering import Steering
from ccrp_tui.app.views.text import line
from ccrp_tui.errors import printable
from ccrp_tui.importing.detection.days import needs_days
from ccrp_tui.importing.detection.found import FoundPart
from ccrp_tui.importing.options import Flags
from ccrp_tui.model.limits import MOST_COLUMNS, MOST_ROWS


class _Values(Choices):
    """A knob's choices, and what is typed if the knob takes that."""

    def __init__(self, knob: Knob, change: Callable[[Flags], None]) -> None:
        self._knob, self._change = knob, change
        super().__init__(self._choice(text, flags) for text, flags in knob.choices.items())

    def _choice(self, text: str, flags: Flags) -> Choice:
        return Choice(line(printable(text)), partial(self._change, flags))

    def matching(self, query: str) -> Sequence[Choice]:
        found = super().matching(query)
        exact = [choice for choice in found if choice.text.plain.casefold() == query.casefold()]
        if found or not self._knob.typed:
            return exact + [choice for choice in found if choice not in exact]
        try:
            return [self._choice(query, self._knob.typed(query))]
        except ValueError:
            return []


@dataclass(frozen=True)
class SheetKeys:
    """Moves the cursor in a sheet, and turns what the user points at into flags for `change`."""

    steering: Steering
    change: Callable[[Flags], None]
    open_dialog: Callable[[Dialog], object]

    def answer(self, key: str, page: int) -> None:
        """Act on a key. `page` is the number of rows in view."""
        steering, cursor, table = self.steering, self.steering.cursor, self.steering.cursor.table
        if move := self._moves(page).get(key):
            cursor.move(*move)
        elif key == " " and not cursor.corner:
            cursor.corner = cursor.row.number, cursor.column
        elif key in (" ", "enter") and cursor.corner:
            self.offer(knobs.range_knob(steering))
        elif key == "x":
            self.change(pointing.with_rows_toggled(steering.flags, cursor))
        elif key == "t":
            self.change(pointing.with_header(steering.outcome.survey, cursor))
        elif key == "e":
            self._ask_text()
        elif key in ("delete", "backspace"):
            self.change(pointing.with_text(steering.flags, cursor, ""))
        elif key == "enter":
            self.offer(knobs.column_knob(steering, table) if table else knobs.sheet_knob(steering))
        elif key == "w" and table:
            self.offer(knobs.table_knob(steering, table))
        elif key == "d" and table and needs_days(table.part):
            self.offer(knobs.days_knob(steering, table))
        elif key == "c" and table:
            self._ask_group(table)

    def offer(self, knob: Knob) -> None:
        """Open the list of a knob's values."""
        self.open_dialog(Picker(knob.label, _Values(knob, self.change)))

    def _moves(self, page: int) -> dict[str, tuple[int, int]]:
        """Give by key the rows and the columns that it moves."""
        cursor = self.steering.cursor
        return {
            "up": (-1, 0),
            "down": (1, 0),
            "left": (0, -1),
            "right": (0, 1),
            "pageup": (-page, 0),
            "pagedown": (page, 0),
            "g": (-MOST_ROWS, 0),
            "G": (MOST_ROWS, 0),
            **dict.fromkeys(("home", "0"), (0, -MOST_COLUMNS)),
            **dict.fromkeys(("end", "$"), (0, cursor.width - 1 - cursor.column)),
        }

    def _ask_text(self) -> None:
        steering, cursor = self.steering, self.steering.cursor

        def read(text: str) -> Action:
            return partial(self.change, pointing.with_text(steering.flags, cursor, text))

        question, text = f"Read in place of {cursor.cell}:", cursor.row.at(cursor.column)
        self.open_dialog(Prompt("Correct a cell", question, printable(text), read))

    def _ask_group(self, table: FoundPart) -> None:
        def read(name: str) -> Action:
            flags = pointing.saying(self.steering.flags, table, "group", name or None)
            return partial(self.change, flags)

        question = f"The group that has {table.part.area}:"
        self.open_dialog(Prompt("Group", question, printable(table.part.group), read))
