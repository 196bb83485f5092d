"""The duties of all the lists together, and a summary of how each list was read."""

import re
from collections.abc import Collection, Sequence
from pathlib import Path

from ccrp_tui.errors import InputError, Problem
from ccrp_tui.files.problems import Assumptions
from ccrp_tui.files.text import Notify
from ccrp_tui.importing.columns import column_of_ids
from ccrp_tui.importing.draft import Entry
from ccrp_tui.importing.duty_lists import DutyList
from ccrp_tui.importing.duty_rows import RowReader
from ccrp_tui.importing.namesakes import refuse_namesakes, told_apart
from ccrp_tui.importing.settings import DUTIES, Settings
from ccrp_tui.model.limits import MOST_DUTIES
from ccrp_tui.model.times import plural
from ccrp_tui.model.values import quote
from ccrp_tui.model.weekdays import write_days

_LENGTH = re.compile(r"(0?[3-9]|1[0-2])[:.,h]\d\d?(:00)?")


def set_days(
    lists: Sequence[DutyList], settings: Settings, paths: Sequence[Path], notify: Notify
) -> None:
    """One set of weekdays for each file, or one for the lists whose names tell nothing.

    If all names tell something, the one set overrules them all.
    """
    given, lists = settings.days, [duties for duties in lists if not duties.names_days]
    if not lists:
        notify("--days was not needed, because each row names its own days.")
    if len(given) == 1:
        lists = [duties for duties in lists if not duties.days] or lists
    for duties in lists:
        index = paths.index(Path(duties.problems.file)) if len(given) > 1 else 0
        duties.days, duties.days_from = given[index], "--days"


def follow_grids(lists: Sequence[DutyList], used: Collection[str], notify: Notify) -> None:
    """Take for the id the column whose values are `used` in the grids."""
    for duties in lists:
        if (column := column_of_ids(duties.columns, duties.rows, used)) is not None:
            duties.columns.fields["id"] = column
            note = f"the grids use the values of {quote(duties.columns.heading('id'))} as ids"
            notify(str(Problem(str(duties.problems.file), duties.where.place, note)))


def listed_duties(
    lists: Sequence[DutyList], settings: Settings, assumptions: Assumptions, notify: Notify
) -> list[Entry]:
    entries: list[Entry] = []
    for duties in lists:
        duties.repeats = duties.repeats or settings.repeats
        reader = RowReader(duties, settings, assumptions)
        if len(entries) + len(reader.groups) > MOST_DUTIES:
            fault = f"more than {MOST_DUTIES} duties; split the base"
            raise InputError.at(duties.problems.file, "", fault)
        if duties.names_days or duties.days or duties.is_dated:
            entries += (own := reader.entries())
            notify(_summary(duties, own))
        else:
            cure = "give --days Mon-Fri or --column days=HEADING, or put them in the file's name"
            other = "; or read other sheets with --sheet" if len(lists) > 1 else ""
            duties.where.add(f"does not say on which days its duties run; {cure}{other}")
    if settings.repeats == DUTIES:
        return told_apart(entries, assumptions)
    refuse_namesakes(entries)
    return entries


def _summary(duties: DutyList, entries: Sequence[Entry]) -> str:
    columns = duties.columns
    count = plural(sum(entry.count for entry in entries), "duty", "duties")
    if duties.days and not duties.names_days:
        count += f" on {write_days(duties.days)}, by {duties.days_from}"
    elif not duties.names_days:
        count += " on the days of their dates"
    parts = [count]
    if renamed := [name for name in columns.fields if columns.heading(name).lower() != name]:
        parts.append(", ".join(f"{name} is {quote(columns.heading(name))}" for name in renamed))
    if "work" not in columns.fields:
        less = ", less the breaks" * any(entry.breaks for entry in entries)
        parts.append(f"work is end minus start{less}{_other_work(duties)}")
    if columns.unread:
        parts.append(f"not read: {', '.join(columns.unread)}")
    return str(Problem(str(duties.problems.file), duties.where.place, "; ".join(parts)))


def _other_work(duties: DutyList) -> str:
    """A hint at a column that holds nothing but lengths of a working day."""
    for column in duties.columns.free:
        texts = [row.at(column) for row in duties.rows if duties.times(row) and row.at(column)]
        if texts and all(map(_LENGTH.fullmatch, texts)):
            heading = quote(duties.columns.name_of(column))
            return f" (if {heading} is the paid time, add --column work={column + 1})"
    return ""
