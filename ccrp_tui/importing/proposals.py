"""What the tables suggest but do not say. None of it is applied until the user asks."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from statistics import median_low

from ccrp_tui.errors import Problem
from ccrp_tui.files.fewer_crews import common_laps, laps_words, surplus_laps
from ccrp_tui.files.tables.headings import KEYS, heading_key
from ccrp_tui.files.tables.roster import recutting
from ccrp_tui.importing.advice import Advice, Remedy
from ccrp_tui.importing.builder import Built
from ccrp_tui.importing.detection.roles import looks_like_head_count
from ccrp_tui.importing.draft import DraftDuty
from ccrp_tui.importing.options import Flag
from ccrp_tui.importing.reading.parts import PartReading, Reading
from ccrp_tui.importing.recipe import Conventions, Link
from ccrp_tui.importing.references import Area
from ccrp_tui.model.cells import Cell
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.symbols import COMPENSATION, DAY_OFF, EMPTY
from ccrp_tui.model.times import DAY, HOUR, WEEKDAY_NAMES, WEEKDAYS, clock, duration, plural
from ccrp_tui.model.values import quote

USUAL_DAY_START = 3 * HOUR

_USUAL_REST = 11 * HOUR
"""Less than this, between two duties that always go together, looks like a night away."""
_SHORTEST_NIGHT = 6 * HOUR
"""Less than this, seen only once, is likelier a mistake in the roster."""
_SHORTEST_USUAL = 2 * HOUR
_MOST_SENTENCES = 8
_LENGTH = re.compile(r"(0?[3-9]|1[0-2])[:.,h]\d\d?(:00)?")
_NO_WORK = ("start", "end", "breaks", "break-start", "break-end")
_NO_HEAD_COUNT = re.compile(r"min|km|mile|trip|piece|seq|week|page|platform|break|pau[sz]e")
"""Headings over small numbers that are plainly no number of people."""


@dataclass
class Proposals:
    """What was noticed. The command gives it as `advice`, and the screen also as settings."""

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
    night_starts: Sequence[DraftDuty] = ()
    """The listed duties that start so early that they may belong to the day before."""
    columns: Sequence[Advice] = ()
    """On columns that may have been wrongly chosen, or wrongly passed over."""
    fewer_crews: str = ""
    """A sentence on the first grid that looks like a cycle with fewer crews than rows."""

    def advice(self) -> Iterator[Advice]:
        """Word each thing that was noticed, with the flags that would apply it."""
        yield from self.columns
        if self.fewer_crews:
            yield _advice(self.fewer_crews)
        if self.night_starts:
            first, count = self.night_starts[0], len(self.night_starts)
            others = f", like {plural(count - 1, 'other')}" if count > 1 else ""
            finding = f"duty {first.id} starts at {clock(first.start)}{others}, on its own weekday"
            flag = Flag("day-starts", clock(USUAL_DAY_START))
            problem = Problem(str(first.where.file), first.where.place, finding)
            yield Advice(problem, [Remedy("if that is the night after it", [flag])])
        for day in self.first_days:
            done = recutting(day, self.week_start)
            remedy = Remedy("to count weeks as there", [Flag("week-starts", WEEKDAYS[day])])
            yield _advice(f"Weeks start on {WEEKDAY_NAMES[day]} in the grid, so {done}", remedy)
        yield from self._words()
        if self.strays:
            finding = "These stand on a weekday on which the list does not have them"
            yield _advice(f"{finding}: {_counted(self.strays)}. Correct the list or the grid.")
        if self.blanks:
            nights = (
                f", {self.blanks_after_nights} after a night" if self.blanks_after_nights else ""
            )
            yield _advice(
                f"{plural(self.blanks, 'cell is', 'cells are')} empty{nights}",
                Remedy("for days off", [Flag("code", f"={DAY_OFF.text}")]),
                Remedy("if they are no rest days", [Flag("code", f"={COMPENSATION.text}")]),
            )
        if self.links:
            pairs = plural(len(self.links), "pair of duties", "pairs of duties")
            rest = f"with as little as {duration(min(self.links.values()))} between them"
            flags = [Flag("then", "=".join(link)) for link in self.links]
            remedy = Remedy("for nights away from base", flags)
            yield _advice(f"The grids never part {pairs}, {rest}", remedy)
        if self.types:
            yield _advice(
                f"The times decide the type where it is {_counted(self.types)}",
                Remedy("to say which each is", [Flag("code", "WORD=E")], is_example=True),
                Remedy("to keep them as [types]", [Flag("own-types")]),
            )

    def _words(self) -> Iterator[Advice]:
        words = self.words.most_common()
        for word, count in words[:_MOST_SENTENCES]:
            finding = f"{quote(word)} in {plural(count, 'cell')} is no duty or day code"
            day_off = Remedy("if it is a day off", [Flag("code", f"{word}={DAY_OFF.text}")])
            if any(map(str.isdigit, word)):
                yield _advice(f"{finding}, and has to be listed with its times", day_off)
            else:
                kept = Remedy("to keep its text", [Flag("day-code", f"{word}={DAY_OFF.text}")])
                yield _advice(finding, day_off, kept)
        if others := words[_MOST_SENTENCES:]:
            yield _advice(f"The same goes for {_counted(Counter(dict(others)))}.")


def _advice(finding: str, *remedies: Remedy) -> Advice:
    return Advice(Problem("", "", finding), remedies)


def _counted(words: Counter[str]) -> str:
    return ", ".join(f"{quote(word)} ({count})" for word, count in words.most_common())


def _fewer_crews(built: Built, reading: Reading) -> str:
    """Tell of the first grid that holds all its duties several times over."""
    if not built.roster:
        return ""
    laps_in = surplus_laps if reading.lists else common_laps
    for name, grid in built.roster.grids.items():
        weeks, laps = len(grid.rows), laps_in(built.instance.cells_of(grid.cells))
        if laps < weeks and (words := laps_words(weeks, laps)):
            held = f"Group {name} holds its duties {laps} times over"
            return f"{held}. {words}. It was read as a roster for {weeks} crews."
    return ""


def proposals_for(built: Built, reading: Reading, conventions: Conventions) -> Proposals:
    """What there is to notice in an import that has succeeded."""
    instance = built.instance
    firsts = {grid.block.weeks[0].first_day for grid in reading.grids}
    pairs = list(_neighbours(built))
    ids = {duty.id for duty in instance.duties}
    unknown = [cell.text for _, cell in pairs if not cell.symbol and cell.text != EMPTY]
    before_blanks = [before for before, cell in pairs if cell.text == EMPTY]
    kinds = {(duty.id, duty.kind) for duty in reading.duties if duty.kind and not duty.type}
    listed = [duty for each in reading.lists for duty in each.duties]
    early = [duty for duty in listed if duty.start < USUAL_DAY_START and not duty.has_calendar_day]
    return Proposals(
        instance.week_start,
        [day for day in range(7) if day in firsts and day != instance.week_start],
        _links(instance, pairs),
        words=Counter(text for text in unknown if text not in ids),
        strays=Counter(text for text in unknown if text in ids),
        blanks=len(before_blanks),
        blanks_after_nights=sum(cell.passes_midnight for cell in before_blanks),
        types=Counter(kind for _, kind in sorted(kinds)),
        night_starts=early if conventions.day_starts is None else (),
        columns=[*_on_short_duties(reading.lists), *_on_columns(reading.lists)],
        fewer_crews=_fewer_crews(built, reading),
    )


def _on_short_duties(lists: Sequence[PartReading]) -> Iterator[Advice]:
    """Advice on each list whose times look like those of breaks or of single trips."""
    for reading in lists:
        spans = [duty.end - duty.start for duty in reading.duties]
        if spans and (usual := median_low(spans)) < _SHORTEST_USUAL:
            finding = f"{reading.part.area}: half of the duties last {duration(usual)} or less"
            flags = [Flag("column", f"{role}=HEADING") for role in ("start", "end")]
            remedy = Remedy("if other columns have the times", flags, is_example=True)
            yield Advice(reading.source.problem(finding), [remedy])


def _on_columns(lists: Sequence[PartReading]) -> list[Advice]:
    """Advice on each unread column that looks like a head-count or like the paid time.

    Lists that have the same such column share one.
    """
    found: dict[tuple[str, str], list[tuple[PartReading, int]]] = defaultdict(list)
    for reading in lists:
        for role, column in _telling_columns(reading):
            assert reading.duty_list
            found[role, reading.duty_list.columns.name_of(column)].append((reading, column))
    advice = []
    for (role, heading), places in found.items():
        flags = [
            Flag("column", f"{reading.source.refer(_top_cell(reading, column))}={role}")
            for reading, column in places
        ]
        if len(places) == len(lists) and len({column for _, column in places}) == 1:
            flags = [Flag("column", f"{role}={places[0][1] + 1}")]
        meaning = "the number of people" if role == "count" else "the paid time"
        finding = places[0][0].source.problem(f"{quote(heading)} was not read")
        advice.append(Advice(finding, [Remedy(f"if it is {meaning}", flags)], heading))
    return advice


def _top_cell(reading: PartReading, column: int) -> Area:
    return Area.of_cell(reading.part.area.rows.start, column)


def _telling_columns(reading: PartReading) -> Iterator[tuple[str, int]]:
    """Each unread column of a list that holds what a role would which no column has."""
    if not (duties := reading.duty_list):
        return
    columns, rows = duties.columns, list(filter(duties.times, duties.rows))
    for column in columns.free:
        texts = [text for row in rows if (text := row.at(column))]
        key = heading_key(columns.header.at(column))
        may_be_work = "work" not in columns.fields and not any(key in KEYS[r] for r in _NO_WORK)
        if may_be_work and texts and all(map(_LENGTH.fullmatch, texts)):
            yield "work", column
        may_count = "count" not in columns.fields and not reading.has_pieces
        is_other = _NO_HEAD_COUNT.search(key)
        if (
            may_count
            and not is_other
            and set(texts) != {"1"}
            and looks_like_head_count(rows, column)
        ):
            yield "count", column


def _neighbours(built: Built) -> Iterator[tuple[Cell, Cell]]:
    """Each cell of the roster, after the one before it."""
    if built.roster:
        for grid in built.roster.grids.values():
            cells = built.instance.cells_of(grid.cells)
            yield from zip([cells[-1], *cells], cells, strict=False)


def _links(instance: Instance, pairs: Sequence[tuple[Cell, Cell]]) -> dict[Link, int]:
    """The links that the roster keeps on every weekday on which they would hold."""
    rests: dict[Link, list[int]] = defaultdict(list)
    followers: dict[tuple[str, int], set[str]] = defaultdict(set)
    for first, second in pairs:
        followers[first.text, first.day].add(second.text)
        if first.duty and second.duty and not first.duty.then and first.text != second.text:
            rests[first.text, second.text].append(DAY + second.duty.start - first.duty.end)
    return {
        (first, second): min(seen)
        for (first, second), seen in sorted(rests.items())
        if (1 if len(seen) > 1 else _SHORTEST_NIGHT) <= min(seen) < _USUAL_REST
        and all(
            followers[first, day] <= {second}
            for day in range(7)
            if instance.cell(second, (day + 1) % 7).duty
        )
    }
