"""What crews feel: the measures, and rosters side by side."""

import json
import random

import pytest

from ccrp_tui import Roster, check, compare, load_instance, load_roster, measures
from ccrp_tui.model.measures import MEASURES
from tests.rules import chance
from tests.rules.drawing import draw, judge, lay, reported
from tests.support import SAMPLES, ccrp, duty, make_instance, make_roster

GROUP = (SAMPLES / "group.toml", SAMPLES / "group.roster.toml")
NAMES = [one.name for one in MEASURES]


def by_hand(cells):
    """The measures as the manual words them."""
    size, work = len(cells), [cell.is_work for cell in cells]
    pairs = [(cells[at - 1].duty, cells[at].duty) for at in range(size)]
    pairs = [(a, b) for a, b in pairs if a and b]
    own_hours = {"AL": 432, "SB": 300, "RES": 480}
    hours = [cell.duty.work if cell.duty else own_hours.get(cell.text, 0) for cell in cells]
    rows = [sum(hours[at : at + 7]) for at in range(0, size, 7)]
    around = [(work[at - 2], work[at - 1], work[at]) for at in range(size)]
    return [
        sum(work[at - 1] or work[at] for at in range(size) if cells[at].day == 6),
        around.count((True, False, True)),
        around.count((False, True, False)),
        sum(all(work[at - back] for back in range(6)) for at in range(size)),
        sum(a.type != b.type for a, b in pairs),
        sum(max(0, 16 * 60 - (24 * 60 + b.start - a.end)) for a, b in pairs),
        sum(abs(a.start - b.start) for a, b in pairs),
        sum(max(0, row - 40 * 60) for row in rows),
        sum(abs(row - sum(rows) // len(rows)) for row in rows),
    ]


def test_a_worked_example():
    duties = [duty("a", "Mon-Sat", "06:00-14:00"), duty("b", "Sun, Tue", "15:00-23:30")]
    instance = make_instance(duties, {"weeks": 2}, "basic")
    roster = make_roster(instance, "a a a a a a b", "R b R RES RES R R")
    minutes = [0, 9 * 60, 16 * 60 + 30, 32 * 60]
    assert list(measures(instance, roster)["G"].values()) == [1, 2, 1, 2, 1, *minutes]


def test_each_is_what_the_manual_says_in_any_depot():
    seen = set()
    for seed in range(150):
        luck = random.Random(seed)
        depot = chance.depot(luck)
        codes = ["R", "R", "WTV", "RES", *depot.get("day-codes", ())]
        words = [
            chance.duty_word(luck) if luck.random() < 0.7 else luck.choice(codes)
            for _ in range(7 * luck.randint(1, 4))
        ]
        instance, roster = draw(words, {}, depot)
        (grid,), (found,) = roster.grids.values(), measures(instance, roster).values()
        cells = [instance.cell_at(text, at) for at, text in enumerate(grid.cells)]
        assert list(found.values()) == by_hand(cells), seed
        seen |= {name for name, amount in found.items() if amount}
    assert seen == set(NAMES)


def test_an_unfinished_group_has_none():
    instance = load_instance(GROUP[0])
    given, empty = compare(instance, load_roster(GROUP[1], instance), Roster.empty(instance))
    assert (list(given.measures["A"]), given.verdict.penalty, empty.measures) == (NAMES, 80, {})


@pytest.mark.parametrize(
    ("name", "worse", "better"),
    [
        ("worked-weekends", "R R R R R a R / R R R R R R a", "R R R R R a a / R R R R R R R"),
        ("lone-days-off", "a a WTV a a R R", "a a a a WTV R R"),
        ("lone-duties", "a R R a a a R R R R R R R R", "a a R R a a R R R R R R R R"),
        ("sixth-days", "a a a a a a R R a a a a R R", "a a a a a R R a a a a a R R"),
        ("type-changes", "a twin R R R R R", "a a R R R R R"),
        ("short-rests", "long a R R R R R", "a long R R R R R"),
        ("start-jumps", "a later R R R R R", "a a R R R R R"),
        ("heavy-weeks", "a a a a long R R", "a a a a a R R"),
        ("uneven-weeks", "a a a a R R R R R R R R R R", "a a R R R R R a a R R R R R"),
    ],
)
def test_comfort_prices_each_and_forbids_nothing(name, worse, better):
    times = {"a": "06:00-14:00", "twin": "06:00-14:00,type=L", "long": "06:00-16:00"}
    times["later"] = "09:00-17:00"
    judged = []
    for text in (worse, better):
        words = [times.get(word, word) for word in text.split() if word != "/"]
        instance, roster = draw(words, {"extends": "comfort"})
        verdict = check(instance, roster)
        assert verdict.legal
        judged.append((verdict.penalty, next(iter(measures(instance, roster).values()))[name]))
    assert judged[0][0] > judged[1][0] and judged[0][1] > judged[1][1]


def test_a_worked_weekend_costs_once_and_marks_its_work():
    verdict = judge("R R R R R RES RES  R R R R R R RES  R R R R RES R R", {"worked-weekend": True})
    assert reported(verdict, "worked-weekend") == [
        ("Week 1 Sat to Sun: a worked weekend", ["1 Sat", "1 Sun"]),
        ("Week 2 Sat to Sun: a worked weekend", ["2 Sun"]),
    ]


@pytest.mark.parametrize(("within", "penalty"), [("04:00", 0), ("03:59", 2), ("02:59", 4)])
def test_an_uneven_week_costs_for_each_started_hour_beyond_the_margin(within, penalty):
    verdict = judge(lay("06:00-14:00", 2), {"uneven-week": {"within": within}})
    assert verdict.penalty == penalty
    assert not penalty or verdict.preferences[0].message == "Week 1: 8h of work, the mean is 4h"


@pytest.fixture
def swapped(tmp_path):
    """The sample with its first two weeks in each other's place, under a name that is markup."""
    lines = GROUP[1].read_text().splitlines()
    first = next(at for at, line in enumerate(lines) if line.startswith('    "'))
    lines[first : first + 2] = lines[first + 1], lines[first]
    path = tmp_path / "<b>&.toml"
    path.write_text("\n".join(lines))
    return path


def test_the_json_is_a_list_of_what_check_gives(swapped):
    done = ccrp("compare", *GROUP, swapped, "--json")
    checked = [json.loads(ccrp("check", GROUP[0], p, "--json").stdout) for p in (GROUP[1], swapped)]
    assert (done.returncode, json.loads(done.stdout)) == (0, {"rosters": checked})
    assert list(checked[0]["groups"]["A"]["measures"]) == NAMES


def test_the_page_marks_the_changed_cells_and_keeps_names_as_text(swapped, tmp_path):
    done = ccrp("compare", *GROUP, swapped, "-o", tmp_path / "meeting.html")
    instance = load_instance(GROUP[0])
    first, second = (load_roster(path, instance).grids["A"].cells for path in (GROUP[1], swapped))
    page = (tmp_path / "meeting.html").read_text(encoding="utf-8")
    assert page.count(' changed">') == sum(a != b for a, b in zip(first, second, strict=True)) > 0
    assert "&lt;b&gt;&amp;.toml" in page and "<b>&" not in page
    assert page.count('class="bar ') == 2 * len(NAMES)
    assert "NOT LEGAL" in done.stdout and "rules (ns-2006)" in done.stdout


@pytest.mark.parametrize(
    ("more", "cure"), [((), "two rosters or more"), ((GROUP[1], "-o", "x.pdf"), "in .html")]
)
def test_bad_usage(more, cure, tmp_path):
    done = ccrp("compare", *GROUP, *more, cwd=tmp_path)
    assert (done.returncode, list(tmp_path.iterdir())) == (2, []) and cure in done.stderr
