"""The import screen's lines: the sheet's name, the settings, and the duties that result."""

from collections.abc import Iterator

from rich.text import Text

from ccrp_tui.app.state.knobs import Knob
from ccrp_tui.app.state.sheet_cursor import Fate
from ccrp_tui.app.state.steering import Steering
from ccrp_tui.app.views.text import fit, heading, line, paragraph
from ccrp_tui.errors import printable
from ccrp_tui.importing.draft import DraftDuty, merged
from ccrp_tui.importing.recipe import LAYOUTS
from ccrp_tui.importing.summary import weekday_table
from ccrp_tui.model.times import duration, plural
from ccrp_tui.model.values import write_period
from ccrp_tui.model.weekdays import write_days

LABEL_WIDTH = 17
VALUE_WIDTH = 18

KEYS = {
    "Tab": "goes between the cells and the settings",
    "arrows": "move; PgUp, PgDn, g, G, Home and End go further",
    "[ ]": "go to another sheet",
    "Enter": "says what a column holds, or changes a setting",
    "x": "leaves a row out, or reads one that is left out",
    "e": "corrects a cell; Delete empties it",
    "Space": "marks a corner of a range, and again the other",
    "t": "takes this row, or the marked ones, for the header",
    "d": "gives this list its days",
    "c": "names this table's group of crews",
    "w": "says what this table is, or leaves it out",
    "f": "goes to the next fault",
    "a": "adds a file",
    "u": "undoes",
    "n": "shows the notes, all the duties and the command",
    "s": "saves the depot file, and opens it",
}
_MARKS = "Beside a row: H header, ! unreadable, ? not understood, x skipped, - left out"


def sheet_line(steering: Steering) -> Text:
    """Which sheet this is, and what the table under the cursor is taken for."""
    cursor, count = steering.cursor, len(steering.sources.sheets)
    source, table = cursor.source, cursor.table
    about = "left out"
    if table and cursor.is_read:
        part = table.part
        is_understood = table.holds_duties or not table.faults
        about = f"{part.area}, {LAYOUTS[part.layout] if is_understood else 'not understood'}"
        about = ", ".join(filter(None, (about, write_days(part.days), printable(part.group))))
        if not steering.guessed.isdisjoint(steering.flags):
            about += "; its columns are a guess"
    place = f"Sheet {cursor.sheet + 1} of {count}: " if count > 1 else ""
    name = printable(source.name or source.file)
    return line(place, (name, "heading"), (f"  {about}", "muted"))


def cell_lines(steering: Steering, width: int) -> list[Text]:
    """The cursor's cell in full, and what has become of its row."""
    cursor = steering.cursor
    fate, why = cursor.fate(cursor.row.number)
    place = line((f"{cursor.marked} ", "key"))
    if cursor.corner:
        return [line(place, "Go to the other corner, and press Space")]
    if fate in (Fate.UNREADABLE, Fate.UNSETTLED):
        return paragraph(why, width, "bad", place)
    text = line(place, printable(" ".join(cursor.row.shown(cursor.column).split())))
    duties = cursor.duties()
    return [text, _duty_line(duties[0]) if duties else line((printable(why), "muted"))]


def setting_line(label: str, value: str, remark: str = "", is_wanting: bool = False) -> Text:
    """Draw a setting, in the colour of a warning if the import waits for it."""
    return line(
        fit(printable(label), LABEL_WIDTH),
        (f" {printable(value):{VALUE_WIDTH}} ", "warning" if is_wanting else "key"),
        (printable(remark), "warning" if is_wanting else "muted"),
    )


def knob_line(knob: Knob) -> Text:
    """Draw a knob as a setting."""
    return setting_line(knob.label, knob.value, knob.remark, knob.is_wanting)


def result_lines(steering: Steering, width: int) -> Iterator[Text]:
    """What the import gives for each weekday, or why it gives nothing yet."""
    outcome = steering.outcome
    if not (built := outcome.built):
        count = plural(len(outcome.refusals), "fault")
        onward = line(("f", "key"), " goes to the next") if steering.cursor.faults else ""
        yield line((f"{count}. ", "bad"), onward)
        for fault in (refusal.finding for refusal in outcome.refusals):
            yield from paragraph(
                ": ".join(filter(None, (fault.place, fault.message))), width, "bad"
            )
        return
    instance = built.instance
    duties = plural(len(instance.copies), "duty", "duties")
    weeks = plural(sum(group.weeks for group in instance.groups), "week")
    said = [f"{duties} a week", plural(len(instance.groups), "group"), weeks]
    if built.roster:
        said.append("rostered")
    left_out = len(outcome.left_out_rows)
    remark = f"  {plural(left_out, 'row')} left out" if left_out else ""
    yield line((", ".join(said), "good"), (remark, "warning"))
    yield from map(line, weekday_table(instance))


def _duty_line(duty: DraftDuty) -> Text:
    more = [f"break {write_period(pause)}" for pause in duty.breaks]
    if duty.count > 1:
        more.append(f"{duty.count} times")
    if duty.then:
        more.append(f"then {duty.then}")
    work = duration(duty.paid if duty.work is None else duty.work)
    return line(
        f"{fit(printable(duty.id), 14)} {write_days(duty.days):12} ",
        f"{write_period((duty.start, duty.end))}  {work:6}",
        (printable(", ".join([*more, *duty.groups])), "muted"),
    )


def report_lines(steering: Steering, saved: str, width: int) -> Iterator[Text]:
    """What was `saved` or, until then, the faults and all the duties; the command; the notes."""
    outcome = steering.outcome
    if saved:
        yield from paragraph(saved, width, "good")
    if outcome.built:
        yield from map(line, weekday_table(outcome.built.instance))
        yield from paragraph("\n".join(outcome.built.sizes), width)
        yield Text()
    yield heading("This command does the same")
    yield from paragraph(steering.command, width, "key")
    sections = {"Faults": list(map(str, outcome.problems)), **outcome.sections()}
    for title in filter(sections.get, sections):
        yield from (Text(), heading(title))
        for sentence in sections[title]:
            yield from paragraph(sentence, width, lead=line("• "))
    if outcome.reading and not saved:
        yield from (Text(), heading("Duties"), *map(_duty_line, merged(outcome.reading.duties)))


def key_lines(width: int) -> list[Text]:
    """List the keys of the import screen, and its marks."""
    lines = [line((f"{key:8}", "key"), meaning) for key, meaning in KEYS.items()]
    return [*lines, Text(), *paragraph(_MARKS, width, "muted")]
