"""Ranked lists of moves: for a cell, for a violation, and between groups."""

from collections.abc import Iterable, Sequence

from rich.cells import cell_len
from rich.text import Text

from ccrp_tui.app.actions.editing import make_move
from ccrp_tui.app.screens.lists import Options, Picker
from ccrp_tui.app.screens.workbench import Workbench
from ccrp_tui.app.state import moves
from ccrp_tui.app.state.assessment import GroupAssessment, Severity
from ccrp_tui.app.state.changeover import ChangeoverFinding
from ccrp_tui.app.state.desk import Desk
from ccrp_tui.app.state.edits import Refusal, require_unpinned
from ccrp_tui.app.state.moves import Move
from ccrp_tui.app.state.ranking import Ranking
from ccrp_tui.app.state.search import is_exactly, matches
from ccrp_tui.app.views.layout import LONGEST_ID
from ccrp_tui.app.views.options import move_detail, move_row, move_words
from ccrp_tui.app.views.words import cell_words
from ccrp_tui.model.verdict import Finding

FILTER = "type an id, a route, a day code or a week"
TITLE_MARGIN = 6


class Moves(Options[Move]):
    """Moves, ranked by what each mends and breaks. An id typed in full comes first."""

    shows_places = False

    def __init__(self, desk: Desk, offered: Iterable[Move]) -> None:
        self._desk = desk
        self.ranking = Ranking(desk.now, offered)
        self._words = {move: move_words(desk.instance, move) for move in self.ranking.moves}
        longest = max((cell_len(move.cell.text) for move in self._words), default=0)
        self._id_width = min(LONGEST_ID, longest)

    def matching(self, query: str) -> Sequence[Move]:
        found = self.ranking.ranked(
            [m for m, words in self._words.items() if matches(query, words)]
        )
        return sorted(found, key=lambda move: not is_exactly(query, move.cell))

    def row(self, item: Move) -> Text:
        trial = self.ranking.trials.get(item)
        return move_row(
            self._desk.instance, item, trial, self._id_width, with_place=self.shows_places
        )

    def detail(self, item: Move, width: int) -> list[Text]:
        return move_detail(item, self.ranking.trials.get(item))

    def choose(self, item: Move, query: str) -> None:
        self._desk.go(item.place)
        make_move(self._desk, item)

    def progress(self) -> str:
        ranking = self.ranking
        return f" tried {len(ranking.trials)} of {len(ranking.moves)} " if ranking.running else ""

    def settle(self) -> None:
        self.ranking.wait()

    def drop(self) -> None:
        self.ranking.cancel()


class Remedies(Moves):
    """Only the moves that do something about one rule."""

    shows_places = True
    nothing = "No single move helps here. Esc, then r, finds the fewest changes that do."

    def __init__(self, desk: Desk, offered: Iterable[Move], rule: str) -> None:
        super().__init__(desk, offered)
        self._rule = rule

    def matching(self, query: str) -> Sequence[Move]:
        ranked, trials = super().matching(query), self.ranking.trials
        return [move for move in ranked if move in trials and self._rule in trials[move].eased]


def _title(desk: Desk, verb: str) -> str:
    require_unpinned(desk.instance, desk.roster, [desk.place])
    held = cell_words(desk.now.cell(desk.place)).plain
    return f"{verb} week {desk.name_of(desk.place)}, now {held}"


def choose(bench: Workbench) -> None:
    """Offer all that could go in the cursor's cell, ranked."""
    desk = bench.desk
    title, desk.anchor = _title(desk, "Choose for"), None
    bench.open(Picker(title, Moves(desk, moves.choices(desk.now, desk.place)), FILTER))


def why_not_mend(group: GroupAssessment, finding: Finding) -> str:
    """Say why no single move is looked for against a finding; nothing if one is."""
    if isinstance(finding, ChangeoverFinding):
        return "A changeover is mended among the members: H, and then a assigns them."
    if group.severity(finding) is Severity.UNFINISHED:
        return "It is only unfinished: Enter fills a cell, and o fills them all."
    if finding.cells:
        return ""
    if finding.points:
        return f"No cell is at fault in this {finding.rule}; Enter fills a cell anew."
    return f"No cell is at fault in this {finding.rule} violation; r repairs it."


def suggest(bench: Workbench) -> None:
    """Offer moves for the finding under the cursor or else for the group's first violation."""
    desk = bench.desk
    if not (finding := desk.finding_to_mend):
        raise Refusal("There is nothing to mend here.")
    if reason := why_not_mend(desk.here, finding):
        raise Refusal(reason)
    offered = moves.remedies(desk.now, desk.group.name, finding.cells)
    title = f"Mend {finding.rule}: {finding.message}"
    if cell_len(title) > bench.size.width - TITLE_MARGIN:
        title = f"Mend {finding.rule} at week {desk.instance.cell_name(finding.cells[0])}"
    bench.open(Picker(title, Remedies(desk, offered, finding.rule), FILTER))


def exchange(bench: Workbench) -> None:
    """Offer the moves between the cursor's cell and another group, ranked."""
    desk = bench.desk
    if not desk.instance.is_shared:
        raise Refusal("Each duty has only one group, so there is nothing to exchange.")
    title = _title(desk, "Exchange with another group:")
    options = Moves(desk, moves.exchanges(desk.now, desk.place))
    options.nothing = "No other group can exchange a duty with this cell."
    bench.open(Picker(title, options, "type a group, an id or a route"))
