"""The rules on rests against a second reading, which unrolls the ring into stretches of work."""

from itertools import pairwise
from random import Random

import pytest

from ccrp_tui import check
from ccrp_tui.model.allocation import Allocation
from ccrp_tui.model.times import DAY
from tests.rules import chance
from tests.rules.drawing import counts, draw


def unrolled(cells):
    """The position, start, end and cell of each day of work, over more than any rule looks at."""
    ring = list(enumerate(cells * (2 + 400 // len(cells))))
    return [(at, at * DAY + c.times[0], at * DAY + c.times[1], c) for at, c in ring if c.is_work]


def weekly_rest(rule, cells):
    def rests(start, days):
        work = [(a, b) for _, a, b, _ in unrolled(cells) if start <= a < start + days * DAY]
        edges = [*work, (start + days * DAY, None)]
        return [after[0] - before[1] for before, after in pairwise(edges)]

    starts = [start for at, start, _, _ in unrolled(cells) if at < len(cells)]
    short = [start for start in starts if max(rests(start, rule.days)) < rule.min]
    if other := rule.or_:
        return any(
            sum(r for r in rests(s, other.days) if r >= other.parts) < other.total for s in short
        )
    return bool(short)


def runs(cells, ends, belongs):
    """Each run of days that belong, with the longest rest in it and the rest after it."""
    run, inside = [], 0
    for (at, _, end, cell), (following, start, _, other) in pairwise(unrolled(cells)):
        run += [cell] * belongs(cell)
        is_parted = following > at + 1 if ends is None else start - end >= ends
        if run and (is_parted or not belongs(other)):
            yield run, start - end
            run, inside = [], 0
        elif run:
            inside = max(inside, start - end)
    if len(run) > 2 * sum(cell.is_work for cell in cells):
        yield run, inside


def rest_after(rule, cells):
    return any(
        len(run) >= rule.run and rest < rule.min for run, rest in runs(cells, rule.ends, rule.of)
    )


def series(rule, cells):
    found = (run for run, _ in runs(cells, rule.ends, lambda cell: True))
    return any(len(run) > rule.max and any(map(rule.with_ or bool, run)) for run in found)


def free_days(rule, cells):
    touched = {day for _, a, b, _ in unrolled(cells) for day in (a // DAY, (b - 1) // DAY)}
    size = len(cells)
    windows = (range(first, first + 7 * rule.weeks) for first in range(size, 2 * size, 7))
    free = (
        sum(cells[at % size].day in rule.days and at not in touched for at in w) for w in windows
    )
    return min(free) < rule.min


@pytest.mark.parametrize("reading", [weekly_rest, rest_after, series, free_days])
def test_both_readings_give_one_verdict(reading):
    name, verdicts = reading.__name__.replace("_", "-"), set()
    for random in map(Random, range(120)):
        depot = chance.depot(random)
        words, rules = chance.roster_words(random, depot), chance.rule_set(random, name)
        instance, roster = draw(words, rules, depot)
        (rule,) = (rule for rule in instance.rules if rule.name == name)
        is_broken = counts(check(instance, roster))[name] > 0
        assert is_broken == reading(rule, Allocation(instance, roster).cells["G"]), (words, rule)
        verdicts.add(is_broken)
    assert verdicts == {True, False}
