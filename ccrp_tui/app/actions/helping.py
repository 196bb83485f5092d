"""Finding the way: the help, the search for a command, and the menu of the ways to solve."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

from rich.text import Text

from ccrp_tui.app.screens.dialog import Answer, Menu
from ccrp_tui.app.screens.lists import Choice, Choices, Page, Picker
from ccrp_tui.app.screens.workbench import Command, Workbench, key_name
from ccrp_tui.app.views.pages import legend
from ccrp_tui.app.views.text import fit, heading, line, paragraph, wrapped

KEYS_WIDTH = 14
NAME_WIDTH = 18
STEM = 5
"""The letters of a word that must be found, where not all of a query is."""
_KEY = re.compile(r"\{(?P<command>[^}]+)\}|`(?P<key>[^`]+)`")


class HowTo(NamedTuple):
    """Something that a planner wants to do, and how.

    In `steps`, a command's name in braces stands for its key. A key of the page that the command
    opens is in backticks.
    """

    title: str
    steps: str
    words: str = ""
    """What else a planner may call it."""

    def first_command(self, commands: Sequence[Command]) -> Command:
        """The command with which it begins."""
        names = (found["command"] for found in _KEY.finditer(self.steps) if found["command"])
        return _named(commands, next(names))

    def steps_line(self, commands: Sequence[Command]) -> Text:
        """Draw the steps with their keys."""
        text, end = Text(), 0
        for found in _KEY.finditer(self.steps):
            key = found["key"] or _named(commands, found["command"]).key
            text.append_text(line(self.steps[end : found.start()], (key, "key")))
            end = found.end()
        return line(text, self.steps[end:])


OPENING = HowTo("What do you want to do?", "{commands} takes your own words; all keys are below")


def _named(commands: Sequence[Command], name: str) -> Command:
    return next(command for command in commands if command.name == name)


def show_help(bench: Workbench, *, how_tos: Sequence[HowTo]) -> None:
    """Open the help: what a planner wants to do, then every key, then the signs in the grid."""
    commands, title_width = bench.commands, max(len(how_to.title) for how_to in how_tos)

    def lines(width: int) -> Iterator[Text]:
        yield line(heading(fit(OPENING.title, title_width + 2)), OPENING.steps_line(commands))
        for how_to in how_tos:
            yield line(fit(how_to.title, title_width + 2), how_to.steps_line(commands))
        for section, of_section in groupby(commands, key=lambda command: command.section):
            yield from (Text(), heading(section))
            for command in of_section:
                keys = " ".join(map(key_name, command.keys[:2]))
                lead = line("  ", (fit(keys, KEYS_WIDTH), "key"))
                yield from paragraph(command.help, width, lead=lead)
        yield from (Text(), *legend(bench.desk.here, width))

    bench.open(Page("Help", lines))


def show_ways_to_solve(bench: Workbench) -> None:
    """Offer the ways to solve that have anything to do, each with when to choose it."""
    answers = [
        Answer(command.key, command.name, partial(bench.run, command), command.advice)
        for command in bench.commands
        if command.advice and bench.offers(command)
    ]
    bench.open(Menu("Ways to solve. Each key works from the grid too", answers))


class _Palette(Choices):
    """Finds choices by all the typed words or, failing that, by the most of their stems."""

    nothing = "Nothing matches. Try another word, or Esc and then ? for the help."

    def matching(self, query: str) -> Sequence[Choice]:
        if found := super().matching(query):
            return found
        stems = [word[:STEM] for word in re.findall(r"\w{4,}", query.casefold())]

        def hits(choice: Choice) -> int:
            return sum(stem in choice.searched for stem in stems)

        return sorted(filter(hits, super().matching("")), key=hits, reverse=True)


def show_palette(bench: Workbench, *, how_tos: Sequence[HowTo]) -> None:
    """Offer the commands of the present mode, and what a planner may want to do with them."""
    commands, mode = bench.commands, bench.desk.mode
    choices = [_command_choice(bench, command) for command in commands if mode in command.modes]
    choices += (
        _how_to_choice(bench, how_to)
        for how_to in how_tos
        if mode in how_to.first_command(commands).modes
    )
    placeholder = "type what you want to do, such as print, holiday or part-time"
    bench.open(Picker("Commands", _Palette(choices), placeholder))


def _command_choice(bench: Workbench, command: Command) -> Choice:
    key = (fit(command.key, len("Enter ")), "key")
    text = line(fit(command.name, NAME_WIDTH), key, (command.help, "muted"))
    detail = partial(paragraph, f"{command.help}. {command.advice}")
    return Choice(text, partial(bench.run, command), detail, command.words)


def _how_to_choice(bench: Workbench, how_to: HowTo) -> Choice:
    """Make a choice that takes the first step, and leaves the others in view."""
    steps = how_to.steps_line(bench.commands)

    def begin() -> None:
        bench.run(how_to.first_command(bench.commands))
        if not (bench.desk.note or bench.desk.run):
            bench.desk.say(f"{how_to.title}: {steps.plain}.")

    text = line(how_to.title, ": ", steps)
    return Choice(text, begin, partial(wrapped, [steps]), how_to.words)
