"""The annealing loop."""

import math

from ccrp_anneal.kernel.counters import count, gather
from ccrp_anneal.kernel.layout import (
    AT,
    CHANGES,
    CODE_CHANGE,
    CODE_SWAP,
    COST,
    FIRST,
    FIXED,
    FROM,
    GROUP,
    HARD,
    HARD_SHIFT,
    LONG,
    NEXT,
    PENDING,
    PER_POINT,
    PER_UNIT,
    ROW,
    SCAN_COST,
    SHORT,
    SIZE,
    STRETCH_SWAP,
    TO,
    TOGGLE,
    TOKEN,
    TOTAL,
    VIOLATION,
    WANTED,
    WHOLE,
    WHOLE_COST,
    WHOLE_GAIN,
    Settings,
    State,
    Tables,
)
from ccrp_anneal.kernel.moves import (
    below,
    change_code,
    differences,
    differs,
    exchange,
    swap_codes,
    swap_runs,
    swap_stretches,
)
from ccrp_anneal.kernel.scans import rescan, swap_tokens, unscan
from ccrp_anneal.kernel.vacancies import open_points, toggle
from ccrp_anneal.kernel.walk import REFUSED, energy, walk
from ccrp_tui.compiling import inlined
from ccrp_tui.encoding.arrays import Ints

BATCH = 128
"""Moves in one group between two adaptations of its price for hard units."""
ALIKE = 8
"""Moves in a row that share their kind and their luck, which saves draws and missed branches."""
DRAWS = 1 << 30


def anneal(t: Tables, s: State, bundle: Ints, batches: int, settings: Settings) -> None:
    """Try `batches` times `BATCH` moves among the groups of `bundle`, keeping the best grids."""
    places = 0
    for group in bundle:
        places += t.groups[group, SIZE]
    _keep_if_best(t, s, bundle, settings)
    for _ in range(batches):
        draw, group = below(s, places), bundle[0]
        for group in bundle:
            draw -= t.groups[group, SIZE]
            if draw < 0:
                break
        for _ in range(BATCH // ALIKE):
            kind = t.menu[below(s, len(t.menu))]
            other = bundle[below(s, len(bundle))] if settings.exchanges and below(s, 3) else group
            other = other if 0 < kind <= 7 else group
            slack = -settings.temperature * math.log((below(s, DRAWS) + 1) / DRAWS)
            for _ in range(ALIKE):
                segments = _propose(t, s, group, other, kind, slack, settings)
                if not segments:
                    continue
                room = slack
                if kind == TOGGLE:
                    room -= open_points(t, s, segments, False) * s.prices[group, PER_POINT]
                edits = _try(t, s, bundle, group, other, segments, room, settings)
                if edits:
                    if kind == TOGGLE:
                        open_points(t, s, segments, True)
                    _commit(t, s, edits)
                    _keep_if_best(t, s, bundle, settings)
        is_legal = s.tally[group, TOTAL] < HARD and not _overdraft(s, bundle, settings, 0)
        factor = math.exp(settings.adaptation * (settings.legal_share - is_legal))
        unit = s.prices[group, PER_UNIT] * factor
        s.prices[group, PER_UNIT] = min(max(unit, settings.cheapest), settings.dearest)


@inlined
def _propose(
    t: Tables, s: State, group: int, other: int, kind: int, slack: float, settings: Settings
) -> int:
    """Write a move into `s.segments`, and return their number."""
    if CODE_CHANGE <= kind <= CODE_SWAP:
        is_stuck = (
            (settings.exchanges or len(t.optional) > 0)
            and s.tally[group, WHOLE_COST] >= HARD
            and below(s, 4) == 0
        )
        return (
            change_code(t, s, group) if is_stuck or kind == CODE_CHANGE else swap_codes(t, s, group)
        )
    if kind == TOGGLE:
        return toggle(t, s, group)
    if kind == STRETCH_SWAP:
        return swap_stretches(t, s, group)
    if settings.is_repair:
        # The estimate does not see the changes that a move would take back.
        slack = math.inf
    if other != group:
        return exchange(t, s, group, other, kind, slack)
    return swap_runs(t, s, group, kind, slack)


@inlined
def _overdraft(s: State, bundle: Ints, settings: Settings, more: int) -> int:
    """The changes beyond the limit, with `more` of them."""
    if settings.max_changes < 0:
        return 0
    for group in bundle:
        more += s.tally[group, CHANGES]
    return max(0, more - settings.max_changes)


@inlined
def _try(
    t: Tables,
    s: State,
    bundle: Ints,
    group: int,
    other: int,
    segments: int,
    slack: float,
    settings: Settings,
) -> int:
    """If the move passes, book its cost and return its number of edits; else 0.

    Most fail, so the cheapest parts of the cost come first.
    """
    if settings.has_fixed and differences(t, s, segments, FIXED) > 0:
        return 0
    if settings.is_repair:
        more = differences(t, s, segments, WANTED)
        over = _overdraft(s, bundle, settings, more) - _overdraft(s, bundle, settings, 0)
        slack -= more * settings.per_change + over * VIOLATION * s.prices[group, PER_UNIT]

    sides = 1 if other == group else 2
    length, whole_saving = segments // sides, 0.0
    # Runs that move within a group keep their weekdays, and so all whole-grid totals.
    is_plain = sides == 1 and s.segments[0, FROM] < len(t.places)
    for side in range(0 if is_plain else sides):
        own = other if side else group
        cost = s.tally[own, WHOLE_COST]
        points = cost & (HARD - 1)
        whole_saving += energy(s, own, cost - points + min(points, t.groups[own, WHOLE_GAIN]))
    row_saving, join_saving = _removable(t, s, segments)
    saving = whole_saving + energy(s, group, row_saving)
    left = slack + saving
    for side in range(sides):
        own, ceiling = other if side else group, left + energy(s, group, join_saving)
        delta = walk(t, s, own, side * length, (side + 1) * length, -1, ceiling)[0]
        if delta == REFUSED:
            return 0
        left -= energy(s, own, delta)
    if left < 0:
        return 0

    edits = 0
    for side in range(sides):
        own = other if side else group
        delta, edits = walk(t, s, own, side * length, (side + 1) * length, edits, 0.0)
        s.tally[own, PENDING] = delta
    scanned = s.tally[group, SCAN_COST] + (s.tally[other, SCAN_COST] if sides > 1 else 0)
    scan_saving, touched = energy(s, group, min(row_saving, scanned)), 0
    for column in range(SHORT, LONG + 1 if is_plain else WHOLE + 1):
        first, touched = touched, gather(t, s, edits, column, touched)
        count(t, s, first, touched, 1)
        still = saving if column == SHORT else scan_saving + whole_saving * (column == LONG)
        if _pending(s, group, other) - still > slack:
            count(t, s, 0, touched, -1)
            return 0

    if len(t.scans):
        swap_tokens(s, edits)
        logged = rescan(t, s, edits)
        swap_tokens(s, edits)
        if _pending(s, group, other) > slack:
            unscan(t, s, logged)
            count(t, s, 0, touched, -1)
            return 0

    for side in range(sides):
        own = other if side else group
        s.tally[own, TOTAL] += s.tally[own, PENDING]
    return edits


@inlined
def _removable(t: Tables, s: State, segments: int) -> tuple[int, int]:
    """Costs that the move might remove: of the windows at its joins, and of the cells there."""
    rows = joins = 0
    for index in range(segments):
        to = s.segments[index, TO]
        joins += s.ring[to, COST] + s.ring[t.places[to, NEXT], COST]
        if to != s.segments[index, FROM]:
            row, following = t.places[to, ROW], t.places[s.segments[index + 1, TO], ROW]
            rows += max(s.row_cost[row], s.row_cost[following])
    return rows, joins


@inlined
def _pending(s: State, group: int, other: int) -> float:
    ours = energy(s, group, s.tally[group, PENDING])
    return ours if other == group else ours + energy(s, other, s.tally[other, PENDING])


@inlined
def _commit(t: Tables, s: State, edits: int) -> None:
    for index in range(edits):
        place = s.edits[index, AT]
        more = differs(t, place, WANTED, s.edits[index, TOKEN])
        more -= differs(t, place, WANTED, s.ring[place, TOKEN])
        s.tally[t.places[place, GROUP], CHANGES] += more
        for column in range(AT):
            s.ring[place, column] = s.edits[index, column]


@inlined
def _keep_if_best(t: Tables, s: State, bundle: Ints, settings: Settings) -> None:
    cost = changes = 0
    for group in bundle:
        cost += s.tally[group, TOTAL]
        changes += s.tally[group, CHANGES]
    if 0 <= settings.max_changes < changes:
        return
    units, points = cost >> HARD_SHIFT, cost & (HARD - 1)
    if settings.per_change == 0:
        changes = 0
    if (units, changes, points) < (s.best_key[0], s.best_key[1], s.best_key[2]):
        s.best_key[0], s.best_key[1], s.best_key[2] = units, changes, points
        for group in bundle:
            first = t.groups[group, FIRST]
            for place in range(first, first + t.groups[group, SIZE]):
                s.best[place] = s.ring[place, TOKEN]
