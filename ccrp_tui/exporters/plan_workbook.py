"""Excel by date: a sheet for each group, and one that explains the marks."""

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from ccrp_tui.errors import printable
from ccrp_tui.exporters.plan import DatedPlan, GroupPlan, PlanDay, plan_of
from ccrp_tui.exporters.sheets import (
    BOLD,
    CENTRED,
    HEADER_ROW,
    PLAIN,
    TITLE,
    book_bytes,
    fill_of,
    fit_to_paper,
    new_book,
    put,
    put_heading,
)
from ccrp_tui.exporters.view import changeover_words
from ccrp_tui.plugin import Export, Instance

_CHANGED = Font("Calibri", 11, underline="single")
_HOLIDAY_FONT = Font("Calibri", 11, bold=True, color="FFFFFF")
_HOLIDAY_FILL = PatternFill("solid", fgColor="1A1A1A")
_THICK = Side("thick", "1A1A1A")
_EXCUSED = Border(left=_THICK, right=_THICK, top=_THICK, bottom=_THICK)
_UPRIGHT = Alignment(horizontal="center", vertical="bottom", text_rotation=90)
"""A spreadsheet never wraps a date, and shows ### for one that is wider than its column."""
_DATE_HEIGHT = 120
_LEAST_WIDTH, _COUNT_WIDTH, _MOST_WIDTH, _PAGE_WIDTH = 5, 10, 40, 110
"""In the characters by which a spreadsheet measures columns."""
_LEAST_SCALE, _MARGIN_INCHES = 0.6, 0.4


def render(export: Export) -> bytes:
    """The plan as a workbook."""
    plan = plan_of(export)
    book = new_book([*(group.name for group in plan.groups), "Key"])
    for sheet, group in zip(book.worksheets, plan.groups, strict=False):
        _write_group(sheet, group, plan, export.instance)
    _write_key(book.worksheets[-1], plan, export.instance)
    return book_bytes(book)


def _write_group(sheet: Worksheet, group: GroupPlan, plan: DatedPlan, instance: Instance) -> None:
    put_heading(sheet, f"Group {group.name}, {plan.period}", group.verdict, instance)
    headings = ["Member", "Holidays worked"] if plan.region else ["Member"]
    for column, heading in enumerate(headings, 1):
        put(sheet, HEADER_ROW, column, heading, BOLD).alignment = CENTRED
    first_column = len(headings) + 1
    day_width = _width([day.cell.text for row in group.rows for day in row.days])
    for column, date in enumerate(plan.dates, first_column):
        cell = put(sheet, HEADER_ROW, column, date, BOLD)
        cell.alignment, cell.number_format = _UPRIGHT, "ddd d mmm yyyy"
        if date in plan.holidays:
            cell.font, cell.fill = _HOLIDAY_FONT, _HOLIDAY_FILL
        sheet.column_dimensions[get_column_letter(column)].width = day_width
    for number, row in enumerate(group.rows, HEADER_ROW + 1):
        put(sheet, number, 1, row.name, BOLD)
        if plan.region:
            put(sheet, number, 2, row.holidays_worked).alignment = CENTRED
        for column, day in enumerate(row.days, first_column):
            _write_day(sheet, number, column, day)
    name_width = _width([headings[0], *(row.name for row in group.rows)])
    sheet.column_dimensions["A"].width = name_width
    if plan.region:
        sheet.column_dimensions["B"].width = _COUNT_WIDTH
    sheet.row_dimensions[HEADER_ROW].height = _DATE_HEIGHT
    sheet.freeze_panes = f"{get_column_letter(first_column)}{HEADER_ROW + 1}"
    dates = range(first_column, first_column + len(plan.dates))
    _print_in_whole_weeks(sheet, dates, name_width + _COUNT_WIDTH, day_width)


def _print_in_whole_weeks(sheet: Worksheet, dates: range, names_width: int, day_width: int) -> None:
    """Have the columns of dates printed some weeks to a page, each with the names and the title."""
    scales = {days: _PAGE_WIDTH / (names_width + days * day_width) for days in (28, 14, 7)}
    days = next((days for days, scale in scales.items() if scale >= _LEAST_SCALE), 7)
    for column in dates[days::days]:
        sheet.col_breaks.append(Break(id=column - 1))
    sheet.page_setup.scale = min(100, int(100 * scales[days]))
    sheet.page_setup.paperSize, sheet.page_setup.orientation = sheet.PAPERSIZE_A4, "landscape"
    sheet.page_margins.left = sheet.page_margins.right = _MARGIN_INCHES
    sheet.print_area = f"A{HEADER_ROW}:{get_column_letter(dates[-1])}{sheet.max_row}"
    sheet.print_title_rows, sheet.print_title_cols = f"{HEADER_ROW}:{HEADER_ROW}", "A:A"
    # In a page's header "&" begins a code, and all of it may have 255 characters.
    title, verdict = (str(sheet.cell(row, 1).value)[:110].replace("&", "+") for row in (1, 2))
    assert sheet.oddHeader is not None
    sheet.oddHeader.left.text, sheet.oddHeader.right.text = title, verdict


def _width(texts: list[str]) -> int:
    return min(_MOST_WIDTH, max(_LEAST_WIDTH, max(map(len, texts)) + 2))


def _write_day(sheet: Worksheet, row: int, column: int, day: PlanDay) -> None:
    cell = put(sheet, row, column, day.cell.text, _CHANGED if day.is_changed else None)
    cell.alignment, cell.border = CENTRED, _EXCUSED if day.is_excused else PLAIN
    if day.cell.label:
        cell.fill = fill_of(day.cell.label)


def _write_key(sheet: Worksheet, plan: DatedPlan, instance: Instance) -> None:
    put(sheet, 1, 1, printable(instance.name), TITLE)
    put(sheet, 2, 1, printable(instance.rules.basis))
    lines = [
        (f"Group {group.name}", printable(words), None)
        for group in plan.groups
        for words in changeover_words(group.verdict)
    ]
    key = [*lines, *((label.text, label.name, fill_of(label)) for label in plan.labels)]
    if plan.has_excused:
        key.append(("Thick border", "excused", None))
    if plan.has_old_roster:
        key.append(("Underlined", "differs from the old roster", None))
    if plan.region:
        key.append(("Black date", f"a public holiday in {plan.region}", None))
    key += [(date.isoformat(), name, None) for date, name in plan.holidays.items()]
    for row, (mark, meaning, fill) in enumerate(key, HEADER_ROW):
        cell = put(sheet, row, 1, mark)
        put(sheet, row, 2, meaning)
        if fill:
            cell.fill = fill
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 22, 100
    fit_to_paper(sheet, wide=False)
