"""Rosters side by side for a crew meeting: an A4 page for each group."""

from collections.abc import Sequence
from typing import NamedTuple

from ccrp_tui.comparing import Compared
from ccrp_tui.exporters.templates import filled
from ccrp_tui.model.cells import Cell
from ccrp_tui.model.instance import Group, Instance
from ccrp_tui.model.measures import MEASURES, Measure, Measures
from ccrp_tui.model.verdict import GroupVerdict

GRID_HEIGHT = 140.0
LOWEST_ROW, ROW_WITH_TIMES, HIGHEST_ROW = 2.0, 6.0, 9.0
"""In millimetres. Rows shrink to fit the page for as long as they can be read."""


class _Column(NamedTuple):
    name: str
    verdict: GroupVerdict
    cells: Sequence[Cell]
    changed: set[int]


class _Bar(NamedTuple):
    amount: int
    reach: float
    """As a part of the longest bar of its measure."""
    shift: str


class _Page(NamedTuple):
    name: str
    columns: list[_Column]
    chart: list[tuple[Measure, list[_Bar | None]]]
    row_height: float
    has_times: bool


def render(instance: Instance, named: Sequence[tuple[str, Compared]]) -> bytes:
    pages = [_page(instance, instance.group(name), named) for name in named[0][1].verdict.groups]
    shown = {cell.label for page in pages for column in page.columns for cell in column.cells}
    labels = [one for one in instance.labels.values() if one in shown]
    return filled("comparison", instance, pages=pages, labels=labels)


def _page(instance: Instance, group: Group, named: Sequence[tuple[str, Compared]]) -> _Page:
    first, columns = named[0][1].roster.grids[group.name].cells, []
    for name, own in named:
        texts = own.roster.grids[group.name].cells
        cells = instance.cells_of(texts)
        changed = {at for at, text in enumerate(texts) if text != first[at]}
        columns.append(_Column(name, own.verdict.groups[group.name], cells, changed))
    measures = [own.measures.get(group.name) for _, own in named]
    height = min(HIGHEST_ROW, max(LOWEST_ROW, GRID_HEIGHT / group.weeks))
    chart = [(one, _bars(one, measures)) for one in MEASURES]
    return _Page(group.name, columns, chart, height, height >= ROW_WITH_TIMES)


def _bars(one: Measure, measures: Sequence[Measures | None]) -> list[_Bar | None]:
    longest = max([1, *(own[one.name] for own in measures if own)])
    return [
        _Bar(own[one.name], own[one.name] / longest, one.shift(measures[0] or own, own))
        if own
        else None
        for own in measures
    ]
