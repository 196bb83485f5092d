"""Phase 1: a type or a day code for every cell."""

import contextlib
import random
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from statistics import fmean
from typing import Any

from ccrp_cbc.engine import Cbc
from ccrp_cbc.flow import connected_flow
from ccrp_cbc.network import Network, TooLargeError, duty_cells
from ccrp_tui.model.primitives import units
from ccrp_tui.plugin import Cell, Duty, Primitive, Run, Sum, Task
from ccrp_tui.plugin.kit.formulation import Formulation, Part
from ccrp_tui.plugin.kit.shape import has_fixed_cells

TOURS = 300
BROKEN = 1000
"""What breaking a hard limit by one weighs, when tours are compared."""


@dataclass(frozen=True, eq=False)
class Typical:
    """A primitive's function for stand-ins of several duties: their mean, or what all share."""

    function: Callable[[Cell], int]
    members: dict[Cell, list[Cell]]
    combine: Callable[[list[int]], float]

    def __call__(self, cell: Cell) -> float:
        return self.combine([self.function(member) for member in self.members.get(cell, [cell])])


class Patterns:
    """The task with one typical duty for each type and weekday.

    `caution`, from 0 to 1, sets its times: from the latest start and earliest end of the real
    duties, which keeps out only what none of them could fill, to the other extremes.
    """

    def __init__(self, task: Task, caution: float) -> None:
        self.task, self.group = task, task.group
        alike: dict[tuple[int, str], list[Cell]] = defaultdict(list)
        for cell in duty_cells(task.duties):
            alike[cell.day, cell.symbol or ""].append(cell)
        self.members = {_typical(own, caution): own for own in alike.values()}
        self.cells = [cell for cell, own in self.members.items() for _ in own]
        self.primitives = [self._lifted(primitive) for primitive in task.primitives(self.group)]

    def _lifted(self, primitive: Primitive) -> Primitive:
        if isinstance(primitive, Sum):
            value: Any = cache(Typical(primitive.value, self.members, fmean))
            return replace(primitive, value=value)
        if isinstance(primitive, Run):
            steps: Any = tuple(Typical(step, self.members, all) for step in primitive.steps)
            return replace(primitive, steps=steps)
        return primitive

    def find(self, cbc: Cbc, seconds: float, chance: random.Random) -> Iterator[list[str]]:
        """Patterns, the most promising first. The flow model is better, but cannot see pins."""
        if not has_fixed_cells(self.task):
            with contextlib.suppress(TooLargeError):
                return iter(self.by_flow(cbc, seconds, chance))
        return iter(self.by_cells(cbc, seconds))

    def by_flow(self, cbc: Cbc, seconds: float, chance: random.Random) -> list[list[str]]:
        """All tours of a flow cost the same but for their windows, which decide among them."""
        network = Network(self.group, self.primitives, self.cells)
        answer = connected_flow(cbc, network, seconds, gap=0.05)
        if answer.values is None:
            return []
        tours = [network.tour(answer.values, chance) for _ in range(TOURS)]
        return [[cell.text for cell in tour] for tour in sorted(tours, key=self._window_cost)[:3]]

    def by_cells(self, cbc: Cbc, seconds: float) -> list[list[str]]:
        options = [self._options(at) for at in range(self.group.size)]
        duties = [cell.duty for cell in self.cells if cell.duty]
        # Finding the first pattern is far quicker without the preferences.
        hard = [primitive for primitive in self.primitives if primitive.is_hard]
        found = []
        for primitives in (hard, self.primitives):
            formulation = Formulation([Part(self.group, options, primitives)], duties)
            answer = cbc.solve(formulation.model, seconds)
            if answer.values is None:
                break
            found.append(formulation.cells(answer.values)[self.group.name])
        return found[::-1]

    def _options(self, at: int) -> list[Cell]:
        real = self.task.options(self.group, at)
        types = {cell.symbol for cell in real if cell.duty}
        typical = [cell for cell in self.members if cell.day == at % 7 and cell.symbol in types]
        return [cell for cell in real if cell.is_code] + typical

    def _window_cost(self, tour: Sequence[Cell]) -> float:
        cost, weeks = 0.0, self.group.weeks
        for limit in self.primitives:
            if isinstance(limit, Sum) and limit.weeks:
                rows = [sum(map(limit.value, tour[at : at + 7])) for at in range(0, len(tour), 7)]
                for first in range(weeks):
                    excess = limit.excess(
                        sum(rows[(first + n) % weeks] for n in range(limit.weeks))
                    )
                    cost += (
                        units(excess, limit.step) * limit.points[0]
                        if limit.points
                        else excess * BROKEN
                    )
        return cost


def _typical(cells: Sequence[Cell], caution: float) -> Cell:
    duties = [cell.duty for cell in cells if cell.duty]
    rank = round(caution * (len(duties) - 1))
    start = sorted((duty.start for duty in duties), reverse=True)[rank]
    end = sorted(duty.end for duty in duties)[rank]
    day, type_ = duties[0].day, duties[0].type
    return Cell(type_, day, type_, Duty(type_, day, start, end, 0, type_))
