"""Other ways to look at the roster."""

from collections.abc import Iterator
from functools import partial

from rich.text import Text

from ccrp_tui.app.screens.dialog import Hint
from ccrp_tui.app.screens.lists import Page, Rows, RowsDialog
from ccrp_tui.app.screens.workbench import Command, Workbench
from ccrp_tui.app.state.edits import Place, Refusal
from ccrp_tui.app.themes import PALETTES
from ccrp_tui.app.views import pages, timeline
from ccrp_tui.app.views.inspector import cell_page
from ccrp_tui.app.views.layout import arrange
from ccrp_tui.app.views.measures import measures_page
from ccrp_tui.app.views.overview import Overview
from ccrp_tui.app.views.text import paragraph

OVERVIEW_KEYS = ("a", "O", "r")
"""The commands for a whole base, which work from its overview too."""


def show_timeline(bench: Workbench) -> None:
    """Open the group's days as bars on a 24-hour axis."""
    desk, group = bench.desk, bench.desk.here
    rows = Rows(
        desk.group.size,
        header=lambda width: [timeline.axis(width)],
        row=lambda at, width, marked: timeline.day_line(group, at, width, current=marked),
        choose=lambda at: desk.go(Place(desk.group.name, at)),
        keys={"t": None},
    )
    bench.open(
        RowsDialog(f"Timeline of group {desk.group.name}", rows, desk.place.at, timeline.LEGEND)
    )


def show_overview(bench: Workbench) -> None:
    """Open the table of all groups, which follows a solver that is at work."""
    desk, groups = bench.desk, bench.desk.instance.groups

    def row(number: int, width: int, marked: bool) -> Text:
        return Overview(desk, width).row(groups[number], marked=marked)

    def hint(command: Command) -> Hint:
        return Hint(command.key, command.name, lambda: bench.offers(command))

    commands = [
        command for command in bench.commands if command.advice and command.key in OVERVIEW_KEYS
    ]
    rows = Rows(
        len(groups),
        header=lambda width: Overview(desk, width).header(),
        row=row,
        choose=lambda number: desk.go_to_group(groups[number].name),
        keys={"b": None} | {key: partial(bench.run_key, key) for key in OVERVIEW_KEYS},
    )
    bench.open(RowsDialog("Groups", rows, groups.index(desk.group), map(hint, commands)))


def show_penalty(bench: Workbench) -> None:
    """Open the group's penalty by preference."""
    desk = bench.desk
    title = f"Penalty of group {desk.group.name}: {desk.here.verdict.penalty}"
    bench.open(Page(title, partial(pages.penalty_page, desk.here)))


def show_measures(bench: Workbench) -> None:
    """Open the group's measures."""
    desk = bench.desk
    bench.open(Page(f"Measures of group {desk.group.name}", partial(measures_page, desk)))


def show_cell(bench: Workbench) -> None:
    """Open the page on the cursor's cell. It begins with any message that had to be cut."""
    message = bench.long_status

    def lines(width: int) -> Iterator[Text]:
        if message:
            yield from paragraph(f"{message}\n", width)
        yield from cell_page(bench.desk, width)

    bench.open(Page("This cell", lines))


def toggle_comparison(bench: Workbench) -> None:
    """Begin or end marking the differences from the saved roster."""
    bench.desk.comparing = not bench.desk.comparing


def toggle_times(bench: Workbench) -> None:
    """Show or hide the times in the grid."""
    desk = bench.desk
    desk.wants_times = bench.plan.columns.times is None
    if desk.wants_times and arrange(desk, *bench.app.size).columns.times is None:
        raise Refusal("The terminal is too narrow for the times; t shows them as a timeline.")


def repaint(bench: Workbench) -> None:
    """Draw the whole screen again."""
    bench.refresh()


def next_theme(bench: Workbench) -> None:
    """Switch to the next theme."""
    names = list(PALETTES)
    bench.app.theme = names[(names.index(bench.app.theme) + 1) % len(names)]
    bench.desk.say(f"Theme: {bench.app.theme}.")
