"""Duties as bars on a 24-hour axis, a line for each day, so that short rests can be seen."""

from collections.abc import Iterator
from itertools import groupby

from rich.text import Text

from ccrp_tui.app.state.assessment import GroupAssessment
from ccrp_tui.app.views.text import fit, line
from ccrp_tui.app.views.words import role_of
from ccrp_tui.model.times import DAY, WEEKDAYS, duration

LABEL = 15
"""The columns before the axis: the day and its cell."""
REST = 13
"""The columns after it: the rest before the duty."""
BAR, BREAK, NEEDED, CLASH = "▇", "▁", "─", "!"
LEGEND = [(BAR, "duty"), (BREAK, "break"), (NEEDED, "rest due"), (CLASH, "too early")]
LOOK_BACK = 8
"""Days from which a duty's needed rest can still reach a line."""


def _hour_width(width: int) -> int:
    return max(1, min(4, (width - LABEL - REST) // 24))


def axis(width: int) -> Text:
    """Draw the hours above the days."""
    scale = _hour_width(width)
    hours = "".join(fit(str(hour), 3 * scale) for hour in range(0, 24, 3))
    return line((" " * LABEL + hours + "rest before".rjust(REST), "muted"))


def day_line(group: GroupAssessment, at: int, width: int, *, current: bool) -> Text:
    """Draw one day: its cell, its bars, and the rest before its duty."""
    cell, scale = group.schedule[at], _hour_width(width)
    slots = [("·" if n % (3 * scale) == 0 else " ", "border") for n in range(24 * scale)]
    for start, end, paint in _spans(group, at):
        # Rounded outwards, so that even a minute too little rest takes a character.
        first, last = start * len(slots) // DAY, -(-end * len(slots) // DAY)
        if paint[0] == BREAK:
            first, last = (round(moment * len(slots) / DAY) for moment in (start, end))
        for slot in range(max(0, first), min(len(slots), last)):
            slots[slot] = paint
    week = str(at // 7 % group.schedule.weeks + 1) if current or at % 7 == 0 else ""
    day = f"{week:>3} {WEEKDAYS[cell.day]} "
    label = line((day, "muted"), (fit(cell.text, LABEL - len(day) - 1), role_of(cell)))
    if current:
        label.stylize("cursor")
    runs = groupby(slots, key=lambda slot: slot[1])
    bars = (("".join(sign for sign, _ in run), role) for role, run in runs)
    return line(label, " ", *bars, _rest(group, at))


def _spans(group: GroupAssessment, at: int) -> Iterator[tuple[int, int, tuple[str, str]]]:
    """What to paint on a day, in minutes from its midnight. Later spans cover earlier ones."""
    for back in range(LOOK_BACK, -1, -1):
        cell, midnight = group.schedule[at - back], -back * DAY
        if cell.duty is None:
            continue
        start, end = midnight + cell.duty.start, midnight + cell.duty.end
        if after := group.rest_after(at - back):
            yield end, end + after.need, (NEEDED, "muted")
        yield start, end, (BAR, role_of(cell))
        for since, until in cell.duty.breaks:
            yield midnight + since, midnight + until, (BREAK, role_of(cell))
        if (before := group.rest_before(at - back)) and before.is_short:
            lack = before.need - (before.gap.minutes or 0)
            yield start, min(end, start + lack), (CLASH, "sharp")


def _rest(group: GroupAssessment, at: int) -> tuple[str, str]:
    rest = group.rest_before(at)
    if rest is None or rest.gap.minutes is None or group.schedule[at].is_code:
        return "", "text"
    length = duration(rest.gap.minutes)
    if rest.is_short:
        return f"{length} < {duration(rest.need)}".rjust(REST), "bad"
    return length.rjust(REST), "warning" if rest.is_tight else "muted"


def around(group: GroupAssessment, at: int, width: int, height: int) -> list[Text]:
    """The days around the cursor's week or, in less room, around the cursor."""
    days = min(height - 1, len(group.schedule))
    first = at - at % 7 - (days - 7) // 2 if days >= 7 else at - days // 2
    shown = range(first, first + days)
    return [axis(width), *(day_line(group, day, width, current=day == at) for day in shown)]
