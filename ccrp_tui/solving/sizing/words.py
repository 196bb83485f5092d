"""A sizing in sentences and a table, for the command and the app."""

from collections.abc import Iterator

from ccrp_tui.model.times import duration, plural
from ccrp_tui.solving.sizing.result import Size, Sizing

_ROW = "{:>5}  {:<12} {:>7} {:>10} {:>13} {:>9}"
_WITHOUT_ROSTER = {"infeasible": "none exists", "unknown": "none found"}


def headline(sizing: Sizing) -> str:
    group, at_least = f"Group {sizing.group}", f"at least {plural(sizing.bound, 'week')}"
    if sizing.is_hopeless:
        return f"{group} has no legal roster at any size."
    if sizing.weeks is None:
        return f"{group} needs {at_least}; no size with a legal roster was found."
    weeks = plural(sizing.weeks, "week")
    if sizing.status == "optimal":
        return f"{group} needs {weeks}, proved to be the fewest."
    return f"{group} fits in {weeks}, and needs {at_least}."


def limit(sizing: Sizing) -> str:
    """What limits it. A reason's last sentence is advice, which does not suit here."""
    if sizing.is_hopeless:
        return " ".join(sizing.reasons)
    if sizing.bound == 1:
        return ""
    reason = "The rules leave no way to put the days in order"
    if sizing.reasons:
        reason = sizing.reasons[0].rpartition(". ")[0] or sizing.reasons[0].rstrip(".")
    return f"Why not {sizing.bound - 1}? {reason}."


def table(sizing: Sizing) -> Iterator[str]:
    if sizing.sizes:
        yield _ROW.format("Weeks", "Roster", "Penalty", "Mean week", "Reserve days", "Days off")
        yield from (_row(size) for size in sizing.sizes if size.weeks >= sizing.bound - 1)


def _row(size: Size) -> str:
    if size.mean_week is None:
        return _ROW.format(size.weeks, _WITHOUT_ROSTER[size.status], *[""] * 4).rstrip()
    off = sum(size.days.values()) - (size.reserve_days or 0)
    figures = size.penalty, duration(size.mean_week), size.reserve_days, off
    return _ROW.format(size.weeks, "legal", *figures)
