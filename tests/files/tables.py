"""Writing small tables as users' programs do, and running commands on them."""

import csv
import io

import openpyxl
from click.testing import CliRunner

from ccrp_tui.cli.root import ccrp
from ccrp_tui.errors import InputError
from ccrp_tui.plugin import Export
from ccrp_tui.validate import check


def csv_bytes(rows, separator=",", encoding="utf-8", line_end="\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=line_end).writerows(rows)
    return text.getvalue().encode(encoding)


def xlsx_bytes(sheets, adjust=lambda book: None):
    """`sheets` is the rows of one sheet, or rows by the name of each."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in (sheets if isinstance(sheets, dict) else {"Sheet1": sheets}).items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    adjust(book)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def put(path, content):
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def export_of(instance, roster, group=None, **settings):
    verdict = check(instance, roster, group=group)
    return Export(instance=instance, roster=roster, verdict=verdict, **settings)


def run(*arguments):
    """The exit status and all that a command prints, as the installed program gives them."""
    result = CliRunner().invoke(ccrp, list(map(str, arguments)))
    if isinstance(result.exception, InputError):
        return 2, str(result.exception)
    if result.exception and not isinstance(result.exception, SystemExit):
        raise result.exception
    return result.exit_code, result.output
