"""What bare `ccrp` opens with: a choice of the files nearby and the samples."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from rich.text import Text

from ccrp_tui.app.actions.filing import typed_path
from ccrp_tui.app.screens.dialog import Hint
from ccrp_tui.app.screens.lists import Choice, Choices, Page, Picker
from ccrp_tui.app.state import nearby
from ccrp_tui.app.views.text import fit, line, paragraph
from ccrp_tui.errors import InputError, printable

NAME_WIDTH = 36


class _Files(Choices):
    """A list of files. A path that is typed in full is offered too."""

    nothing = "No file has that name. Type the path of a depot file or a spreadsheet."

    def __init__(self, choices: list[Choice], open_: Callable[[Path], None]) -> None:
        super().__init__(choices)
        self._open = open_
        self.ticked: list[Choice] = []

    def matching(self, query: str) -> Sequence[Choice]:
        found = super().matching(query)
        if found or not (query.endswith(".toml") or nearby.is_named_as_table(Path(query))):
            return found
        return [Choice(line(query), partial(self._open, typed_path(query)))]

    def row(self, item: Choice) -> Text:
        return line(("+ " if item in self.ticked else "  ", "key"), item.text)


def table_picker(
    folder: Path, open_: Callable[[Path], None], title: str = "Add a file"
) -> Picker[Choice]:
    """A choice of the tables in a folder."""
    tables = nearby.tables_in(folder)
    choices = [Choice(line(printable(str(path))), partial(open_, path)) for path in tables]
    return Picker(title, _Files(choices, open_), "type a name or a path")


class Launcher(Picker[Choice]):
    """Offers the files to open, and lets the user tick several tables to import together.

    It stays beneath the message of a file that cannot be opened, so another can be chosen.
    """

    def __init__(self, open_: Callable[..., None]) -> None:
        """`open_` gets one path, or those of several tables."""
        self._open = open_
        instances = nearby.instances_in(Path())
        choices = [self._choice(str(path), name, path) for path, name in instances.items()]
        self._tables = [
            (self._choice(str(path), "import it", path), path) for path in nearby.tables_in(Path())
        ]
        choices += (choice for choice, _ in self._tables)
        for path, name in nearby.instances_in(nearby.SAMPLES).items():
            about = f"Opens your own copy, in {nearby.COPIES}."
            choices.append(self._choice(f"sample: {path.stem}", name, path, about))
        choices.append(
            self._choice("start a new depot", "from nothing", nearby.free_instance_path())
        )
        self._files = _Files(choices, open_)
        super().__init__(
            "ccrp: open a depot, or import a spreadsheet", self._files, "type a name or a path"
        )
        self.hints = [
            ("↑↓", "mark"),
            ("Enter", "open"),
            Hint("+", "tick several tables", self._marked_table),
            ("Esc", "quit"),
        ]

    def _choice(self, label: str, name: str, path: Path, about: str = "") -> Choice:
        text = line(fit(printable(label), NAME_WIDTH), (f" {printable(name)}", "muted"))
        return Choice(
            text,
            lambda: self._open(nearby.own_copy(path) if about else path),
            partial(paragraph, about or str(path)),
        )

    def _marked_table(self) -> Choice | None:
        marked = self.items[self.marked] if self.items else None
        return next((choice for choice, _ in self._tables if choice is marked), None)

    def answer(self, key: str) -> bool:
        assert self.field
        ticked, marked = self._files.ticked, self._marked_table()
        if marked and (key == "+" or (key == " " and not self.field.value)):
            if marked in ticked:
                ticked.remove(marked)
            else:
                ticked.append(marked)
            return super().answer("down")
        if key == "enter" and ticked:
            paths = [path for choice, path in self._tables if choice in ticked]
            self.close(partial(self._open, *paths))
            return True
        return super().answer(key)

    def close(self, then: Callable[[], object] | None = None) -> None:
        try:
            (then or self.app.exit)()
        except InputError as error:
            self.app.push_screen(Page("Cannot open it", partial(paragraph, str(error))))
