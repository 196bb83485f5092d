"""Telling what kind of file a table is. Its content decides, never its ending."""

import re
from pathlib import Path

from ccrp_tui.errors import InputError
from ccrp_tui.files.tables.delimited import SEPARATORS, IsHeader, read_delimited
from ccrp_tui.files.tables.markup import is_markup, read_markup
from ccrp_tui.files.tables.sheet import Sheet
from ccrp_tui.files.tables.workbooks import read_workbook
from ccrp_tui.files.text import OLE, ZIP, Notify, decode

_OUR_TOML = re.compile(
    r"^[^\S\n]*(\[+ *(groups|duties|rules|fairness|codes) *[.\]]"
    r"|(format|groups|duties|weeks|name|rules|extends)[^\S\n]*=|groups\.|[\w-]+ *= *[\[{])",
    re.MULTILINE | re.IGNORECASE,
)


def is_table(data: bytes, path: Path) -> bool:
    """Whether a file holds a table rather than TOML."""
    if data.startswith((ZIP, OLE)):
        return True
    if re.search(rb"(?m)^format = 1$", data[:1000]):
        return False
    text = decode(data, path, lambda note: None)
    if is_markup(text):
        return True
    lines = re.findall(r"(?m)^[^#\n].*", text[:100_000])
    has_separators = any(separator in line for line in lines for separator in SEPARATORS)
    return has_separators and not _OUR_TOML.search(text)


def read_sheets(data: bytes, path: Path, notify: Notify, is_header: IsHeader) -> list[Sheet]:
    """The sheets that hold anything. `is_header` helps to tell the separator of a text file."""
    if data.startswith((ZIP, OLE)):
        sheets = read_workbook(data, path, notify)
    elif is_markup(text := decode(data, path, notify)):
        sheets = read_markup(text, path)
    else:
        sheets = [read_delimited(text, path, is_header)]
    if not (filled := [sheet for sheet in sheets if sheet.rows]):
        raise InputError.at(path, "", "is empty; save or export it again")
    return filled
