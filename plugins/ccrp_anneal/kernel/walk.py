"""What a move does to runs and gaps, worked out near its joins only."""

from ccrp_anneal.kernel.layout import (
    AFTER,
    AT,
    CLOCK,
    COST,
    DAY_OF,
    EARLIEST,
    FAR,
    FIRST,
    FREED,
    FREES_COLUMN,
    FROM,
    HARD,
    HARD_SHIFT,
    LAST,
    LENGTH,
    LETTER,
    LONGEST_SHORTFALL,
    NEXT,
    PAIR_COLUMN,
    PAIR_COSTS,
    PAIR_ROW,
    PER_POINT,
    PER_UNIT,
    ROW,
    RUN,
    RUN_COSTS,
    SIZE,
    START,
    STEP_COLUMN,
    TALLIES,
    TO,
    TOKEN,
    State,
    Tables,
)
from ccrp_tui.compiling import inlined

MOST_LAPS = 20
REFUSED = 1 << 61


@inlined
def energy(s: State, group: int, cost: int) -> float:
    """A cost at the group's present prices."""
    units = (cost + HARD // 2) >> HARD_SHIFT
    points = cost - (units << HARD_SHIFT)
    return float(units * s.prices[group, PER_UNIT] + points * s.prices[group, PER_POINT])


@inlined
def walk(
    t: Tables, s: State, group: int, first: int, last: int, edits: int, ceiling: float
) -> tuple[int, int]:
    """Read a ring as its segments from `first` up to `last` would make it.

    Both automata soon forget the past. So once their states are those that a cell had in its old
    place, the rest of its segment costs what it did, and is skipped. Returns the change in cost and
    the new number of edits.

    With `edits` from 0 up, each cell that changes is added to `s.edits`. With `edits` negative it
    is only a look, which gives up with `REFUSED` once the energy has risen by `ceiling`.
    """
    record = edits >= 0
    before = s.segments[first, TO] - 1
    if before < t.groups[group, FIRST]:
        before += t.groups[group, SIZE]
    run, clock = s.ring[before, RUN], s.ring[before, CLOCK]
    costs, delta, count = t.groups[group, RUN_COSTS], 0, edits
    for _ in range(MOST_LAPS):
        run_before, clock_before, delta, count = run, clock, 0, edits
        for index in range(first, last):
            to, source = s.segments[index, TO], s.segments[index, FROM]
            may_skip = to == source or not record
            for left in range(s.segments[index, LENGTH], 0, -1):
                token = s.ring[source, TOKEN]
                run += t.tokens[token, LETTER]
                cost = t.run_cost[costs + run] + _clock_cost(t, group, clock, token)
                freed = _freed(t, clock, token) if record else 0
                run = t.run_next[run]
                clock = t.clock[clock, t.tokens[token, STEP_COLUMN]] + t.tokens[token, AFTER]
                if record:
                    s.edits[count, AT], s.edits[count, TOKEN] = to, token
                    s.edits[count, RUN], s.edits[count, CLOCK] = run, clock
                    s.edits[count, COST], s.edits[count, FREED] = cost, freed
                    count += 1
                    delta += cost - s.ring[to, COST]
                    to = t.places[to, NEXT]
                else:
                    delta += cost - s.ring[source, COST]
                if may_skip & (run == s.ring[source, RUN]) & (clock == s.ring[source, CLOCK]):
                    end = s.segments[index, LAST]
                    run, clock = s.ring[end, RUN], s.ring[end, CLOCK]
                    break
                if left > 1:
                    source = t.places[source, NEXT]
            if not record and energy(s, group, delta) > ceiling:
                return REFUSED, count
        if run == run_before and clock == clock_before:
            break
    return delta, count


@inlined
def estimate(t: Tables, s: State, group: int, to: int, first: int, last: int, length: int) -> int:
    """A quick, low guess at what a run of cells would add if it came to stand at `to`.

    It reads two cells after each join, with hardly a branch, and refuses most moves.
    """
    size, top, costs = t.groups[group, SIZE], t.groups[group, FIRST], t.groups[group, RUN_COSTS]
    before = to - 1 if to > top else to - 1 + size
    after = to + length if to + length < top + size else to + length - size
    token, second = s.ring[first, TOKEN], t.places[first, NEXT]
    run = s.ring[before, RUN] + t.tokens[token, LETTER]
    cost = t.run_cost[costs + run] + _clock_cost(t, group, s.ring[before, CLOCK], token)
    cost -= s.ring[first, COST]
    if length > 1:
        run = t.run_next[run] + t.tokens[s.ring[second, TOKEN], LETTER]
        cost += t.run_cost[costs + run] - s.ring[second, COST]
    run = s.ring[last, RUN] if length > 2 else t.run_next[run]
    token, second = s.ring[after, TOKEN], t.places[after, NEXT]
    run += t.tokens[token, LETTER]
    # After a day code AFTER is 0: a long rest, which asks nothing.
    clock = t.tokens[s.ring[last, TOKEN], AFTER]
    cost += t.run_cost[costs + run] + _clock_cost(t, group, clock, token) - s.ring[after, COST]
    run = t.run_next[run] + t.tokens[s.ring[second, TOKEN], LETTER]
    cost += t.run_cost[costs + run] - s.ring[second, COST]
    return int(cost - max(s.row_cost[t.places[to, ROW]], s.row_cost[t.places[after, ROW]]))


@inlined
def _clock_cost(t: Tables, group: int, clock: int, token: int) -> int:
    start, day = t.tokens[token, START], t.tokens[token, DAY_OF]
    pair = t.groups[group, PAIR_COSTS] + t.clock[clock, PAIR_ROW] + t.tokens[token, PAIR_COLUMN]
    cost = t.pair_cost[pair]
    for gap in range(len(t.gap_units)):
        short = min(max(t.clock[clock, EARLIEST + gap] - start, 0), LONGEST_SHORTFALL)
        cost += t.gap_units[gap, short] * t.gap_cost[group, day, gap]
    return int(cost)


@inlined
def _freed(t: Tables, clock: int, token: int) -> int:
    """A bit for each tally, such as a kind of free weekend, that this cell adds to."""
    freed, start = t.clock[clock, t.tokens[token, FREES_COLUMN]], t.tokens[token, START]
    if start < FAR:
        for tally in range(t.sizes[TALLIES]):
            freed |= int(start >= t.clock[clock, EARLIEST + len(t.gap_units) + tally]) << tally
    return int(freed)
