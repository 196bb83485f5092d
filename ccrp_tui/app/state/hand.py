"""Cells that have been picked up, and what swapping them would do."""

from ccrp_tui.app.state import moves
from ccrp_tui.app.state.assessment import Assessment
from ccrp_tui.app.state.edits import Place, require_unpinned
from ccrp_tui.app.state.ranking import Ranking, Trial, try_move


class Hand:
    """Holds a block of cells, and tries its swaps in the group on screen in the background."""

    def __init__(self, now: Assessment, block: list[Place]) -> None:
        require_unpinned(now.instance, now.roster, block)
        self.block, self._now, self._group = block, now, block[0].group
        self.swaps = Ranking(now, moves.swaps(now, block, self._group))
        self._asked: dict[Place | None, Trial] = {}

    @property
    def trials(self) -> dict[Place | None, Trial]:
        """The swaps' effects as far as they are known, by the first cell of the other side."""
        return self._asked | {m.partner: trial for m, trial in self.swaps.trials.copy().items()}

    def offer_to(self, group: str) -> None:
        if group != self._group:
            self.swaps.cancel()
            self._group = group
            self.swaps = Ranking(self._now, moves.swaps(self._now, self.block, group))

    def swap_at(self, place: Place) -> moves.Move | None:
        """Give the swap with the block at a place; None where it would only land on itself."""
        target = moves.block_at(self._now, self.block, place)
        return None if target == self.block else moves.swap(self._now, self.block, target)

    def trial_of(self, move: moves.Move) -> Trial:
        if move.partner not in self.trials:
            self._asked[move.partner] = try_move(self._now, move)
        return self.trials[move.partner]
