"""Rosters side by side for a crew meeting: an A4 page for each group, and the crews' notices."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ccrp_tui.comparing import Compared
from ccrp_tui.errors import printable
from ccrp_tui.exporters.notice import notices
from ccrp_tui.exporters.paper import (
    PAGE_HEIGHT,
    PAGE_WIDTH,
    Type,
    heading_height,
    key_height,
    notes_height,
)
from ccrp_tui.exporters.templates import filled
from ccrp_tui.exporters.view import verdict_stamp
from ccrp_tui.model.cells import Cell
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.measures import MEASURES, Measure, Measures
from ccrp_tui.model.times import WEEKDAYS
from ccrp_tui.model.verdict import Verdict

_LOWEST_ROW, _ROW_OVER_SEVERAL_SHEETS, _ROW_WITH_TIMES, _HIGHEST_ROW = 2.4, 4.0, 6.0, 9.0
"""In millimetres. Rows shrink to fit one sheet for as long as they can be read."""
# The other sizes of `comparison.html.jinja`.
_MEASURE_WIDTH, _COLUMN_GAP, _CHART_PADDING, _HEADS_AND_GAPS = 60, 4, 1.6, 39
_MEASURE, _MEANING, _VERDICT = Type(8.5, 1.15, True), Type(6.5, 1.15), Type(8.5, is_bold=True)
_HOW_TO_READ = "A shorter bar is better. Each roster is held against the first."


class _Column(NamedTuple):
    """One roster's grid, with the positions where it differs from the first roster's."""

    name: str
    verdict: Verdict
    cells: Sequence[Cell]
    changed: Collection[int]
    weekdays: Sequence[str]


class _MeasureBar(NamedTuple):
    """One roster's amount of one measure."""

    amount: int
    reach: float
    """As a part of the longest bar of its measure."""
    shift: str


class _Page(NamedTuple):
    """All that is shown of one group."""

    title: str
    columns: list[_Column]
    chart: list[tuple[Measure, list[_MeasureBar | None]]]
    row_height: float
    has_times: bool


def render(
    instance: Instance, named: Sequence[tuple[str, Compared]], *, with_notices: bool = False
) -> bytes:
    """The page that compares these rosters, each with its name, against the first."""
    introduction = printable(f"{instance.rules.basis} {_HOW_TO_READ}")
    pages = [_page(instance, group, named, introduction) for group in named[-1][1].verdict.groups]
    shown = {cell.label for page in pages for column in page.columns for cell in column.cells}
    return filled(
        "comparison",
        instance,
        pages=pages,
        introduction=introduction,
        labels=[label for label in instance.labels.values() if label in shown],
        notices=notices(named) if with_notices else [],
        first_name=named[0][0],
    )


def _page(
    instance: Instance, group: str, named: Sequence[tuple[str, Compared]], introduction: str
) -> _Page:
    having = [(name, compared) for name, compared in named if group in compared.verdict.groups]
    columns = [
        _Column(
            name,
            compared.verdict.for_group(group),
            compared.instance.cells_of(compared.roster.grids[group].cells),
            compared.changed(group),
            [WEEKDAYS[day] for day in compared.instance.weekdays],
        )
        for name, compared in having
    ]
    measures = [compared.measures.get(group) for _, compared in having]
    weeks = max(len(column.cells) for column in columns) // 7
    title = printable(f"{instance.name}: group {group}")
    key = [f"{label.text} {label.name}" for label in instance.labels.values()]
    room = PAGE_HEIGHT - heading_height(title, "", PAGE_WIDTH) - _height_above_grids(columns)
    room -= notes_height([introduction], PAGE_WIDTH) + key_height([*key, "changed"], PAGE_WIDTH)
    height = min(_HIGHEST_ROW, room / weeks)
    if height < _LOWEST_ROW:
        height = _ROW_OVER_SEVERAL_SHEETS
    chart = [(measure, _bars(measure, measures)) for measure in MEASURES]
    return _Page(title, columns, chart, height, height >= _ROW_WITH_TIMES)


def _height_above_grids(columns: Sequence[_Column]) -> float:
    """The height of the chart, and of the names and verdicts of the rosters."""
    chart = sum(
        _MEASURE.line + _MEANING.height(measure.meaning, _MEASURE_WIDTH) + _CHART_PADDING
        for measure in MEASURES
    )
    width = max(PAGE_WIDTH / len(columns) - _COLUMN_GAP, _COLUMN_GAP)
    verdicts = (_VERDICT.height(verdict_stamp(column.verdict), width) for column in columns)
    return chart + max(verdicts) + _HEADS_AND_GAPS


def _bars(measure: Measure, by_roster: Sequence[Measures | None]) -> list[_MeasureBar | None]:
    """One measure's bar for each roster, or None where that is not finished."""
    longest = max([1, *(measures[measure.name] for measures in by_roster if measures)])

    def bar(measures: Measures) -> _MeasureBar:
        amount = measures[measure.name]
        return _MeasureBar(
            amount, amount / longest, measure.shift(by_roster[0] or measures, measures)
        )

    return [bar(measures) if measures else None for measures in by_roster]
