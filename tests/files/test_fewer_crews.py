"""However somebody asks for four crews on a cycle of eight weeks, they are told that it is not."""

from pathlib import Path

import pytest

from ccrp_tui import Applicant, InputError, assign, load_instance, load_roster
from ccrp_tui.files.fewer_crews import ONE_CREW_A_ROW
from tests.files.importing import DAYS, imported
from tests.files.tables import put
from tests.people.depots import load, write_depot
from tests.support import duty

CYCLE = ["e", "e", "l", "l", "n", "n", "R", "R"] * 7
WEEKS = [CYCLE[day : day + 7] for day in range(0, 56, 7)]
ROWS = list(map(" ".join, WEEKS))
TIMES = {"e": "06:00-14:00", "l": "14:00-22:00", "n": "22:00-06:00"}
CREWS = ["Crew 1", "Crew 2", "Crew 3", "Crew 4"]


pytestmark = pytest.mark.usefixtures("in_scratch")


def depot(members=(), /, *, count=2, **group):
    duties = [duty(id_, "daily", times, count=count) for id_, times in TIMES.items()]
    groups = [{"name": "G", "weeks": 8, **group}]
    return write_depot(Path(), "depot", ROWS, members, duties=duties, groups=groups)


def said_of(instance_path, roster_path="depot.roster.toml", **options):
    """The notes on a roster, or its refusal."""
    notes = []
    try:
        load_roster(roster_path, load_instance(instance_path), notify=notes.append, **options)
    except InputError as error:
        return str(error)
    return "\n".join(notes)


def grid_table(weeks):
    return "\n".join([f"Week,{DAYS}", *(f"{n},{','.join(w)}" for n, w in enumerate(weeks, 1))])


def timed(cell):
    return f"{cell}1 {TIMES[cell]}" if cell in TIMES else cell


@pytest.mark.parametrize(
    "key", ["crews", "teams", "members", "number_of_crews", "offset", "weeks-apart", "cycle-weeks"]
)
def test_a_key_of_the_group(key):
    assert f"{key}: is not a known key: {ONE_CREW_A_ROW}" in said_of(depot(**{key: 4}))


def test_a_misspelt_key_keeps_its_suggestion():
    assert 'did you mean "weeks"' in said_of(depot(weks=8))


@pytest.mark.parametrize(
    "members", [CREWS, [name for crew in CREWS for name in (crew, "")], CREWS * 2]
)
def test_members_that_are_few_or_spaced_or_repeated(members):
    assert ONE_CREW_A_ROW in said_of(depot(members))


@pytest.mark.parametrize("members", [[], [*CREWS, "Crew 5"], [*CREWS, "", "", "", ""]])
def test_ordinary_vacancies_get_no_note(members):
    assert said_of(depot(members)) == ""


def test_assigning_the_four_crews():
    assignment = assign(*load(depot()), members=list(map(Applicant, CREWS)))
    assert f"4 are vacancies whose duties nobody works: {ONE_CREW_A_ROW}" in assignment.notes[0]


@pytest.mark.parametrize("roster", ["depot.roster.toml", "grid.csv"])
@pytest.mark.parametrize(("weeks", "any_weeks"), [(4, False), (4, True), (8, False)])
def test_a_roster_that_holds_each_duty_twice(roster, weeks, any_weeks):
    put(Path("grid.csv"), grid_table(WEEKS))
    said = said_of(depot(count=1, weeks=weeks), roster, any_weeks=any_weeks)
    assert f"a cycle of 8 weeks for 4 crews, but {ONE_CREW_A_ROW}" in said


def test_importing_the_cycle():
    table = grid_table([map(timed, week) for week in WEEKS])
    instance, said = imported(table, "--weeks 4")
    assert instance.groups[0].weeks == 8
    assert "8 weeks for 4 crews" in said and "--weeks 4 was not used" in said


def test_importing_a_line_for_each_crew():
    lines = [
        ",".join([name, *map(timed, CYCLE[14 * crew :] + CYCLE[: 14 * crew])])
        for crew, name in enumerate("ABCD")
    ]
    header = ",".join(["Crew", *(f"Day {day}" for day in range(1, 57))])
    _, said = imported("\n".join([header, *lines]), "--first-day Mon")
    assert f"for 4 crews, but {ONE_CREW_A_ROW}" in said


def test_importing_a_column_for_each_crew():
    names = DAYS.split(",") * 8
    days = [
        ",".join([name, *(timed(CYCLE[(day + 14 * crew) % 56]) for crew in range(4))])
        for day, name in enumerate(names)
    ]
    _, said = imported("\n".join([f"Day,{','.join(CREWS)}", *days]))
    assert f"for 4 crews, but {ONE_CREW_A_ROW}" in said
