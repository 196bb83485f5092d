"""The search for short gaps that the rules on rest share."""

from collections.abc import Iterator
from typing import NamedTuple

from ccrp_tui.plugin import Break, Duty, Gap, Schedule


class ShortGap(NamedTuple):
    gap: Break
    duty: Duty
    """The duty before it."""
    minutes: int
    need: int


def short_gaps(schedule: Schedule, limit: Gap) -> Iterator[ShortGap]:
    """Each gap between two known duties that is shorter than `limit` asks."""
    for gap in schedule.breaks:
        if gap.before and (minutes := gap.minutes) is not None:
            need = limit.need(gap.before.start, gap.before.end, gap.codes)
            if need is not None and minutes < need:
                yield ShortGap(gap, gap.before, minutes, need)
