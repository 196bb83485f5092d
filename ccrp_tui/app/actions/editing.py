"""Changing the roster by hand."""

from ccrp_tui.app.screens.workbench import Workbench
from ccrp_tui.app.state import edits, moves
from ccrp_tui.app.state.desk import Desk
from ccrp_tui.app.state.edits import Refusal
from ccrp_tui.app.state.hand import Hand
from ccrp_tui.app.state.history import Step
from ccrp_tui.app.state.ranking import compare
from ccrp_tui.app.views.text import joined
from ccrp_tui.app.views.words import effect_words, verdicts_words
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.symbols import EMPTY
from ccrp_tui.model.times import plural

REDRAW_SECONDS = 0.15
"""How often the grid is redrawn while swaps are being tried, to light them up."""


def commit(desk: Desk, roster: Roster, label: str, groups: list[str] | None = None) -> None:
    """Make an edit, and say what it has mended and broken."""
    before = desk.now
    desk.edit(roster, label)
    trial = compare(before, desk.now, groups or [desk.group.name])
    words = joined([effect_words(trial), verdicts_words(trial)], ". ").plain
    desk.say(f"{label[0].upper()}{label[1:]}: {words}.", "warning" if trial.broken else "text")


def make_move(desk: Desk, move: moves.Move) -> None:
    """Make a move as one step, and say what it has done."""
    now, where = desk.now, desk.name_of(move.place)
    if move.partner:
        label = f"swap of {where} and {desk.name_of(move.partner)}"
    elif move.receiver and move.cell.text == EMPTY:
        label = f"duty {now.cell(move.place).text} to {move.receiver}"
    else:
        label = f"{move.cell.text} in {where}" if not move.cell.duty else f"duty {move.cell.text}"
    commit(desk, move.applied(now), label, move.groups)


def pick_up(bench: Workbench) -> None:
    """Pick up the selection, and light up its swaps as they are tried."""
    desk = bench.desk
    hand = desk.hand = Hand(desk.now, desk.selection)
    desk.anchor = None
    desk.go(hand.block[0])
    bench.repeat(REDRAW_SECONDS, lambda: None, while_=lambda: desk.hand is hand)


def swap(bench: Workbench) -> None:
    """Swap what is picked up with what is at the cursor."""
    desk = bench.desk
    assert desk.hand
    move = desk.hand.swap_at(desk.place)
    desk.put_down()
    if move:
        make_move(desk, move)


def cancel(bench: Workbench) -> None:
    """End one thing at a time, the latest first."""
    desk = bench.desk
    if desk.hand:
        desk.put_down()
    elif desk.anchor is not None:
        desk.anchor = None
    elif desk.query:
        desk.query = ""
    else:
        desk.comparing, desk.focus = False, None


def select(bench: Workbench, *, weeks: bool) -> None:
    """Begin a selection of cells or of weeks, or end one of that kind."""
    desk = bench.desk
    if desk.anchor is None:
        desk.anchor = desk.place.at
    elif desk.selects_weeks == weeks:
        desk.anchor = None
    desk.selects_weeks = weeks


def clear(bench: Workbench) -> None:
    """Empty the cursor's cell, or those of the selection that are not pinned."""
    desk = bench.desk
    chosen = desk.selection
    free = [place for place in chosen if not edits.is_pinned(desk.roster, place)] or chosen
    roster = edits.write(desk.instance, desk.roster, dict.fromkeys(free, EMPTY))
    desk.edit(roster, f"clearing of {plural(len(free), 'cell')}")
    desk.anchor = None


def pin(bench: Workbench, *, week: bool) -> None:
    """Pin or unpin the selection, or its whole weeks."""
    desk, name = bench.desk, bench.desk.group.name
    weeks = range(7 * desk.weeks.start, 7 * desk.weeks.stop)
    positions = weeks if week else [place.at for place in desk.selection]
    roster = edits.toggle_pins(desk.roster, name, positions)
    more = len(roster.grids[name].pinned) - len(desk.roster.grids[name].pinned)
    cells = plural(abs(more), "cell")
    desk.edit(roster, f"{'pinning' if more > 0 else 'unpinning'} of {cells}")
    desk.anchor = None
    desk.say(f"Pinned {cells}: no solver changes a pin." if more > 0 else f"Unpinned {cells}.")


def shift_weeks(bench: Workbench, *, by: int) -> None:
    """Move the selected weeks one row, and the cursor with them."""
    desk = bench.desk
    weeks = desk.weeks
    if desk.anchor is not None and not 0 <= weeks.start + by <= desk.group.weeks - len(weeks):
        raise Refusal("A selection stops at the edge; a single week goes round.")
    roster = edits.shift_weeks(desk.roster, desk.group.name, weeks, by)
    commit(desk, roster, f"move of {plural(len(weeks), 'week')} {'down' if by > 0 else 'up'}")
    desk.go(desk.place.moved(desk.instance, 7 * by))
    if desk.anchor is not None:
        desk.anchor += 7 * by


def set_typing(bench: Workbench, *, on: bool) -> None:
    """Begin or end typing a pattern."""
    bench.desk.typing, bench.desk.anchor = on, None


def type_cell(bench: Workbench, *, text: str, by: int = 1) -> None:
    """Write a cell and move on or, backwards, move first. A pin is passed over."""
    desk = bench.desk
    onward = desk.place.moved(desk.instance, by)
    place, desk.place = desk.place if by > 0 else onward, onward
    roster = edits.write(desk.instance, desk.roster, {place: text})
    desk.document.do(Step(roster, f"{text} in {desk.name_of(place)}", place))


def undo(bench: Workbench) -> None:
    """Undo a step, and go to where it was made."""
    _travel(bench.desk, bench.desk.document.undo(), "Undone: the {}. U redoes it.")


def redo(bench: Workbench) -> None:
    """Redo a step, and go to where it was made."""
    _travel(bench.desk, bench.desk.document.redo(), "Redone: the {}.")


def _travel(desk: Desk, step: Step, sentence: str) -> None:
    desk.follow_instance()
    grid = desk.roster.grids.get(step.place.group) if step.place else None
    if step.place and grid and step.place.at < len(grid.cells):
        desk.go(step.place)
    desk.say(sentence.format(step.label))
