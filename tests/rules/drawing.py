"""Rosters drawn as rows of words, in which a duty is written as its times."""

from collections import Counter

from ccrp_tui import check
from ccrp_tui.model.times import WEEKDAYS, cell_name
from tests.support import duty, make_instance, make_roster

NS = {"extends": "ns-2006"}


def draw(words, rules=NS, depot=None, **group):
    """An instance, and a roster that has exactly its duties and day counts.

    A duty is `06:00-14:00`, and may go on with keys: `06:00-14:00,work=07:30,route=A`. With
    `then=next` it is linked to the next cell's. `depot` has more keys of the instance.
    """
    words = words.split() if isinstance(words, str) else words
    assert len(words) % 7 == 0
    depot, duties, cells = depot or {}, [], list(words)
    start = WEEKDAYS.index(depot.get("week-starts", "Mon"))
    for at, word in enumerate(words):
        if "-" in word:
            times, *pairs = word.split(",")
            cells[at], keys = f"d{at}", dict(pair.split("=") for pair in pairs)
            if keys.get("then") == "next":
                keys["then"] = f"d{(at + 1) % len(words)}"
            duties.append(duty(cells[at], WEEKDAYS[(at + start) % 7], times, **keys))
    days = {code: words.count(code) for code in ("R", "WTV", "CO", *depot.get("day-codes", ()))}
    group = {"weeks": len(words) // 7, "days": days, **group}
    instance = make_instance(duties, group, rules, **depot)
    return instance, make_roster(instance, *(cells[at : at + 7] for at in range(0, len(cells), 7)))


def lay(words, weeks, start=0, background="R"):
    """The words from position `start` on, round the end if need be, in a grid of `background`."""
    cells = [background] * (7 * weeks)
    for at, word in enumerate(words.split(), start):
        cells[at % len(cells)] = word
    return cells


def judge(words, rules=NS, depot=None, **group):
    return check(*draw(words, rules, depot, **group)).groups["G"]


def findings(verdict, rule):
    return [found for found in verdict.violations + verdict.preferences if found.rule == rule]


def reported(verdict, rule):
    """A rule's findings, each as its message and the names of its cells."""
    return [(f.message, [cell_name(at) for at in f.cells]) for f in findings(verdict, rule)]


def counts(verdict):
    return Counter(found.rule for found in verdict.violations)
