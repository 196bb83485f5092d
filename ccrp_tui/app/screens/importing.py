"""The import screen, where the user sees how a table is read and steers it."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from itertools import islice
from pathlib import Path

from rich.text import Text
from textual.widget import Widget

from ccrp_tui.app.actions.filing import typed_path
from ccrp_tui.app.screens.dialog import CANCEL, Action, Answer, Dialog, Prompt, Question
from ccrp_tui.app.screens.lines import Lines
from ccrp_tui.app.screens.lists import Choice, Choices, Page, Picker
from ccrp_tui.app.state.knobs import Knob, column_knob, knobs, sheet_knob
from ccrp_tui.app.state.steering import Steering
from ccrp_tui.app.views import importing as views
from ccrp_tui.app.views.text import Window, fitted, line, paragraph
from ccrp_tui.errors import InputError, printable
from ccrp_tui.files.new_instances import Files, require_instance_place
from ccrp_tui.files.rosters import default_roster_path
from ccrp_tui.importing.settings import Settings

SHEET, COLUMNS, SAVE = "sheet", "columns", "save"
_STEPS = {"down": 1, "j": 1, "tab": 1, "up": -1, "k": -1, "shift+tab": -1}
_TURNS = {"right": 1, "l": 1, "left": -1, "h": -1}
_HINTS = {"↑↓": "mark", "←→": "change", "Enter": "choose", "n": "notes", "s": "save", "Esc": "quit"}


class _Values(Choices):
    """A knob's choices, and what is typed if the knob takes that."""

    def __init__(self, knob: Knob, change: Callable[[Settings], None]) -> None:
        self._knob, self._change = knob, change
        super().__init__(self._choice(text, settings) for text, settings in knob.choices.items())

    def _choice(self, text: str, settings: Settings) -> Choice:
        return Choice(line(printable(text)), partial(self._change, settings))

    def matching(self, query: str) -> Sequence[Choice]:
        found = super().matching(query)
        exact = [one for one in found if one.text.plain.casefold() == query.casefold()]
        if found or not self._knob.typed:
            return exact + [one for one in found if one not in exact]
        try:
            return [self._choice(query, self._knob.typed(query))]
        except ValueError:
            return []


class ImportScreen(Dialog):
    """`open_` gets the instance once it is saved, and a page on its import."""

    def __init__(
        self, steering: Steering, open_: Callable[[Path, Page], None], leave: Action
    ) -> None:
        names = ", ".join(path.name for path in steering.sources.paths)
        super().__init__(f"Import {names}", _HINTS.items())
        self.steering, self._open, self._leave = steering, open_, leave
        self._knobs = knobs(steering)
        self._window = Window()
        wanting = [knob.label for knob in self._knobs if knob.is_wanting]
        is_sound = steering.outcome.imported and not steering.guess
        self.marked = next(iter(wanting), SAVE if is_sound else self._stops[0])
        """A knob's label, or one of the other lines."""

    @property
    def _stops(self) -> list[str]:
        steering = self.steering
        has_columns = steering.content.columns or not steering.content.blocks
        own = [SHEET] * (len(steering.sources.tables) > 1) + [COLUMNS] * bool(has_columns)
        return [*own, *(knob.label for knob in self._knobs), SAVE]

    def parts(self) -> Iterable[Widget]:
        yield Lines(self._draw, "body")

    def on_mount(self) -> None:
        self.call_after_refresh(self.redraw)

    def _draw(self, width: int, height: int) -> list[Text]:
        steering = self.steering
        lines = [self._shown(views.sheet_line(steering), SHEET, width)]
        lines += views.cell_lines(steering, width, max(3, height // 4), self.marked == COLUMNS)
        settings = {knob.label: views.knob_line(knob) for knob in self._knobs}
        settings[SAVE] = views.setting_line("Save and open", str(steering.out))
        labels = list(settings)
        at = labels.index(self.marked) if self.marked in labels else 0
        rows = self._window.follow(at, len(labels), max(2, (height - len(lines)) * 3 // 5 - 1))
        lines.append(_rule(width, ""))
        lines += (self._shown(settings[labels[row]], labels[row], width) for row in rows)
        lines.append(_rule(width, self._window.more(len(labels))))
        return [*lines, *islice(views.result_lines(steering, width), max(0, height - len(lines)))]

    def _shown(self, text: Text, stop: str, width: int) -> Text:
        text = fitted(text, width)
        if stop == self.marked:
            text.stylize("cursor")
        return text

    async def press(self, key: str) -> None:
        if key in (*CANCEL, "q"):
            self._quit()
        else:
            await super().press(key)

    def answer(self, key: str) -> bool:
        if key in _STEPS:
            stops = self._stops
            self.marked = stops[(stops.index(self.marked) + _STEPS[key]) % len(stops)]
        elif key in _TURNS:
            self._turn(_TURNS[key])
        elif key in ("n", "?"):
            self.app.push_screen(self._report("Import so far", ""))
        elif key == "s" or (key == "enter" and self.marked == SAVE):
            self._ask_name()
        elif key == "enter" and (knob := self._knob()):
            self.app.push_screen(Picker(knob.label, _Values(knob, self._change)))
        return True

    def _knob(self) -> Knob | None:
        if self.marked in (SHEET, COLUMNS):
            return (sheet_knob if self.marked == SHEET else column_knob)(self.steering)
        return next((knob for knob in self._knobs if knob.label == self.marked), None)

    def _turn(self, step: int) -> None:
        if self.marked == SHEET:
            self.steering.turn(step)
        elif self.marked == COLUMNS:
            self.steering.move(step)
        elif knob := self._knob():
            self._change(knob.stepped(self.steering.settings, step))

    def _change(self, settings: Settings) -> None:
        self.steering.change(settings)
        self._knobs = knobs(self.steering)
        if self.marked not in self._stops:
            self.marked = self._stops[0]
        self.redraw()

    def _report(self, title: str, saved: str) -> Page:
        return Page(
            title, cache(lambda width: list(views.report_lines(self.steering, saved, width)))
        )

    def _ask_name(self) -> None:
        if problems := self.steering.outcome.problems:
            text = "\n".join(map(str, problems))
            self.app.push_screen(Page("It cannot be saved yet", partial(paragraph, text)))
        else:
            name = str(self.steering.out)
            self.app.push_screen(Prompt("Save", "Save the instance as:", name, self._read_name))

    def _read_name(self, name: str) -> Action:
        steering, out = self.steering, typed_path(name if Path(name).suffix else f"{name}.toml")
        require_instance_place(out)
        if out != steering.out:
            steering.save_as(out)
        if not steering.outcome.imported:
            raise InputError(*steering.outcome.problems)
        files = Files(steering.outcome.imported, out, steering.sources.paths)
        roster = default_roster_path(out)
        if roster.exists() and not (out.exists() or steering.outcome.imported.roster):
            raise ValueError(f"{roster} would be taken for its roster; choose another name")
        return partial(self._confirm if files.in_the_way else self._save, files)

    def _confirm(self, files: Files) -> None:
        answers = [
            Answer("a", "Save under another name", self._ask_name),
            Answer("r", "Replace it, and keep a copy of it as .bak", partial(self._save, files)),
        ]
        text = f"{files.in_the_way[0]} exists already, and holds something else."
        self.app.push_screen(Question("Save", text, answers, "cancel"))

    def _save(self, files: Files) -> None:
        said: list[str] = []
        try:
            said.append(files.write(said.append))
            self._open(self.steering.out, self._report("Imported", " ".join(said)))
        except InputError as error:
            text = "\n".join([*said, str(error)])
            self.app.push_screen(Page("Cannot go on", partial(paragraph, text)))

    def _quit(self) -> None:
        if self.steering.settings == self.steering.first_settings:
            self._leave()
            return
        answers = [
            Answer("s", "Save and open", self._ask_name),
            Answer("d", "Discard", self._leave),
        ]
        self.app.push_screen(Question("Quit", "The import is not saved.", answers, "stay"))


def _rule(width: int, more: str) -> Text:
    return line(("─" * (width - len(more)), "border"), (more, "key"))
