"""Import knows a depot's own days, and the law."""

from pathlib import Path

import pytest

from ccrp_tui import check, load_instance, load_roster
from ccrp_tui.solving.sizing.estimate import Estimator
from tests.files.importing import DAYS, attempt, imported, on, refused, roster_of
from tests.files.tables import put, run
from tests.support import SAMPLES

HEADER = "id,days,start,end"
DEPOT = SAMPLES / "bus-depot.toml"

pytestmark = pytest.mark.usefixtures("in_scratch")


@pytest.mark.parametrize(("options", "is_legal"), [("--then 71out=71back", True), ("", False)])
def test_a_night_away_is_legal_once_it_is_declared(options, is_legal):
    put(Path("own.toml"), 'extends = "basic"\nrest = { min = "11:00", away = "08:00" }')
    instance, _ = imported("03-lodging.csv", f"--rules own.toml {options}")
    assert check(instance, roster_of(instance)).legal == is_legal


def test_a_link_holds_where_its_second_duty_runs():
    text = f"{HEADER}\na,Mon-Wed,14:00,21:00\nb,Tue-Wed,05:00,12:00\n"
    instance, said = imported(text, "--then a=b --rules basic")
    assert [duty.day for duty in instance.duties if duty.then] == [0, 1]
    assert "on Mon-Tue only" in said
    assert "starts 8h after it ends" in said
    assert instance.groups[0].weeks <= 4


@pytest.mark.parametrize(
    ("link", "cause"), [("71out=71bak", 'did you mean "71back"'), ("71back=71out", "never runs")]
)
def test_a_link_that_cannot_be_is_refused(link, cause):
    assert cause in refused("03-lodging.csv", f"--then {link}")


def test_several_rule_sets_and_the_want_of_a_statute():
    text = f"{HEADER}\n1,Mon,5:00,13:00\n"
    assert "No statute is in force" in imported(text)[1]
    assert "No statute" not in imported(text, "--rules ns-2006,nl-atw")[1]
    assert 'rules = ["ns-2006", "nl-atw"]' in Path("out.toml").read_text()


def test_a_duty_that_is_too_long_is_named_and_does_not_swell_the_group():
    text = f"{HEADER}\nlong,Mon,5:00,18:30\n2,Mon-Fri,9:00,14:00\n"
    instance, said = imported(text, "--rules basic,nl-atw")
    assert "duty long" in said
    assert "No roster cures that" in said
    assert instance.groups[0].weeks <= 4


def test_a_column_of_breaks():
    text = f'{HEADER},breaks\n1,Mon,20:00,06:00,"23:30-00:15; 3:00-3:15"\n2,Mon,6:00,9:00,\n'
    assert on("Mon", imported(text)[0]) == {
        "1": ("20:00-06:00", 540, "23:30-00:15", "03:00-03:15"),
        "2": ("06:00-09:00", 180),
    }


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_the_depots_exports_read_back(ending):
    run("export", DEPOT, "-o", f"depot.{ending}")
    instance = load_instance(DEPOT)
    original = load_roster(SAMPLES / "bus-depot.roster.toml", instance)
    assert load_roster(f"depot.{ending}", instance) == original


def test_weeks_from_sunday_keep_their_rows():
    run("export", DEPOT, "-o", "depot.xlsx")
    instance, _ = imported({"depot.xlsx": Path("depot.xlsx").read_bytes()}, "--week-starts Sun")
    original = load_roster(SAMPLES / "bus-depot.roster.toml", load_instance(DEPOT))
    assert (instance.week_start, roster_of(instance)) == (6, original)


def test_importing_an_export_says_what_the_grid_does_not_hold():
    run("export", DEPOT, "-o", "depot.xlsx")
    _, said = imported({"depot.xlsx": Path("depot.xlsx").read_bytes()})
    for loss in ("neither breaks", "own types", "--week-starts Sun", "--then 71=72", "AL=R"):
        assert loss in said


def test_own_day_codes_and_types():
    files = {
        "list.csv": f"{HEADER},type\n1,Mon,6:00,18:00,split\n2,Tue,6:00,14:00,early\n",
        "grid.csv": f"{DAYS}\n1,2,AL,leave,R,R,R\n",
    }
    said = imported(files, "--rules basic")[1]
    assert '"split" (1)' in said
    assert "--own-types" in said
    instance, _ = imported(files, "--rules basic --own-types --day-code AL=R,7:12 --code leave=AL")
    assert [duty.type for duty in instance.duties] == ["split", "E"]
    assert (instance.day_codes["AL"].work, instance.groups[0].days["AL"]) == (432, 2)
    assert check(instance, roster_of(instance)).legal


def test_sizing_with_own_types_codes_and_week():
    depot = load_instance(DEPOT)
    estimator = Estimator(depot.duties, depot.rules, depot)
    group = estimator.group("A", estimator.weeks())
    assert 8 <= group.weeks <= depot.groups[0].weeks
    assert estimator.obstacles(group) == estimator.faulty_links(group) == []


def test_a_rule_file_may_name_the_types_and_codes_that_the_import_makes():
    Path("own.toml").write_text('forbidden-sequence = "AL Dawn"')
    text = "id,days,start,end,type\n1,Mon-Fri,05:00,13:00,Dawn\n"
    instance, _ = imported(text, "--rules own.toml --own-types --day-code AL=R")
    assert "Never on days in a row: AL, then Dawn." in [r.summary() for r in instance.rules]
    assert "is not known here" in attempt(text, "--rules own.toml")[1]
