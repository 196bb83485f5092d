"""A hand-made grid reads as the roster that was meant, or the cause is named."""

import io
import zipfile

import pytest
import xlwt

from ccrp_tui import InputError, check, load_instance, load_roster
from ccrp_tui.files.rosters import is_spreadsheet
from tests.files.tables import csv_bytes, put, xlsx_bytes
from tests.support import SAMPLES, duty, make_instance

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
WEEKS = [
    ["007", "007", "WTV", "a1", "a1", "R", "R"],
    ["R", "RES", "007", "007", "CO", "12", "a1"],
    ["a1", "a1", "R", "R", "007", "007", "12"],
]
CELLS = tuple(text for week in WEEKS for text in week)
NUMBERED = [["Week", *DAYS], *([number, *week] for number, week in enumerate(WEEKS, 1))]
DUTIES = [
    duty("007", "Mon-Sun", "05:12-13:20"),
    duty("a1", "Mon-Sun", "17:40-01:15"),
    duty("12", "Sat-Sun", "09:00-17:00"),
]
INSTANCE = make_instance(DUTIES, {"weeks": 3})
BASE = make_instance(DUTIES, [{"name": "North", "weeks": 3}, {"name": "B", "weeks": 1}])
REST = ["R"] * 7
TIMES = {"007": "05:12-13:20", "a1": "17:40-01:15", "12": "09:00-17:00"}


@pytest.fixture
def notes():
    return []


@pytest.fixture
def read(tmp_path, notes):
    def read(content, instance=INSTANCE):
        content = csv_bytes(content) if isinstance(content, list) else content
        return load_roster(put(tmp_path / "roster.xls", content), instance, notify=notes.append)

    return read


def respelt(change):
    return [DAYS, *([change(text) for text in week] for week in WEEKS)]


def with_times(form):
    return respelt(lambda t: form.format(t, *TIMES[t].split("-")) if t in TIMES else t)


LAYOUTS = {
    "plain": [DAYS, *WEEKS],
    "numbered": NUMBERED,
    "no header": WEEKS,
    "numbers and no header": NUMBERED[1:],
    "Dutch": [["ma", "di", "wo", "do", "vr", "za", "zo"], *WEEKS],
    "German": [["MONTAG", "Di.", "Mittwoch", "Do.", "Freitag", "Sa.", "Sonntag "], *WEEKS],
    "initials": [list("MTWTFSS"), *WEEKS],
    "dates": [[f"{day} {number} Jan" for number, day in enumerate(DAYS, 4)], *WEEKS],
    "Sunday first": [["Sun", *DAYS[:6]], *([WEEKS[n - 1][6], *WEEKS[n][:6]] for n in range(3))],
    "right to left": [row[::-1] for row in NUMBERED],
    "sorted otherwise": [NUMBERED[n] for n in (0, 3, 1, 2)],
    "calendar weeks": [NUMBERED[0], [52, *WEEKS[0]], [1, *WEEKS[1]], [2, *WEEKS[2]]],
    "worded numbers": [["", *DAYS], *([f"Week {n}", *w] for n, w in enumerate(WEEKS, 1))],
    "names": [["Name", *DAYS], *([name, *w] for name, w in zip("XYZ", WEEKS, strict=True))],
    "title, gaps and totals": [
        ["Depot roster, from Monday 4 January"],
        [],
        ["", "Wk", *DAYS, "Hours", "Sun hours"],
        *(row for week in NUMBERED[1:] for row in (["", *week, "38:10", 8], [])),
        ["", "Total", *[12] * 7],
        ["", "", *[12] * 7],
        ["", "", "R", "day off"],
    ],
    "footnote": [DAYS, *WEEKS, ["Approved by the works council"]],
    "second page": [*NUMBERED[:3], NUMBERED[0], NUMBERED[3]],
    "letter case": respelt(str.swapcase),
    "other codes": respelt(lambda t: {"R": "Rust", "WTV": "wr", "RES": "spare"}.get(t, t)),
    "ids as numbers": respelt(lambda t: {"007": "7", "12": "12.0"}.get(t, t)),
    "ids with exponents": respelt(lambda t: {"12": "1.20E+01"}.get(t, t)),
    "times after": with_times("{} {}-{}"),
    "times in brackets": with_times("{} ({} \u2013 {})"),
    "times and length": with_times("{} {}-{} 8:08"),
    "times before": with_times("{1}-{2} {0}"),
    "times on lines": with_times("{}\n{}\n{}"),
    "only times": with_times("{1} - {2}"),
    "times in a row": [
        NUMBERED[0],
        *(r for w in NUMBERED[1:] for r in (w, ["", *(TIMES.get(t, "") for t in w[1:])])),
    ],
    "times in columns": [
        [text for day in DAYS for text in (day, "", "")],
        *([c for t in week for c in (t, *TIMES.get(t, "-").split("-"))] for week in WEEKS),
    ],
}


@pytest.mark.parametrize("save", [csv_bytes, xlsx_bytes])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(read, layout, save):
    assert read(save(LAYOUTS[layout])).grids["G"].cells == CELLS


@pytest.mark.parametrize(
    ("layout", "note"),
    [
        ("Sunday first", "moved to the week before"),
        ("no header", "read as Monday to Sunday"),
        ("ids as numbers", '"7" was read as 007'),
        ("other codes", '"wr" was read as WTV'),
        ("sorted otherwise", "order of their numbers"),
        ("title, gaps and totals", "row 11: has no week number"),
    ],
)
def test_what_is_assumed_is_said(read, notes, layout, note):
    read(LAYOUTS[layout])
    assert any(note in told for told in notes)


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_separators_and_encodings(read, notes, separator, encoding):
    rows = [["a, b; c, d; e, f; " * 9], *NUMBERED]
    assert read(csv_bytes(rows, separator, encoding, "\r\n")).grids["G"].cells == CELLS
    assert notes == []


def test_html_and_xml_that_are_called_xls(read):
    def table(row_tag, cell):
        rows = ("".join(cell.format(text) for text in row) for row in NUMBERED)
        return "".join(f"<{row_tag}>{row}</{row_tag}>" for row in rows)

    html = (
        f'<html><table><tr><td colspan="8">T</td></tr>{table("tr", "<td> {}&nbsp;</td>")}</table>'
    )
    xml = f'<?xml version="1.0"?><Table>{table("Row", "<Cell><Data>{}</Data></Cell>")}</Table>'
    assert read(html).grids["G"].cells == read(xml).grids["G"].cells == CELLS


def test_a_real_xls(read):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("G")
    for row, cells in enumerate(NUMBERED):
        for column, value in enumerate(cells):
            sheet.write(row, column, int(value) if str(value).isdigit() else value)
    book.save(file)
    assert read(file.getvalue()).grids["G"].cells == CELLS


@pytest.mark.parametrize(
    "content",
    [
        xlsx_bytes({"Notes": [["x"]], "b": [DAYS, REST], "Groep north": NUMBERED}),
        [["Group", *DAYS], ["North", *WEEKS[0]], *(["", *w] for w in WEEKS[1:]), ["B", *REST]],
        [["Roster of group North, 2027"], *NUMBERED, [], ["B"], NUMBERED[0], [1, *REST]],
        [NUMBERED[0], ["Group", "North"], *NUMBERED[1:], ["Group B"], [1, *REST]],
    ],
    ids=["sheets", "column", "titles", "one header"],
)
def test_groups(read, content):
    grids = read(content, BASE).grids
    assert (grids["North"].cells, grids["B"].cells) == (CELLS, tuple(REST))


def test_a_hidden_sheet_is_not_the_roster(read, notes):
    def hide(book):
        book["Old"].sheet_state = "hidden"

    content = xlsx_bytes({"New": NUMBERED, "Old": [DAYS, REST, REST, REST]}, hide)
    assert read(content).grids["G"].cells == CELLS
    assert "hidden sheet" in notes[0]


def first_week(read, week, duties, **more):
    return list(read([DAYS, week], make_instance(duties, {"weeks": 1}, **more)).grids["G"].cells)


def test_an_id_wins_over_every_other_spelling(read):
    duties = [duty(id_, "Mon", "05:00-13:00") for id_ in ("Off", "x", "7")]
    duties.append(duty("007", "Sun", "05:00-13:00"))
    week = ["OFF", "off", "x", "y", "", "rust", "7"]
    codes = {"x": "R", "y": "CO", "": "R", "rust": "WTV"}
    expected = ["Off", "Off", "x", "CO", "R", "WTV", "7"]
    assert first_week(read, week, duties, codes=codes) == expected


def test_ids_that_look_like_dated_weekdays(read):
    week = [f"{day[:2]} 12" for day in DAYS]
    duties = [duty(id_, day, "05:00-13:00") for id_, day in zip(week, DAYS, strict=True)]
    assert first_week(read, week, duties) == week


def test_an_ambiguous_id_stays_and_is_explained(read, notes):
    duties = [duty(id_, "Mon", "05:00-13:00") for id_ in ("07", "007")]
    assert first_week(read, ["7", *REST[1:]], duties)[0] == "7"
    assert "could be duty 007 or 07" in notes[0]


@pytest.mark.parametrize(
    "text", ["999", "ZIEK", "007 05:12-13:20 / a1 17:40-01:15", "007 05:12-13:20 + a1", "#REF!"]
)
def test_what_names_no_duty_is_a_marked_violation(read, text):
    roster = read([DAYS, [text, *WEEKS[0][1:]], *WEEKS[1:]])
    assert any(
        v.cells == (0,) and "no duty" in v.message for v in check(INSTANCE, roster).violations
    )


def test_times_that_differ_from_the_instance_are_remarked_on(read, notes):
    read([DAYS, ["007 04:00-13:20", *WEEKS[0][1:]], *WEEKS[1:]])
    assert "judged by the instance's, 05:12-13:20" in notes[0]


def archive(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as made:
        for name, data in members.items():
            made.writestr(name, data)
    return file.getvalue()


def far_cell(book):
    book.worksheets[0]["A1000000"] = "x"


REFUSALS = {
    "no column for Wednesday": [[*DAYS[:2], "Wde", *DAYS[3:]], *WEEKS],
    "names a weekday twice": [DAYS * 2, *(week * 2 for week in WEEKS)],
    "has 2 weeks, but group G has 3": NUMBERED[:3],
    "has 4 weeks, but group G has 3": [*NUMBERED, ["", *WEEKS[0]]],
    "no weeks under": [DAYS],
    "no row of weekdays": [["id", "start", "end"], ["1", "05:00", "13:00"]],
    "quote .* is not closed": csv_bytes(NUMBERED).replace(b"WTV", b'"WTV'),
    "control character": [DAYS, ["0\x1b[2J", *WEEKS[0][1:]], *WEEKS[1:]],
    "for no known group": xlsx_bytes({"2026": NUMBERED, "2027": NUMBERED}),
    "second grid for group G": xlsx_bytes({"G": NUMBERED, "Group G": NUMBERED}),
    "is damaged": xlsx_bytes(NUMBERED)[:900],
    "when unpacked": archive({"xl/worksheets/sheet1.xml": b" " * 21 * 2**20}),
    "OpenDocument": archive({"content.xml": b""}),
    "more than 200000 rows": xlsx_bytes(NUMBERED, far_cell),
    "is empty": ",,,\n,,,\n",
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_a_refusal_names_its_cause(read, cause):
    with pytest.raises(InputError, match=cause):
        read(REFUSALS[cause])


def test_a_formula_without_a_result_is_remarked_on(read, notes):
    read(xlsx_bytes([DAYS, ["=B2", *WEEKS[0][1:]], *WEEKS[1:]]))
    assert "formulas have no saved result" in notes[0]


def test_content_tells_a_spreadsheet(tmp_path):
    assert is_spreadsheet(put(tmp_path / "a.toml", csv_bytes(NUMBERED)))
    assert not is_spreadsheet(put(tmp_path / "a.csv", '[groups.G]\nweeks = ["R", "R"]'))
    assert not is_spreadsheet(tmp_path / "absent.csv")


def test_the_sample_spreadsheet_is_the_sample_roster():
    instance = load_instance(SAMPLES / "group.toml")
    by_hand = load_roster(SAMPLES / "group.roster.csv", instance)
    assert by_hand == load_roster(SAMPLES / "group.roster.toml", instance)
