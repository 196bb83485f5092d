"""Instances small enough to try every roster."""

import itertools
import math
import random
import time
from functools import cache

from ccrp_tui import Grid, Roster, check
from ccrp_tui.model.task import Task
from ccrp_tui.model.times import WEEKDAYS, clock
from ccrp_tui.plugin import Preference
from ccrp_tui.registry import installed
from ccrp_tui.solving import counting
from ccrp_tui.solving.curing.search import find_cures
from ccrp_tui.solving.events import NewBound, ProvedInfeasible
from ccrp_tui.solving.result import CuresFound
from ccrp_tui.solving.session import LiveSession
from ccrp_tui.solving.trials import Trials
from tests.rules import chance
from tests.support import duty, make_instance, task_for

SOLVERS = [solver.name for solver in installed().solvers_for("solve") if not solver.missing]
EXACT = [name for name in SOLVERS if name in ("mip", "cpsat")]


@cache
def tiny(seed):
    """Two weeks with eight duties at random times, under ns-2006."""
    luck = random.Random(seed)
    days = [*luck.sample([0, 0, 1, 1, 2, 2, 3, 3, 4], 7), luck.choice([4, 5, 6])]
    duties = []
    for number, day in enumerate(days):
        start = luck.choice([320, 420, 600, 780, 900, 1020]) + luck.randrange(50)
        times = f"{clock(start)}-{clock(start + luck.randrange(400, 540))}"
        duties.append(duty(f"d{number}", WEEKDAYS[day], times, route=luck.choice("ab")))
    return make_instance(duties, {"weeks": 2, "days": {"R": 4, "WTV": 1}})


@cache
def every_roster(seed):
    """Each complete roster of `tiny(seed)`, with its verdict."""
    instance = tiny(seed)
    columns = []
    for day in range(7):
        ids = [one.id for one in instance.duties if one.day == day]
        columns.append(dict.fromkeys(itertools.permutations([*ids, None, None][:2])))
    found, verdicts = [], {}
    for chosen in itertools.product(*columns):
        cells = [chosen[day][week] for week in range(2) for day in range(7)]
        for wtv, reserve in itertools.permutations(range(6), 2):
            codes = iter("WTV" if n == wtv else "RES" if n == reserve else "R" for n in range(6))
            texts = tuple(text or next(codes) for text in cells)
            roster = Roster({"G": Grid(texts)})
            # The same ring from its other week is as legal, and has the same penalty.
            verdicts[texts] = verdicts.get(texts[7:] + texts[:7]) or check(instance, roster)
            found.append((roster, verdicts[texts]))
    return found


def legal_rosters(seed):
    return [(roster, verdict) for roster, verdict in every_roster(seed) if verdict.legal]


def seeds(count, *, feasible=True):
    return list(
        itertools.islice((s for s in range(99) if bool(legal_rosters(s)) == feasible), count)
    )


def any_depot(seed, weeks=2, groups="G"):
    """An instance with a few rules and all that a depot can have of its own, drawn at random."""
    luck = random.Random(seed)
    depot, duties = chance.depot(luck), []
    for day in range(7):
        for _ in range(luck.randint(weeks // 3, weeks - (weeks > 1 and day > 2)) * len(groups)):
            times, *pairs = chance.duty_word(luck).split(",")
            keys = dict(pair.split("=") for pair in pairs)
            if luck.random() < 0.2:
                keys["count"] = {"min": 0, "max": 1}
            duties.append(duty(f"d{len(duties)}", WEEKDAYS[day], times, **keys))
    for first, second in itertools.pairwise(duties):
        is_next = WEEKDAYS.index(second["days"]) == WEEKDAYS.index(first["days"]) + 1
        if is_next and luck.random() < 0.25:
            first["then"] = second["id"]
    rules = {"classes": chance.CLASSES}
    for name in luck.sample(list(chance.CHOICES), 5):
        rules[name] = chance.parameters(luck, name)
        is_preference = issubclass(installed().rules[name], Preference)
        if is_preference or luck.random() < 0.7:
            rules[name]["weight"] = luck.randint(1, 9)
        if not is_preference:
            rules[name]["by-size"] = luck.random() < 0.5
    off = 7 * weeks - len(duties) // len(groups)
    other = luck.choice(["WTV", *depot.get("day-codes", ())])
    days = {"R": max(0, off - luck.randint(1, 2)), other: 1}
    tables = [{"name": name, "weeks": weeks, "days": days} for name in groups]
    return make_instance(duties, tables, rules, **depot)


def best_penalty(instance, *, any_will_do=False):
    """Of all the legal rosters of one small group, or None if it has none."""
    (group,), penalties = instance.groups, []
    columns = []
    for at in range(7):
        own = [one for one in instance.duties if one.day == instance.weekday(at)]
        needed = {one.id for one in own if one.required}
        orders = itertools.permutations(
            [*(one.id for one in own), *[None] * group.weeks], group.weeks
        )
        columns.append([order for order in dict.fromkeys(orders) if needed <= set(order)])
    others = [code for code, count in group.days.items() if code != "R" for _ in range(count)]
    for chosen in itertools.product(*columns):
        cells = [chosen[at % 7][at // 7] for at in range(group.size)]
        free = [at for at, text in enumerate(cells) if text is None]
        if (reserves := len(free) - sum(group.days.values())) < 0:
            continue
        for places in itertools.permutations(free, len(others)):
            for spare in itertools.combinations(set(free) - set(places), reserves):
                codes = dict(zip(places, others, strict=True)) | dict.fromkeys(spare, "RES")
                grid = Grid(tuple(text or codes.get(at, "R") for at, text in enumerate(cells)))
                if (verdict := check(instance, Roster({group.name: grid}))).legal:
                    if any_will_do:
                        return verdict.penalty
                    penalties.append(verdict.penalty)
    return min(penalties, default=None)


def claims(solver, seed, weeks):
    """What a solver says of `any_depot`: the penalty if legal, its bound, and if none exists.

    It loads its engine here.
    """
    instance, events = any_depot(seed, weeks), []
    task = Task(
        instance, Roster.empty(instance), instance.groups, work=12 if solver == "dive" else 1
    )
    session = LiveSession(task, time.monotonic() + 120, events.append)
    session.run(solver, task)
    is_claimed = any(isinstance(event, ProvedInfeasible) for event in events)
    bound = max((event.value for event in events if isinstance(event, NewBound)), default=0)
    is_impossible = is_claimed or bool(counting.reasons(task))
    return session.value if session.legal else None, bound, is_impossible


def cured(instance, roster=None):
    """The cures of an impossible task. It loads its engines here."""
    task, events = task_for(instance, roster), [CuresFound(())]
    find_cures(task, counting.reasons(task), Trials(math.inf, 0, events.append, work=1))
    return [event.cures for event in events if isinstance(event, CuresFound)][-1]


def distance(one, other):
    return sum(a != b for a, b in zip(one.grids["G"].cells, other.grids["G"].cells, strict=True))
