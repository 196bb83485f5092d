"""What all dialogs share, and the two small ones: a question, and a line to type."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future
from typing import NamedTuple

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Vertical
from textual.screen import ModalScreen
from textual.widget import Widget
from textual.widgets import Input

from ccrp_tui.app.screens.lines import Lines
from ccrp_tui.app.views.text import fit, key_hints, line, paragraph
from ccrp_tui.errors import InputError, printable

Action = Callable[[], object]
CANCEL = ("escape", "ctrl+c", "ctrl+q")
POLL_SECONDS = 0.15


class Hint(NamedTuple):
    """A key at the foot of a dialog. It is shown only while it would not be refused."""

    key: str
    label: str
    is_offered: Callable[[], object] = lambda: True


Hints = Iterable[Hint | tuple[str, str]]


def hint_line(hints: Hints) -> Text:
    """Draw the hints that are offered at the moment."""
    offered = (hint for hint in (Hint(*each) for each in hints) if hint.is_offered())
    return key_hints((hint.key, hint.label) for hint in offered)


class Field(Input):
    """An input that takes each key at once, so that the next key finds it done."""

    def __init__(self, value: str = "", placeholder: str = "") -> None:
        super().__init__(value, placeholder, compact=True, select_on_focus=False)
        self.cursor_blink = False

    def on_mount(self) -> None:
        self.cursor_position = len(self.value)

    def enter(self, text: str) -> None:
        self.replace("".join(filter(str.isprintable, text)), *self.selection)

    async def press(self, key: str) -> None:
        if len(key) == 1:
            self.enter(key)
        for binding in Binding.make_bindings(Input.BINDINGS):
            if binding.key == key:
                await self.run_action(binding.action)


class Dialog(ModalScreen[None]):
    """A box over the main screen. Subclasses fill it and answer the keys."""

    def __init__(self, title: str, hints: Hints) -> None:
        super().__init__()
        self.heading = printable(title)
        self.hints = list(hints)
        self.perform: Callable[[Action], object] = lambda action: action()
        """Runs what the user has chosen; whoever opens the dialog may wrap it."""
        self.field: Field | None = None

    def parts(self) -> Iterable[Widget]:
        """Give the widgets between the title and the hints."""
        return ()

    def compose(self) -> ComposeResult:
        with Vertical(id="box") as box:
            box.border_title = Text(self.heading)
            yield from self.parts()
            yield Lines(self.draw_hints, "hints")

    def draw_hints(self, width: int, height: int) -> list[Text]:
        return [hint_line(self.hints)]

    async def press(self, key: str) -> None:
        """Take a key: to cancel, to `answer`, or else to type in the field."""
        if key in CANCEL:
            self.close()
        elif not self.answer(key) and self.field:
            await self.field.press(key)
        self.redraw()

    def paste(self, text: str) -> None:
        if self.field:
            self.field.enter(text)
            self.redraw()

    def answer(self, key: str) -> bool:
        """Act on a key, and say whether it meant anything."""
        return False

    def redraw(self) -> None:
        if self.app.screen is self:
            for lines in self.query(Lines):
                lines.redraw()

    def close(self, then: Action | None = None) -> None:
        """Leave the screen, and then perform what the user has chosen."""
        if self.app.screen is self:
            self.app.pop_screen()
            self.perform(then or (lambda: None))

    def on_mouse_scroll_down(self) -> None:
        self.answer("down")
        self.redraw()

    def on_mouse_scroll_up(self) -> None:
        self.answer("up")
        self.redraw()


class Prose(Lines):
    """Wrapped text that is as tall as it needs to be."""

    def __init__(self, text: str, role: str = "text") -> None:
        super().__init__(self._wrap)
        self.text, self._role = text, role

    def _wrap(self, width: int, height: int) -> list[Text]:
        lines = paragraph(self.text, width, self._role)
        self.styles.height = len(lines)
        return lines


class Answer(NamedTuple):
    """One answer to a question. Its `advice` says when to choose it."""

    key: str
    label: str
    action: Action
    advice: str = ""


class Question(Dialog):
    """Offers answers, each with a key. Enter takes the marked one, at first the first."""

    def __init__(self, title: str, text: str, answers: Sequence[Answer], cancel: str) -> None:
        super().__init__(title, [("Esc", cancel)])
        self._text, self._answers, self._marked = text, answers, 0
        self._body = Lines(self._draw_answers, "answers")
        self._answer_at_row: list[Answer] = []

    def parts(self) -> Iterable[Widget]:
        if self._text:
            yield Prose(self._text)
        yield self._body

    def _draw_answers(self, width: int, height: int) -> list[Text]:
        label_width = max(len(answer.label) for answer in self._answers)
        lines, self._answer_at_row = [], []
        for index, answer in enumerate(self._answers):
            lead = line(" ", (answer.key, "key"), f"  {fit(answer.label, label_width)} ")
            if index == self._marked:
                lead.stylize("cursor")
            drawn = paragraph(answer.advice, width, lead=line(lead, " "))
            lines += drawn
            self._answer_at_row += [answer] * len(drawn)
        self._body.styles.height = len(lines)
        return lines

    def answer(self, key: str) -> bool:
        by_key = {answer.key: answer for answer in self._answers} | {
            "enter": self._answers[self._marked]
        }
        if key in by_key:
            self.close(by_key[key].action)
        elif step := {"down": 1, "tab": 1, "up": -1, "shift+tab": -1}.get(key):
            self._marked = (self._marked + step) % len(self._answers)
        return True

    def on_click(self, event: events.Click) -> None:
        if event.widget is self._body:
            self.close(self._answer_at_row[event.screen_y - self._body.region.y].action)


class Menu(Question):
    """A question that is all answers, and takes the width that their advice needs."""

    def __init__(self, title: str, answers: Sequence[Answer]) -> None:
        super().__init__(title, "", answers, "cancel")


class Waiting(Dialog):
    """Stands until some work on a thread is done, and then does what that has given."""

    def __init__(self, title: str, text: str, outcome: Future[Action]) -> None:
        super().__init__(title, [("Esc", "cancel")])
        self._text, self._outcome = text, outcome

    def parts(self) -> Iterable[Widget]:
        yield Prose(self._text)

    def on_mount(self) -> None:
        self.set_interval(POLL_SECONDS, self._close_if_done)

    def _close_if_done(self) -> None:
        if self._outcome.done():
            self.close(lambda: self._outcome.result()())


class Prompt(Dialog):
    """Asks for a line. `read` turns it into an action, or raises an error, shown in place."""

    def __init__(self, title: str, text: str, value: str, read: Callable[[str], Action]) -> None:
        super().__init__(
            title, [("Enter", "go on"), ("Tab", "edit the suggestion"), ("Esc", "cancel")]
        )
        self._text, self._read = text, read
        self._default = value
        self.field = Field(placeholder=value)
        self._error = Prose("", "bad")

    def parts(self) -> Iterable[Widget]:
        assert self.field
        return Prose(self._text), self.field, self._error

    def answer(self, key: str) -> bool:
        assert self.field
        if key in ("right", "tab", "end") and not self.field.value:
            self.field.enter(self._default)
        elif key == "enter":
            try:
                action = self._read(self.field.value.strip() or self._default)
            except (ValueError, InputError) as error:
                self._error.text = str(error)
            else:
                self.close(action)
        return key == "enter"
