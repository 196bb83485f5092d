"""What a move does to the sums over windows."""

from ccrp_anneal.kernel.layout import (
    AT,
    EACH,
    FAR,
    FIRST,
    FLAT,
    FREED,
    GROUP,
    GUARD,
    GUARD_SHIFT,
    LEAST,
    LONG,
    MOST,
    PENDING,
    ROW,
    STEP,
    TALLIES,
    TOKEN,
    WEEKS,
    WHOLE,
    WHOLE_COST,
    State,
    Tables,
)
from ccrp_tui.compiling import inlined


@inlined
def _note(s: State, row: int, counter: int, value: int, touched: int) -> int:
    """Add to what a counter is about to gain in a row. Returns the new number of touched ones."""
    s.touched[touched, 0], s.touched[touched, 1] = row, counter
    touched += int(s.pending[row, counter, 1] == 0)
    s.pending[row, counter, 1] = 1
    s.pending[row, counter, 0] += value
    return touched


@inlined
def gather(t: Tables, s: State, edits: int, column: int, first: int) -> int:
    """List what the edits add to the SHORT, LONG or WHOLE counters, in `s.touched` from `first`."""
    touched = first
    for index in range(edits):
        place = s.edits[index, AT]
        old, new, row = s.ring[place, TOKEN], s.edits[index, TOKEN], t.places[place, ROW]
        if column == WHOLE:
            row = t.groups[t.places[place, GROUP], FIRST] // 7
        if old != new:
            for entry in range(t.tokens[old, column], t.tokens[old, column + 1]):
                touched = _note(s, row, t.entries[entry, 0], -t.entries[entry, 1], touched)
            for entry in range(t.tokens[new, column], t.tokens[new, column + 1]):
                touched = _note(s, row, t.entries[entry, 0], t.entries[entry, 1], touched)
        was, now, counter = s.ring[place, FREED], s.edits[index, FREED], 0
        while column == LONG and was != now:
            touched = _note(
                s, t.tally_rows[counter, place], counter, (now & 1) - (was & 1), touched
            )
            was, now, counter = was >> 1, now >> 1, counter + 1
    kept = first
    for index in range(first, touched):
        row, counter = s.touched[index, 0], s.touched[index, 1]
        value = s.pending[row, counter, 0]
        s.pending[row, counter, 0] = s.pending[row, counter, 1] = 0
        s.touched[kept, 0], s.touched[kept, 1], s.touched[kept, 2] = row, counter, value
        kept += int(value != 0)
    return kept


@inlined
def price(t: Tables, group: int, counter: int, total: int) -> int:
    """The cost of one window with this total."""
    cost = 0
    for index in range(1, t.limits.shape[2]):
        amount = total
        if t.limits[group, counter, index, GUARD] > -FAR:
            guard = (total + (1 << (GUARD_SHIFT - 1))) >> GUARD_SHIFT
            if guard < t.limits[group, counter, index, GUARD]:
                continue
            amount -= guard << GUARD_SHIFT
        excess = max(
            amount - t.limits[group, counter, index, MOST],
            t.limits[group, counter, index, LEAST] - amount,
        )
        if excess > 0:
            step = t.limits[group, counter, index, STEP]
            steps = excess if step == 1 else (excess + step - 1) // step
            cost += t.limits[group, counter, index, FLAT]
            cost += t.limits[group, counter, index, EACH] * steps
    return cost


@inlined
def charge(t: Tables, s: State, group: int, row: int, counter: int, cost: int) -> None:
    """Book a window's cost on its rows. A tally depends on the rows beside them too."""
    top, weeks = t.groups[group, FIRST] // 7, t.groups[group, WEEKS]
    rows = t.windows[counter]
    if rows == 0:
        s.tally[group, WHOLE_COST] += cost
    if counter < t.sizes[TALLIES]:
        row, rows = row - 1 if row > top else top + weeks - 1, rows + 2
    for _ in range(min(rows, weeks)):
        s.row_cost[row] += cost
        row = row + 1 if row + 1 < top + weeks else top


@inlined
def count(t: Tables, s: State, first: int, last: int, sign: int) -> None:
    """Apply the touched counters' change, adding to PENDING; with a `sign` of -1, take it back."""
    for index in range(first, last):
        row, counter = s.touched[index, 0], s.touched[index, 1]
        value, group = sign * s.touched[index, 2], t.places[7 * row, GROUP]
        top, weeks = t.groups[group, FIRST] // 7, t.groups[group, WEEKS]
        least, most = t.limits[group, counter, 0, LEAST], t.limits[group, counter, 0, MOST]
        # A window costs nothing before and after if its total lies from `low` to `high`.
        low, high = max(least, least - value), min(most, most - value)
        for _ in range(max(1, t.windows[counter])):
            total = s.totals[row, counter]
            s.totals[row, counter] = total + value
            if (total < low) | (total > high):
                delta = price(t, group, counter, total + value) - price(t, group, counter, total)
                s.tally[group, PENDING] += delta
                charge(t, s, group, row, counter, delta)
            row = row - 1 if row > top else top + weeks - 1
