"""Which rows of a duty list belong to one duty."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from ccrp_tui.files.problems import Assumptions
from ccrp_tui.files.tables.sheet import Row, rows_in
from ccrp_tui.importing.duty_lists import DutyList
from ccrp_tui.importing.recipe import DUTIES, PIECES


@dataclass
class RowGroup:
    """The rows of one duty."""

    id: str
    rows: list[Row]


def row_groups(duties: DutyList, assumptions: Assumptions) -> list[RowGroup]:
    """A list's rows, duty by duty."""
    groups = _by_id(duties, assumptions)
    several = [group for group in groups if _is_repeated(duties, group)]
    is_bare = not duties.columns.unread and "route" not in duties.columns.fields
    # Once in a list that says nothing of pieces, a repeat is as likely a slip.
    is_slip = not duties.repeats and is_bare and len(several) == 1 and not duties.is_roster
    if duties.repeats != DUTIES and not is_slip:
        return groups
    return [part for group in groups for part in _apart(duties, group, is_slip)]


def _by_id(duties: DutyList, assumptions: Assumptions) -> list[RowGroup]:
    """The rows by their id, days and group. One without those has them of the duty above it.

    Past a row that is left out, such as a title, only the duty just above it may go on.
    """
    numbers = {row.number for row in duties.rows}
    span = range(min(numbers, default=0), max(numbers, default=0) + 1)
    pairs = pairwise(rows_in(duties.sheet.rows, span))
    resuming = {row.number for before, row in pairs if before.number not in numbers}
    groups: list[RowGroup] = []
    known: dict[tuple[str, ...], RowGroup] = {}
    above: tuple[str, ...] = ("", "", "")
    for row in duties.rows:
        if row.number in resuming and known and duties.repeats != PIECES:
            known = {above: known[above]}
        ticks = [row.at(column) for column in duties.columns.ticks.values()]
        days = ",".join(ticks) if any(ticks) else duties.text(row, "days")
        key: tuple[str, ...] = (duties.text(row, "id"), days, duties.text(row, "group"))
        if key[0] in ("", above[0]) and "id" in duties.columns.fields:
            key = tuple(text or inherited for text, inherited in zip(key, above, strict=True))
        if not key[0] or (duties.is_roster and key != above) or key not in known:
            if key[0] and not duties.text(row, "id"):
                note = f"has no id, so it is taken for duty {key[0]} of the row above"
                assumptions.add(duties.sheet.where(duties.problems, row), "ditto", note)
            groups.append(RowGroup(key[0], []))
            known[key] = groups[-1]
        known[key].rows.append(row)
        above = key
    return groups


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
