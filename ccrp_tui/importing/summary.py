"""What an import tells of itself: the duties by weekday, what was read, and what was left out."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ccrp_tui.errors import Problem
from ccrp_tui.files.tables.sheet import Row, rows_in
from ccrp_tui.importing.advice import Advice, Remedy
from ccrp_tui.importing.detection.asides import NOTE, OTHER_TABLE
from ccrp_tui.importing.detection.contents import has_times
from ccrp_tui.importing.detection.days import needs_days
from ccrp_tui.importing.detection.found import Survey
from ccrp_tui.importing.detection.rosters import NO_WEEK
from ccrp_tui.importing.options import Flag
from ccrp_tui.importing.reading.parts import PartReading, Reading
from ccrp_tui.importing.references import Area, runs_of
from ccrp_tui.importing.sources import Source, without_fillers
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.times import WEEKDAYS, duration, plural
from ccrp_tui.model.values import quote
from ccrp_tui.model.weekdays import write_days

AS_ASKED = "skipped as asked"
OUTSIDE = "outside what is read"
_MOST_PLACES = 6


def weekday_table(instance: Instance) -> list[str]:
    """The duties and their hours of work on each weekday, as lines of a table."""
    days = [[duty for duty in instance.copies if duty.day == day] for day in instance.weekdays]
    columns = [
        (name, str(len(duties)), duration(sum(duty.work for duty in duties)))
        for name, duties in zip(
            [*(WEEKDAYS[day] for day in instance.weekdays), "Week"],
            [*days, instance.copies],
            strict=True,
        )
    ]
    return [
        f"{label:6}" + "".join(f"{cells[row]:>{max(5, *map(len, cells)) + 1}}" for cells in columns)
        for row, label in enumerate(("", "Duties", "Hours"))
    ]


def how_read(reading: Reading) -> Iterator[str]:
    """A sentence for each list. Its columns are told unless they are those of the one before."""
    told = ""
    for each in reading.lists:
        columns = _columns(each)
        said = [f"{each.part.area}", _count(each)]
        message = ": ".join(said) if columns == told else f"{': '.join(said)}; {columns}"
        told = columns
        yield str(each.source.problem(message.removesuffix("; ")))
    if reading.duties and not reading.lists:
        work = "; work is end minus start"
        if any(duty.work is not None for duty in reading.duties):
            work = ""
        elif any(duty.breaks for duty in reading.duties):
            work += ", less the gaps"
        yield f"The duties are those in the grids{work}."


def _count(reading: PartReading) -> str:
    part, duties = reading.part, reading.duties
    if not needs_days(part):
        return f"{plural(sum(d.count * len(d.days) for d in duties), 'duty', 'duties')} a week"
    count = plural(sum(duty.count for duty in duties), "duty", "duties")
    if part.days:
        return f"{count} on {write_days(part.days)}, by {part.days_from}"
    return f"{count} on the days of their dates"


def _columns(reading: PartReading) -> str:
    if not reading.duty_list:
        return ""
    columns, said = reading.duty_list.columns, []
    roles = [role for role in columns.fields if role not in WEEKDAYS]
    if renamed := [role for role in roles if columns.heading(role).lower() != role]:
        said.append(", ".join(f"{role} is {quote(columns.heading(role))}" for role in renamed))
    if "work" not in columns.fields:
        has_breaks = any(duty.breaks for duty in reading.duties)
        said.append(f"work is end minus start{', less the breaks' if has_breaks else ''}")
    if columns.unread:
        said.append(f"not read: {', '.join(columns.unread)}")
    return "; ".join(said)


class LeftOutRow(NamedTuple):
    """A row that is not read, in a sheet that is, and what it was taken for."""

    source: Source
    row: Row
    what: str


def left_out_rows(survey: Survey) -> Iterator[LeftOutRow]:
    """The rows that no part reads, apart from headers and the tables that are left out whole."""
    found_by_source = defaultdict(list)
    for each in survey.found:
        found_by_source[each.source].append(each)
    read = set(survey.read)
    for source in dict.fromkeys(each.source for each in survey.read):
        rows = source.sheet.rows
        skipped, accounted_for, asides = set[int](), set[int](), dict[int, str]()
        for each in found_by_source[source]:
            part = each.part
            body = part.rows_read(source.sheet) if each in read else rows_in(rows, part.area.rows)
            accounted_for.update(row.number for row in (*rows_in(rows, part.header), *body))
            skipped.update(part.skips)
            asides |= {**part.passed_over, **each.asides}
        for row in rows:
            if row.number in skipped:
                yield LeftOutRow(source, row, AS_ASKED)
            elif row.number not in accounted_for and without_fillers(row).filled:
                unknown = OUTSIDE if survey.is_selection or has_times(row) else NOTE
                yield LeftOutRow(source, row, asides.get(row.number, unknown))


def unread_table_lines(unread: Sequence[Problem]) -> Iterator[str]:
    """A line for each table that is not read. Sheets of one file with one reason share theirs."""
    places: dict[tuple[str, str], list[str]] = defaultdict(list)
    for problem in unread:
        places[problem.file, problem.message].append(problem.place)
    for (file, message), (first, *others) in places.items():
        names = [first, *(place.removeprefix("sheet ") for place in others)]
        yield str(Problem(file, ", ".join(names), message))


def left_out_lines(rows: Sequence[LeftOutRow]) -> Iterator[str]:
    """A line for each kind of row that is left out of a file, with the first as an example."""
    kinds: dict[tuple[str, str], list[LeftOutRow]] = defaultdict(list)
    for each in rows:
        kinds[str(each.source.path), each.what].append(each)
    for (file, what), alike in kinds.items():
        example = quote(", ".join(alike[0].row.filled))
        yield str(Problem(file, _places(alike), f"{what} ({example})"))


def _places(rows: Sequence[LeftOutRow]) -> str:
    """Where rows are, sheet by sheet. Of many places only the first are named."""
    runs = [
        (source, run)
        for source in dict.fromkeys(each.source for each in rows)
        for run in runs_of(each.row.number for each in rows if each.source is source)
    ]
    places = []
    for source, pairs in groupby(runs[:_MOST_PLACES], key=lambda pair: pair[0]):
        named = [run for _, run in pairs]
        word = "rows" if sum(map(len, named)) > 1 else "row"
        numbers = f"{word} {', '.join(str(Area(run)) for run in named)}"
        places.append(", ".join(filter(None, (source.where().place, numbers))))
    more = sum(len(run) for _, run in runs[_MOST_PLACES:])
    return "; ".join(places) + (f" and {more} more" if more else "")


def doubts(rows: Sequence[LeftOutRow], survey: Survey) -> Iterator[Advice]:
    """A question for each sheet in which rows that are left out look like duties or weeks."""
    kinds = (
        (NO_WEEK, NOTE, OTHER_TABLE)
        if survey.is_selection
        else (NO_WEEK, NOTE, OTHER_TABLE, OUTSIDE)
    )
    doubtful = [
        each
        for each in rows
        if each.what == NO_WEEK or (each.what in kinds and has_times(each.row))
    ]
    for source in dict.fromkeys(each.source for each in doubtful):
        here = [each.row for each in doubtful if each.source is source]
        flags = [Flag("keep", source.refer(Area(run))) for run in runs_of(r.number for r in here)]
        others = f", like {plural(len(here) - 1, 'other row')}" if len(here) > 1 else ""
        finding = source.problem(f"was left out{others}, but may hold work", here[0])
        yield Advice(finding, [Remedy("to read it", flags)], "Rows left out")
