"""The sums over one week, as the resources of the pricing subproblem."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ccrp_cbc.cycles.kernel.tables import Resources
from ccrp_tui.encoding.arrays import Floats, Ints
from ccrp_tui.encoding.automata.dfa import Alphabets
from ccrp_tui.plugin import Primitive, Sum

MAX_AMOUNTS = 20_000
"""A total with more possible amounts than this is left out."""
MAX_LOAD_STEPS = 800
ROUNDING_STEPS = 4
"""A sum of seven loads, rounded, is at most so many steps above the sum of the rounded loads."""


class _Resource(NamedTuple):
    """One total. Each column's values are counted from its lowest, so none is negative."""

    values: Ints
    """By cell."""
    spans: Ints
    """By column: its highest value."""
    costs: Floats
    """By amount."""


def week_totals(
    primitives: Sequence[Primitive],
    alphabets: Alphabets,
    unit: int,
    max_steps: int = MAX_LOAD_STEPS,
) -> Resources:
    """Tabulate the one-week sums for the kernel, with values by cell and costs in `unit` points.

    The total with the most amounts comes first, as the load. If a lighter load can cost more, it
    gets a load table of about `max_steps` steps at most.
    """
    cell_count = sum(map(len, alphabets))
    nothing = _Resource(np.zeros(cell_count, np.int64), np.zeros(7, np.int64), np.zeros(1))
    resources = _resources(primitives, alphabets, unit) or [nothing]
    resources.sort(key=lambda resource: len(resource.costs), reverse=True)
    widest = resources[0]
    costs = np.array(
        [np.pad(r.costs, (0, len(widest.costs) - len(r.costs)), "edge") for r in resources]
    )
    floors = np.minimum.accumulate(costs[:, ::-1], axis=1)[:, ::-1].copy()
    highest_cheapest = np.searchsorted(floors[0], floors[0, 0], "right") - 1
    most_to_come = widest.spans.sum() - np.cumsum([0, *widest.spans])
    values = np.column_stack([resource.values for resource in resources])
    harmless_loads = np.maximum(0, highest_cheapest - most_to_come)
    if np.array_equal(floors[0], costs[0]):
        return Resources(values, costs, floors, harmless_loads, 0, np.zeros(0), np.zeros(8, int))
    rounding = _rounding(widest, _first_cells(alphabets), max_steps)
    return Resources(values, costs, floors, harmless_loads, *rounding)


def _rounding(load: _Resource, first_cells: Ints, max_steps: int) -> tuple[int, Floats, Ints]:
    """Return the `load_step`, `step_costs` and `later_steps` of a load table."""
    exact_step = max(1, int(np.gcd.reduce(load.values)))
    heaviest = np.flatnonzero(load.costs < math.inf).max(initial=1)
    step = exact_step * max(1, math.ceil(heaviest / exact_step / max_steps))
    steps = (load.values + step // 2) // step
    errors = load.values - step * steps
    # The load that follows a node is rounded as a whole, which is one more error.
    last_error = 0 if step == exact_step else step // 2
    least_error = np.minimum.reduceat(errors, first_cells).sum() - last_error
    most_error = np.maximum.reduceat(errors, first_cells).sum() + last_error
    spans = np.maximum.reduceat(steps, first_cells)
    later_steps = ROUNDING_STEPS + spans.sum() - np.cumsum([0, *spans])
    step_costs = np.full(later_steps[0] + 1, math.inf)
    for error in range(least_error, most_error + 1):
        loads = step * np.arange(len(step_costs)) + error
        is_possible = (loads >= 0) & (loads < len(load.costs))
        np.minimum.at(step_costs, is_possible, load.costs[loads[is_possible]])
    last_allowed = np.flatnonzero(step_costs < math.inf).max(initial=0)
    return step, step_costs[: last_allowed + 1], later_steps


def _first_cells(alphabets: Alphabets) -> Ints:
    """Return the number of each column's first cell."""
    return np.cumsum([0, *map(len, alphabets[:-1])])


def excesses(limit: Sum, amounts: Ints) -> Ints:
    """Return how far each amount lies outside a sum's bounds."""
    distances = np.zeros_like(amounts)
    if limit.least is not None:
        distances = np.maximum(distances, limit.least - amounts)
    if limit.most is not None:
        distances = np.maximum(distances, amounts - limit.most)
    return distances


def _resources(primitives: Sequence[Primitive], alphabets: Alphabets, unit: int) -> list[_Resource]:
    """Return a resource for each distinct thing that is summed, if it can ever cost anything."""
    cells = [cell for alphabet in alphabets for cell in alphabet]
    limits_by_values: dict[tuple[int, ...], list[Sum]] = defaultdict(list)
    for limit in primitives:
        if isinstance(limit, Sum) and limit.weeks == 1:
            limits_by_values[tuple(int(limit.value(cell)) for cell in cells)].append(limit)
    cell_counts = [len(alphabet) for alphabet in alphabets]
    first_cells = _first_cells(alphabets)
    resources = []
    for values, limits in limits_by_values.items():
        lowest = np.minimum.reduceat(values, first_cells)
        spans = np.maximum.reduceat(values, first_cells) - lowest
        if spans.sum() > MAX_AMOUNTS:
            continue
        amounts = lowest.sum() + np.arange(spans.sum() + 1)
        costs = np.sum([_points(limit, amounts) for limit in limits], axis=0) / unit
        if costs.any():
            resources.append(_Resource(values - np.repeat(lowest, cell_counts), spans, costs))
    return resources


def _points(limit: Sum, amounts: Ints) -> Floats:
    """Return what each amount costs, which is infinite where a hard limit refuses it."""
    excess = excesses(limit, amounts)
    if not limit.points:
        return np.where(excess > 0, math.inf, 0.0)
    return limit.points[0] * (np.ceil(excess / limit.step) if limit.step else np.sign(excess))
