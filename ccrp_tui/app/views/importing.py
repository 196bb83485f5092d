"""The import screen's lines: a sheet's first rows, the settings, and the duties that result."""

from collections.abc import Iterator

from rich.cells import cell_len
from rich.text import Text

from ccrp_tui.app.state.knobs import Knob
from ccrp_tui.app.state.steering import Steering
from ccrp_tui.app.views.text import fit, heading, line, paragraph
from ccrp_tui.errors import printable
from ccrp_tui.importing.draft import Entry
from ccrp_tui.model.times import duration, plural
from ccrp_tui.model.values import write_period
from ccrp_tui.model.weekdays import write_days

LABEL_WIDTH = 17
VALUE_WIDTH = 20
_GUTTER = 4
_NARROWEST, _WIDEST = 8, 24


def sheet_line(steering: Steering) -> Text:
    table, count = steering.table, len(steering.sources.tables)
    name = printable(table.sheet.name or table.path.name)
    kind = steering.content.kind or "no layout that is known"
    if not steering.is_read:
        kind = "left out"
    elif steering.guess and steering.settings.columns == steering.guess:
        kind += "; its columns are a guess"
    place = f"Sheet {steering.sheet + 1} of {count}: " if count > 1 else ""
    return line(place, (name, "heading"), (f"  {kind}", "muted"))


def cell_lines(steering: Steering, width: int, height: int, is_marked: bool) -> list[Text]:
    """Each column's role, and under it the rows from the header on."""
    rows = [row for row in steering.table.sheet.rows if row.number >= steering.content.top]
    rows, roles, count = rows[: height - 1], steering.roles, steering.width
    texts = [[printable(" ".join(row.at(at).split())) for row in rows] for at in range(count)]
    needs = [max(3, len(roles.get(at, "")), *map(cell_len, own)) for at, own in enumerate(texts)]
    room = width - _GUTTER
    fitting = (
        w for w in range(_WIDEST, _NARROWEST, -1) if sum(min(n, w) + 1 for n in needs) <= room
    )
    most = next(fitting, _NARROWEST)
    widths = [max(min(need, most), len(roles.get(at, ""))) for at, need in enumerate(needs)]
    first = steering.column
    while first and sum(own + 1 for own in widths[first - 1 : steering.column + 1]) <= room:
        first -= 1
    lines = [line(fit("←" if first else "", _GUTTER))]
    lines += (line((fit(str(row.number), _GUTTER), "muted")) for row in rows)
    for at in range(first, min(count, first + room // 4 + 1)):
        role = "cursor" if is_marked and at == steering.column else "key"
        lines[0].append_text(line((fit(roles.get(at, "-"), widths[at]), role), " "))
        for text, own in zip(texts[at], lines[1:], strict=True):
            own.append(fit(text, widths[at]) + " ", "text" if at in roles else "muted")
    return lines


def setting_line(label: str, value: str, remark: str = "", is_wanting: bool = False) -> Text:
    value = printable(value)
    return line(
        fit(printable(label), LABEL_WIDTH),
        (f" {value:{VALUE_WIDTH}} ", "warning" if is_wanting else "key"),
        (printable(remark), "warning" if is_wanting else "muted"),
    )


def knob_line(knob: Knob) -> Text:
    return setting_line(knob.label, knob.value, knob.remark, knob.is_wanting)


def result_lines(steering: Steering, width: int) -> Iterator[Text]:
    outcome = steering.outcome
    for problem in outcome.problems:
        yield from paragraph(
            ": ".join(filter(None, (problem.place, problem.message))), width, "bad"
        )
    if imported := outcome.imported:
        instance = imported.instance
        duties = plural(len(instance.copies), "duty", "duties")
        weeks = plural(sum(group.weeks for group in instance.groups), "week")
        groups = plural(len(instance.groups), "group")
        roster = "with their roster" if imported.roster else "still to be rostered"
        notes = f"  {plural(len(outcome.notes), 'note')}"
        yield line((f"{duties} a week, {groups}, {weeks}, {roster}", "good"), (notes, "key"))
    yield from map(_duty_line, steering.duties)


def _duty_line(entry: Entry) -> Text:
    more = [f"break {write_period(pause)}" for pause in entry.breaks]
    more += [f"{entry.count} times"] * (entry.count > 1) + [f"then {entry.then}"] * bool(entry.then)
    work = duration(entry.paid if entry.work is None else entry.work)
    return line(
        f"{fit(printable(entry.id), 14)} {write_days(entry.days):12} ",
        f"{write_period((entry.start, entry.end))}  {work:6}",
        (printable(", ".join([*more, *entry.groups])), "muted"),
    )


def report_lines(steering: Steering, saved: str, width: int) -> Iterator[Text]:
    """What was `saved` or, until then, all the duties; the command; and the notes."""
    if saved:
        yield from (*paragraph(saved, width, "good"), Text())
    yield heading("This command does the same")
    yield from paragraph(steering.command, width, "key")
    yield from (Text(), heading("Notes"))
    for note in steering.outcome.notes:
        yield from paragraph(note, width, lead=line("• "))
    if not saved:
        yield from (Text(), heading("Duties"), *result_lines(steering, width))
