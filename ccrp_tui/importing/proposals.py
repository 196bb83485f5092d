"""What the tables suggest but do not say. None of it is applied until the user asks."""

import shlex
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ccrp_tui.files.new_instances import NewInstance
from ccrp_tui.files.tables.roster import recut
from ccrp_tui.importing.draft import Entry
from ccrp_tui.importing.settings import Link
from ccrp_tui.importing.timed_grids import FoundGrid
from ccrp_tui.model.cells import Cell
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.symbols import COMPENSATION, EMPTY
from ccrp_tui.model.times import DAY, HOUR, WEEKDAYS, duration, plural
from ccrp_tui.model.values import quote

_USUAL_REST = 11 * HOUR
"""Less than this, between two duties that always go together, looks like a night away."""
_MOST_SENTENCES = 8


@dataclass
class Proposals:
    week_start: int = 0
    first_days: Sequence[int] = ()
    """The other weekdays on which grids start."""
    links: dict[Link, int] = field(default_factory=dict)
    """With the shortest rest between the two."""
    words: Counter[str] = field(default_factory=Counter)
    """The texts in grids that name nothing."""
    strays: Counter[str] = field(default_factory=Counter)
    """The duties that stand on a weekday on which they do not run."""
    blanks: int = 0
    blanks_after_nights: int = 0
    types: Counter[str] = field(default_factory=Counter)
    """The words in a column of types that are none of the usual ones."""

    def notes(self) -> Iterator[str]:
        for day in self.first_days:
            how = recut(day, self.week_start).replace(" here", " in the grid")
            cure = f"to count weeks as there, add --week-starts {WEEKDAYS[day]}"
            yield f"{how[0].upper()}{how[1:]}; {cure}."
        yield from self._words()
        if self.strays:
            fault = "These stand on a weekday on which the list does not have them"
            yield f"{fault}: {_counted(self.strays)}. Correct the list or the grid."
        if self.blanks:
            nights = f", {self.blanks_after_nights} after a night" * bool(self.blanks_after_nights)
            other = f"--code ={COMPENSATION.text} if they do not count as rest days"
            cure = f"For days off add --code =R, or {other}"
            yield f"{plural(self.blanks, 'cell is', 'cells are')} empty{nights}. {cure}."
        if self.links:
            options = shlex.join(w for link in self.links for w in ("--then", "=".join(link)))
            pairs = plural(len(self.links), "pair of duties", "pairs of duties")
            rest = f"with as little as {duration(min(self.links.values()))} between them"
            yield f"The grids never part {pairs}, {rest}. For nights away from base, add: {options}"
        if self.types:
            cure = (
                "say which each is, as in --code WORD=E, or keep them as [types] with --own-types"
            )
            yield f"The times decide the type where it is {_counted(self.types)}; {cure}."

    def _words(self) -> Iterator[str]:
        words = self.words.most_common()
        for word, count in words[:_MOST_SENTENCES]:
            option = shlex.quote(f"{word}=R")
            cure = (
                f"if it is a day off, add --code {option}, or --day-code {option} to keep its text"
            )
            if any(map(str.isdigit, word)):
                cure = f"list it with its times or, if it is a day off, add --code {option}"
            yield f"{quote(word)} in {plural(count, 'cell')} is no duty or day code; {cure}."
        if others := words[_MOST_SENTENCES:]:
            yield f"The same goes for {_counted(Counter(dict(others)))}."


def _counted(words: Counter[str]) -> str:
    return ", ".join(f"{quote(word)} ({count})" for word, count in words.most_common())


def proposals_for(
    imported: NewInstance, entries: Sequence[Entry], grids: Sequence[FoundGrid]
) -> Proposals:
    instance = imported.instance
    firsts = {grid.block.weeks[0].first_day for grid in grids}
    others = [day for day in range(7) if day in firsts and day != instance.week_start]
    pairs = list(_neighbours(imported))
    ids = {duty.id for duty in instance.duties}
    unknown = [cell.text for _, cell in pairs if not cell.symbol and cell.text != EMPTY]
    before_blanks = [before for before, cell in pairs if cell.text == EMPTY]
    kinds = {(entry.id, entry.kind) for entry in entries if entry.kind and not entry.type}
    return Proposals(
        instance.week_start,
        others,
        _links(instance, pairs),
        words=Counter(text for text in unknown if text not in ids),
        strays=Counter(text for text in unknown if text in ids),
        blanks=len(before_blanks),
        blanks_after_nights=sum(cell.passes_midnight for cell in before_blanks),
        types=Counter(kind for _, kind in sorted(kinds)),
    )


def _neighbours(imported: NewInstance) -> Iterator[tuple[Cell, Cell]]:
    """Each cell of the roster, after the one before it."""
    for grid in imported.roster.grids.values() if imported.roster else ():
        cells = imported.instance.cells_of(grid.cells)
        yield from zip([cells[-1], *cells], cells, strict=False)


def _links(instance: Instance, pairs: Sequence[tuple[Cell, Cell]]) -> dict[Link, int]:
    """Those that the roster keeps on every weekday on which they would hold."""
    rests: dict[Link, int] = {}
    followers: dict[tuple[str, int], set[str]] = defaultdict(set)
    for first, second in pairs:
        followers[first.text, first.day].add(second.text)
        if first.duty and second.duty and not first.duty.then and first.text != second.text:
            link, rest = (first.text, second.text), DAY + second.duty.start - first.duty.end
            rests[link] = min(rest, rests.get(link, rest))
    return {
        (first, second): rest
        for (first, second), rest in sorted(rests.items())
        if 0 < rest < _USUAL_REST
        and all(
            followers[first, day] <= {second}
            for day in range(7)
            if instance.cell(second, (day + 1) % 7).duty
        )
    }
