"""Putting a roster's weeks in order, so that each starts in the state where the last one ended."""

from collections import Counter, defaultdict
from itertools import chain

import numpy as np

from ccrp_tui.encoding.arrays import Ints
from ccrp_tui.encoding.network import StateNetwork


def chained(network: StateNetwork, weeks: Ints, rng: np.random.Generator) -> list[Ints]:
    """Chain weeks into few walks, longest first, by Hierholzer's algorithm with random choices.

    Where a state has more weeks from it than to it, an open walk starts. The others are closed.
    """
    starts, ends = network.tails[weeks[:, 0]].tolist(), network.wrapped_heads[weeks[:, 6]].tolist()
    unused: dict[int, list[int]] = defaultdict(list)
    for week in rng.permutation(len(weeks)).tolist():
        unused[starts[week]].append(week)

    def walk_from(state: int) -> list[int]:
        walk = []
        while unused[state]:
            walk.append(unused[state].pop())
            state = ends[walk[-1]]
        return walk

    open_walks = [walk_from(state) for state in (Counter(starts) - Counter(ends)).elements()]
    walks = []
    for walk in chain(open_walks, map(walk_from, list(unused))):
        # What is left is balanced, so a detour returns to where it leaves the walk.
        for index, week in enumerate(walk, 1):
            walk[index:index] = walk_from(ends[week])
        if walk:
            walks.append(weeks[walk])
    return sorted(walks, key=len, reverse=True)
