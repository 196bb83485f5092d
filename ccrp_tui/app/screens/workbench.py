"""The main screen. It draws the desk and runs commands; what they do is in `actions`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.screen import Screen

from ccrp_tui.app.screens.dialog import Action, Dialog
from ccrp_tui.app.screens.lines import Lines
from ccrp_tui.app.state.desk import Desk, Mode
from ccrp_tui.app.state.edits import Place, Refusal
from ccrp_tui.app.views import timeline
from ccrp_tui.app.views.grid import GridView
from ccrp_tui.app.views.inspector import inspector_lines
from ccrp_tui.app.views.layout import arrange
from ccrp_tui.app.views.side import SideLine, side_lines
from ccrp_tui.app.views.status import status_lines
from ccrp_tui.app.views.text import Window, clipped, key_hints, line
from ccrp_tui.app.views.title import title_line
from ccrp_tui.errors import InputError
from ccrp_tui.model.instance import Instance

MOST_STATUS_LINES = 4
WHEEL_WEEKS = 2
KEY_NAMES = {" ": "Space", "escape": "Esc", "pageup": "PgUp", "pagedown": "PgDn"}
BUSY = {
    Mode.HOLD: "Something is picked up: Space swaps it here, Esc puts it back.",
    Mode.TYPE: "Esc ends the typing first.",
    Mode.SOLVE: "The solver is at work: Esc stops it and keeps the best so far.",
    Mode.REVIEW: "This is a proposal: Enter accepts it, Esc rejects it.",
}


def key_name(key: str) -> str:
    """Name a key as it is printed on a keyboard."""
    return KEY_NAMES.get(key) or (key if len(key) == 1 else key.title())


@dataclass(frozen=True)
class Command:
    """One thing that the user can do. The footer, the help and the palette are made from these."""

    keys: tuple[str, ...]
    name: str
    help: str
    run: Callable[["Workbench"], object]
    modes: Mode = Mode.EDIT
    footer: Mode = Mode(0)
    """The modes in which the footer shows it."""
    section: str = ""
    advice: str = ""
    """When to choose it, if it is one of the ways to solve."""
    words: str = ""
    """What else a planner may call it."""
    is_useful: Callable[[Desk], object] = lambda desk: True
    """Whether the footer and the menus should offer it. Its key works either way."""

    @property
    def key(self) -> str:
        """The name of its main key."""
        return key_name(self.keys[0])


class Workbench(Screen[None]):
    """Draws a desk, and runs the commands that `commands_for` gives for its instance."""

    def __init__(self, desk: Desk, commands_for: Callable[[Instance], Sequence[Command]]) -> None:
        super().__init__()
        self.desk, self._commands_for = desk, commands_for
        self._commands = desk.instance, commands_for(desk.instance)
        self.weeks, self._side_window = Window(), Window()
        self._side_lines: list[SideLine] = []
        self._footer: list[Command] = []
        self._status: list[Text] = []
        self.long_status = ""
        """The whole text of a status that has had to be cut."""
        self._dragged: Place | None = None
        self._panels: dict[str, Lines] = {}
        self.plan = arrange(desk, *self.app.size)

    @property
    def commands(self) -> Sequence[Command]:
        """The commands for the instance as it is, whose types and day codes each have a key."""
        if self._commands[0] is not (instance := self.desk.instance):
            self._commands = instance, self._commands_for(instance)
        return self._commands[1]

    def compose(self) -> ComposeResult:
        drawers = {
            "title": lambda width, _: [title_line(self.desk, width)],
            "grid": self._draw_grid,
            "side": self._draw_side,
            "rule": self._draw_rule,
            "inspector": self._draw_inspector,
            "timeline": lambda *size: timeline.around(self.desk.here, self.desk.place.at, *size),
            "status": lambda *_: self._status,
            "keys": self._draw_keys,
        }
        panels = self._panels = {name: Lines(draw, name) for name, draw in drawers.items()}
        self._top = Horizontal(panels["grid"], panels["side"], id="top")
        self.redraw()
        yield from (panels["title"], self._top, panels["rule"])
        yield Horizontal(panels["inspector"], panels["timeline"], id="bottom")
        yield from (panels["status"], panels["keys"])

    def on_resize(self) -> None:
        self.redraw()

    def redraw(self) -> None:
        if not (panels := self._panels):
            return
        width, height = self.app.size
        plan = self.plan = arrange(self.desk, width, height)
        status = status_lines(self.desk, width - 2)
        self._status = clipped(status, MOST_STATUS_LINES, "I")
        is_cut = len(status) > MOST_STATUS_LINES
        self.long_status = " ".join(text.plain for text in status) if is_cut else ""
        weeks_in_view = (plan.grid_height - plan.header_height) // plan.columns.lines
        self.weeks.follow(self.desk.place.at // 7, self.desk.group.weeks, weeks_in_view)
        self._view = GridView(self.desk, plan.columns)
        self._top.styles.height = plan.grid_height
        panels["grid"].styles.width = plan.columns.width
        panels["status"].styles.height = len(self._status)
        for name, shown in (("side", plan.has_side), ("timeline", plan.has_timeline)):
            if panels[name].display != shown:
                panels[name].display = shown
        for panel in panels.values():
            panel.redraw()
        if isinstance(dialog := self.app.screen, Dialog):
            dialog.redraw()

    async def press(self, key: str) -> None:
        self.run_key(key)

    def run_key(self, key: str) -> None:
        """Run the command that a key has in the present mode, or say why it has none."""
        bound = [command for command in self.commands if key in command.keys]
        if bound:
            in_mode = (command for command in bound if self.desk.mode in command.modes)
            self.run(next(in_mode, bound[0]))

    def run(self, command: Command) -> None:
        self.desk.note = None
        if self.desk.mode in command.modes:
            self.perform(lambda: command.run(self))
        elif self.desk.mode is not Mode.EDIT:
            self.perform(lambda: self.desk.say(BUSY[self.desk.mode], "warning"))

    def offers(self, command: Command) -> bool:
        """Whether a command can be run at the moment, and has anything to do."""
        return self.desk.mode in command.modes and bool(command.is_useful(self.desk))

    def perform(self, action: Action) -> None:
        """Do something to the desk, and show the outcome or why it could not be done."""
        try:
            action()
        except Refusal as refusal:
            self.desk.say(str(refusal), "warning")
        except InputError as error:
            self.desk.say(str(error), "bad")
        self.redraw()

    def open(self, dialog: Dialog) -> None:
        """Show a dialog, whose outcome is performed like a command."""
        dialog.perform = self.perform
        # A list to choose from takes the half of the screen that the cursor is not in.
        row = (self.desk.place.at // 7 - self.weeks.rows.start + 1) * self.plan.columns.lines
        dialog.set_class(row + self.plan.header_height + 1 > self.app.size.height // 2, "above")
        self.app.push_screen(dialog)

    def repeat(self, seconds: float, action: Action, *, while_: Callable[[], bool]) -> None:
        """Perform an action at intervals, and once more when the condition has ceased."""

        def tick() -> None:
            if not while_():
                timer.stop()
            self.perform(action)

        timer = self.set_interval(seconds, tick)

    def _draw_grid(self, width: int, height: int) -> list[Text]:
        weeks = (text for week in self.weeks.rows for text in self._view.week(week))
        return [*self._view.header(), *weeks]

    def _draw_inspector(self, width: int, height: int) -> list[Text]:
        return inspector_lines(self.desk, width, height, lists_others=not self.plan.has_side)

    def _draw_rule(self, width: int, height: int) -> list[Text]:
        return [self._view.rule(self.weeks, width)]

    def _draw_side(self, width: int, height: int) -> list[Text]:
        self._side_lines = side_lines(self.desk, self._side_window, width - 1, height)
        texts = [entry.text for entry in self._side_lines] + [Text()] * height
        return [line(("│", "border"), text) for text in texts[:height]]

    def _draw_keys(self, width: int, height: int) -> list[Text]:
        """Draw the keys that are of use. In too little room the last two stay: help and quit."""
        in_mode = (command for command in self.commands if self.desk.mode in command.footer)
        self._footer = [command for command in in_mode if self.offers(command)]
        while len(self._footer) > 2 and _hints(self._footer).cell_len >= width:
            del self._footer[-3]
        text = line(" ", _hints(self._footer), " " * width)
        text.truncate(width)
        text.stylize_before("bar")
        return [text]

    def _place_at(self, event: events.MouseEvent) -> Place | None:
        region, columns = self._panels["grid"].region, self.plan.columns
        row = event.screen_y - region.y - self.plan.header_height
        week = self.weeks.rows.start + row // columns.lines
        if not region.contains_point(event.screen_offset) or week not in self.weeks.rows:
            return None
        return Place(self.desk.place.group, 7 * week + columns.column_at(event.screen_x - region.x))

    def on_mouse_down(self, event: events.MouseDown) -> None:
        self._dragged = self._place_at(event)
        if place := self._dragged:
            self.desk.note = None
            self.perform(lambda: self.desk.go(place))

    def on_mouse_up(self, event: events.MouseUp) -> None:
        """Dragging a cell on to another swaps them."""
        start, end, self._dragged = self._dragged, self._place_at(event), None
        if start and end and start != end and self.desk.mode is Mode.EDIT:
            self.desk.anchor = None
            self.run_key(" ")
            if self.desk.hand:
                self.desk.go(end)
                self.run_key(" ")
                self.perform(self.desk.put_down)

    def on_click(self, event: events.Click) -> None:
        side, desk = self._panels["side"], self.desk
        row = event.screen_y - side.region.y
        if event.chain == 2 and self._place_at(event) and desk.mode in Mode.EDIT | Mode.HOLD:
            self.run_key("enter")
        elif event.widget is side and row < len(self._side_lines):
            if isinstance(target := self._side_lines[row].target, Place):
                desk.go(target)
            elif target:
                desk.go_to_finding(desk.place.group, target)
            self.redraw()
        elif event.widget is self._panels["keys"]:
            for count, command in enumerate(self._footer, 1):
                if event.screen_x <= _hints(self._footer[:count]).cell_len:
                    self.run(command)
                    break

    def on_mouse_scroll_down(self) -> None:
        self._wheel(WHEEL_WEEKS)

    def on_mouse_scroll_up(self) -> None:
        self._wheel(-WHEEL_WEEKS)

    def _wheel(self, weeks: int) -> None:
        self.perform(lambda: self.desk.go_to_week(self.desk.place.at // 7 + weeks))


def _hints(commands: Sequence[Command]) -> Text:
    return key_hints((command.key, command.name) for command in commands)
