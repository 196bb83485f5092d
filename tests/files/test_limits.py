"""Each input is taken up to its limit, and past it is refused with its place and a remedy."""

from datetime import timedelta
from pathlib import Path

import pytest

from ccrp_tui import Applicant, InputError, assign, check, import_tables
from ccrp_tui.files import people
from ccrp_tui.importing import recipe_table
from ccrp_tui.model.limits import (
    MOST_EXCUSED_DAYS,
    MOST_FLAGS,
    MOST_MEMBERS,
    MOST_PARTS,
    MOST_RECIPE_ROWS,
    MOST_WISHES,
)
from tests.files.importing import imported, refused
from tests.files.tables import put, run
from tests.people.depots import STARTS, load, write_depot

LIST = "id,day,start,end\n101,Mon,05:00,13:00\n102,Tue,06:00,14:00\n103,Wed,07:00,15:00\n"
ROWS = ["early early early early early R R"] * 2


pytestmark = pytest.mark.usefixtures("in_scratch")


def test_flags_are_taken_up_to_their_limit_however_many_rows_they_name():
    skips = [f"{row}:200000" for row in range(3, MOST_FLAGS + 3)]
    instance = import_tables(put(Path("list.csv"), LIST), "out.toml", skip=skips)
    assert [duty.id for duty in instance.duties] == ["101"]


@pytest.mark.parametrize(("flag", "most"), [("range", MOST_PARTS), ("skip", MOST_FLAGS)])
def test_one_flag_more_is_refused(flag, most):
    with pytest.raises(InputError, match=f"--{flag}: is given {most + 1} times.* at most {most}"):
        import_tables("list.csv", "out.toml", **{flag: ["A1:D4"] * (most + 1)})


def test_a_range_that_is_given_twice_is_not_called_empty():
    assert "that another range does not read" in refused(LIST, "--range A1:D4 --range A1:D4")


def test_rows_that_cannot_be_read_do_not_count_as_flags(monkeypatch):
    monkeypatch.setattr("ccrp_tui.importing.options.MOST_FLAGS", 1)
    instance, _ = imported(LIST + "104,Thu,xx,13:00\n105,Fri,yy,13:00\n", "--skip-unreadable")
    assert len(instance.duties) == 3


def test_corrections_cannot_make_a_sheet_larger_than_a_file_may():
    flags = " ".join(f"--set XFD{row}=x" for row in range(1, 400))
    assert "cells once it is corrected; check the columns" in refused(LIST, flags)


@pytest.mark.parametrize(
    ("parts", "fault"),
    [
        (['{ range = "A1:D4" }'] * (MOST_PARTS + 1), f"parts: are {MOST_PARTS + 1}, and a recipe"),
        (['{ range = "A1:D4", skip = "5:200000" }'] * 500, f"may name {MOST_RECIPE_ROWS}; end"),
        ([f'{{ range = "A1:D4", pass = "{"A:D," * 500}1" }}'], f"may name {MOST_RECIPE_ROWS}; end"),
    ],
    ids=["parts", "skip", "pass"],
)
def test_a_recipe_past_a_limit_is_refused_and_its_instance_still_opens(parts, fault):
    path = write_depot(Path(), "old", ROWS)
    path.write_text(f"{path.read_text()}\n[import]\nparts = [{', '.join(parts)}]\n")
    said = refused(LIST, "--recipe old.toml")
    assert "old.toml: line" in said and fault in said
    assert load(path)[0].groups[0].weeks == 2


def test_tables_are_read_even_if_they_are_too_many_for_a_recipe(monkeypatch):
    monkeypatch.setattr(recipe_table, "MOST_PARTS", 1)
    tables = {"a.csv": LIST, "b.csv": LIST.replace("10", "20")}
    instance, said = imported(tables)
    assert len(instance.duties) == 6 and "too large to keep" in said
    assert run("update", "out.toml", *tables, "-o", "next.toml")[0] == 0
    assert "[import]" not in Path("out.toml").read_text() + Path("next.toml").read_text()


def test_a_roster_with_too_many_members_is_refused(monkeypatch):
    path = write_depot(Path(), "new", ROWS, ["Driver 1", "Driver 2"])
    monkeypatch.setattr(people, "MOST_MEMBERS", 2)
    assert len(load(path)[1].members) == 2
    monkeypatch.setattr(people, "MOST_MEMBERS", 1)
    with pytest.raises(InputError, match=r"line \d+, .*members: .* more than 1 members; split"):
        load(path)


def test_a_roster_with_too_many_excused_days_is_refused():
    days = [STARTS + timedelta(day) for day in range(MOST_EXCUSED_DAYS + 1)]
    path = write_depot(Path(), "new", ROWS, ["Driver 1"], roster={"excused": {"Driver 1": days}})
    with pytest.raises(InputError, match=f"excused: .* more than {MOST_EXCUSED_DAYS} excused days"):
        load(path)


def test_too_many_members_or_wishes_are_not_assigned():
    depot = load(write_depot(Path(), "new", ROWS))
    names = [f"Driver {number}" for number in range(MOST_MEMBERS + 1)]
    with pytest.raises(InputError, match=f"m.csv: row {MOST_MEMBERS + 2}: is past the"):
        assign(*depot, members=put(Path("m.csv"), "\n".join(["name", *names])))
    with pytest.raises(InputError, match=f"a roster has at most {MOST_MEMBERS}"):
        assign(*depot, members=list(map(Applicant, names)))
    wishes = put(Path("m.csv"), f"name,wishes\nDriver 1,{'2 ' * (MOST_WISHES + 1)}")
    with pytest.raises(InputError, match=f"row 2, wishes: are more than {MOST_WISHES}; name each"):
        assign(*depot, members=wishes)


def test_only_the_first_link_of_a_chain_of_rosters_is_read():
    write_depot(Path(), "old", ROWS, ["Driver 1"], roster={"follows": "lost.toml"})
    path = write_depot(Path(), "new", ROWS, ["Driver 1"], roster={"follows": "old.toml"})
    assert check(*load(path)).changeover.legal
