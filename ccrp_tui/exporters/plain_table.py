"""CSV: a row for each week, with only an id or a day code in each cell."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence

from ccrp_tui.errors import printable
from ccrp_tui.exporters.view import GroupView, group_views
from ccrp_tui.files.tables.delimited import guard
from ccrp_tui.files.tables.layout import MEMBER, PINNED, UNPLACED
from ccrp_tui.model.times import WEEKDAYS, hours_minutes
from ccrp_tui.plugin import Export

_MOST_IN_A_CELL = 30_000
"""Excel takes 32,767 characters."""


def render(export: Export) -> bytes:
    """The roster as one table for all its groups."""
    views = group_views(export)
    labels = dict.fromkeys(total.label for view in views for total in view.totals)
    rules, days = export.instance.rules, [WEEKDAYS[day] for day in export.instance.weekdays]
    is_wanted = {
        "Group": len(export.instance.groups) > 1,
        **dict.fromkeys(["Week", *days, *labels], True),
        MEMBER: any(view.has_members for view in views),
        "In force from": export.roster.starts is not None,
        PINNED: True,
        "Violations": True,
        "Rules": len(rules.sets) > 1 or rules.has_statute,
    }
    rows = []
    for view in views:
        first, *others = ({"Group": view.name, **row} for row in _rows(view, days))
        first |= {"Rules": printable(rules.short_name), "In force from": str(export.roster.starts)}
        rows += [first, *others]
    return table_bytes([heading for heading in is_wanted if is_wanted[heading]], rows)


def table_bytes(headings: Sequence[str], rows: Iterable[Mapping[str, str]]) -> bytes:
    """A CSV file with these columns of the rows, in which no text is a formula."""
    text = io.StringIO()
    writer = csv.DictWriter(text, headings, extrasaction="ignore")
    writer.writeheader()
    writer.writerows({heading: guard(value) for heading, value in row.items()} for row in rows)
    # Without the mark, Excel reads the file in the machine's code page.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def _rows(view: GroupView, days: list[str]) -> list[dict[str, str]]:
    """A group's rows by heading: its weeks, and then its unplaced duties."""
    weeks = [
        {
            "Week": str(week.number),
            **{WEEKDAYS[day.cell.day]: day.cell.text for day in week.days},
            **{
                total.label: (hours_minutes if total.in_minutes else str)(total.by_week[index])
                for total in view.totals
            },
            MEMBER: week.member,
            PINNED: week.pins,
            "Violations": ". ".join(week.notes)[:_MOST_IN_A_CELL],
        }
        for index, week in enumerate(view.weeks)
    ]
    unplaced = [{"Week": UNPLACED, **dict(zip(days, ids, strict=True))} for ids in view.unplaced]
    return weeks + unplaced
