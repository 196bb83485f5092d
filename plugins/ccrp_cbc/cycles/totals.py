"""The sums over one week, as the tables that a sweep reads."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ccrp_cbc.cycles.kernel import Totals
from ccrp_cbc.cycles.machine import Columns
from ccrp_tui.encoding.arrays import Floats, Ints
from ccrp_tui.plugin import Primitive, Sum

WIDEST = 20_000
"""A total with more possible amounts than this is left out."""


class _Total(NamedTuple):
    """Each column's values are counted from its lowest."""

    values: Ints
    spans: Ints
    """By column: its highest value."""
    costs: Floats


def week_totals(primitives: Sequence[Primitive], columns: Columns, unit: int) -> Totals:
    """With values by cell, and costs in `unit` points. The widest total comes first."""
    alike: dict[tuple[int, ...], list[Sum]] = defaultdict(list)
    for limit in primitives:
        if isinstance(limit, Sum) and limit.weeks == 1:
            alike[tuple(int(limit.value(cell)) for own in columns for cell in own)].append(limit)
    counts = [len(own) for own in columns]
    firsts, found = np.cumsum([0, *counts[:-1]]), []
    for values, limits in alike.items():
        lows = np.minimum.reduceat(values, firsts)
        spans = np.maximum.reduceat(values, firsts) - lows
        if spans.sum() <= WIDEST:
            amounts = lows.sum() + np.arange(spans.sum() + 1)
            costs = np.sum([_costs(limit, amounts) for limit in limits], axis=0) / unit
            found += [_Total(values - np.repeat(lows, counts), spans, costs)] * bool(costs.any())
    found = found or [_Total(np.zeros(sum(counts), np.int64), np.zeros(7, np.int64), np.zeros(1))]
    found.sort(key=lambda total: -len(total.costs))
    width = len(found[0].costs)
    costs = np.array([np.pad(own.costs, (0, width - len(own.costs)), "edge") for own in found])
    floors = np.minimum.accumulate(costs[:, ::-1], axis=1)[:, ::-1].copy()
    free = np.searchsorted(floors[0], floors[0, 0], "right") - 1
    to_come = found[0].spans.sum() - np.cumsum([0, *found[0].spans])
    by_cell = np.column_stack([own.values for own in found])
    return Totals(by_cell, costs, floors, np.maximum(0, free - to_come))


def excesses(limit: Sum, amounts: Ints) -> Ints:
    found = np.zeros_like(amounts)
    if limit.least is not None:
        found = np.maximum(found, limit.least - amounts)
    if limit.most is not None:
        found = np.maximum(found, amounts - limit.most)
    return found


def _costs(limit: Sum, amounts: Ints) -> Floats:
    excess = excesses(limit, amounts)
    if not limit.points:
        return np.where(excess > 0, math.inf, 0.0)
    return limit.points[0] * (np.ceil(excess / limit.step) if limit.step else np.sign(excess))
