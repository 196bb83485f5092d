"""The page on how many weeks a group needs. It changes nothing that is open."""

import threading
from collections.abc import Iterator
from functools import partial

from rich.text import Text

from ccrp_tui.app.actions.filing import typed_path
from ccrp_tui.app.actions.solving import TICK_SECONDS
from ccrp_tui.app.screens.dialog import Action, Prompt
from ccrp_tui.app.screens.lists import Page
from ccrp_tui.app.screens.workbench import Workbench
from ccrp_tui.app.views.other_roster import OtherRoster
from ccrp_tui.app.views.text import heading, line, paragraph
from ccrp_tui.errors import InputError
from ccrp_tui.files.instances import read_document
from ccrp_tui.files.new_instances import save_resized
from ccrp_tui.solving.sizing import words
from ccrp_tui.solving.sizing.job import SizeJob
from ccrp_tui.solving.sizing.result import Sizing


def show_size(bench: Workbench) -> None:
    """The work goes on for as long as the page is open."""
    sizer = _Sizer(bench)
    keys = {"v": sizer.view, "s": sizer.ask_name}
    page = Page(
        "How many weeks?", sizer.lines, keys, [("v", "view the roster"), ("s", "save as new")]
    )
    bench.open(page)

    def follow() -> None:
        if page not in bench.app.screen_stack:
            sizer.job.stop()

    bench.repeat(TICK_SECONDS, follow, while_=sizer.thread.is_alive)


class _Sizer:
    def __init__(self, bench: Workbench) -> None:
        self._bench, desk = bench, bench.desk
        self._weeks_now, self._note = desk.group.weeks, ""
        self._sizing = Sizing(group=desk.group.name)
        self.job = SizeJob(
            desk.instance,
            desk.roster,
            group=desk.group.name,
            time=desk.settings.seconds,
            on_progress=partial(setattr, self, "_sizing"),
        )
        self.thread = threading.Thread(target=self._run, daemon=True)
        self.thread.start()

    def _run(self) -> None:
        try:
            self._sizing = self.job.run()
        except InputError as error:
            self._note = str(error)

    def lines(self, width: int) -> Iterator[Text]:
        sizing, is_running = self._sizing, self.thread.is_alive()
        if sizing.weeks or not is_running:
            yield from paragraph(
                f"{words.headline(sizing)} It has {self._weeks_now}.", width, "good"
            )
            yield from paragraph(f"{words.limit(sizing)}\n", width)
        for number, row in enumerate(words.table(sizing)):
            yield line(row) if number else heading(row)
        for note in filter(None, (*sizing.notes, self._note)):
            yield from paragraph(f"\n{note}", width, "warning")
        if is_running:
            yield line((f"Trying sizes, for at most {self.job.seconds:g} s", "muted"))

    def view(self) -> None:
        if (sizing := self._sizing).instance and sizing.roster:
            grid = OtherRoster(sizing.instance, sizing.roster, sizing.group)
            self._bench.open(Page(f"At {sizing.weeks} weeks", grid))

    def ask_name(self) -> None:
        document = self._bench.desk.document
        if not self._sizing.instance:
            self._note = "There is nothing to save until a size has a legal roster."
            return

        def read(name: str) -> Action:
            out = typed_path(name if name.endswith(".toml") else f"{name}.toml")
            keys = read_document(document.instance_path, lambda note: None)
            sizing, path = self._sizing, document.instance_path
            assert sizing.instance and sizing.roster
            group = sizing.instance.group(sizing.group)
            saved = save_resized(keys, path, document.rules, group, sizing.roster, out)
            return partial(setattr, self, "_note", saved)

        name = f"{document.instance_path.stem}-{self._sizing.weeks}-weeks.toml"
        suggestion = str(document.path.with_name(name))
        self._bench.open(Prompt("Save as new", "The instance at this size:", suggestion, read))
