"""Grids and their primitives as a linear model, with a variable for each cell and content."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from ccrp_tui.encoding.linear.program import ONE, Expr, Linear, total, weighted
from ccrp_tui.encoding.linear.ring import Ring
from ccrp_tui.encoding.linear.time_rows import add_free_weekend, add_gap
from ccrp_tui.model.cells import Cell, Duty
from ccrp_tui.model.instance import Group
from ccrp_tui.model.primitives import FreeWeekend, Gap, Primitive, Run, StandIns, Sum
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.task import Task

DEPTHS = (3, 5, 8)
"""How many day codes in a row the rules on time are followed through. Rows double with each, so a
solver starts shallow, which relaxes the model, and goes deeper if its roster is refused."""


@dataclass(frozen=True)
class Part:
    """One group: what each cell may hold, and the primitives to keep."""

    group: Group
    options: Sequence[Sequence[Cell]]
    primitives: Sequence[Primitive]


def parts_of(
    task: Task,
    *,
    hard_only: bool = False,
    keep: Callable[[Group, int, Cell], bool] = lambda group, position, cell: True,
) -> list[Part]:
    """The task's groups, with only those contents of cells that `keep` lets through."""
    return [
        Part(
            group,
            [
                [c for c in task.options(group, at) if keep(group, at, c)]
                for at in range(group.size)
            ],
            [p for p in task.primitives(group) if p.is_hard or not hard_only],
        )
        for group in task.groups
    ]


class CellModel:
    """The objective is the penalty, until a caller adds to `model`."""

    def __init__(
        self, parts: Iterable[Part], duties: Iterable[Duty], depth: int = DEPTHS[0]
    ) -> None:
        self.model = Linear()
        self.rings: dict[Group, Ring] = {}
        parts, demand = list(parts), Counter(duties)
        # A duty that is some cell's only option is no option for the others.
        settled = (own[0] for part in parts for own in part.options if len(own) == 1)
        left = demand - Counter(cell.duty for cell in settled if cell.duty)
        for part in parts:
            options = [
                own if len(own) == 1 else [c for c in own if c.duty is None or c.duty in left]
                for own in part.options
            ]
            ring = self.rings[part.group] = Ring(self.model, part.group, options, depth)
            for primitive in part.primitives:
                _add(ring, primitive)
        self._cover(demand)

    def _cover(self, demand: Counter[Duty]) -> None:
        places: dict[Duty | None, list[Expr]] = defaultdict(list)
        for ring in self.rings.values():
            for choices in ring.choices:
                for cell, chosen in choices.items():
                    places[cell.duty].append(chosen)
        for duty, count in demand.items():
            self.model.require(total(places[duty]), count, count)

    def changes(self, task: Task) -> Expr:
        """The number of cells that differ from the task's roster."""
        return weighted(
            part
            for group, ring in self.rings.items()
            for at, choices in enumerate(ring.choices)
            for part in [
                (1, ONE),
                *((-1, x) for cell, x in choices.items() if not task.is_change(group, at, cell)),
            ]
        )

    def cells(self, values: Sequence[float]) -> dict[str, list[str]]:
        """A solution as grids, by the name of their group."""
        return {
            group.name: [max(own, key=lambda c: own[c].value(values)).text for own in ring.choices]
            for group, ring in self.rings.items()
        }

    def hint(self, roster: Roster) -> Mapping[int, int]:
        """The values of the cells' variables for a roster."""
        return {
            var: int(cell.text == text)
            for group, ring in self.rings.items()
            for choices, text in zip(ring.choices, roster.grids[group.name].cells, strict=True)
            for cell, chosen in choices.items()
            for var in chosen.terms
        }


def _add(ring: Ring, primitive: Primitive) -> None:
    if isinstance(primitive, Run):
        _add_run(ring, primitive)
    elif isinstance(primitive, Sum):
        _add_sum(ring, primitive)
    elif isinstance(primitive, Gap | StandIns):
        add_gap(ring, primitive)
    elif isinstance(primitive, FreeWeekend):
        add_free_weekend(ring, primitive)


def _add_run(ring: Ring, run: Run) -> None:
    for first in range(len(ring)):
        holds = [ring.holds(first + offset, step) for offset, step in enumerate(run.steps)]
        if not all(one.terms or one.constant for one in holds):
            continue
        points = run.points and run.points[(first + run.falls_on) % 7]
        if points is None:
            ring.model.require(total(holds), most=len(holds) - 1)
        elif points:
            matched = ring.model.variable(integer=False)
            ring.model.require(weighted([(1, total(holds)), (-1, matched)]), most=len(holds) - 1)
            ring.model.pay(points, matched)


def _add_sum(ring: Ring, limit: Sum) -> None:
    model, weeks = ring.model, ring.group.weeks
    rows = ring.row_totals(limit.value, as_variables=(limit.weeks or 0) > 2)
    for first in range(weeks if limit.weeks else 1):
        window = [rows[(first + week) % weeks] for week in range(limit.weeks or weeks)]
        low, high = sum(row.low for row in window), sum(row.high for row in window)
        for sign, bound, furthest in ((1, limit.most, high), (-1, limit.least, low)):
            if bound is None or (reach := sign * (furthest - bound)) <= 0:
                continue
            parts: list[tuple[float, Expr]] = [(sign, row.expr) for row in window]
            if limit.points:
                steps = model.variable(-(-reach // limit.step) if limit.step else 1)
                model.pay(limit.points[0], steps)
                parts.append((-(limit.step or reach), steps))
            model.require(weighted(parts), most=sign * bound)
