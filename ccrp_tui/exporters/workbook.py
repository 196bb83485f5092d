"""Excel: a coloured sheet for each group, and one that lists the verdict."""

import datetime
from collections.abc import Sequence
from itertools import count

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from ccrp_tui.errors import printable
from ccrp_tui.exporters.sheets import (
    BOLD,
    CENTRED,
    HEADER_ROW,
    LOUD,
    PLAIN,
    TITLE,
    book_bytes,
    fill_of,
    fit_to_paper,
    new_book,
    put,
    put_heading,
)
from ccrp_tui.exporters.view import (
    ALARM,
    Day,
    GroupView,
    changeover_words,
    duty_notes,
    group_views,
    verdict_stamp,
)
from ccrp_tui.files.tables.layout import MEMBER, PINNED, UNPLACED
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.rule import cited
from ccrp_tui.model.times import WEEKDAYS
from ccrp_tui.plugin import Export

_LINE_HEIGHT = 15
_NOTE_WIDTH = 70

_RED = Font("Calibri", 11, color=ALARM)
_WRAPPED = Alignment(vertical="center", wrap_text=True)
_RED_WEEKEND = PatternFill("solid", fgColor="F6C9C9")
_INVOLVED, _FAULTY = (
    Border(left=side, right=side, top=side, bottom=side)
    for side in (Side("dashed", ALARM), Side("thick", ALARM))
)


def render(export: Export) -> bytes:
    """The roster as a workbook."""
    views = group_views(export)
    book = new_book([*(view.name for view in views), "Verdict"])
    for sheet, view in zip(book.worksheets, views, strict=False):
        _write_group(sheet, view, export.instance)
        if export.roster.starts:
            put(sheet, 3, 1, f"In force from {export.roster.starts}")
    _write_verdict(book.worksheets[-1], views, export)
    return book_bytes(book)


def _write_group(sheet: Worksheet, view: GroupView, instance: Instance) -> None:
    put_heading(sheet, f"Group {view.name}", view.standing, instance)
    widths = [("Week", 10), *((WEEKDAYS[day], 13) for day in instance.weekdays)]
    widths += [(total.label, max(9, len(total.label) + 2)) for total in view.totals]
    if view.has_members:
        widths.append((MEMBER, 24))
    if view.has_pins:
        widths.append((PINNED, 14))
    if not view.standing.legal:
        widths.append(("Violations", _NOTE_WIDTH))
    for column, (heading, width) in enumerate(widths, 1):
        put(sheet, HEADER_ROW, column, heading, BOLD).alignment = CENTRED
        sheet.column_dimensions[get_column_letter(column)].width = width
    for index in range(len(view.weeks)):
        _write_week(sheet, view, index)
    for row, ids in enumerate(view.unplaced, HEADER_ROW + len(view.weeks) + 1):
        for column, text in enumerate((UNPLACED, *ids), 1):
            put(sheet, row, column, text).alignment = CENTRED
    sheet.freeze_panes = f"B{HEADER_ROW + 1}"
    sheet.print_title_rows = f"{HEADER_ROW}:{HEADER_ROW}"
    fit_to_paper(sheet, wide=not view.standing.legal)


def _write_week(sheet: Worksheet, view: GroupView, index: int) -> None:
    week, row, columns = view.weeks[index], HEADER_ROW + 1 + index, count(1)
    put(sheet, row, next(columns), week.number, BOLD).alignment = CENTRED
    for day in week.days:
        _write_day(sheet, row, next(columns), day)
    for total in view.totals:
        amount = int(total.by_week[index])
        value = datetime.timedelta(minutes=amount) if total.in_minutes else amount
        cell = put(sheet, row, next(columns), value)
        cell.alignment, cell.number_format = CENTRED, "[h]:mm" if total.in_minutes else "0"
    if view.has_members:
        put(sheet, row, next(columns), week.member).alignment = _WRAPPED
    if view.has_pins:
        put(sheet, row, next(columns), week.pins).alignment = CENTRED
    notes = [printable(note) for note in week.notes]
    put(sheet, row, next(columns), "\n".join(notes), _RED).alignment = _WRAPPED
    lines = sum(1 + len(note) // _NOTE_WIDTH for note in notes)
    sheet.row_dimensions[row].height = _LINE_HEIGHT * min(max(2, lines), 20) + 2


def _write_day(sheet: Worksheet, row: int, column: int, day: Day) -> None:
    text = day.cell.text + (f"\n{day.cell.duty.times}" if day.cell.duty else "")
    cell = put(sheet, row, column, text, LOUD if day.is_faulty else None)
    cell.alignment = CENTRED
    if day.is_faulty:
        cell.border = _FAULTY
    else:
        cell.border = _INVOLVED if day.is_involved else PLAIN
    if day.cell.label:
        cell.fill = _RED_WEEKEND if day.is_red else fill_of(day.cell.label)


def _write_verdict(sheet: Worksheet, views: Sequence[GroupView], export: Export) -> None:
    put(sheet, 1, 1, printable(export.instance.name), TITLE)
    put(sheet, 2, 1, printable(export.instance.rules.basis))
    row = HEADER_ROW
    for view in views:
        put(sheet, row, 1, f"Group {view.name}", BOLD)
        put(sheet, row, 2, verdict_stamp(view.standing), BOLD if view.standing.legal else LOUD)
        for subject, words in _verdict_lines(view):
            row += 1
            put(sheet, row, 1, subject).alignment = _WRAPPED
            put(sheet, row, 2, words).alignment = _WRAPPED
        row += 2
    put(sheet, row, 1, "Colours", BOLD)
    legend = [(label.text, label.name, fill_of(label)) for label in export.instance.labels.values()]
    for name in dict.fromkeys(view.free_weekend for view in views if view.free_weekend):
        legend.append(("Weekend", name, _RED_WEEKEND))
    for text, meaning, fill in legend:
        row += 1
        put(sheet, row, 1, text).fill = fill
        put(sheet, row, 2, meaning)
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 30, 100
    fit_to_paper(sheet, wide=False)


def _verdict_lines(view: GroupView) -> list[tuple[str, str]]:
    """A subject and its words for each violation, each preference and each duty with a note."""
    verdict = view.verdict
    violations = (found for week in view.weeks for found in week.violations)
    lines = [(cited(found.rule, found.source), printable(found.message)) for found in violations]
    lines += [("", printable(words)) for words in changeover_words(view.standing)]
    for rule, points in verdict.penalties.items():
        lines.append((rule, f"penalty {points}, for a preference that is not met"))
    lines += [("", printable(found.message)) for found in verdict.unmet]
    duties = (day.cell.duty for week in view.weeks for day in week.days if day.cell.duty)
    noted = ((f"Duty {duty.id}", "; ".join(duty_notes(duty))) for duty in duties)
    return lines + [(name, notes) for name, notes in dict.fromkeys(noted) if notes]
