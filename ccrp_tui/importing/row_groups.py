"""Which rows of a duty list belong to one duty, and which to none."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ccrp_tui.files.problems import Assumptions
from ccrp_tui.files.spelling import symbol_for
from ccrp_tui.files.tables.sheet import Row, is_total
from ccrp_tui.importing.duty_lists import DutyList
from ccrp_tui.importing.settings import DUTIES
from ccrp_tui.model.symbols import CODES
from ccrp_tui.model.values import quote


@dataclass
class RowGroup:
    id: str
    rows: list[Row]


def row_groups(
    duties: DutyList, words: Mapping[str, str], assumptions: Assumptions
) -> list[RowGroup]:
    groups = _by_id(duties, words, assumptions)
    several = [group for group in groups if _is_repeated(duties, group)]
    is_bare = not duties.columns.unread and "route" not in duties.columns.fields
    # Once in a list that says nothing of pieces, a repeat is as likely a slip.
    is_slip = not duties.repeats and is_bare and len(several) == 1 and not duties.is_roster
    if duties.repeats != DUTIES and not is_slip:
        return groups
    return [part for group in groups for part in _apart(duties, group, is_slip)]


def _by_id(duties: DutyList, words: Mapping[str, str], assumptions: Assumptions) -> list[RowGroup]:
    """A row without an id, or without days, has those of the duty above it."""
    groups: list[RowGroup] = []
    known: dict[tuple[str, ...], RowGroup] = {}
    above: tuple[str, ...] = ("", "", "")
    for row, below in zip(duties.rows, [*duties.rows[1:], None], strict=True):
        if what := _aside(duties, row, below, words, bool(above[0])):
            where = duties.sheet.where(duties.problems, row)
            assumptions.add(where, what, f"{what}, so it was not read as a duty")
            known, above = {}, ("", "", "")
            continue
        ticks = [row.at(column) for column in duties.columns.ticks.values()]
        days = ",".join(ticks) if any(ticks) else duties.text(row, "days")
        key: tuple[str, ...] = (duties.text(row, "id"), days, duties.text(row, "group"))
        if key[0] in ("", above[0]) and "id" in duties.columns.fields:
            key = tuple(own or inherited for own, inherited in zip(key, above, strict=True))
        if not key[0] or (duties.is_roster and key != above) or key not in known:
            if key[0] and not duties.text(row, "id"):
                note = f"has no id, so it is taken for duty {key[0]} of the row above"
                assumptions.add(duties.sheet.where(duties.problems, row), "ditto", note)
            groups.append(RowGroup(key[0], []))
            known[key] = groups[-1]
        known[key].rows.append(row)
        above = key
    return groups


def _aside(
    duties: DutyList, row: Row, below: Row | None, words: Mapping[str, str], is_in_duty: bool
) -> str:
    """What a row is if it is a total, a note or a day code. Any other is part of a duty."""
    id_, first, has_times = duties.text(row, "id"), row.filled[0], bool(duties.times(row))
    if id_.upper() in CODES or (not has_times and symbol_for(id_, words) in CODES):
        return f"{quote(id_)} is a day code"
    if is_total(first) and (not has_times or (first == id_ and first.isalpha())):
        return "this is a row of totals"
    goes_on = below and "id" in duties.columns.fields and not duties.text(below, "id")
    heads_pieces = id_ and below and goes_on and duties.times(below)
    if heads_pieces or (is_in_duty and (has_times or (goes_on and not id_))):
        return ""
    if len(row.filled) == 1 and (" " in first or not any(map(str.isdigit, first))):
        return f"{quote(first)} is a title or a note"
    if row is duties.rows[0] and not re.search(r"\d|#", "".join(row.filled)):
        return "this row belongs to the header"
    return ""


def is_whole(duties: DutyList, row: Row) -> bool:
    """Whether a row has both a start and an end of its own."""
    fields = duties.columns.fields
    names = ["times"] if "times" in fields else ["start", "end"]
    return all(re.search(r"\d", row.at(fields.get(name))) for name in names)


def _is_repeated(duties: DutyList, group: RowGroup) -> bool:
    return sum(is_whole(duties, row) for row in group.rows) > 1


def _apart(duties: DutyList, group: RowGroup, is_slip: bool) -> Iterator[RowGroup]:
    """A duty for each row with its own times and, unless that may be a slip, its own id."""
    part = RowGroup(group.id, group.rows[:1])
    for row in group.rows[1:]:
        id_ = duties.text(row, "id")
        if is_whole(duties, row) and (id_ or is_slip):
            yield part
            part = RowGroup(id_, [])
        part.rows.append(row)
    yield part
