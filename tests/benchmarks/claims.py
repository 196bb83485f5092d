"""Every solver's claims against the truth, on many more instances than the tests draw."""

import os
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

from ccrp_tui.cores import cores
from tests.benchmarks.measuring import header, row
from tests.solvers.tiny import EXACT, any_depot, best_penalty, claims

DRAWN = {1: 2000, 2: 40, 3: 300}
"""How many instances of each number of weeks."""
EXHAUSTIBLE_WEEKS = 2
"""Beyond them, claims are held against the best roster that any solver finds."""
COLUMNS = ["Optimum proved", "Bound above 0", "Impossible proved", "No claim", "Wrong"]


def measure(options):
    header("Claims", "Weeks", "Instances", "Solver", *COLUMNS)
    for weeks, count in DRAWN.items():
        claimed = {
            solver: _claims(solver, weeks, count) for solver in ["cycles", "dive", "flow", *EXACT]
        }
        if weeks <= EXHAUSTIBLE_WEEKS:
            optima = [best_penalty(any_depot(seed, weeks)) for seed in range(count)]
        else:
            optima = [_best_found(own) for own in zip(*claimed.values(), strict=True)]
        for solver, own in claimed.items():
            kinds = [_kind(best, *claim) for best, claim in zip(optima, own, strict=True)]
            row(weeks, count, f"`{solver}`", *map(Counter(kinds).__getitem__, COLUMNS))
            if wrong := [seed for seed, kind in enumerate(kinds) if kind == "Wrong"]:
                print("Seeds:", *wrong)


def _claims(solver, weeks, count):
    with ProcessPoolExecutor(cores(), get_context("spawn"), _silence_cbc) as processes:
        return list(processes.map(partial(claims, solver, weeks=weeks), range(count)))


def _silence_cbc():
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


def _best_found(claimed):
    return min((penalty for penalty, _, _ in claimed if penalty is not None), default=None)


def _kind(best, penalty, bound, is_impossible):
    if best is None:
        return (
            "Wrong" if penalty is not None else "Impossible proved" if is_impossible else "No claim"
        )
    if is_impossible or bound > best or (penalty is not None and penalty < best):
        return "Wrong"
    return "Optimum proved" if penalty == bound else "Bound above 0" if bound else "No claim"
