"""HTML by date: some weeks to a table, laid out for A4 on its side."""

from collections.abc import Sequence

from ccrp_tui.exporters.paper import Type, heading_height, key_height, notes_height, shared_out
from ccrp_tui.exporters.plan import DatedPlan, GroupPlan, plan_of
from ccrp_tui.exporters.templates import filled
from ccrp_tui.exporters.view import verdict_stamp
from ccrp_tui.plugin import Export

_CHARACTERS_ACROSS = 140
"""About how many of the cells' characters fit beside the names."""
# The sizes of `plan.html.jinja`.
_PAGE_WIDTH, _PAGE_HEIGHT, _TABLE_HEAD = 277, 186, 18
_NAME_WIDTH, _LEAST_ROW, _PADDING = 36, 4.5, 1
_NAME, _CELL = Type(8, 1.1), Type(7, 1.1)
_MARKS = ("excused", "underlined differs from the old roster")


def render(export: Export) -> bytes:
    """The plan as one file to print."""
    plan = plan_of(export)
    width = _days_across(plan)
    spans = [slice(first, first + width) for first in range(0, len(plan.dates), width)]
    labels = plan.labels
    key = [*(f"{label.text} {label.name}" for label in labels), *_MARKS]
    key_room = max(_key_height(plan, key, span) for span in spans)
    tables = {
        group.name: _members_by_table(group, plan, export, width, key_room) for group in plan.groups
    }
    return filled("plan", export.instance, plan=plan, spans=spans, labels=labels, tables=tables)


def _key_height(plan: DatedPlan, entries: Sequence[str], span: slice) -> float:
    holidays = [plan.holidays[date] for date in plan.dates[span] if date in plan.holidays]
    return key_height([*entries, *holidays], _PAGE_WIDTH)


def _members_by_table(
    group: GroupPlan, plan: DatedPlan, export: Export, days: int, key_room: float
) -> list[slice]:
    """Divide a group's members so that each table fits one sheet, also under the group's title."""
    title, instance = f"Group {group.name}, {plan.period}", export.instance
    room = _PAGE_HEIGHT - _TABLE_HEAD - key_room
    room -= heading_height(title, verdict_stamp(group.verdict), _PAGE_WIDTH)
    room -= notes_height([f"{instance.name}. {instance.rules.basis}"], _PAGE_WIDTH)
    day_width = (_PAGE_WIDTH - _NAME_WIDTH) / days - _PADDING
    heights = []
    for row in group.rows:
        cells = (_CELL.height(text, day_width) for text in {day.cell.text for day in row.days})
        name = _NAME.height(row.name, _NAME_WIDTH - 2 * _PADDING)
        heights.append(max(_LEAST_ROW, max(name, *cells) + _PADDING))
    return shared_out(heights, room)


def _days_across(plan: DatedPlan) -> int:
    """Four weeks to a table, or fewer where the duties have long ids."""
    rows = (row for group in plan.groups for row in group.rows)
    longest = max(len(day.cell.text) for row in rows for day in row.days)
    return next((days for days in (28, 14) if days * longest <= _CHARACTERS_ACROSS), 7)
