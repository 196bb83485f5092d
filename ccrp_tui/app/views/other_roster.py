"""A grid that is only to be looked at, since it belongs to another instance than the one open."""

from collections.abc import Iterator

from rich.text import Text

from ccrp_tui.app.views.text import fit, heading, line
from ccrp_tui.app.views.words import role_of
from ccrp_tui.errors import printable
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.times import WEEKDAYS
from ccrp_tui.model.verdict import verdict_words
from ccrp_tui.validate import check

WEEK_WIDTH, WIDEST_CELL = 5, 12


class OtherRoster:
    """Called with a width, it gives a page's lines."""

    def __init__(self, instance: Instance, roster: Roster, group: str) -> None:
        self._instance, self._grid = instance, roster.grids[group]
        self._title = f"Group {group}: {verdict_words(check(instance, roster, group=group))}"

    def __call__(self, width: int) -> Iterator[Text]:
        instance, room = self._instance, min(WIDEST_CELL, (width - WEEK_WIDTH) // 7)
        yield heading(printable(self._title))
        days = (fit(WEEKDAYS[day], room) for day in instance.weekdays)
        yield line((" " * WEEK_WIDTH + "".join(days), "muted"))
        for week, row in enumerate(self._grid.rows, 1):
            cells = map(instance.cell, row, instance.weekdays)
            texts = (line((fit(cell.text, room - 1), role_of(cell)), " ") for cell in cells)
            yield line((f"{week:>{WEEK_WIDTH - 1}} ", "muted"), *texts)
