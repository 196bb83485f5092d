"""The page on how many weeks a group needs. It changes nothing that is open."""

from collections.abc import Iterator
from functools import partial

from rich.text import Text

from ccrp_tui.app.actions.filing import typed_path
from ccrp_tui.app.actions.solving import TICK_SECONDS
from ccrp_tui.app.screens.dialog import Action, Hint, Prompt
from ccrp_tui.app.screens.lists import Page
from ccrp_tui.app.screens.workbench import Workbench
from ccrp_tui.app.state.run import BackgroundJob
from ccrp_tui.app.views.other_roster import OtherRoster
from ccrp_tui.app.views.text import heading, line, paragraph
from ccrp_tui.files.new_instances import save_resized
from ccrp_tui.solving.sizing import words
from ccrp_tui.solving.sizing.plan import SizePlan
from ccrp_tui.solving.sizing.result import Sizing


def show_size(bench: Workbench) -> None:
    """Open the page, and try sizes for as long as it stays open."""
    content = _SizePage(bench)
    keys = {"v": content.view, "s": content.ask_name}
    hints = [
        Hint("v", "view the roster", content.has_roster),
        Hint("s", "save as new", content.has_roster),
    ]
    page = Page("How many weeks?", content.lines, keys, hints)
    bench.open(page)

    def follow() -> None:
        if page not in bench.app.screen_stack:
            content.work.stop()

    bench.repeat(TICK_SECONDS, follow, while_=lambda: content.work.running)


class _SizePage:
    """The sizes that are being tried for the group on screen, and what can be done with them."""

    def __init__(self, bench: Workbench) -> None:
        self._bench, desk = bench, bench.desk
        self._group, self._note = desk.group, ""
        plan = SizePlan(desk.instance, desk.roster, group=desk.group.name)
        self.work = BackgroundJob(plan, desk.settings.seconds)

    @property
    def _sizing(self) -> Sizing:
        return self.work.latest or Sizing(group=self._group.name)

    def has_roster(self) -> bool:
        """Whether some size has a legal roster yet."""
        return self._sizing.instance is not None

    def lines(self, width: int) -> Iterator[Text]:
        work, is_running = self.work, self.work.running
        sizing = self._sizing
        if sizing.weeks or not (is_running or work.failure):
            headline = f"{words.headline(sizing)} It has {self._group.weeks}."
            yield from paragraph(headline, width, "good" if sizing.weeks else "bad")
            yield from paragraph("\n".join([*words.explanations(sizing), ""]), width)
        for number, row in enumerate(words.table(sizing)):
            yield line(row) if number else heading(row)
        for note in filter(None, (*sizing.notes, *work.reports, work.failure, self._note)):
            yield from paragraph(f"\n{note}", width, "warning")
        if is_running:
            activity = sizing.activity or f"Trying sizes, for at most {work.job.seconds:.0f} s"
            yield from paragraph(activity, width, "muted")

    def view(self) -> None:
        if (sizing := self._sizing).instance and sizing.roster:
            grid = OtherRoster(sizing.instance, sizing.roster, sizing.group)
            self._bench.open(Page(f"At {sizing.weeks} weeks", grid))

    def ask_name(self) -> None:
        document = self._bench.desk.document
        if not self.has_roster():
            self._note = "There is nothing to save until a size has a legal roster."
            return

        def read(name: str) -> Action:
            out = typed_path(name if name.endswith(".toml") else f"{name}.toml")
            sizing, source = self._sizing, document.source
            assert sizing.instance and sizing.roster
            group = sizing.instance.group(sizing.group)
            saved = save_resized(source.keys, source.path, source.rules, group, sizing.roster, out)
            return partial(setattr, self, "_note", saved)

        name = f"{document.instance_path.stem}-{self._sizing.weeks}-weeks.toml"
        suggestion = str(document.path.with_name(name))
        self._bench.open(Prompt("Save as new", "The depot file at this size:", suggestion, read))
