"""The lines of the lists to choose from."""

from rich.text import Text

from ccrp_tui.app.state.moves import Move
from ccrp_tui.app.state.ranking import Trial
from ccrp_tui.app.state.search import words_of
from ccrp_tui.app.views.text import fit, fitted, joined, line, signed
from ccrp_tui.app.views.words import cell_words, effect_words, role_of, verdicts_words
from ccrp_tui.model.cells import Cell
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.symbols import EMPTY


def origin(instance: Instance, move: Move) -> str:
    """Where the cell comes from."""
    if move.partner:
        return f"swap {move.partner.name(instance, move.place.group)}"
    if move.receiver:
        return f"{'give to' if move.cell.text == EMPTY else 'from'} {move.receiver}"
    return "unplaced" if move.cell.duty else "put in"


def move_words(instance: Instance, move: Move) -> str:
    """What a move can be found by."""
    return f"{words_of(move.cell)} {origin(instance, move)}"


def move_row(
    instance: Instance, move: Move, trial: Trial | None, id_width: int, *, with_place: bool
) -> Text:
    """Draw a move, and once it is tried what it costs, mends and breaks."""
    cell, duty = move.cell, move.cell.duty
    kind = fit(duty.type if duty else "", max(map(len, instance.types)))
    what = f"{fit(cell.text, id_width)} {kind}"
    text = line(
        f"{move.place.name(instance):>6} ← " if with_place else "",
        (what, role_of(cell)),
        "" if with_place else f" {duty.times if duty else '':<11}",
        (f"  {origin(instance, move):<14}", "muted"),
    )
    if trial is None:
        return line(text, ("   …", "muted"))
    role = "good" if trial.penalty < 0 else "warning" if trial.penalty else "muted"
    return line(text, (f"{signed(trial.penalty):>4}  ", role), effect_words(trial, brief=True))


def move_detail(move: Move, trial: Trial | None) -> list[Text]:
    """Draw the cell that a move brings, and its effect in full."""
    duty = move.cell.duty
    facts = [(duty.route, "muted"), (duty.stock, "muted")] if duty else []
    effect = (verdicts_words(trial) or effect_words(trial)) if trial else Text()
    return [joined([cell_words(move.cell), *facts]), effect]


def found_row(place: str, cell: Cell) -> Text:
    """Draw a cell that a search has found."""
    facts = [cell.duty.route, cell.duty.stock] if cell.duty else []
    where = fitted(line((place, "muted")), 14)
    return joined([where, cell_words(cell), *facts])
