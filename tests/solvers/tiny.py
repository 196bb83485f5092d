"""Instances small enough to try every roster."""

import itertools
import random
from functools import cache

from ccrp_tui import Grid, Roster, check
from ccrp_tui.model.times import WEEKDAYS, clock
from ccrp_tui.registry import installed
from tests.support import duty, make_instance

SOLVERS = [solver.name for solver in installed().solvers_for("solve") if not solver.missing]
EXACT = [name for name in SOLVERS if name in ("mip", "cpsat")]


@cache
def tiny(seed):
    """Two weeks with eight duties at random times, under ns-2006."""
    chance = random.Random(seed)
    days = [*chance.sample([0, 0, 1, 1, 2, 2, 3, 3, 4], 7), chance.choice([4, 5, 6])]
    duties = []
    for number, day in enumerate(days):
        start = chance.choice([320, 420, 600, 780, 900, 1020]) + chance.randrange(50)
        times = f"{clock(start)}-{clock(start + chance.randrange(400, 540))}"
        duties.append(duty(f"d{number}", WEEKDAYS[day], times, route=chance.choice("ab")))
    return make_instance(duties, {"weeks": 2, "days": {"R": 4, "WTV": 1}})


@cache
def every_roster(seed):
    """Each complete roster of `tiny(seed)`, with its verdict."""
    instance = tiny(seed)
    columns = []
    for day in range(7):
        ids = [one.id for one in instance.duties if one.day == day]
        columns.append(dict.fromkeys(itertools.permutations([*ids, None, None][:2])))
    found = []
    for chosen in itertools.product(*columns):
        cells = [chosen[day][week] for week in range(2) for day in range(7)]
        for wtv, reserve in itertools.permutations(range(6), 2):
            codes = iter("WTV" if n == wtv else "RES" if n == reserve else "R" for n in range(6))
            roster = Roster({"G": Grid(tuple(text or next(codes) for text in cells))})
            found.append((roster, check(instance, roster)))
    return found


def legal_rosters(seed):
    return [(roster, verdict) for roster, verdict in every_roster(seed) if verdict.legal]


def seeds(count, *, feasible=True):
    return list(
        itertools.islice((s for s in range(99) if bool(legal_rosters(s)) == feasible), count)
    )


def distance(one, other):
    return sum(a != b for a, b in zip(one.grids["G"].cells, other.grids["G"].cells, strict=True))
