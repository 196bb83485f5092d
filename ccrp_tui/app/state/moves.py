"""The single moves that are open to a cell."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from ccrp_tui.app.state import edits
from ccrp_tui.app.state.assessment import Assessment
from ccrp_tui.app.state.edits import Place
from ccrp_tui.model.cells import Cell
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.symbols import EMPTY


@dataclass(frozen=True, eq=False)
class Move:
    """`cell` comes to `place`: from `partner`, in a swap, or from outside the grid."""

    place: Place
    cell: Cell
    texts: Mapping[Place, str]
    partner: Place | None = None
    receiver: str | None = None
    """The other group that is allocated the duty which stood at `place`."""

    @property
    def groups(self) -> list[str]:
        names = (place.group for place in self.texts)
        return list(dict.fromkeys([self.place.group, *names, *filter(None, [self.receiver])]))

    def applied(self, to: Assessment) -> Roster:
        roster = edits.write(to.instance, to.roster, self.texts)
        if self.receiver:
            return edits.hand_over(roster, to.cell(self.place), self.place, self.receiver)
        return roster


def swap(now: Assessment, these: list[Place], those: list[Place]) -> Move:
    """Make the move that swaps two blocks, or raise a Refusal."""
    texts = edits.swapped(now.instance, now.roster, these, those)
    return Move(these[0], now.cell(those[0]), texts, partner=those[0])


def block_at(now: Assessment, block: list[Place], target: Place) -> list[Place]:
    """Where a block lands that is put down at `target`. More than one cell keeps its weekdays."""
    if len(block) == 1:
        return [target]
    size = now.instance.group(target.group).size
    if block[-1].at - block[0].at >= size:
        raise edits.Refusal(f"Group {target.group} has too few weeks for this block.")
    shift = 7 * (target.at // 7 - block[0].at // 7)
    return [Place(target.group, (place.at + shift) % size) for place in block]


def swaps(now: Assessment, block: list[Place], group: str) -> Iterator[Move]:
    """Every swap of a cell or a block within `group` that changes something, the nearest first."""
    first, size = block[0], now.instance.group(group).size
    keeps_weekday = len(block) > 1 or now.cell(first).duty is not None
    targets = range(first.column, size, 7) if keeps_weekday else range(size)
    for at in sorted(targets, key=lambda at: min((at - first.at) % size, (first.at - at) % size)):
        try:
            move = swap(now, block, block_at(now, block, Place(group, at)))
        except edits.Refusal:
            continue
        if any(now.cell(place).text != text for place, text in move.texts.items()):
            yield move


def choices(now: Assessment, place: Place) -> list[Move]:
    """All that could go in a cell from within its group."""
    group = now.instance.group(place.group)
    held, instance = now.cell(place), now.instance
    waiting = (
        *now.group(group.name).to_place[held.day],
        *now.group(group.name).left_open[held.day],
    )
    texts = dict.fromkeys((*(duty.id for duty in waiting), *instance.day_codes, *group.types))
    fresh = [_writing(now, place, instance.cell(t, held.day)) for t in texts if t != held.text]
    return fresh + [move for move in swaps(now, [place], group.name) if move.cell.text != EMPTY]


def _writing(now: Assessment, place: Place, cell: Cell) -> Move:
    """Write a cell. A duty brings along those that must follow it, as far as they can come."""
    texts, instance = {place: cell.text}, now.instance
    for days, duty in enumerate(instance.chain(cell.duty)[1:] if cell.duty else (), 1):
        onward = place.moved(instance, days)
        is_placed = now.allocation.times_placed[duty] >= duty.count
        if is_placed or onward in texts or edits.is_pinned(now.roster, onward):
            break
        texts[onward] = duty.id
    return Move(place, cell, texts)


def remedies(now: Assessment, group: str, positions: Iterable[int]) -> list[Move]:
    """Each move, once, that changes one of these cells."""
    places = [Place(group, at) for at in positions]
    found = {
        frozenset(move.texts.items()): move
        for place in reversed(places)
        if not edits.is_pinned(now.roster, place)
        for move in choices(now, place)
        if not move.cell.is_open
    }
    return list(found.values())


def exchanges(now: Assessment, place: Place) -> Iterator[Move]:
    """The ways to move a duty between this cell and another group that may drive it."""
    instance, held = now.instance, now.cell(place)
    home, is_linked = instance.group(place.group), instance.is_linked
    for other in instance.groups:
        if other is home or (held.duty and not other.may_drive(held.duty)):
            continue
        for move in swaps(now, [place], other.name):
            takes_duty = move.cell.duty and home.may_drive(move.cell.duty)
            gives_duty = held.duty and move.cell.text in (instance.reserve, EMPTY)
            if takes_duty or gives_duty:
                yield move
        if held.duty and is_linked(held.duty):
            continue
        waiting = (d for d in now.allocation.unplaced[other.name] if d.day == held.day)
        texts = [d.id for d in dict.fromkeys(waiting) if home.may_drive(d) and not is_linked(d)]
        for text in texts + ([EMPTY] if held.duty else []):
            cell = instance.cell(text, held.day)
            yield Move(place, cell, {place: text}, receiver=other.name)
