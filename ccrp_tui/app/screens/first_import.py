"""The import screen for a new depot, which ends in saving its files and opening them."""

from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

from ccrp_tui.app.actions.filing import typed_path
from ccrp_tui.app.screens.dialog import Action, Answer, Prompt, Question
from ccrp_tui.app.screens.importing import ImportScreen
from ccrp_tui.app.screens.lists import Page
from ccrp_tui.app.state import knobs
from ccrp_tui.app.state.knobs import Knob
from ccrp_tui.app.state.steering import Steering
from ccrp_tui.app.views import importing as views
from ccrp_tui.app.views.text import paragraph
from ccrp_tui.errors import InputError
from ccrp_tui.files.new_instances import Files, require_instance_place
from ccrp_tui.files.rosters import default_roster_path


class FirstImportScreen(ImportScreen):
    """Makes an instance of some tables. `open_` gets it once it is saved, and a page on it."""

    SUBJECT = "Import"
    LAST_STEP = "Save and open"

    def __init__(
        self, steering: Steering, open_: Callable[[Path, Page], None], leave: Action
    ) -> None:
        super().__init__(steering, leave)
        self._open = open_

    def settings(self) -> list[Knob]:
        return knobs.knobs(self.steering)

    def show_notes(self) -> None:
        self.app.push_screen(self._report("Import so far", ""))

    def take_last_step(self) -> None:
        name = str(self.steering.out)
        self.app.push_screen(Prompt("Save", "Save the depot file as:", name, self._read_name))

    def _report(self, title: str, saved: str) -> Page:
        return Page(
            title, cache(lambda width: list(views.report_lines(self.steering, saved, width)))
        )

    def _read_name(self, name: str) -> Action:
        steering, out = self.steering, typed_path(name if Path(name).suffix else f"{name}.toml")
        require_instance_place(out)
        if out != steering.out:
            steering.save_as(out)
        files, built = steering.outcome.files(out, steering.sources.paths), steering.outcome.built
        roster = default_roster_path(out)
        if roster.exists() and not (out.exists() or (built and built.roster)):
            raise ValueError(f"{roster} would be taken for its roster; choose another name")
        return partial(self._confirm if files.in_the_way else self._save, files)

    def _confirm(self, files: Files) -> None:
        answers = [
            Answer("a", "Save under another name", self.finish),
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
