"""The application: it opens documents, hands out the keys, and ends without losing work."""

import asyncio
import signal
import sys
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from textual import events
from textual.app import App
from textual.driver import Driver

from ccrp_tui.app.actions import filing, solving
from ccrp_tui.app.actions.new_depot import new_depot_form
from ccrp_tui.app.commands import commands_for
from ccrp_tui.app.launcher import Launcher
from ccrp_tui.app.screens.dialog import Dialog
from ccrp_tui.app.screens.lines import Lines
from ccrp_tui.app.screens.lists import Page
from ccrp_tui.app.screens.workbench import MOST_STATUS_LINES, Workbench
from ccrp_tui.app.state.desk import Desk
from ccrp_tui.app.state.nearby import is_new_instance
from ccrp_tui.app.themes import PALETTES
from ccrp_tui.app.views.status import greeting
from ccrp_tui.app.views.text import paragraph
from ccrp_tui.files.rosters import is_spreadsheet
from ccrp_tui.registry import installed
from ccrp_tui.solving.processes import SPARE

if TYPE_CHECKING:
    from ccrp_tui.app.state.steering import Steering

WATCH_SECONDS = 0.5
ENDING_SIGNALS = ("SIGHUP", "SIGTERM", "SIGINT")


def steering_for(tables: Sequence[Path], rules: str | None) -> "Steering":
    """Begin an import. Its code is loaded only here, so that opening an instance is quick."""
    from ccrp_tui.app.state.steering import Steering

    return Steering(tables, rules)


class RosterApp(App[None], inherit_bindings=False):
    """Shows a `desk`. Without one it offers files, and `open_desk` opens the user's choice.

    With a `steering` it begins on the import screen. `rules` is for what it imports. With a
    `new_path` it offers to start a depot there.
    """

    TITLE = "ccrp"
    CSS_PATH = "app.tcss"
    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False

    def __init__(
        self,
        desk: Desk | None = None,
        open_desk: Callable[..., Desk] = Desk.open,
        *,
        steering: "Steering | None" = None,
        new_path: Path | None = None,
        rules: str | None = None,
        theme: str | None = None,
        driver_class: type[Driver] | None = None,
    ) -> None:
        super().__init__(driver_class, ansi_color=True)
        self.desk, self._open_desk = desk, open_desk
        self._steering, self._new_path, self._rules = steering, new_path, rules
        self.import_command = ""
        """The command that does what the user has done on the import screen."""
        self.signal: int | None = None
        """The signal that ended the app, if one did."""
        self.crash = ""
        """The sentence on the crash that ended the app, if one did."""
        self.animation_level = "none"
        for palette in PALETTES.values():
            self.register_theme(palette.theme)
        has_few_colours = self.no_color or self.console.color_system in ("standard", None)
        self.theme = theme or ("terminal" if has_few_colours else "dark")
        self.console.push_theme(PALETTES[self.theme].styles)

    def on_mount(self) -> None:
        self.theme_changed_signal.subscribe(self, self._restyle, immediate=True)
        if not self.is_headless:
            self._heed_signals()
            self.call_after_refresh(partial(SPARE.start, for_every_job=True))
        if self.desk:
            self._show(self.desk)
        elif self._steering:
            self._steer(self._steering, self.exit)
        else:
            self.push_screen(Launcher(self._launch))
            if self._new_path:
                self._launch(self._new_path)

    def on_unmount(self) -> None:
        SPARE.discard()
        if self.desk:
            self.desk.close()

    async def on_event(self, event: events.Event) -> None:
        """Finish with each key before looking at the next.

        Over a slow link keys arrive in bursts. Textual's bindings pass them through a queue for
        each widget, where what follows Enter would reach the grid instead of the list it opens.
        """
        screen = self.screen if self.screen_stack else None
        if not (isinstance(event, events.Key | events.Paste) and screen):
            await super().on_event(event)
            return
        while not screen.is_mounted:
            await asyncio.sleep(0)
        if isinstance(event, events.Paste):
            if isinstance(screen, Dialog):
                screen.paste(event.text)
        elif isinstance(screen, Dialog | Workbench):
            is_plain = event.is_printable and not event.key.startswith(("alt+", "ctrl+"))
            await screen.press(event.character if is_plain and event.character else event.key)

    def _launch(self, *paths: Path) -> None:
        if len(paths) > 1 or is_spreadsheet(paths[0]):
            self._steer(steering_for(paths, self._rules), self.pop_screen)
        elif is_new_instance(paths[0]):
            self.push_screen(new_depot_form(paths[0], self._open_desk, self._take))
        else:
            self._open(paths[0])

    def _steer(self, steering: "Steering", leave: Callable[[], object]) -> None:
        from ccrp_tui.app.screens.first_import import FirstImportScreen

        def open_imported(path: Path, report: Page) -> None:
            self._open(path)
            self.import_command = steering.command
            self.push_screen(report)

        self.push_screen(FirstImportScreen(steering, open_imported, leave))

    def _open(self, path: Path) -> None:
        self._take(self._open_desk(path))

    def _take(self, desk: Desk) -> None:
        self.desk = desk
        while len(self.screen_stack) > 1:
            self.pop_screen()
        self._show(desk)

    def _show(self, desk: Desk) -> None:
        desk.note = greeting(desk)
        bench = Workbench(desk, commands_for)
        self.push_screen(bench)
        filing.offer_recovery(bench)
        notes = "\n".join([*installed().failures, *desk.document.notes])
        if len(paragraph(notes, self.size.width - 2)) > MOST_STATUS_LINES:
            bench.open(Page("Please note", partial(paragraph, notes)))
        elif notes:
            desk.say(notes, "warning")
        self.set_interval(WATCH_SECONDS, partial(self._watch_instance, bench))

    def _watch_instance(self, bench: Workbench) -> None:
        """Follow a change on disk, but not under a dialog, which may hold the old one's moves."""
        if bench.is_active and bench.desk.document.instance_has_changed():
            if bench.desk.run:
                bench.perform(partial(solving.stop, bench))
            else:
                bench.perform(partial(filing.reload_instance, bench.desk))

    def _restyle(self, _: object) -> None:
        self.console.pop_theme()
        self.console.push_theme(PALETTES[self.theme].styles)
        for screen in self.screen_stack:
            screen.query(Lines).refresh()

    def _heed_signals(self) -> None:
        def end(number: int) -> None:
            self.signal = number
            self.exit()

        if sys.platform != "win32":
            for number in (getattr(signal, name) for name in ENDING_SIGNALS):
                asyncio.get_running_loop().add_signal_handler(number, end, number)

    def _handle_exception(self, error: Exception) -> None:
        """End with a crash report, in place of Textual's traceback with all its variables.

        Textual has no public hook for this. Under test its own handler stays, to raise the error.
        """
        if self.is_headless:
            super()._handle_exception(error)
            return
        from ccrp_tui import crashes  # Its libraries are slow to load.

        self.crash = self.crash or crashes.report_error(error)
        self.panic()
