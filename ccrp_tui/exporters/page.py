"""HTML: one file with no scripts and no links, laid out for A4."""

from collections.abc import Sequence
from dataclasses import dataclass

from ccrp_tui.errors import printable
from ccrp_tui.exporters.grid_layout import MOST_TOTALS, PrintedGrid, layout_of
from ccrp_tui.exporters.paper import PAGE_WIDTH, Type, heading_height, key_height, notes_height
from ccrp_tui.exporters.templates import filled
from ccrp_tui.exporters.view import GroupView, group_views, verdict_stamp
from ccrp_tui.model.allocation import Allocation
from ccrp_tui.model.shares import is_past_limit
from ccrp_tui.model.symbols import Label
from ccrp_tui.model.times import WEEKDAY_NAMES
from ccrp_tui.plugin import Export

_LEAST_SCALE = 0.01
_LIST, _LIST_HEADING, _LIST_INDENT = Type(9), 12, 7
_FAULT_MARKS = {"faulty": "causes a violation", "involved": "counts towards one"}


@dataclass(frozen=True)
class _FairnessBar:
    """How far a group's mean lies from the base's: `reach` is its part of half the chart."""

    distance: float
    reach: float
    is_past_limit: bool


@dataclass(frozen=True)
class _GroupPage:
    """A group's grid, with the words around it."""

    view: GroupView
    introduction: str
    marks: dict[str, str]
    """By the name of its style, what each mark means that is no type or day code."""
    remarks: Sequence[str]
    layout: PrintedGrid


def render(export: Export) -> bytes:
    """The roster as a page for each group, with a chart of fairness for a base."""
    views = group_views(export)
    shown = {day.cell.label for view in views for week in view.weeks for day in week.days}
    labels = [label for label in export.instance.labels.values() if label in shown]
    return filled(
        "page",
        export.instance,
        verdict=export.verdict,
        views=views,
        pages=[_group_page(view, export, labels) for view in views],
        bars=_fairness_bars(export),
        labels=labels,
        most_totals=MOST_TOTALS,
    )


def _group_page(view: GroupView, export: Export, labels: Sequence[Label]) -> _GroupPage:
    introduction, remarks = _introduction(view, export), _remarks(view)
    marks = {"red": view.free_weekend} if view.free_weekend else {}
    if not view.verdict.legal:
        marks |= _FAULT_MARKS
    longest_title = f"Group {view.name}, weeks {len(view.weeks)} to {len(view.weeks)}"
    above = heading_height(longest_title, verdict_stamp(view.standing), PAGE_WIDTH)
    above += notes_height([introduction], PAGE_WIDTH)
    key = [*(f"{label.text} {label.name}" for label in labels), *marks.values()]
    below = key_height(key, PAGE_WIDTH) + notes_height(remarks, PAGE_WIDTH)
    layout = layout_of(view, above, below)
    if len(layout.sheets) == 1 and not view.standing.legal:
        with_violations = layout_of(view, above, below + _violations_height(view))
        if len(with_violations.sheets) == 1:
            layout = with_violations
    return _GroupPage(view, introduction, marks, remarks, layout)


def _violations_height(view: GroupView) -> float:
    notes = (note for week in view.weeks for note in week.notes)
    return _LIST_HEADING + sum(_LIST.height(note, PAGE_WIDTH - _LIST_INDENT) for note in notes)


def _introduction(view: GroupView, export: Export) -> str:
    instance, starts = export.instance, export.roster.starts
    words = (
        f"{instance.name}. {instance.rules.basis} Each member moves down a row on "
        f"{WEEKDAY_NAMES[instance.week_start]}; after week {len(view.weeks)} comes week 1."
    )
    if starts and view.has_members:
        words += f" In force from {starts}, when each member begins in the week beside their name."
    elif starts:
        words += f" In force from {starts}."
    return printable(words)


def _remarks(view: GroupView) -> list[str]:
    """Say what the penalty is made of, and what is wrong that no cell shows."""
    remarks = []
    if penalties := view.verdict.penalties:
        points = ", ".join(f"{rule} {points}" for rule, points in penalties.items())
        remarks.append(f"Penalty, for preferences that are not met: {points}.")
    if unmet := view.verdict.unmet:
        remarks.append(" ".join(f"{printable(found.message)}." for found in unmet))
    return remarks


def _fairness_bars(export: Export) -> dict[str, dict[str, _FairnessBar]]:
    """For each group of a base, a bar for each score. All bars have one scale."""
    instance = export.instance
    if len(export.verdict.groups) < 2:
        return {}
    ratios = Allocation(instance, export.roster).ratios
    widest = max(
        (abs(ratio - 1) for by_score in ratios.values() for ratio in by_score.values()), default=0
    )
    scale = max(float(widest), float(instance.fairness.target), _LEAST_SCALE)
    return {
        name: {
            score: _FairnessBar(
                float(ratio - 1),
                abs(float(ratio - 1)) / scale,
                is_past_limit(instance, score, ratio - 1),
            )
            for score, ratio in ratios.get(name, {}).items()
        }
        for name in export.verdict.groups
    }
