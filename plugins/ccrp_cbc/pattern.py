"""Phase 1: a type or a day code for every cell."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from statistics import fmean
from typing import Any

from ccrp_cbc.engine import Cbc
from ccrp_cbc.network import duty_cells
from ccrp_tui.encoding.linear.cell_model import CellModel, Part
from ccrp_tui.plugin import Cell, Duty, Primitive, Run, Sum, Task

SECONDS_A_STEP = 1.0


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
        self.options = [self._options(at) for at in range(self.group.size)]
        self.primitives = [self._lifted(primitive) for primitive in task.primitives(self.group)]

    def _lifted(self, primitive: Primitive) -> Primitive:
        if isinstance(primitive, Sum):
            value: Any = cache(Typical(primitive.value, self.members, fmean))
            return replace(primitive, value=value)
        if isinstance(primitive, Run):
            steps: Any = tuple(Typical(step, self.members, all) for step in primitive.steps)
            return replace(primitive, steps=steps)
        return primitive

    def find(self, cbc: Cbc, seconds: float) -> list[str] | None:
        """Any pattern that keeps the hard rules."""
        hard = [primitive for primitive in self.primitives if primitive.is_hard]
        return self._solve(cbc, self.options, hard, seconds)[0]

    def improve(self, cbc: Cbc, pattern: list[str], weeks: set[int]) -> tuple[list[str], float]:
        """The best pattern that differs only in these weeks, and its penalty, if found in time.

        The whole model has too weak a bound and too much symmetry for CBC to get far with it.
        """
        options = [
            [cell for cell in own if at // 7 in weeks or cell.text == pattern[at]]
            for at, own in enumerate(self.options)
        ]
        found, penalty = self._solve(cbc, options, self.primitives, SECONDS_A_STEP)
        return found or pattern, penalty

    def _solve(
        self, cbc: Cbc, options: list[list[Cell]], primitives: list[Primitive], seconds: float
    ) -> tuple[list[str] | None, float]:
        duties = [cell.duty for cell, own in self.members.items() for _ in own if cell.duty]
        cell_model = CellModel([Part(self.group, options, primitives)], duties)
        answer = cbc.solve(cell_model.model, seconds)
        if answer.values is None:
            return None, math.inf
        return cell_model.cells(answer.values)[self.group.name], answer.objective

    def _options(self, at: int) -> list[Cell]:
        real = self.task.options(self.group, at)
        types = {cell.symbol for cell in real if cell.duty}
        typical = [cell for cell in self.members if cell.day == at % 7 and cell.symbol in types]
        return [cell for cell in real if cell.is_code] + typical


def _typical(cells: Sequence[Cell], caution: float) -> Cell:
    duties = [cell.duty for cell in cells if cell.duty]
    rank = round(caution * (len(duties) - 1))
    start = sorted((duty.start for duty in duties), reverse=True)[rank]
    end = sorted(duty.end for duty in duties)[rank]
    day, type_ = duties[0].day, duties[0].type
    return Cell(type_, day, type_, Duty(type_, day, start, end, 0, type_))
