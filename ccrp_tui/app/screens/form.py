"""A form: labelled fields to type in or step through, in which a bad value is refused in place."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from rich.cells import cell_len
from rich.text import Text
from textual import events
from textual.widget import Widget

from ccrp_tui.app.screens.dialog import Action, Field
from ccrp_tui.app.screens.lines import Lines
from ccrp_tui.app.screens.lists import BOX_ROWS, Scrolling
from ccrp_tui.app.views.text import fit, line, paragraph, ruled
from ccrp_tui.errors import InputError, printable

T = TypeVar("T")
Values = Mapping[str, str]
"""The text of each field, by its key."""

LEAST_DETAIL_ROWS = 3
CHOICE_STEPS = {"right": 1, " ": 1, "left": -1}


@dataclass(frozen=True)
class FormField:
    """One row of a form. With `choices` the user steps through those, and otherwise types."""

    key: str
    label: str
    value: str = ""
    hint: str = ""
    choices: Sequence[str] = ()


class FieldError(ValueError):
    """The value of one field will not do."""

    def __init__(self, key: str, reason: str) -> None:
        super().__init__(reason)
        self.key = key


def read_field(texts: Values, key: str, reader: Callable[[str], T]) -> T:
    """Read one field's text, and turn the reader's refusal into a FieldError."""
    try:
        return reader(texts[key].strip())
    except ValueError as error:
        raise FieldError(key, str(error)) from None
    except InputError as error:
        raise FieldError(key, str(error.problems[0])) from None


class Form(Scrolling):
    """Edits some fields, and hands them to `submit` at Enter.

    `submit` returns what to do once the form has closed. If it raises a `FieldError`, or an
    `InputError` whose place ends in a field's key, the form stays open with the reason at that
    field. `preview` gives a sentence to show under the fields as the user types.
    """

    def __init__(
        self,
        title: str,
        fields: Sequence[FormField],
        submit: Callable[[Values], Action],
        *,
        text: str = "",
        preview: Callable[[Values], str] | None = None,
    ) -> None:
        hints = [("↑↓", "field"), ("Enter", "done"), ("Esc", "cancel")]
        if any(field.choices for field in fields):
            hints.insert(1, ("←→", "choose"))
        super().__init__(title, hints)
        self.fields, self._submit, self._text, self._preview = fields, submit, text, preview
        self.values = {field.key: field.value for field in fields}
        self.count = len(fields)
        self.marked = 0
        self.error = ""
        self._error_key: str | None = None
        # One input, which is not shown, does the line editing for whichever field is marked.
        self.field = self._input = Field()
        self._input.display = False
        self._intro, self._detail = Lines(self._draw_intro), Lines(self._draw_detail, "detail")
        self._intro.display = bool(text)

    def parts(self) -> Iterable[Widget]:
        return self._intro, self.body, self._detail, self._input

    def on_mount(self) -> None:
        self._mark(self.marked)

    async def press(self, key: str) -> None:
        await super().press(key)
        self._take_typing()

    def paste(self, text: str) -> None:
        if not self.fields[self.marked].choices:
            super().paste(text)
            self._take_typing()

    def answer(self, key: str) -> bool:
        field = self.fields[self.marked]
        if key == "enter":
            self._finish()
        elif step := self.step_for({"tab": "down", "shift+tab": "up"}.get(key, key)):
            row = self.marked + step
            self._mark(row % self.count if abs(step) == 1 else max(0, min(self.count - 1, row)))
        elif field.choices:
            self._choose(field, key)
        else:
            return False
        return True

    def on_click(self, event: events.Click) -> None:
        if (row := self.clicked_row(event)) is not None:
            self._mark(row)
            self.redraw()

    def draw_body(self, width: int, height: int) -> list[Text]:
        others = len(self._intro_lines(width)) + len(self._detail_lines(width))
        height = max(1, min(self.count, self.app.size.height - BOX_ROWS - others))
        self.body.styles.height = height
        label_width = min(width // 2, max(cell_len(field.label) for field in self.fields))
        rows = self.window.follow(self.marked, self.count, height)
        return [self._row(row, label_width, width - label_width - 4) for row in rows]

    def _row(self, row: int, label_width: int, value_width: int) -> Text:
        field, is_marked = self.fields[row], row == self.marked
        role = "bad" if field.key == self._error_key else "key" if is_marked else "text"
        sign = "!" if field.key == self._error_key else ">" if is_marked else " "
        label = line((f"{sign} {fit(printable(field.label), label_width)}  ", role))
        value = printable(self.values[field.key])
        if not is_marked:
            return line(label, value)
        if field.choices:
            return line(label, ("← ", "muted"), (value, "cursor"), (" →", "muted"))
        start, end = sorted(self._input.selection)
        typed = line(value + " ")
        typed.stylize("cursor", start, max(end, start + 1))
        return line(label, typed[max(0, self._input.cursor_position + 1 - value_width) :])

    def _intro_lines(self, width: int) -> list[Text]:
        return [*paragraph(self._text, width), Text()] if self._text else []

    def _draw_intro(self, width: int, height: int) -> list[Text]:
        lines = self._intro_lines(width)
        self._intro.styles.height = len(lines)
        return lines

    def _detail_lines(self, width: int) -> list[Text]:
        lines = [ruled(width)]
        if self.error:
            lines += paragraph(self.error, width, "bad")
        elif self._preview and (sentence := self._preview(self.values)):
            lines += paragraph(sentence, width, "good")
        if hint := self.fields[self.marked].hint:
            lines += paragraph(hint, width, "muted")
        return lines + [Text()] * (LEAST_DETAIL_ROWS - len(lines))

    def _draw_detail(self, width: int, height: int) -> list[Text]:
        lines = self._detail_lines(width)
        self._detail.styles.height = len(lines)
        return lines

    def _mark(self, row: int) -> None:
        """Go to a field. As in a spreadsheet, typing replaces its value and an arrow edits it."""
        self.marked = row
        self._input.value = self.values[self.fields[row].key]
        self._input.select_all()

    def _take_typing(self) -> None:
        field = self.fields[self.marked]
        if not field.choices:
            self._set(field, self._input.value)
            self.redraw()

    def _choose(self, field: FormField, key: str) -> None:
        """Step to the next or the previous choice, or to the next that begins with a letter."""
        choices, value = list(field.choices), self.values[field.key]
        index = choices.index(value) if value in choices else -1
        if key in CHOICE_STEPS:
            self._set(field, choices[(index + CHOICE_STEPS[key]) % len(choices)])
        elif len(key) == 1:
            onwards = choices[index + 1 :] + choices[: index + 1]
            self._set(field, next((c for c in onwards if c[:1].lower() == key.lower()), value))

    def _set(self, field: FormField, value: str) -> None:
        if value != self.values[field.key]:
            self.values[field.key], self.error, self._error_key = value, "", None

    def _finish(self) -> None:
        try:
            action = self._submit({key: value.strip() for key, value in self.values.items()})
        except FieldError as error:
            self._refuse([error.key], str(error))
        except InputError as error:
            problem = error.problems[0]
            keys = problem.place.split(", ")
            is_at_field = any(key in self.values for key in keys)
            # A reader's message marks the file's keys with backticks, and here they are just words.
            self._refuse(keys, problem.message.replace("`", "") if is_at_field else str(problem))
        else:
            self.close(action)

    def _refuse(self, keys: Sequence[str], reason: str) -> None:
        """Show a reason, at the field that has the last of these keys which is a field's."""
        rows = {field.key: row for row, field in enumerate(self.fields)}
        self._error_key = next((key for key in reversed(keys) if key in rows), None)
        self.error = reason
        if self._error_key is not None:
            self.error = f"{self.fields[rows[self._error_key]].label}: {reason}"
            self._mark(rows[self._error_key])
