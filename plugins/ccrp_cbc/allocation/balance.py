"""Evening out the scores by swapping duties of one kind, which leaves every count as it is."""

from collections.abc import Sequence

import numpy as np

from ccrp_cbc.allocation.base import Base
from ccrp_tui.encoding.arrays import Floats

MOST_PASSES = 30


def distances(base: Base, owners: Sequence[int]) -> list[float]:
    """Each group's largest distance from the base's means."""
    offsets, counts = _arrays(base, owners)
    sums = np.zeros((len(counts), offsets.shape[1]))
    np.add.at(sums, list(owners), offsets)
    return list(np.abs(sums).max(axis=1, initial=0) / counts)[: base.nobody]


def balanced(base: Base, owners: Sequence[int], enough: float) -> list[int]:
    """Give each item of a group beyond `enough` its best swap, by the sum of squared distances."""
    offsets, counts = _arrays(base, owners)
    owner = np.array(owners)
    sums = np.zeros((len(counts), offsets.shape[1]))
    np.add.at(sums, owner, offsets)
    kinds = [
        np.array(kind)
        for kind in base.kinds(range(len(owner)))
        if len(base.items[kind[0]].takers) > 1
    ]
    for _ in range(MOST_PASSES):
        swaps = 0
        for kind in kinds:
            for item in kind:
                ours, theirs = owner[item], owner[kind]
                if np.abs(sums[ours]).max(initial=0) <= enough * counts[ours]:
                    continue
                moved = offsets[kind] - offsets[item]
                change = (moved * (moved + 2 * sums[ours])).sum(axis=1) / counts[ours] ** 2
                change += (moved * (moved - 2 * sums[theirs])).sum(axis=1) / counts[theirs] ** 2
                best = int(np.argmin(np.where(theirs == ours, 0, change)))
                if theirs[best] != ours and change[best] < -1e-12:
                    sums[ours] += moved[best]
                    sums[theirs[best]] -= moved[best]
                    owner[item], owner[kind[best]] = theirs[best], ours
                    swaps += 1
        if not swaps or (np.abs(sums).max(axis=1, initial=0) / counts).max() <= enough:
            break
    return [int(group) for group in owner]


def _arrays(base: Base, owners: Sequence[int]) -> tuple[Floats, Floats]:
    offsets = np.array([item.offsets for item in base.items]).reshape(len(base.items), -1)
    counts = base.counts(owners)
    # What nobody has is unfair to nobody.
    return offsets, np.array([*(max(1, counts[group]) for group in range(base.nobody)), np.inf])
