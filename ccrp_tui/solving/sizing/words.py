"""A sizing in sentences and a table, for the command and the app."""

from collections.abc import Iterator

from ccrp_tui.model.symbols import DAY_OFF
from ccrp_tui.model.times import duration, listed, plural
from ccrp_tui.model.toml_text import inline
from ccrp_tui.solving.sizing.result import DayCount, Size, Sizing

_ROW = "{:>5}  {:<12} {:>7} {:>10} {:>13} {:>9}"
_WITHOUT_ROSTER = {"infeasible": "none exists", "unknown": "none found"}


def headline(sizing: Sizing) -> str:
    """Say how many weeks the group needs, and how sure that is."""
    group, at_least = f"Group {sizing.group}", f"at least {plural(sizing.bound, 'week')}"
    if sizing.is_hopeless:
        return f"{group} has no legal roster at any size."
    if sizing.weeks is None:
        return f"{group} needs {at_least}; no size with a legal roster was found."
    weeks = plural(sizing.weeks, "week")
    if sizing.status == "optimal":
        condition = " with its day counts" if sizing.day_counts else ""
        return f"{group} needs {weeks}, proved to be the fewest{condition}."
    return f"{group} fits in {weeks}, and needs {at_least}."


def limit(sizing: Sizing) -> str:
    """Say what rules out one week fewer, or any size."""
    if sizing.is_hopeless:
        return " ".join(sizing.reasons)
    if sizing.bound == 1:
        return ""
    fact = "The rules leave no way to put the days in order"
    if sizing.proofs:
        fact = sizing.proofs[0].fact()
    return f"Why not {sizing.bound - 1}? {fact}."


def day_counts(sizing: Sizing) -> str:
    """Name the day counts that the answer rests on, and where each comes from."""
    defaults = [_day_count(count) for count in sizing.day_counts if count.is_default]
    stated = [_day_count(count) for count in sizing.day_counts if not count.is_default]
    parts = []
    if defaults:
        parts.append(f"{listed(defaults)}, which is only ccrp's default")
    if stated:
        parts.append(f"{listed(stated)}, in proportion to the group's own")
    if sizing.reserve_days:
        parts.append(f"at least {plural(sizing.reserve_days, 'day')} of reserve, as you asked")
    return f"Day counts: {'; '.join(parts)}." if parts and not sizing.is_hopeless else ""


def _day_count(count: DayCount) -> str:
    days, weeks = count.days_a_week.as_integer_ratio()
    amount = f"{days} {count.code} {'a week' if weeks == 1 else f'in {weeks} weeks'}"
    return f"at least {amount}" if count.code == DAY_OFF.text else amount


def with_fewer_days_off(sizing: Sizing) -> str:
    """Tell of a smaller size that breaks no rule, and only the day counts."""
    if not (size := sizing.with_fewer_days_off):
        return ""
    codes = [count.code for count in sizing.day_counts]
    days = {code: size.days[code] for code in dict.fromkeys([DAY_OFF.text, *codes])}
    return (
        f"With fewer days off, {plural(size.weeks, 'week')} would do and break no rule: "
        f"days = {inline(days)}."
    )


def explanations(sizing: Sizing) -> list[str]:
    """List the sentences that go under the headline."""
    limits = sizing.reasons if sizing.is_hopeless else [limit(sizing)]
    return list(filter(None, [day_counts(sizing), *limits, with_fewer_days_off(sizing)]))


def table(sizing: Sizing) -> Iterator[str]:
    """Lay out the sizes from the last that is ruled out."""
    if sizing.sizes:
        yield _ROW.format("Weeks", "Roster", "Penalty", "Mean week", "Reserve days", "Days off")
        yield from (_row(size) for size in sizing.sizes if size.weeks >= sizing.bound - 1)


def _row(size: Size) -> str:
    if size.mean_week is None:
        return _ROW.format(size.weeks, _WITHOUT_ROSTER[size.status], *[""] * 4).rstrip()
    off = sum(size.days.values()) - (size.reserve_days or 0)
    figures = size.penalty, duration(size.mean_week), size.reserve_days, off
    return _ROW.format(size.weeks, "legal", *figures)
