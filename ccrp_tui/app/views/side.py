"""The panel beside the grid: violations or changes, duties to place, and the penalty."""

from typing import NamedTuple

from rich.text import Text

from ccrp_tui.app.state.assessment import Severity
from ccrp_tui.app.state.desk import Desk
from ccrp_tui.app.state.edits import Place
from ccrp_tui.app.views.layout import WIDE_SIDE
from ccrp_tui.app.views.text import Window, fitted, heading, line, paragraph, signed, spread
from ccrp_tui.app.views.words import MARKS, role_of
from ccrp_tui.model.rule import cited
from ccrp_tui.model.times import WEEKDAYS, plural
from ccrp_tui.model.verdict import Finding


class SideLine(NamedTuple):
    """One line of the panel."""

    text: Text
    target: Finding | Place | None = None
    """Where a click on it leads."""


def side_lines(desk: Desk, window: Window, width: int, height: int) -> list[SideLine]:
    """Draw the panel, with the item that the cursor is on in view."""
    points = [*_to_place(desk), *_penalty(desk, width)]
    # What is wrong with a proposal matters more than what it changes.
    lists_changes = desk.here.verdict.legal if desk.is_proposing else desk.comparing
    title, items, current = (_changes if lists_changes else _violations)(desk, width)
    room = max(height - 2 - min(len(points), height // 3), 1)
    lines = sum(map(len, items))
    row = window.rows.start if current is None else sum(map(len, items[:current]))
    rows = window.follow(row, lines, min(room, lines))
    listed = [entry for item in items for entry in item][rows.start : rows.stop]
    more = line((window.more(lines).rjust(width), "key"))
    return [SideLine(title), *listed, *map(SideLine, [more, *points])][:height]


Section = tuple[Text, list[list[SideLine]], int | None]
"""A title, the lines of each item, and which item the cursor is on."""


def _violations(desk: Desk, width: int) -> Section:
    group = desk.here
    if not group.violations:
        return line(("No violations", "good")), [], None
    chosen = desk.focused or next(iter(group.findings_at(desk.place.at)), None)
    items, current = [], None
    for number, finding in enumerate(group.violations):
        mark, role = MARKS[group.severity(finding)]
        if group.severity(finding) is Severity.UNFINISHED:
            left = plural(group.open_cells, "open cell")
            items.append([SideLine(line((f"{mark} {left}", role)), finding)])
            break
        if width >= WIDE_SIDE - 2:
            lead = line((f"{mark} ", role))
            lines = paragraph(
                f"{cited(finding.rule, finding.source)}: {finding.message}", width, lead=lead
            )
            lines[0].stylize(role, 2, 2 + len(finding.rule))
        else:
            where = desk.instance.cell_name(finding.cells[0]) if finding.cells else ""
            if len(finding.rule) + len(where) + 2 > width:
                where = where.partition(" ")[0]
            lines = [spread(line((mark + finding.rule, role)), line(where), width)]
        if finding == chosen:
            current, lines = number, [fitted(text, width) for text in lines]
            for text in lines:
                text.stylize("selected")
        items.append([SideLine(text, finding) for text in lines])
    if group.is_only_unfinished:
        return heading("Unfinished"), items, current
    return heading(f"To mend: {len(group.violations)}"), items, current


def _changes(desk: Desk, width: int) -> Section:
    items, current = [], None
    for number, (place, change) in enumerate(desk.changes.items()):
        old, new = (desk.instance.cell_at(text, place.at) for text in (change.old, change.new))
        arrow = " → " if width >= WIDE_SIDE - 2 else "→"
        swap = line((old.text, role_of(old)), (arrow, "muted"), (new.text, role_of(new)))
        text = fitted(line(desk.name_of(place).rjust(6), " ", swap), width)
        if place == desk.place:
            current = number
            text.stylize("selected")
        items.append([SideLine(text, place)])
    title = f"{plural(len(items), 'cell')} marked" if items else "No changes"
    return heading(title), items, current


def _to_place(desk: Desk) -> list[Text]:
    day = desk.day
    cells = (desk.instance.cell(duty.id, day) for duty in dict.fromkeys(desk.here.to_place[day]))
    rows = [line((c.text, role_of(c)), f" {c.duty.times}") for c in cells if c.duty]
    return [heading(f"To place, {WEEKDAYS[day]}"), *rows, Text()] if rows else []


def _penalty(desk: Desk, width: int) -> list[Text]:
    verdict, baseline = desk.here.verdict, desk.baseline
    width = min(width, WIDE_SIDE - 2)
    total, points = str(verdict.penalty), {rule: str(n) for rule, n in verdict.penalties.items()}
    if baseline:
        old = baseline.group(desk.group.name).verdict
        before, after = old.penalties, verdict.penalties
        total = f"{old.penalty}→{total}"
        steps = {rule: after.get(rule, 0) - before.get(rule, 0) for rule in after | before}
        points = {rule: signed(step) for rule, step in steps.items() if step}
    rows = (spread(line((rule, "muted")), line(text), width) for rule, text in points.items())
    return [spread(heading("Penalty"), heading(total), width), *rows]
