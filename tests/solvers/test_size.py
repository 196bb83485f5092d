"""The fewest weeks for a group."""

import json
import random
import tomllib
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context

import pytest

from ccrp_tui import InputError, Roster, check, load_instance, load_roster, size
from ccrp_tui.files.instances import read_document
from ccrp_tui.files.new_instances import save_resized
from ccrp_tui.model.times import WEEKDAYS, clock
from tests.solvers.tiny import best_penalty, sized
from tests.support import DATA, FROZEN, SAMPLES, ccrp, duty, make_instance

SEEDS = range(14)
DEPOTS = [FROZEN / "instance.toml", FROZEN / "own-days.toml", SAMPLES / "bus-depot.toml"]
SPLITS = DATA / "cases" / "splits.toml"


def few_duties(seed):
    luck, duties = random.Random(seed), []
    for number, day in enumerate(luck.sample(range(7), luck.randint(3, 5))):
        start = luck.choice([300, 420, 780, 900, 1320]) + luck.randrange(50)
        times = f"{clock(start)}-{clock(start + luck.randrange(400, 600))}"
        duties.append(duty(f"d{number}", WEEKDAYS[day], times))
    rules = {
        "rest": {"min": luck.choice([11, 14])},
        "week-hours": {"max": luck.choice([30, 40, 48])},
        "run-length": [{"of": ["work"], "max": luck.randint(2, 5)}],
    }
    if luck.random() < 0.5:
        rules["run-length"].append({"of": ["off"], "max": luck.randint(2, 3)})
    return make_instance(duties, {"weeks": 1}, rules)


def has_a_roster(instance, weeks):
    """With each way to make the spare cells days off or reserve."""
    for off in range(7 * weeks - len(instance.duties), 2 * weeks - 1, -1):
        group = replace(instance.groups[0], weeks=weeks, days={"R": off, "WTV": 0, "CO": 0})
        if best_penalty(replace(instance, groups=(group,)), any_will_do=True) is not None:
            return True
    return False


def test_the_size_agrees_with_exhaustive_search():
    instances = list(map(few_duties, SEEDS))
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        found = list(process.map(sized, instances))
    fewest = [next((n for n in (1, 2) if has_a_roster(one, n)), "more") for one in instances]
    assert [(n, n) if n != "more" else n for n in fewest] == [
        (own.weeks, own.bound) if own.bound < 3 else "more" for own in found
    ]
    assert {1, 2} <= set(fewest)


def test_the_command_writes_a_new_instance_and_its_roster(tmp_path):
    out = tmp_path / "new.toml"
    done = ccrp("size", SPLITS, "-o", out, "--time", 6, "--json")
    result = json.loads(done.stdout)
    assert (done.returncode, result["status"]) == (0, "optimal")
    assert (result["weeks"], result["bound"]) == (12, 12)
    assert "rest leaves none of them rested" in result["limit"]
    smaller, *legal = result["sizes"]
    assert smaller == {"weeks": 11, "status": "infeasible"}
    assert [own["weeks"] for own in legal] == [12, 13, 14]
    assert legal[0]["reserve_days"] < legal[2]["reserve_days"]
    instance = load_instance(out)
    verdict = check(instance, load_roster(tmp_path / "new.roster.toml", instance))
    assert (instance.groups[0].weeks, verdict.legal) == (12, True)
    assert verdict.penalty == result["penalty"] == legal[0]["penalty"]
    assert instance.duties == load_instance(SPLITS).duties

    written = out.read_bytes()
    again = ccrp("size", out, "-o", out)
    assert (again.returncode, out.read_bytes()) == (2, written)
    assert "exists already" in again.stderr


def test_stated_day_counts_are_in_proportion_and_reserve_takes_room():
    duties = [duty("a", "Mon-Fri", "08:00-15:00", count=2)]
    instance = make_instance(duties, {"weeks": 4, "days": {"R": 10, "CO": 3}}, "basic")
    sizing = size(instance, reserve=30, time=20)
    assert (sizing.status, sizing.weeks) == ("optimal", 4)
    assert sizing.sizes[-1].days["CO"] == 4 and sizing.sizes[-1].days["R"] >= 15
    assert sizing.best.reserve_days >= 3


def test_a_group_of_a_base_is_sized_and_the_rest_stays(tmp_path):
    (tmp_path / "own.toml").write_text('extends = "basic"')
    base = tmp_path / "base.toml"
    duties = '{ id = "a", days = "Mon-Fri", start = 07:00:00, end = "15:00", count = 4 }'
    groups = "".join(f'[[groups]]\nname = "{name}"\nweeks = 5\n' for name in "AB")
    base.write_text(f'rules = "own.toml"\nduties = [{duties}]\n{groups}')
    with pytest.raises(InputError, match="name one of A, B"):
        size(load_instance(base))
    (tmp_path / "far").mkdir()
    done = ccrp("size", base, "-o", (out := tmp_path / "far" / "new.toml"), "--group", "B")
    assert "Group B needs" in done.stdout and "shared out first" in done.stderr
    assert tomllib.loads(out.read_text())["rules"] == "../own.toml"
    instance = load_instance(out)
    roster = load_roster(out.with_name("new.roster.toml"), instance)
    assert instance.group("A").weeks == 5 > instance.group("B").weeks
    assert check(instance, roster, group="B").legal


def test_a_duty_that_no_size_can_hold_is_named():
    instance = load_instance(DATA / "cases" / "nl-breach.toml", rules="ns-2006,nl-atw")
    sizing = size(instance)
    assert (sizing.status, sizing.weeks) == ("infeasible", None)
    assert "Duty long breaks duty-length" in sizing.reasons[0]


@pytest.mark.parametrize("reserve", ["-1", "nan", "1e9"])
def test_a_reserve_that_is_no_percentage_is_refused(reserve, tmp_path):
    done = ccrp("size", SAMPLES / "tiny.toml", "-o", tmp_path / "n.toml", "--reserve", reserve)
    assert done.returncode == 2 and "Traceback" not in done.stderr


@pytest.mark.parametrize("path", DEPOTS, ids=lambda path: path.name)
def test_the_new_instance_has_all_that_the_old_one_had(path, tmp_path):
    old, out = load_instance(path), tmp_path / "new.toml"
    save_resized(read_document(path, print), path, None, old.groups[0], Roster.empty(old), out)
    new = load_instance(out)
    assert replace(new, rules=old.rules) == old and new.rules.rules == old.rules.rules
