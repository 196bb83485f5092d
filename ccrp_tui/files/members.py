"""A spreadsheet of members in order of seniority, with their groups and wishes."""

import re
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path

from ccrp_tui.errors import InputError
from ccrp_tui.files.people import read_member_name
from ccrp_tui.files.problems import Problems
from ccrp_tui.files.rosters import find_group
from ccrp_tui.files.tables.headings import GROUP_WORDS
from ccrp_tui.files.tables.reading import read_sheets
from ccrp_tui.files.tables.sheet import RECALCULATE, UNCALCULATED, Row, Sheet
from ccrp_tui.files.text import Notify, read_bytes
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.limits import MOST_MEMBERS, MOST_WISHES
from ccrp_tui.model.roster import Applicant, name_key
from ccrp_tui.model.values import quote

_HEADINGS = {
    "name": re.compile(r"names?|members?|naam|namen|nom|nombre|nome|navn|namn"),
    "group": re.compile(rf"{GROUP_WORDS}s?"),
    "wishes": re.compile(r"wish(es)?|wens(en)?|wunsch|wünsche"),
}
_HOW = "write week numbers, best first, like 3, 7, 1"
_SPREADSHEET_ERROR = re.compile(r"#(N/A|REF!|NAME\?|VALUE!|DIV/0!|NULL!|NUM!)")


def load_members(
    path: str | PathLike[str], instance: Instance, *, notify: Notify = lambda note: None
) -> list[Applicant]:
    """Read a table with the column `name`, and optionally `group` and `wishes`."""
    path = Path(path)
    sheets = read_sheets(read_bytes(path), path, notify, lambda cells: "name" in _columns(cells))
    sheet, header = _table(sheets, path)
    problems, columns = Problems(path), _columns(header.cells)
    for key, pattern in _HEADINGS.items():
        if sum(bool(pattern.fullmatch(_heading(text))) for text in header.cells) > 1:
            sheet.where(problems, header).add(f"has more than one column `{key}`; keep one")
    if others := [
        text for at, text in enumerate(header.cells) if text and at not in columns.values()
    ]:
        unread = ", ".join(map(quote, others))
        notify(f"{path}: only `name`, `group` and `wishes` are read, and not {unread}")
    applicants, row_by_name = [], dict[str, Row]()
    for row in sheet.rows[sheet.rows.index(header) + 1 :]:
        if _columns(row.cells) == columns:  # The headings again, as on each page of a printout.
            continue
        if applicant := _applicant(sheet, row, header, columns, instance, problems):
            first = row_by_name.setdefault(name_key(applicant.name), row)
            if first is not row:
                sheet.where(problems, row, "name").add(
                    f"{quote(applicant.name)} is in row {first.number} too; keep one row, or tell "
                    "namesakes apart by an initial or a number"
                )
            applicants.append(applicant)
        if len(applicants) > MOST_MEMBERS:
            fault = f"is past the {MOST_MEMBERS} members that a roster may have"
            sheet.where(problems, row).refuse(f"{fault}; list only those of this base")
    problems.raise_any()
    if not applicants:
        raise InputError.at(path, "", "names nobody; give each member a row under the headings")
    return applicants


def _heading(text: str) -> str:
    return text.strip().rstrip(":").casefold()


def _columns(cells: Sequence[str]) -> dict[str, int]:
    """The column of each heading that a row holds."""
    return {
        key: column
        for column, text in enumerate(cells)
        for key, pattern in _HEADINGS.items()
        if pattern.fullmatch(_heading(text))
    }


def _table(sheets: Sequence[Sheet], path: Path) -> tuple[Sheet, Row]:
    """Find the one sheet that has a column of names, and its row of headings."""
    headers = (
        (sheet, next((row for row in sheet.rows if "name" in _columns(row.cells)), None))
        for sheet in sheets
    )
    tables = [(sheet, header) for sheet, header in headers if header]
    if not tables:
        cure = "head the members' names with `name`, beside `group` and `wishes` if you have those"
        raise InputError.at(path, "", f"has no column of names; {cure}")
    if len(tables) > 1:
        names = ", ".join(quote(sheet.name) for sheet, _ in tables)
        cure = "put all the members on one, in order of seniority, and remove the others"
        raise InputError.at(path, "", f"has names on the sheets {names}; {cure}")
    return tables[0]


def _applicant(
    sheet: Sheet,
    row: Row,
    header: Row,
    columns: Mapping[str, int],
    instance: Instance,
    problems: Problems,
) -> Applicant | None:
    """Read a row; None if it has nothing in the three columns, or its name is faulty."""
    name_text, wishes_text = row.at(columns["name"]), row.at(columns.get("wishes"))
    group_text = row.shown(columns.get("group"))
    if "wishes" in columns:
        # A CSV file that was typed by hand has no quotes around "3, 7, 1".
        rest = range(columns["wishes"] + 1, len(row.cells))
        if not any(map(header.at, rest)):
            wishes_text = " ".join([wishes_text, *map(row.at, rest)]).strip()
        elif any(row.cells[len(header.cells) :]):
            sheet.where(problems, row).add("has more cells than headings; put the wishes in quotes")
    if not (name_text or group_text or wishes_text):
        return None
    name = sheet.where(problems, row, "name").attempt(_read_name, name_text)
    group = None
    if group_text:
        where = sheet.where(problems, row, f"group {quote(group_text)}")
        group = where.attempt(lambda text: find_group(text, instance), group_text)
    weeks = group.weeks if group else max(each.weeks for each in instance.groups)
    wishes = sheet.where(problems, row, "wishes").attempt(
        lambda text: _read_wishes(text, weeks), wishes_text
    )
    return Applicant(name, group.name if group else None, wishes or ()) if name else None


def _read_name(text: str) -> str:
    if text == UNCALCULATED or _SPREADSHEET_ERROR.fullmatch(text):
        raise ValueError(f"is a formula without a result; correct it, or else {RECALCULATE}")
    if not (name := read_member_name(" ".join(text.splitlines()))):
        raise ValueError("is empty; give the member's name, or remove the row")
    return name


def _read_wishes(text: str, weeks: int) -> tuple[int, ...]:
    """Week numbers, best first.

    A spreadsheet turns "3,7" into 3.7 and "3,10" into 3.1, so a decimal point is refused.
    """
    words = [word for word in re.split(r"[\s,;]+", text) if word]
    if len(words) > MOST_WISHES:
        raise ValueError(f"are more than {MOST_WISHES}; name each week once")
    for word in words:
        if not re.fullmatch(r"[0-9]{1,9}", word):
            raise ValueError(f"{quote(text)} will not do; {_HOW}, in a cell formatted as text")
        if not 1 <= int(word) <= weeks:
            raise ValueError(f"there is no week {int(word)}; wish for weeks from 1 to {weeks}")
    return tuple(map(int, words))
