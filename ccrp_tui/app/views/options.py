"""The lines of the lists to choose from."""

from rich.text import Text

from ccrp_tui.app.state.edits import Place
from ccrp_tui.app.state.moves import Move
from ccrp_tui.app.state.ranking import Trial
from ccrp_tui.app.state.search import words_of
from ccrp_tui.app.views.text import fit, fitted, joined, line, signed
from ccrp_tui.app.views.words import cell_words, effect_words, role_of, verdicts_words
from ccrp_tui.model.cells import EMPTY, Cell


def origin(move: Move) -> str:
    """Where the cell comes from."""
    if move.partner:
        return f"swap {move.partner.name(move.place.group)}"
    if move.receiver:
        return f"{'give to' if move.cell.text == EMPTY else 'from'} {move.receiver}"
    return "unplaced" if move.cell.duty else "write"


def move_words(move: Move) -> str:
    """What a move can be found by."""
    return f"{words_of(move.cell)} {origin(move)}"


def move_row(move: Move, trial: Trial | None, id_width: int, *, with_place: bool) -> Text:
    cell, duty = move.cell, move.cell.duty
    what = f"{fit(cell.text, id_width)} {duty.type if duty else ' '}"
    text = line(
        f"{move.place.name():>6} ← " if with_place else "",
        (what, role_of(cell)),
        "" if with_place else f" {duty.times if duty else '':<11}",
        (f"  {origin(move):<14}", "muted"),
    )
    if trial is None:
        return line(text, ("   …", "muted"))
    role = "good" if trial.penalty < 0 else "warning" if trial.penalty else "muted"
    return line(text, (f"{signed(trial.penalty):>4}  ", role), effect_words(trial, brief=True))


def move_detail(move: Move, trial: Trial | None) -> list[Text]:
    duty = move.cell.duty
    facts = [(duty.route, "muted"), (duty.stock, "muted")] if duty else []
    effect = (verdicts_words(trial) or effect_words(trial)) if trial else Text()
    return [joined([cell_words(move.cell), *facts]), effect]


def found_row(place: Place, cell: Cell, seen_from: str) -> Text:
    facts = [cell.duty.route, cell.duty.stock] if cell.duty else []
    where = fitted(line((place.name(seen_from), "muted")), 14)
    return joined([where, cell_words(cell), *facts])
