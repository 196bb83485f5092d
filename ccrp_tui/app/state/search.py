"""Finding things by a few typed words."""

from ccrp_tui.model.cells import Cell


def matches(query: str, text: str) -> bool:
    """Whether each word of the query occurs in the text, in any letter case."""
    folded = text.casefold()
    return all(word in folded for word in query.casefold().split())


def is_exactly(query: str, cell: Cell) -> bool:
    """Whether the query begins with just this id or day code."""
    return f"{query.casefold().strip()} ".startswith(f"{cell.text.casefold()} ")


def words_of(cell: Cell) -> str:
    """What a cell can be found by."""
    duty = cell.duty
    return f"{cell.text} {duty.route} {duty.stock}" if duty else cell.text
