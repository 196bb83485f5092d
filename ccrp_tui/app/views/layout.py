"""How the main screen is divided, for the room that there is."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from rich.cells import cell_len

from ccrp_tui.app.state.assessment import Gauge
from ccrp_tui.app.state.desk import Desk

FULL_TIMES = len("05:12-13:20")
SHORT_TIMES = len("0512-1320")
LONGEST_ID = 16
LONGEST_KIND = 3
LONGEST_TITLE = 16
SIDE = 16
"""The least width at which the side panel is of use."""
WIDE_SIDE = 36
FIXED_ROWS = 4
"""The title, the rule under the grid, the status line and the keys."""
INSPECTOR_ROWS = 5
TALL = 32
WIDE = 140


@dataclass(frozen=True)
class Columns:
    """The grid's columns. A cell is a mark, the id, a pin, the type and a hint."""

    label: int
    id: int
    kind: int = 1
    """The width of a duty's type."""
    times: Literal["beside", "below"] | None = None
    times_width: int = FULL_TIMES
    gauges: tuple[int, ...] = ()
    """The width of each column of totals; they are the group's first gauges."""

    @property
    def cell(self) -> int:
        if self.times == "beside":
            return self.id + self.kind + 4 + self.times_width
        return max(self.id + self.kind + 3, self.times_width + 1 if self.times else 0)

    @property
    def lines(self) -> int:
        """Lines for each week."""
        return 2 if self.times == "below" else 1

    @property
    def width(self) -> int:
        return self.label + 7 * self.cell + sum(self.gauges)

    def column_at(self, x: int) -> int:
        return max(0, min(6, (x - self.label) // self.cell))


@dataclass(frozen=True)
class Layout:
    """The grid's size, and the panels that there is room for beside it."""

    columns: Columns
    header_height: int
    grid_height: int
    has_side: bool
    has_timeline: bool


def gauge_title(gauge: Gauge) -> str:
    """Name what a column of totals holds. Time over several weeks is shown as a mean week."""
    limit = gauge.limit
    return f"mean {limit.heading}" if limit.in_minutes and limit.weeks != 1 else limit.heading


def gauge_window(gauge: Gauge) -> str:
    """Name the weeks that a total is of, unless that is the row alone."""
    return "" if gauge.limit.weeks == 1 else f"{gauge.limit.weeks} weeks"


def arrange(desk: Desk, width: int, height: int) -> Layout:
    """Divide a screen of this size."""
    columns = _columns(desk, width, height)
    header = 2 if any(map(gauge_window, desk.here.shown_gauges[: len(columns.gauges)])) else 1
    room = height - FIXED_ROWS - min(INSPECTOR_ROWS, height // 4)
    wanted = header + columns.lines * desk.group.weeks
    grid_height = max(header + 1, min(room, max(wanted, height // 2)))
    return Layout(columns, header, grid_height, width - columns.width >= SIDE, width >= WIDE)


def _gauge_widths(gauges: Sequence[Gauge]) -> tuple[int, ...]:
    """Make each column as wide as its title and window, and part those from their neighbours."""
    widths, window_before = [], ""
    for gauge in gauges:
        title, window = min(LONGEST_TITLE, cell_len(gauge_title(gauge))), gauge_window(gauge)
        gap = 1 if window_before else 0
        widths.append(max(len("!47h26"), title + 1, len(window) + gap))
        window_before = window
    return tuple(widths)


def _kind_width(types: Collection[str]) -> int:
    """Give the width of as many letters as tell the types apart."""
    telling = (n for n in range(1, LONGEST_KIND) if len({t[:n] for t in types}) == len(types))
    letters = next(telling, LONGEST_KIND)
    return max(cell_len(text[:letters]) for text in types)


def _columns(desk: Desk, width: int, height: int) -> Columns:
    """The richest columns that fit, each with the room that it must leave for the side panel."""
    texts = {*desk.roster.grids[desk.group.name].cells}
    texts.update(duty.id for duties in desk.here.to_place.values() for duty in duties)
    label = max(2, len(str(desk.group.weeks)))
    kind = _kind_width(desk.instance.types)
    longest = min(LONGEST_ID, (width - label) // 7 - kind - 3, max(map(cell_len, texts)))
    plain = Columns(label, max(3, longest), kind)

    gauges = desk.here.shown_gauges
    labels = [gauge.limit.heading for gauge in gauges]
    # In little room, only the shortest window of each kind of total is shown.
    main = next((n for n, label in enumerate(labels) if label in labels[:n]), len(labels))
    every = _gauge_widths(gauges)
    few = every[:main]

    beside, below = replace(plain, times="beside"), replace(plain, times="below")
    choices: list[tuple[Columns, int]] = []
    if desk.wants_times is not False:
        choices += [(replace(beside, gauges=totals), WIDE_SIDE) for totals in (every, few)]
    if desk.wants_times or (desk.wants_times is None and height >= TALL):
        choices += [(replace(below, gauges=every), WIDE_SIDE), (replace(below, gauges=few), SIDE)]
    if desk.wants_times:
        short = replace(below, times_width=SHORT_TIMES)
        choices += [(replace(c, gauges=t), 0) for c in (below, short) for t in (few, few[:1], ())]
    choices += [(replace(plain, gauges=every), WIDE_SIDE)]
    choices += [(replace(plain, gauges=totals), 0) for totals in (few, few[:2], few[:1])]
    return next((columns for columns, side in choices if columns.width + side <= width), plain)
