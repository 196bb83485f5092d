"""Fitting a group's grid to sheets of A4. The sizes here are those of `page.html.jinja`."""

from collections.abc import Sequence
from typing import NamedTuple

from ccrp_tui.exporters.paper import PAGE_HEIGHT, PAGE_WIDTH, Type, shared_out
from ccrp_tui.exporters.view import Day, GroupView, Week, duty_notes

MOST_TOTALS = 3

_ZOOMS = [percent / 100 for percent in range(100, 69, -2)]
"""Below the last, a duty's break could not be read."""
_LEAST_ZOOM_ON_SEVERAL_SHEETS = 0.8
_LEAST_ROOM = PAGE_HEIGHT / 2
"""Words that would leave the grid less than this run on to the next sheet."""
_NARROW_COLUMN, _LEAST_DAY_COLUMN = 13, 17.5
"""The second keeps a duty's times on one line."""
_LEAST_NAME_COLUMN, _MOST_NAME_COLUMN = 18, 48
_LEAST_ROW, _PADDING, _MARGINS = 8.2, 1.5, 4
_ID, _TIMES, _ASIDE = Type(10, 1.1, is_bold=True), Type(7.5, 1.1), Type(6.5, 1.1)
_NAME, _HEADING = Type(8.5, 1.1), Type(8.5, is_bold=True)


class PrintedGrid(NamedTuple):
    """How a grid is printed."""

    zoom: float
    name_width: float
    sheets: Sequence[slice]
    """The weeks on each."""


def layout_of(view: GroupView, above: float, below: float) -> PrintedGrid:
    """Put a grid on the fewest sheets on which it can be read, and there as large as it fits.

    `above` and `below` are the heights of what each sheet has besides the grid.
    """
    ruler = _Ruler(view)
    zooms = [zoom for zoom in _ZOOMS if ruler.day_width(zoom) >= _LEAST_DAY_COLUMN]
    room = max(PAGE_HEIGHT - above - below, _LEAST_ROOM)
    if len(ruler.sheets(zooms[-1], room)) > 1:
        zooms = [zoom for zoom in zooms if zoom >= _LEAST_ZOOM_ON_SEVERAL_SHEETS]
    fewest = len(ruler.sheets(zooms[-1], room))
    layouts = (PrintedGrid(zoom, ruler.name_width, ruler.sheets(zoom, room)) for zoom in zooms)
    return next(layout for layout in layouts if len(layout.sheets) <= fewest)


class _Ruler:
    """Measures one grid. A smaller zoom leaves its columns more room for their texts."""

    def __init__(self, view: GroupView) -> None:
        self._view, self._totals = view, view.totals[:MOST_TOTALS]
        self.name_width = 0.0
        if view.has_members:
            longest = max(_NAME.width(week.member) for week in view.weeks) + _PADDING
            self.name_width = min(_MOST_NAME_COLUMN, max(_LEAST_NAME_COLUMN, longest))

    def day_width(self, zoom: float) -> float:
        others = _NARROW_COLUMN * (1 + len(self._totals)) + self.name_width
        return (PAGE_WIDTH / zoom - others) / 7

    def sheets(self, zoom: float, room: float) -> list[slice]:
        """The weeks of each sheet, when the grid has so much room on one."""
        width = self.day_width(zoom) - _PADDING
        heights = [self._week_height(week, width) for week in self._view.weeks]
        for ids in self._view.unplaced:
            heights[-1] += max(_LEAST_ROW, *(_ID.height(id_, width) + _PADDING for id_ in ids))
        headings = (_HEADING.height(total.label, _NARROW_COLUMN) for total in self._totals)
        return shared_out(heights, room / zoom - max(headings) - 2 * _PADDING - _MARGINS)

    def _week_height(self, week: Week, width: float) -> float:
        name = _NAME.height(week.member, self.name_width - 1) if week.member else 0
        days = (_day_height(day, width) for day in week.days)
        return max(_LEAST_ROW, max(name, *days) + _PADDING)


def _day_height(day: Day, width: float) -> float:
    height = _ID.height(f"! {day.cell.text}" if day.is_faulty else day.cell.text, width)
    if duty := day.cell.duty:
        height += _TIMES.height(duty.times, width)
        height += sum(_ASIDE.height(note, width) for note in duty_notes(duty))
        if duty.route:
            height += _ASIDE.line
    return height
