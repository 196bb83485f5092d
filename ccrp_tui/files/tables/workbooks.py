"""Excel workbooks, new and old. Every value becomes the text that a person would type for it."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

from ccrp_tui.errors import InputError
from ccrp_tui.files.tables.sheet import Sheet, SheetBuilder
from ccrp_tui.files.text import ZIP, Notify
from ccrp_tui.model.limits import MOST_BYTES
from ccrp_tui.model.times import hours_minutes
from ccrp_tui.model.values import quote

_UNCALCULATED = re.compile(rb'<c (?![^>]*t="str")[^>]*><f[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
_FIRST_DAY = datetime.datetime(1899, 12, 31)
"""Excel shows a time of 24:00 or more as a date just after this one."""


def read_workbook(data: bytes, path: Path, notify: Notify) -> list[Sheet]:
    """The sheets that a user sees."""
    builder, sheets = SheetBuilder(path), []
    try:
        with warnings.catch_warnings(action="ignore"):
            found = _xlsx(data, path, notify) if data.startswith(ZIP) else _xls(data)
            for name, is_visible, lines in found:
                if is_visible:
                    sheets.append(builder.sheet(name, lines))
                else:
                    notify(f"{path}: the hidden sheet {quote(name)} was not read")
    except InputError:
        raise
    except Exception as error:
        # Neither library has an exception of its own for a damaged file.
        fault = f"is damaged, has a password or is no Excel workbook ({quote(str(error))})"
        raise InputError.at(path, "", f"{fault}; save it again as .xlsx or CSV") from None
    return sheets


_Found = Iterator[tuple[str, bool, Iterator[list[str]]]]


def _xlsx(data: bytes, path: Path, notify: Notify) -> _Found:
    from openpyxl import load_workbook

    _inspect_archive(data, path, notify)
    book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    with closing(book):
        for sheet in book.worksheets:
            yield sheet.title, sheet.sheet_state == "visible", _xlsx_lines(sheet)


def _xlsx_lines(sheet: Any) -> Iterator[list[str]]:
    # Some programs state the size of a sheet wrongly, and openpyxl would cut it off there.
    sheet.reset_dimensions()
    for row in sheet.iter_rows():
        yield ["" if cell.value is None else _text(cell.value, cell.number_format) for cell in row]


def _inspect_archive(data: bytes, path: Path, notify: Notify) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if sum(member.file_size for member in archive.infolist()) > MOST_BYTES:
            fault = f"is larger than {MOST_BYTES >> 20} MB when unpacked"
            raise InputError.at(path, "", f"{fault}; copy the table to a new file")
        if "content.xml" in names:
            raise InputError.at(path, "", "is an OpenDocument file; save it as .xlsx or CSV")
        if any(_UNCALCULATED.search(archive.read(name)) for name in names if "sheets/" in name):
            cure = "open it in a spreadsheet program and save it to have them worked out"
            notify(f"{path}: some formulas have no saved result and were read as empty; {cure}")


def _xls(data: bytes) -> _Found:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), formatting_info=True)

    def text(cell: Any) -> str:
        value = cell.value
        if cell.ctype == xlrd.XL_CELL_DATE and value < 2:
            value = datetime.timedelta(days=value)
        elif cell.ctype == xlrd.XL_CELL_DATE:
            value = xlrd.xldate_as_datetime(value, book.datemode)
        elif cell.ctype == xlrd.XL_CELL_ERROR:
            value = xlrd.error_text_from_code[value]
        number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return _text(value, number_format.format_str if number_format else "")

    for sheet in book.sheets():
        yield sheet.name, not sheet.visibility, (list(map(text, row)) for row in sheet.get_rows())


def _text(value: object, number_format: str) -> str:
    match value:
        case str():
            return value.replace("_x000D_", "").replace("\r", "")
        case bool():
            return str(value).upper()
        case int() | float():
            return _number(value, number_format)
        case datetime.time():
            return _length(datetime.datetime.combine(_FIRST_DAY, value) - _FIRST_DAY)
        case datetime.timedelta():
            return _length(value)
        case datetime.datetime() if value.year <= 1900:
            return _length(value - _FIRST_DAY)
        case datetime.datetime():
            return f"{value + datetime.timedelta(seconds=0.5):%Y-%m-%d %H:%M:%S}"
    return str(value)


def _number(value: float, number_format: str) -> str:
    """A number with the zeros that its format shows: 7 as "000" is 007, 5.1 as "0.00" is 5.10."""
    if float(value).is_integer() and number_format != "0.00":
        return f"{int(value):0{len(number_format) if set(number_format) == {'0'} else 1}d}"
    if number_format in ("0.00", "00.00") and round(value, 2) == value:
        return f"{value:.2f}"
    return f"{value:.12g}"


def _length(length: datetime.timedelta) -> str:
    minutes, seconds = divmod(round(length.total_seconds()), 60)
    return hours_minutes(minutes) + (f":{seconds:02d}" if seconds else "")
