"""Every clause at its limit and just past it, on short rosters and across the wrap."""

import pytest

from tests.rules.drawing import NS, counts, judge, lay
from tests.rules.limits import LIMITS


def starts(limit, weeks):
    """Where the words may begin. Those in the last week cross the wrap in every way."""
    return range(7 * weeks)[-7:] if limit.day is None else range(limit.day, 7 * weeks, 7)


def measure(limit, filling, weeks, start):
    """The points of a preference, or the violations of a hard rule."""
    cells = lay(limit.words.format(filling), weeks, start, limit.background)
    verdict = judge(cells, {**NS, limit.rule: limit.setting})
    if limit.points:
        return verdict.penalties.get(limit.rule, 0)
    return counts(verdict)[limit.rule]


@pytest.mark.parametrize("weeks", [1, 2, 3])
@pytest.mark.parametrize("limit", LIMITS, ids=str)
def test_at_the_limit_and_past_it(limit, weeks):
    for start in starts(limit, weeks):
        measured = tuple(measure(limit, word, weeks, start) for word in (limit.at, limit.past))
        assert measured == (limit.points or (0, 1)), f"from position {start}"
