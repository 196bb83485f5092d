"""Moving the cursor: by steps, to violations, to what a search finds, and between groups."""

from collections.abc import Sequence
from functools import partial

from rich.text import Text

from ccrp_tui.app.screens.lists import Choice, Choices, Options, Picker
from ccrp_tui.app.screens.workbench import Workbench
from ccrp_tui.app.state.changeover import ChangeoverFinding
from ccrp_tui.app.state.desk import Desk
from ccrp_tui.app.state.edits import Place, Refusal
from ccrp_tui.app.state.search import is_exactly, matches, words_of
from ccrp_tui.app.views.options import found_row
from ccrp_tui.app.views.words import finding_lines

UNWRAPPED = 10_000


def step(bench: Workbench, *, days: int) -> None:
    """Move the cursor by some days, round the ring. Only a selection stops at the edges."""
    desk = bench.desk
    at = desk.place.at + days
    is_within = 0 <= at < desk.group.size and (abs(days) > 1 or at // 7 == desk.place.at // 7)
    if desk.anchor is None or is_within:
        desk.go(desk.place._replace(at=at % desk.group.size))


def to_column(bench: Workbench, *, column: int) -> None:
    """Go to a day of the cursor's week."""
    place = bench.desk.place
    bench.desk.go(place._replace(at=place.at - place.column + column))


def to_end(bench: Workbench, *, last: bool) -> None:
    """Go to the first or the last week."""
    bench.desk.go_to_week(bench.desk.group.weeks - 1 if last else 0)


def page(bench: Workbench, *, by: int) -> None:
    """Go a screen up or down."""
    bench.desk.go_to_week(bench.desk.place.at // 7 + by * len(bench.weeks.rows))


def other_group(bench: Workbench, *, by: int) -> None:
    """Go to the next or the previous group."""
    desk, groups = bench.desk, bench.desk.instance.groups
    if len(groups) == 1:
        raise Refusal("There is only one group.")
    desk.go_to_group(groups[(groups.index(desk.group) + by) % len(groups)].name)


def next_violation(bench: Workbench, *, by: int) -> None:
    """Go through this group's violations, and on into the next group that has any."""
    desk = bench.desk
    violations, name = desk.here.violations, desk.group.name
    if desk.focused in violations:
        number = violations.index(desk.focused) + by
    else:
        firsts = (finding.cells[0] if finding.cells else 0 for finding in violations)
        ahead = [index for index, first in enumerate(firsts) if by * (first - desk.place.at) >= 0]
        number = ahead[0 if by > 0 else -1] if ahead else -1
    if number not in range(len(violations)):
        names = [group.name for group in desk.instance.groups]
        here = names.index(name)
        ring = (names[(here + by * n) % len(names)] for n in range(1, len(names) + 1))
        name = next((other for other in ring if desk.now.group(other).violations), "")
        if not name:
            desk.say(
                f"There are no violations: the roster is legal {desk.instance.rules.under}.", "good"
            )
            return
        violations = desk.now.group(name).violations
        number = 0 if by > 0 else len(violations) - 1
    desk.go_to_finding(name, violations[number])
    if not (desk.hand or desk.run):
        is_changeover = isinstance(violations[number], ChangeoverFinding)
        cure = "H has the members" if is_changeover else "m suggests moves that mend it"
        desk.say(f"To mend: {number + 1} of {len(violations)}. {cure}.")


def next_change(bench: Workbench, *, by: int) -> None:
    """Go to the next or the previous cell that is marked as changed."""
    _go_to_next(bench.desk, list(bench.desk.changes), by, "No cell has changed.")


def _go_to_next(desk: Desk, places: Sequence[Place], by: int, nothing: str) -> None:
    if not places:
        raise Refusal(nothing)
    numbers = {group.name: number for number, group in enumerate(desk.instance.groups)}

    def order(place: Place) -> tuple[int, int]:
        return by * numbers[place.group], by * place.at

    desk.go(min(places, key=lambda place: (order(place) <= order(desk.place), order(place))))


def list_findings(bench: Workbench) -> None:
    """Offer the group's violations and then its dearest preferences, to jump to."""
    desk, group = bench.desk, bench.desk.here
    preferences = sorted(group.verdict.preferences, key=lambda finding: -finding.points)
    choices = Choices(
        Choice(
            finding_lines(group, finding, UNWRAPPED)[0],
            partial(desk.go_to_finding, desk.group.name, finding),
            partial(finding_lines, group, finding),
        )
        for finding in (*group.violations, *preferences)
    )
    bench.open(Picker("Violations, then preferences that are not met", choices))


def _found(desk: Desk, query: str) -> list[Place]:
    return [
        Place(name, at)
        for name, cells in desk.now.allocation.cells.items()
        for at, cell in enumerate(cells)
        if matches(query, words_of(cell))
    ]


class _Cells(Options[Place]):
    """The cells that a search finds: those with just that id first, then this group's."""

    nothing = "No cell holds that. Enter on a cell lists the duties that are not placed."

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._known: dict[str, list[Place]] = {}

    def matching(self, query: str) -> Sequence[Place]:
        desk, now = self._desk, self._desk.now
        if query not in self._known:
            self._known[query] = sorted(
                _found(desk, query),
                key=lambda p: (not is_exactly(query, now.cell(p)), p.group != desk.place.group),
            )
        return self._known[query]

    def row(self, item: Place) -> Text:
        return found_row(self._desk.name_of(item), self._desk.now.cell(item))

    def choose(self, item: Place, query: str) -> None:
        self._desk.go(item)
        self._desk.query = query.strip()


def search(bench: Workbench) -> None:
    """Offer the cells that hold what the user types."""
    bench.open(Picker("Search", _Cells(bench.desk), "an id, a route or a day code"))


def next_match(bench: Workbench, *, by: int) -> None:
    """Go to the next or the previous cell that the last search finds."""
    if not (desk := bench.desk).query:
        raise Refusal("Search with / first.")
    _go_to_next(desk, _found(desk, desk.query), by, f'No cell holds "{desk.query}" now.')
