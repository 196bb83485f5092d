"""The cell under the cursor, explaining itself."""

from collections.abc import Iterator

from rich.text import Text

from ccrp_tui.app.state.assessment import Gauge, Severity
from ccrp_tui.app.state.changeover import ChangeoverFinding
from ccrp_tui.app.state.desk import Desk
from ccrp_tui.app.state.edits import is_pinned
from ccrp_tui.app.views.changeover import breach_lines
from ccrp_tui.app.views.text import Part, clipped, heading, joined, line, paragraph, shortened
from ccrp_tui.app.views.words import cell_words, finding_lines, rest_words, role_of
from ccrp_tui.model.merging import parts_of
from ccrp_tui.model.times import duration, plural
from ccrp_tui.model.values import write_period
from ccrp_tui.people.places import name_at

MOST_LISTED = 60
"""Of the duties still to place; Enter lists them all."""


def inspector_lines(desk: Desk, width: int, height: int, *, lists_others: bool) -> list[Text]:
    """Explain the cursor's cell. With `lists_others`, the room left goes to other violations."""
    first = "Esc, then " if desk.typing else ""
    lines = [shortened(text, width, f"{first}I") for text in _explanation(desk, width)]
    if len(lines) >= height or not lists_others:
        return clipped(lines, height, f"{first}I")
    group = desk.here
    others = [f for f in group.violations if f.cells and desk.place.at not in f.cells]
    for index, finding in enumerate(others):
        drawn, left = finding_lines(group, finding, width), len(others) - index
        # The last line is kept for saying that there are more.
        if len(lines) + len(drawn) > (height if left == 1 else height - 1):
            more = f"… {plural(left, 'more place')} to mend: press "
            return [*lines, line((more, "muted"), (f"{first}!", "key"))]
        lines += drawn
    return lines


def cell_page(desk: Desk, width: int) -> Iterator[Text]:
    """Tell all about the cursor's cell: also its row's totals, and each violation by itself."""
    yield from _explanation(desk, width)
    group = desk.here
    if group.shown_gauges:
        yield from (Text(), heading("Totals of this row"))
    for gauge in group.shown_gauges:
        yield from paragraph(_total_words(gauge, desk.place.at // 7), width)
    for finding in group.findings_at(desk.place.at):
        if len(parts := parts_of(finding)) > 1:
            yield from (Text(), heading(f"The {len(parts)} violations of {finding.rule} here"))
            for part in parts:
                yield from finding_lines(group, part, width)


def _total_words(gauge: Gauge, week: int) -> str:
    limit = gauge.limit
    if limit.weeks == 1:
        what = f"{limit.label} in week {week + 1}"
    else:
        mean = " a week" if limit.in_minutes else ""
        what = f"{limit.label}{mean} in the {limit.weeks} weeks from week {week + 1}"
    total, most = gauge.show(gauge.totals[week]), gauge.show(limit.most or 0)
    return f"{what[0].upper()}{what[1:]}: {total}, at most {most} ({limit.source or limit.rule})"


def _explanation(desk: Desk, width: int) -> list[Text]:
    group, at, focused = desk.here, desk.place.at, desk.focused
    if isinstance(focused, ChangeoverFinding) and focused.breach:
        # The cell's neighbours in the grid are not this member's days, and there is little room.
        days = breach_lines(desk.now, focused.breach, width)
        return [*days, *finding_lines(group, focused, width)]
    # A violation without cells, such as an unfair share, has no other place to be explained.
    everywhere = (finding for finding in group.violations if not finding.cells)
    findings = dict.fromkeys([*filter(None, [focused]), *group.findings_at(at), *everywhere])
    lines = [_identity(desk), *_before(desk), *_rests(desk), *_to_place(desk)]
    for finding in findings:
        if finding == focused or group.severity(finding) is not Severity.UNFINISHED:
            lines += finding_lines(group, finding, width)
        if isinstance(finding, ChangeoverFinding) and finding.breach:
            lines += breach_lines(desk.now, finding.breach, width)
    return lines


def _identity(desk: Desk) -> Text:
    place, cell = desk.place, desk.now.cell(desk.place)
    parts: list[Part] = [heading(f"Week {desk.name_of(place)}"), cell_words(cell)]
    if is_pinned(desk.roster, place):
        parts.append(("pinned", "key"))
    if desk.here.is_free_weekend(place.at):
        parts.append((desk.here.weekend_name, "weekend"))
    if name := name_at(desk.roster, (place.group, place.at // 7 + 1)):
        parts.append((f"{name} begins here", "muted"))
    if duty := cell.duty:
        parts += [f"{duration(duty.work)} work"]
        parts += [(f"break {write_period(pause)}", "muted") for pause in duty.breaks]
        parts += [(f"then {duty.then}" if duty.then else "", "key"), duty.route, duty.stock]
        parts += ((f"{name} {value:g}", "muted") for name, value in duty.scores.items())
    return joined(parts)


def _before(desk: Desk) -> Iterator[Text]:
    if desk.baseline and (old := desk.baseline.cell(desk.place)) != desk.now.cell(desk.place):
        yield line(("Was ", "key"), cell_words(old))


def _rests(desk: Desk) -> Iterator[Text]:
    group, at = desk.here, desk.place.at
    before, after = group.rest_before(at), group.rest_after(at)
    if group.schedule[at].is_code:
        sides = {"Between the duties": after}
    else:
        sides = {"Rest before": before, "after" if before else "Rest after": after}
    if known := [line(f"{side} ", rest_words(rest)) for side, rest in sides.items() if rest]:
        yield joined(known, ", ")


def _to_place(desk: Desk) -> Iterator[Text]:
    for title, by_day in (("To place", desk.here.to_place), ("Left open", desk.here.left_open)):
        if cells := list(map(desk.instance.cell_of, by_day[desk.day][:MOST_LISTED])):
            yield line(
                (f"{title}: ", "warning"), joined(((c.text, role_of(c)) for c in cells), " ")
            )
