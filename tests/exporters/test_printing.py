"""Pages fit their sheets of A4. Where there is a Chromium, it prints them to show that."""

import os
import re
import shutil
import subprocess

import openpyxl
import pytest

from tests.files.tables import run
from tests.people.depots import write_depot
from tests.support import duty

CHROMIUM = shutil.which("chromium") or shutil.which("google-chrome")
LONG_NAME = "Driver with a long and double-barrelled name"


def depot(folder, weeks, name="Driver", id_="early", **keys):
    duties = [duty(id_, "Mon-Fri", "05:00-13:00", count=weeks, **keys)]
    members = [f"{name} {week}" for week in range(1, weeks + 1)]
    return write_depot(folder, "depot", [f"{id_} " * 5 + "R R"] * weeks, members, duties=duties)


def made(path, *command):
    status, said = run(*command, "-o", path)
    assert status == 0, said
    return path


def printed_pages(path):
    """How many pages Chromium makes of a file."""
    pdf = path.with_suffix(".pdf")
    flags = ["--headless", "--disable-gpu", "--disable-background-networking", "--no-first-run"]
    flags += ["--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={path.parent / 'profile'}"]
    if os.geteuid() == 0:
        flags.append("--no-sandbox")
    subprocess.run([CHROMIUM, *flags, f"--print-to-pdf={pdf}", path.as_uri()], capture_output=True)
    if not pdf.exists():
        pytest.skip("this Chromium does not print")
    return len(re.findall(rb"/Type /Page\b", pdf.read_bytes()))


@pytest.mark.parametrize(
    ("weeks", "titles"),
    [
        (24, ["Group G"]),
        (36, ["Group G"]),
        (50, ["Group G, weeks 1 to 25", "Group G, weeks 26 to 50"]),
    ],
)
def test_a_grid_takes_one_sheet_or_is_shared_evenly_among_titled_ones(tmp_path, weeks, titles):
    page = made(tmp_path / "page.html", "export", depot(tmp_path, weeks)).read_text()
    assert re.findall("<h2>(.*?)</h2>", page) == titles
    assert re.findall(r"<tr><th>(\d+)</th>", page) == [str(week + 1) for week in range(weeks)]


def test_a_plan_of_many_members_has_each_once_in_tables_that_fit(tmp_path):
    command = "export", depot(tmp_path, 60), "--by-date", "--weeks", 4
    page = made(tmp_path / "plan.html", *command).read_text()
    tables = page.split('<table class="plan">')[1:]
    assert [table.count(">Driver ") for table in tables] == [30, 30]


@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
@pytest.mark.parametrize("command", ["export", "compare"])
def test_no_sheet_spills_over(tmp_path, command):
    crowded = {"name": LONG_NAME, "route": "Market", "breaks": ["09:00-09:30"]}
    bodies = []
    for keys in ({}, crowded, {"id_": "HARBOUR-WEST-101"}):
        for weeks in (24, 32, 44):
            path = depot(tmp_path, weeks, **keys)
            rosters = [path.with_suffix(".roster.toml")] * (2 if command == "compare" else 1)
            page = made(tmp_path / "page.html", command, path, *rosters).read_text()
            head, body, tail = re.split("</?body>", page)
            bodies.append(body)
    together = tmp_path / "all.html"
    together.write_text(f"{head}<body>{''.join(bodies)}</body>{tail}")
    assert printed_pages(together) == together.read_text().count("<section>")


def test_a_workbook_by_date_has_room_for_its_dates_and_prints_whole_weeks(tmp_path):
    command = "export", depot(tmp_path, 2, id_="e"), "--by-date"
    sheet = openpyxl.load_workbook(made(tmp_path / "plan.xlsx", *command)).worksheets[0]
    assert sheet["B4"].alignment.text_rotation == 90 and sheet.row_dimensions[4].height > 100
    last_days = [sheet.cell(4, end.id).value for end in sheet.col_breaks.brk]
    assert [f"{day:%a}" for day in last_days] == ["Sun"] * 12
