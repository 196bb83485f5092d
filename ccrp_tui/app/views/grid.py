"""The roster grid. Every colour that means something comes with a character that says it too."""

from functools import lru_cache
from itertools import product
from typing import NamedTuple

from rich.cells import cell_len, set_cell_size
from rich.text import Text

from ccrp_tui.app.state.assessment import Gauge, Severity
from ccrp_tui.app.state.desk import Desk
from ccrp_tui.app.state.edits import Place
from ccrp_tui.app.state.search import matches, words_of
from ccrp_tui.app.views.layout import FULL_TIMES, Columns, gauge_title, gauge_window
from ccrp_tui.app.views.text import Window, fit, fitted, line
from ccrp_tui.app.views.words import MARKS, role_of
from ccrp_tui.model.cells import Cell
from ccrp_tui.model.times import WEEKDAYS

PIN = "•"
LINK = "→"
FREE_WEEKEND = "♦"
HINTS = {"held": "^", "mends": "+", "harmless": "=", "changed": "<", "match": "/"}
FILLS = {Severity.SHARP: "sharp", Severity.BROAD: "broad"}


Styled = tuple[str, str]


class _Look(NamedTuple):
    """All that decides how a cell is drawn, so that a week which looks the same is drawn once."""

    mark: Styled
    text: Styled
    pin: str
    kind: Styled
    times: str
    hint: Styled
    overlays: tuple[str, ...]


class GridView:
    """One drawing of the group on screen."""

    def __init__(self, desk: Desk, columns: Columns) -> None:
        self._desk, self._columns, self._group = desk, columns, desk.here
        name = desk.group.name
        self._pinned = desk.roster.grids[name].pinned
        self._old = {p.at: change.old for p, change in desk.changes.items() if p.group == name}
        self._selected = {place.at for place in desk.selection if desk.anchor is not None}
        self._focused = set(focused.cells) if (focused := desk.focused) else set()
        self._hints = dict.fromkeys(self._old, "changed") | _swap_hints(desk)
        self._gauges = list(zip(self._group.shown_gauges, columns.gauges, strict=False))

    def header(self) -> list[Text]:
        """Draw the weekdays and the totals' titles, and under those any windows of weeks."""
        columns, today = self._columns, self._desk.day
        days = [
            (fit(f" {WEEKDAYS[day]}", columns.cell), "heading" if day == today else "muted")
            for day in self._desk.instance.weekdays
        ]
        weekdays = line(" " * columns.label, *days)
        titles = "".join(_title(gauge, width) for gauge, width in self._gauges)
        windows = "".join(gauge_window(gauge).rjust(width) for gauge, width in self._gauges)
        if not windows.strip():
            return [line(weekdays, (titles, "muted"))]
        return [
            line(" " * weekdays.cell_len, (titles, "muted")),
            line(weekdays, (windows, "muted")),
        ]

    def week(self, week: int) -> tuple[Text, ...]:
        looks = tuple(map(self._look, range(7 * week, 7 * week + 7)))
        totals = tuple(_total(gauge, week, width) for gauge, width in self._gauges)
        role = "heading" if week == self._desk.place.at // 7 else "muted"
        return _week_lines(self._columns, (str(week + 1), role), looks, totals)

    def rule(self, window: Window, width: int) -> Text:
        """Draw under each weekday its duties still to place, and under each total its limit."""
        columns, to_place = self._columns, self._group.to_place
        text = line(("─" * columns.label, "border"))
        counts = [len(to_place[day]) for day in self._desk.instance.weekdays]
        unit = " left" if len(f"{max(counts)} left") < columns.cell else ""
        for count in counts:
            left = f"{count}{unit}" if count else ""
            rest = "─" * (columns.cell - 1 - len(left))
            text.append_text(line(("─", "border"), (left, "warning"), (rest, "border")))
        for gauge, room in self._gauges:
            most = f"≤{gauge.show(gauge.limit.most or 0)}"
            text.append_text(line(("─" * (room - len(most)), "border"), (most[:room], "muted")))
        more = f" {hidden} " if (hidden := window.more(self._desk.group.weeks)) else ""
        room = width - text.cell_len - len(more)
        if room < 0:
            return line((more, "key"), text[len(more) :])
        return line(text, ("─" * room, "border"), (more, "key"))

    def _look(self, at: int) -> _Look:
        cell, severity = self._group.schedule[at], self._group.marks.get(at)
        role, hint = role_of(cell), self._hint(at, cell)
        kind = (cell.duty.type if cell.duty else "", role)
        return _Look(
            mark=MARKS[severity] if severity else (" ", role),
            text=(cell.text, role),
            pin=PIN if at in self._pinned else LINK if cell.duty and cell.duty.then else " ",
            kind=(FREE_WEEKEND, "weekend") if self._group.is_free_weekend(at) else kind,
            times=self._times(at, cell) if self._columns.times else "",
            hint=(HINTS[hint], "key") if hint else (" ", role),
            overlays=self._overlays(at, severity, hint),
        )

    def _times(self, at: int, cell: Cell) -> str:
        if at in self._old:
            return f"was {self._old[at]}"
        times = cell.duty.times if cell.duty else ""
        return times if self._columns.times_width == FULL_TIMES else times.replace(":", "")

    def _hint(self, at: int, cell: Cell) -> str | None:
        query = self._desk.query
        return self._hints.get(at) or (
            "match" if query and matches(query, words_of(cell)) else None
        )

    def _overlays(self, at: int, severity: Severity | None, hint: str | None) -> tuple[str, ...]:
        """List the styles that are laid over a cell, in rising order of precedence."""
        overlays = [
            hint,
            FILLS.get(severity) if severity and hint in (None, "changed") else None,
            "focused" if at in self._focused else None,
            "selected" if at in self._selected else None,
            "cursor" if at == self._desk.place.at else None,
        ]
        return tuple(filter(None, overlays))


@lru_cache(256)
def _week_lines(
    columns: Columns, number: Styled, looks: tuple[_Look, ...], totals: tuple[Styled, ...]
) -> tuple[Text, ...]:
    first, *below = zip(*(_cell_lines(columns, look) for look in looks), strict=True)
    label = (number[0].rjust(columns.label), number[1])
    return line(label, *first, *totals), *(line(" " * columns.label, *cells) for cells in below)


@lru_cache(2048)
def _cell_lines(columns: Columns, look: _Look) -> tuple[Text, ...]:
    text, role = look.text
    name = _tail(text, columns.id)
    gap = (" " * (columns.id - cell_len(name)), role)
    body = line(
        look.mark,
        (name + look.pin, role),
        (set_cell_size(look.kind[0], columns.kind), look.kind[1]),
        gap,
    )
    times = (f" {fit(look.times, columns.times_width)}", "muted")
    if columns.times == "beside":
        body = line(body, times)
    lines = [line(body, (" " * (columns.cell - body.cell_len - 1), role), look.hint)]
    if columns.times == "below":
        lines.append(fitted(line(times), columns.cell))
    for drawn, overlay in product(lines, look.overlays):
        drawn.stylize(overlay)
    return tuple(lines)


def _tail(text: str, width: int) -> str:
    """Cut a text to a width at its start, since long ids mostly differ at their end."""
    return fit(text[::-1], width).rstrip()[::-1]


def _total(gauge: Gauge, week: int, width: int) -> Styled:
    total = gauge.totals[week]
    mark, role = ("!", "bad") if gauge.limit.excess(total) else ("", "muted")
    amount = gauge.show(total)
    if amount.endswith("h"):  # So that the hours of all rows stand under each other.
        amount += "00"
    return (mark + amount).rjust(width), role


def _swap_hints(desk: Desk) -> dict[int, str]:
    if desk.hand is None:
        return {}
    hints: dict[Place | None, str] = {
        place: "mends" if trial.mended else "harmless"
        for place, trial in desk.hand.trials.items()
        if trial.is_harmless
    }
    hints |= dict.fromkeys(desk.hand.block, "held")
    return {p.at: hint for p, hint in hints.items() if p and p.group == desk.place.group}


def _title(gauge: Gauge, width: int) -> str:
    title = fit(gauge_title(gauge), width - 1).rstrip()
    return " " * (width - cell_len(title)) + title
