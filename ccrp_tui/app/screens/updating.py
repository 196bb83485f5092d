"""The import screen for a new timetable, which ends in a new instance beside the open one."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import count
from pathlib import Path

from rich.text import Text

from ccrp_tui.app.actions.filing import typed_path
from ccrp_tui.app.screens.dialog import Action, Answer, Dialog, Prompt, Question
from ccrp_tui.app.screens.importing import ImportScreen
from ccrp_tui.app.screens.lists import Page
from ccrp_tui.app.state import knobs
from ccrp_tui.app.state.edits import fitted_roster
from ccrp_tui.app.state.knobs import Knob
from ccrp_tui.app.state.steering import Steering
from ccrp_tui.app.views import updating as views
from ccrp_tui.app.views.text import paragraph
from ccrp_tui.errors import InputError
from ccrp_tui.files.rosters import default_roster_path
from ccrp_tui.model.roster import Roster
from ccrp_tui.updating.successor import Predecessor, Successor
from ccrp_tui.updating.updater import successor_of
from ccrp_tui.validate import check


class UpdateScreen(ImportScreen):
    """Reads tables by the old instance's recipe, and shows what they change before it saves.

    `open_` gets the path of the new instance once it is saved, and what there is to say of that.
    """

    SUBJECT = "New timetable:"
    LAST_STEP = "See what changes"

    def __init__(
        self, old: Predecessor, table: Path, open_: Callable[[Path, Sequence[str]], object]
    ) -> None:
        out = _free_place(old.source.path, table)
        steering = Steering([table], flags=old.with_recipe(()), out=out, build=old.succeed)
        super().__init__(steering, self._close_all)
        self._old, self._open_successor = old, open_

    def settings(self) -> list[Knob]:
        return knobs.reading_knobs(self.steering)

    def result_lines(self, width: int) -> Iterator[Text]:
        if isinstance(new := self.steering.outcome.built, Successor):
            return views.brief_lines(new, width)
        return super().result_lines(width)

    def show_notes(self) -> None:
        self.app.push_screen(Page("What changes", self._change_lines()))

    def take_last_step(self) -> None:
        keys = dict.fromkeys(("enter", "s"), self._ask_place)
        hints = [("Enter", "save as a new depot file")]
        self.app.push_screen(Page("What changes", self._change_lines(), keys, hints))

    def _change_lines(self) -> Callable[[int], list[Text]]:
        return cache(lambda width: list(views.change_lines(self.steering.outcome, width)))

    def _ask_place(self) -> None:
        text = (
            f"{self._old.source.path} and its roster stay as they are. Save the new depot file as:"
        )
        self.app.push_screen(Prompt("Save", text, str(self.steering.out), self._read_place))

    def _read_place(self, name: str) -> Action:
        out = typed_path(name if Path(name).suffix else f"{name}.toml")
        taken = self._old.in_the_way(out, self.steering.sources.paths)
        self.steering.save_as(out)
        save = partial(self._save_successor, successor_of(self.steering.outcome), out)
        if not taken:
            return save
        answers = [
            Answer("a", "Save under another name", self._ask_place),
            Answer("r", "Replace it, and keep a copy of it as .bak", save),
        ]
        question = Question("Save", f"{taken[0]} exists already.", answers, "cancel")
        return partial(self.app.push_screen, question)

    def _save_successor(self, new: Successor, out: Path) -> None:
        roster = fitted_roster(
            new.instance, new.carried_roster or Roster.empty(new.instance)
        ).roster
        try:
            said = new.save(out, roster, legal=check(new.instance, roster).legal)
        except InputError as error:
            self.app.push_screen(Page("Nothing was saved", partial(paragraph, str(error))))
            return
        self._close_all()
        self.perform(partial(self._open_successor, out, said))

    def _close_all(self) -> None:
        while isinstance(self.app.screen, Dialog):
            self.app.pop_screen()


def _free_place(old: Path, table: Path) -> Path:
    """Propose a name that is not taken, beside the old instance and after the new table."""
    stems = (table.stem if number == 1 else f"{table.stem}-{number}" for number in count(1))
    places = (old.with_name(f"{stem}.toml") for stem in stems)
    return next(p for p in places if not (p.exists() or default_roster_path(p).exists()))
