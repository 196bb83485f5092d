"""The app without a terminal, driven by keys."""

import asyncio
import contextlib
from pathlib import Path

from textual import events

from ccrp_tui.app.main import RosterApp
from ccrp_tui.app.screens.dialog import Waiting
from ccrp_tui.app.screens.lines import Lines
from ccrp_tui.app.state.desk import Desk
from ccrp_tui.files.instances import load_instance
from ccrp_tui.files.rosters import load_roster
from ccrp_tui.model.times import WEEKDAYS
from ccrp_tui.validate import check

PATIENCE = 120


class User:
    def __init__(self, app, pilot):
        self.app, self.pilot = app, pilot

    @property
    def desk(self):
        return self.app.desk

    @property
    def cursor(self):
        return self.desk.name_of(self.desk.place)

    @property
    def note(self):
        return self.desk.note.text if self.desk.note else ""

    @property
    def dialog(self):
        """The title of the dialog that is open."""
        return getattr(self.app.screen, "heading", None)

    def week(self, number):
        return " ".join(self.desk.roster.grids[self.desk.group.name].rows[number - 1])

    def cell(self, name):
        week, day = name.split()
        return self.week(int(week)).split()[WEEKDAYS.index(day)]

    def panel(self, name):
        return self.app.screen.query_one(f"#{name}", Lines).plain

    def screen(self):
        return "\n".join(lines.plain for lines in self.app.screen.query(Lines))

    async def press(self, keys):
        """Keys with spaces between, sent in one burst as a slow link would."""
        await self._send(events.Key(key, _character(key)) for key in keys.split())

    async def type(self, text):
        await self._send(events.Key(character, character) for character in text)

    async def go(self, name):
        week, day = name.split()
        await self.press("g 0" + " j" * (int(week) - 1) + " l" * WEEKDAYS.index(day))

    async def until(self, condition):
        async with asyncio.timeout(PATIENCE):
            while not condition():
                await asyncio.sleep(0.02)
        await self._settle()

    async def ranked(self):
        """The rows of the open list, once their order is final."""
        await self.until(lambda: not self.app.screen.options.progress())
        self.app.screen.redraw()
        return self.panel("body").splitlines()

    async def solved(self):
        await self.until(lambda: self.desk.run is None)

    async def _send(self, keys):
        for key in keys:
            self.app.post_message(key)
        await self._settle()
        if not self.has_quit and isinstance(self.app.screen, Waiting):
            await self.until(lambda: not isinstance(self.app.screen, Waiting))

    async def _settle(self):
        handled = asyncio.Event()
        self.app.call_later(handled.set)
        while not (handled.is_set() or self.has_quit):
            await asyncio.sleep(0.002)
        if not self.has_quit:
            await self.pilot.pause()

    @property
    def has_quit(self):
        return self.app.return_code is not None


def _character(key):
    return " " if key == "space" else key if len(key) == 1 else None


@contextlib.asynccontextmanager
async def opened(*files, size=(80, 24), **options):
    desk = Desk.open(*map(Path, files), **options) if files else None
    app = RosterApp(desk)
    async with app.run_test(size=size) as pilot:
        await pilot.pause()
        yield User(app, pilot)


def on_disk(instance_name, roster_name):
    """A saved roster and its verdict, as `ccrp check` would find them."""
    instance = load_instance(instance_name)
    roster = load_roster(roster_name, instance)
    return roster, check(instance, roster)


def rewrite(name, old, new):
    path = Path(name)
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
