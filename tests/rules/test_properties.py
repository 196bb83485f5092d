"""What must hold of every rule, on random rosters and with random parameters."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest

from ccrp_tui import Grid, Roster, check
from ccrp_tui.model.allocation import Allocation
from ccrp_tui.model.rule import primitives
from ccrp_tui.model.symbols import CODES, TYPES
from ccrp_tui.model.times import WEEKDAYS
from ccrp_tui.plugin import Preference
from ccrp_tui.registry import installed
from tests.rules import chance
from tests.rules.as_solvers_see_it import judge_by
from tests.rules.drawing import counts, draw, findings, judge
from tests.support import duty, make_instance

RULES = installed().rules
HARD = [name for name in chance.CHOICES if not issubclass(RULES[name], Preference)]
SEEDS = range(80)


def agreed(instance, roster, rule, context):
    """A rule's legality and points in the first group, on which check and description agree."""
    group = instance.groups[0]
    verdict = check(instance, roster).groups[group.name]
    checked = (not counts(verdict)[rule], verdict.penalties.get(rule, 0))
    described = [primitive for primitive in primitives(instance, group) if primitive.rule == rule]
    assert judge_by(described, Allocation(instance, roster).cells[group.name]) == checked, context
    return checked


def test_every_parameter_of_every_rule_is_varied():
    varied = {
        name: {*choices, "weight", "by-size", "source"} for name, choices in chance.CHOICES.items()
    }
    assert varied == {n: set(rule.parameters()) for n, rule in RULES.items() if not rule.always_on}


@pytest.mark.parametrize(
    ("rule", "priced"),
    [(name, how) for name in HARD for how in ("", "by size")]
    + [(n, "once") for n in chance.CHOICES],
)
def test_check_and_description_agree(rule, priced):
    outcomes = set()
    for random in map(Random, SEEDS):
        depot = chance.depot(random)
        words, rules = chance.roster_words(random, depot), chance.rule_set(random, rule)
        if priced == "by size":
            rules[rule]["by-size"] = True
        if priced:
            by_day = [random.randrange(9) for _ in range(7)]
            rules[rule]["weight"] = by_day if RULES[rule].daily else by_day[0]
        outcomes.add(agreed(*draw(words, rules, depot), rule, (words, rules, depot)))
    assert outcomes > {(True, 0)}, "the rosters must both keep and break the rule"


@pytest.mark.parametrize("rule", ["duty-type", "day-counts"])
def test_check_and_description_agree_on_a_groups_own_limits(rule):
    outcomes = set()
    for random in map(Random, SEEDS):
        words = chance.roster_words(random)
        days = {code: words.count(code) + (random.random() < 0.2) for code in CODES}
        if random.random() < 0.5:
            del days["RES"]
        types = random.sample(TYPES, random.randint(1, 3))
        outcomes.add(agreed(*draw(words, days=days, types=types), rule, (words, days, types)))
    assert outcomes == {(True, 0), (False, 0)}


@pytest.mark.parametrize("rule", ["fairness", "contract-hours"])
def test_check_and_description_agree_in_a_base(rule):
    outcomes = set()
    for random in map(Random, SEEDS):
        duties = [
            duty(
                id_,
                "Mon-Wed",
                f"06:00-{random.randint(10, 16)}:00",
                scores={"fast": random.randint(7, 13), "rough": random.randint(7, 13) / 10},
            )
            for id_ in "12"
        ]
        groups = [{"name": name, "weeks": 1, "hours": random.randint(24, 36)} for name in "AB"]
        fairness = {"popular": ["fast"], "unpopular": ["rough"], "limit": 0.05}
        instance = make_instance(duties, groups, fairness=fairness)
        rows = zip(*(random.sample("12", 2) for _ in range(3)), strict=True)
        grids = {n: Grid((*row, "RES", "CO", "R", "R")) for n, row in zip("AB", rows, strict=True)}
        outcomes.add(agreed(instance, Roster(grids), rule, (duties, grids)))
    assert outcomes == {(True, 0), (False, 0)}


@pytest.mark.parametrize("rule", ["overlap", "linked"])
def test_check_and_description_agree_on_neighbours_in_any_order(rule):
    outcomes = set()
    for random in map(Random, SEEDS):
        depot = chance.depot(random)
        words = chance.roster_words(random, depot)
        instance, roster = draw(words, {}, depot)
        if random.random() < 0.5:
            instance = replace(
                instance, duties=tuple(replace(d, optional=1) for d in instance.duties)
            )
        cells, column = list(roster.grids["G"].cells), random.randrange(7)
        cells[column::7] = random.sample(cells[column::7], len(cells) // 7)
        outcomes.add(agreed(instance, Roster({"G": Grid(tuple(cells))}), rule, (words, cells)))
    assert outcomes == {(True, 0), (False, 0)}


COUNT_WEEKS = {
    "week-hours",
    "average-hours",
    "night-duties",
    "count",
    "free-days",
    "one-type-a-week",
    "heavy-week",
    "uneven-week",
    "wtv-spacing",
    "variety",
}


@pytest.mark.parametrize("start", range(1, 7))
def test_where_the_week_starts_matters_only_to_rules_that_count_weeks(start):
    def seen(words, rules, depot, shift):
        depot = {**depot, "week-starts": WEEKDAYS[shift]}
        verdict = judge(words[shift:] + words[:shift], rules, depot)
        return sorted(
            (found.rule, found.points, sorted((at + shift) % len(words) for at in found.cells))
            for found in verdict.violations + verdict.preferences
        )

    for random in map(Random, range(20 * start, 20 * start + 20)):
        depot = chance.depot(random)
        words = chance.roster_words(random, depot)
        rules = {n: chance.parameters(random, n) for n in chance.CHOICES if n not in COUNT_WEEKS}
        for name in rules:
            if RULES[name].daily:
                rules[name]["weight"] = random.sample(range(1, 8), 7)
        rules["classes"] = chance.CLASSES
        assert seen(words, rules, depot, start) == seen(words, rules, depot, 0), (words, rules)


def test_sets_in_force_together_find_what_each_finds_alone():
    def found(words, rules):
        verdict = judge(words, rules)
        findings = verdict.violations + verdict.preferences
        return Counter(f for f in findings if not RULES[f.rule].always_on)

    for random in map(Random, SEEDS):
        words = chance.roster_words(random)
        sets = [chance.rule_set(random, random.choice(list(chance.CHOICES))) for _ in range(2)]
        assert found(words, sets) == found(words, sets[0]) + found(words, sets[1]), (words, sets)


def test_rotating_by_whole_weeks_changes_no_verdict():
    def seen(words, rules, shift):
        verdict = judge(words[shift:] + words[:shift], rules)
        return sorted(
            (found.rule, found.points, sorted((at + shift) % len(words) for at in found.cells))
            for found in verdict.violations + verdict.preferences
        )

    for random in map(Random, SEEDS):
        words = [random.choice([word] * 12 + [".", "E"]) for word in chance.roster_words(random)]
        words = [word.removesuffix(",then=next") for word in words]
        rules = {name: chance.parameters(random, name) for name in chance.CHOICES}
        rules["classes"] = chance.CLASSES
        shift = 7 * random.randrange(1, 4) % len(words)
        assert seen(words, rules, shift) == seen(words, rules, 0), (words, rules, shift)


@pytest.mark.parametrize("rule", [*chance.CHOICES, "day-counts"])
def test_what_is_reported_of_an_unfinished_roster_holds_when_it_is_finished(rule):
    reports = 0
    for random in map(Random, SEEDS):
        words = chance.roster_words(random)
        if rule in chance.CHOICES:
            depot = chance.depot(random)
            instance, roster = draw(words, chance.rule_set(random, rule), depot)
        else:
            instance, roster = draw(words, days={"R": random.randrange(len(words))})
        unfinished = tuple(
            cell.text
            if random.random() < 0.75
            else random.choice([".", cell.symbol if cell.duty else "."])
            for cell in Allocation(instance, roster).cells["G"]
        )
        whole = check(instance, roster).groups["G"]
        part = check(instance, Roster({"G": Grid(unfinished)})).groups["G"]
        context = (words, unfinished, instance.rules)
        assert part.penalties.get(rule, 0) <= whole.penalties.get(rule, 0), context
        for found in findings(part, rule):
            assert any(set(found.cells) <= set(f.cells) for f in findings(whole, rule)), context
            reports += 1
    assert reports, "some unfinished roster must be certain to fail"
