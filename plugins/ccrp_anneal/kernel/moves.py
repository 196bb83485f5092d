"""Moves. Each is a new order of segments of the old rings, listed in ring order."""

from ccrp_anneal.kernel.layout import (
    ANY,
    CLOCK,
    CODE_TOKENS,
    COST,
    DAY,
    FIRST,
    FROM,
    HARD,
    LAST,
    LENGTH,
    NEXT,
    RUN,
    SIGNATURE,
    SIZE,
    TO,
    TOKEN,
    TYPE_KEY,
    WEEKS,
    WHOLE_COST,
    State,
    Tables,
    inlined,
)
from ccrp_anneal.kernel.walk import energy, estimate

LONGEST_STRETCH = 12
"""In weeks. The limit keeps the cost of a move independent of the size of the roster."""


@inlined
def below(s: State, limit: int) -> int:
    """A random number from 0 up to `limit`, by multiply-with-carry."""
    x = 2083801278 * (s.random[0] & 0xFFFFFFFF) + (s.random[0] >> 32)
    s.random[0] = x
    return int(((x & 0xFFFFFFFF) * limit) >> 32)


@inlined
def _wrap(t: Tables, group: int, offset: int) -> int:
    size = t.groups[group, SIZE]
    return int(t.groups[group, FIRST] + (offset - size if offset >= size else offset))


@inlined
def _last(t: Tables, group: int, first: int, length: int) -> int:
    return _wrap(t, group, first - t.groups[group, FIRST] + length - 1)


@inlined
def _put(t: Tables, s: State, index: int, to: int, group: int, offset: int, length: int) -> None:
    """Segment `index` brings `length` cells from an offset in a group to the place `to`."""
    source = _wrap(t, group, offset)
    s.segments[index, TO] = to
    s.segments[index, FROM] = source
    s.segments[index, LENGTH] = length
    s.segments[index, LAST] = _last(t, group, source, length)


@inlined
def _stay(t: Tables, s: State, index: int, group: int, offset: int, length: int) -> None:
    _put(t, s, index, _wrap(t, group, offset), group, offset, length)


@inlined
def _recode(t: Tables, s: State, index: int, place: int, code: int) -> None:
    """Segment `index` (0 or 2) puts a day code in a place, by way of a spare place."""
    spare = len(t.places) + index // 2
    s.ring[spare, TOKEN] = 4 * t.places[place, DAY] + code
    s.ring[spare, COST] = s.ring[place, COST]
    s.ring[spare, RUN] = s.ring[spare, CLOCK] = -1
    s.segments[index, TO] = place
    s.segments[index, FROM] = s.segments[index, LAST] = spare
    s.segments[index, LENGTH] = 1


@inlined
def swap_runs(t: Tables, s: State, group: int, length: int, slack: float) -> int:
    """Swap two runs that start on one weekday, unless its estimate is over `slack`.

    Like every move, it returns its number of segments, or 0.
    """
    size, weeks = t.groups[group, SIZE], t.groups[group, WEEKS]
    a, distance = below(s, size), 7 + 7 * below(s, weeks - 1)
    if length > distance or distance + length > size:
        return 0
    here, there = _wrap(t, group, a), _wrap(t, group, a + distance)
    if s.ring[here, TOKEN] == s.ring[there, TOKEN]:
        return 0
    if min(distance, size - distance) >= length + 2:
        ours, theirs = _last(t, group, here, length), _last(t, group, there, length)
        cost = estimate(t, s, group, here, there, theirs, length)
        if energy(s, group, cost + estimate(t, s, group, there, here, ours, length)) > slack:
            return 0
    _put(t, s, 0, here, group, a + distance, length)
    _stay(t, s, 1, group, a + length, distance - length)
    _put(t, s, 2, there, group, a, length)
    _stay(t, s, 3, group, a + distance + length, size - distance - length)
    return 4


@inlined
def swap_codes(t: Tables, s: State, group: int) -> int:
    """Swap two day codes, whatever their weekdays."""
    size, first = t.groups[group, SIZE], t.groups[group, FIRST]
    a = b = -1
    for _ in range(12):
        offset = below(s, size)
        token = s.ring[first + offset, TOKEN]
        if token < CODE_TOKENS:
            if a < 0:
                a = offset
            elif token & 3 != s.ring[first + a, TOKEN] & 3:
                a, b = min(a, offset), max(a, offset)
                break
    if b < 0:
        return 0
    _recode(t, s, 0, first + a, s.ring[first + b, TOKEN] & 3)
    _stay(t, s, 1, group, a + 1, b - a - 1)
    _recode(t, s, 2, first + b, s.ring[first + a, TOKEN] & 3)
    _stay(t, s, 3, group, b + 1, size - 1 - b + a)
    return 4


@inlined
def change_code(t: Tables, s: State, group: int) -> int:
    """Mends the day counts of a group that started with too many duties."""
    size = t.groups[group, SIZE]
    a = below(s, size)
    if s.ring[_wrap(t, group, a), TOKEN] >= CODE_TOKENS:
        return 0
    _recode(t, s, 0, _wrap(t, group, a), below(s, 4))
    _stay(t, s, 1, group, a + 1, size - 1)
    return 2


@inlined
def swap_stretches(t: Tables, s: State, group: int) -> int:
    """Let two neighbouring stretches of whole weeks change places. They start on any weekday."""
    size, most = t.groups[group, SIZE], min(t.groups[group, WEEKS] // 2, LONGEST_STRETCH)
    a, front, back = below(s, size), 7 + 7 * below(s, most), 7 + 7 * below(s, most)
    if front + back > size:
        return 0
    _put(t, s, 0, _wrap(t, group, a), group, a + front, back)
    _put(t, s, 1, _wrap(t, group, a + back), group, a, front)
    _stay(t, s, 2, group, a + front + back, size - front - back)
    return 3


@inlined
def exchange(t: Tables, s: State, group: int, other: int, length: int, slack: float) -> int:
    """Swap runs between two groups. Segments 0 and 1 are the one's, 2 and 3 the other's."""
    a = below(s, t.groups[group, SIZE])
    b = a % 7 + 7 * below(s, t.groups[other, WEEKS])
    here, there, balance = _wrap(t, group, a), _wrap(t, other, b), 0
    if s.ring[here, TOKEN] == s.ring[there, TOKEN]:
        return 0
    for _ in range(length):
        ours, theirs = s.ring[here, TOKEN], s.ring[there, TOKEN]
        if not (t.drives[other, ours] and t.drives[group, theirs]):
            return 0
        balance += t.tokens[ours, SIGNATURE] - t.tokens[theirs, SIGNATURE]
        here, there = t.places[here, NEXT], t.places[there, NEXT]
    if balance:
        return 0
    here, there = _wrap(t, group, a), _wrap(t, other, b)
    ours, theirs = _last(t, group, here, length), _last(t, other, there, length)
    rise = energy(
        s,
        group,
        estimate(t, s, group, here, there, theirs, length)
        - s.tally[group, WHOLE_COST] // HARD * HARD,
    )
    rise += energy(
        s,
        other,
        estimate(t, s, other, there, here, ours, length)
        - s.tally[other, WHOLE_COST] // HARD * HARD,
    )
    if rise > slack and min(t.groups[group, WEEKS], t.groups[other, WEEKS]) > 1:
        return 0
    _put(t, s, 0, here, other, b, length)
    _stay(t, s, 1, group, a + length, t.groups[group, SIZE] - length)
    _put(t, s, 2, there, group, a, length)
    _stay(t, s, 3, other, b + length, t.groups[other, SIZE] - length)
    return 4


@inlined
def differs(t: Tables, place: int, column: int, token: int) -> int:
    """1 if a token is not what the FIXED or WANTED column asks of a place."""
    asked = t.places[place, column]
    return int((asked != ANY) & (asked != token) & (asked != t.tokens[token, TYPE_KEY]))


@inlined
def differences(t: Tables, s: State, count: int, column: int) -> int:
    """How many more places would differ from that column after the move."""
    more = 0
    for index in range(count):
        to, source = s.segments[index, TO], s.segments[index, FROM]
        if to != source:
            for left in range(s.segments[index, LENGTH], 0, -1):
                more += differs(t, to, column, s.ring[source, TOKEN])
                more -= differs(t, to, column, s.ring[to, TOKEN])
                if left > 1:
                    to, source = t.places[to, NEXT], t.places[source, NEXT]
    return more
