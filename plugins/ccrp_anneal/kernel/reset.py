"""Scoring whole grids, to start a chain."""

from ccrp_anneal.kernel.counters import charge, price
from ccrp_anneal.kernel.layout import (
    AT,
    CHANGES,
    CLOCK,
    COST,
    DAY,
    END,
    FIRST,
    FREED,
    FROM,
    LAST,
    LENGTH,
    RUN,
    SCAN_COST,
    SHORT,
    SIZE,
    TO,
    TOKEN,
    TOTAL,
    WANTED,
    WEEKS,
    WHOLE_COST,
    State,
    Tables,
)
from ccrp_anneal.kernel.moves import differs
from ccrp_anneal.kernel.scans import scan_group
from ccrp_anneal.kernel.vacancies import count_open
from ccrp_anneal.kernel.walk import walk
from ccrp_tui.compiling import inlined
from ccrp_tui.encoding.arrays import Ints


def reset(t: Tables, s: State, bundle: Ints, tokens: Ints) -> None:
    """Put `tokens` in the rings of these groups, and work out all that follows from them."""
    for group in bundle:
        first, size = t.groups[group, FIRST], t.groups[group, SIZE]
        top, weeks = first // 7, t.groups[group, WEEKS]
        for place in range(first, first + size):
            s.ring[place, TOKEN], s.ring[place, RUN], s.ring[place, COST] = tokens[place], -1, 0
            for scan in range(len(t.scans)):
                s.scan_costs[scan, place] = 0
        # The walk sets out from a long rest, and laps until that has worn off.
        s.ring[first + size - 1, RUN], s.ring[first + size - 1, CLOCK] = 0, t.places[first, DAY]
        s.segments[0, TO] = s.segments[0, FROM] = first
        s.segments[0, LENGTH], s.segments[0, LAST] = size, first + size - 1
        total = walk(t, s, group, 0, 1, 0, 0.0)[0]

        s.tally[group, WHOLE_COST] = s.tally[group, SCAN_COST] = 0
        for row in range(top, top + weeks):
            s.row_cost[row] = 0
            for counter in range(len(t.windows)):
                s.totals[row, counter] = 0
        changes = 0
        for offset in range(size):
            place, token = first + offset, tokens[first + offset]
            for column in range(AT):
                s.ring[place, column] = s.edits[offset, column]
            changes += differs(t, place, WANTED, token)
            for entry in range(t.tokens[token, SHORT], t.tokens[token, END]):
                _add(t, s, group, offset // 7, t.entries[entry, 0], t.entries[entry, 1])
            freed, counter = s.ring[place, FREED], 0
            while freed:
                _add(t, s, group, t.tally_rows[counter, place] - top, counter, freed & 1)
                freed, counter = freed >> 1, counter + 1

        for row in range(top, top + weeks):
            for counter in range(len(t.windows)):
                if t.windows[counter] or row == top:
                    cost = price(t, group, counter, s.totals[row, counter])
                    charge(t, s, group, row, counter, cost)
                    total += cost
        scan_group(t, s, group)
        s.tally[group, TOTAL] = total + s.tally[group, SCAN_COST]
        s.tally[group, CHANGES] = changes
    count_open(t, s, bundle, tokens)


@inlined
def _add(t: Tables, s: State, group: int, week: int, counter: int, value: int) -> None:
    top, weeks = t.groups[group, FIRST] // 7, t.groups[group, WEEKS]
    if t.windows[counter] == 0:
        s.totals[top, counter] += value
    for back in range(t.windows[counter]):
        s.totals[top + (week - back) % weeks, counter] += value
