"""A task's primitives, turned into the kernel's arrays."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from ccrp_anneal.kernel import layout
from ccrp_anneal.kernel.layout import HARD, LONGEST_SHORTFALL, VIOLATION, Ints, Tables
from ccrp_anneal.start import Slot
from ccrp_tui.encoding.automata.clocks import WeekendClock
from ccrp_tui.encoding.automata.joint_clock import JointClock
from ccrp_tui.encoding.automata.runs import RunAutomaton, run_points
from ccrp_tui.model.shares import SCALE, fair_share
from ccrp_tui.model.times import DAY
from ccrp_tui.plugin import CODES, EMPTY, TYPES, Cell, FreeWeekend, Gap, Primitive, Run, Sum, Task

FAR = 1 << 50
UNFAIR_POINTS = 3
"""Where fairness gives way: the cost of a duty too many, or of a fifth of a duty's score."""
MINUTES_FOR_A_UNIT = 30
GRAVE = 2 * VIOLATION
"""The further hard units for being one whole cell's worth beyond a limit."""
MENU = Counter(
    {**dict.fromkeys(range(1, 7), 11), 7: 2, layout.CODE_SWAP: 7, layout.STRETCH_SWAP: 1}
)
"""How often each move is tried."""

_Counter = tuple[Callable[[Cell], int] | FreeWeekend, int]
"""What is counted, and the weeks of its window."""


class Encoding:
    """Tokens and places for a task, and the tables over them."""

    def __init__(self, task: Task, *, insists_on_fairness: bool = True) -> None:
        self.task, instance = task, task.instance
        duties = list(dict.fromkeys(task.duties))
        self.cells = [instance.cell(code, day) for day in range(7) for code in CODES]
        self.cells += [instance.cell(duty.id, duty.day) for duty in duties]
        self.token = {(cell.text, cell.day): token for token, cell in enumerate(self.cells)}
        self.primitives = [
            [*task.primitives(group), *self._share(index, insists_on_fairness)]
            for index, group in enumerate(task.groups)
        ]
        self.distinct = list(dict.fromkeys(p for own in self.primitives for p in own))
        self.runs = RunAutomaton([p for p in self.distinct if isinstance(p, Run)], self.cells)
        self.joint_clock = JointClock(self.distinct, duties)

    def tokens_of(self, slots: Sequence[Slot]) -> Ints:
        return _ints([self.token[slot.text, slot.was.day] for slot in slots])

    def _share(self, index: int, insists: bool) -> list[Sum]:
        """A solve holds the fairness that the allocation reached; a repair has only the rules."""
        task = self.task
        if not task.shares or task.goal == "repair":
            return []
        group, target = task.groups[index], task.instance.fairness.target
        reached = task.allocation.unfairness or target
        if insists:
            # The sums round against the group, so what was reached needs a little room.
            return fair_share(
                task.instance, group, target if reached <= target else reached + Fraction(2, SCALE)
            )
        return [
            replace(
                limit,
                points=(UNFAIR_POINTS,) * 7,
                step=1 if limit.least is not None else SCALE // 5,
            )
            for limit in fair_share(task.instance, group, target)
        ]

    def tables(self, frozen: Mapping[int, int]) -> Tables:
        """`frozen` gives the tokens of places whose fixed content cannot be had."""
        tokens = self._tokens()
        run_next, run_cost, run_offsets = self._runs(tokens)
        clock, gap_units, gap_cost = self._clock()
        entries, windows, limits = self._counters(tokens)
        drives = [
            [cell.duty is None or group.may_drive(cell.duty) for cell in self.cells]
            for group in self.task.groups
        ]
        groups = self._groups(run_offsets)
        places = self._places(groups, frozen)
        arrays = (tokens, places, groups, drives, run_next, run_cost, clock, gap_units, gap_cost)
        return Tables(*map(_ints, (*arrays, entries, windows, limits, list(MENU.elements()))))

    def _tokens(self) -> Ints:
        tokens = np.zeros((len(self.cells), layout.END + 1), np.int64)
        for row, cell in zip(tokens, self.cells, strict=True):
            row[layout.DAY_OF] = cell.day
            if cell.duty:
                row[layout.START], row[layout.CODE] = cell.duty.start, layout.DUTY_COLUMN
                row[layout.AFTER] = self.joint_clock.after[cell.duty]
                row[layout.TYPE_KEY] = _type_key(cell.duty.type)
            else:
                row[layout.START], row[layout.CODE] = FAR, CODES.index(cell.text)
                row[layout.TYPE_KEY] = layout.ANY
                row[layout.SIGNATURE] = (cell.text != "RES") << 8 * CODES.index(cell.text)
        return tokens

    def _groups(self, run_offsets: Sequence[int]) -> list[list[int]]:
        groups, first = [], 0
        for group, own, offset in zip(self.task.groups, self.primitives, run_offsets, strict=True):
            whole = [p for p in own if isinstance(p, Sum) and p.weeks is None]
            gain = max((p.points[0] for p in whole if p.points), default=0)
            groups.append([first, group.size, group.weeks, offset, gain])
            first += group.size
        return groups

    def _places(
        self, groups: Sequence[Sequence[int]], frozen: Mapping[int, int]
    ) -> list[list[int]]:
        task, places = self.task, []
        for index, group in enumerate(task.groups):
            first, fixed = groups[index][layout.FIRST], task.fixed(group)
            for at, text in enumerate(task.roster.grids[group.name].cells):
                day, following = at % 7, first + (at + 1) % group.size
                keep = frozen.get(first + at, self._asked(fixed[at], day))
                wanted = self._asked(text, day) if task.goal == "repair" else layout.ANY
                places.append([following, (first + at) // 7, index, day, keep, wanted])
        return places

    def _asked(self, text: str, day: int) -> int:
        if text == EMPTY:
            return layout.ANY
        return _type_key(text) if text in TYPES else self.token.get((text, day), layout.NOTHING)

    def _runs(self, tokens: Ints) -> tuple[Ints, list[int], list[int]]:
        """Letters are told apart by weekday here, since a match may cost more on some days."""
        automaton = self.runs
        letters = 7 * len(automaton.next[0])
        tokens[:, layout.LETTER] = [7 * automaton.letter[cell] + cell.day for cell in self.cells]
        costs: list[int] = []
        offsets: dict[frozenset[Run], int] = {}
        chosen = []
        for own in self.primitives:
            runs = frozenset(p for p in own if isinstance(p, Run))
            if runs not in offsets:
                offsets[runs] = len(costs)
                for matched in (m for by_letter in automaton.matched for m in by_letter):
                    mine = [run for run in matched if run in runs]
                    hard = HARD * GRAVE * sum(run.is_hard for run in mine)
                    costs += [hard + sum(run_points(run, day) for run in mine) for day in range(7)]
            chosen.append(offsets[runs])
        return np.repeat(_ints(automaton.next) * letters, 7), costs, chosen

    def _clock(self) -> tuple[Ints, Ints, Ints]:
        """Gap 0 stands for all the hard gaps that every group has, which saves time."""
        work = self.joint_clock
        shortfall = np.arange(LONGEST_SHORTFALL + 1)
        hard_units = (shortfall > 0) * (
            VIOLATION + np.minimum(shortfall, DAY) // MINUTES_FOR_A_UNIT
        )
        gaps, units = [np.zeros(len(work.states), np.int64)], [hard_units]
        costs = [np.full((len(self.primitives), 7), HARD)]
        weekends: list[Ints] = []
        frees = np.zeros((len(work.states), 5), np.int64)
        for index, (primitive, clock) in enumerate(zip(work.primitives, work.clocks, strict=True)):
            earliest = _ints(work.earliest(index))
            has = [primitive in own for own in self.primitives]
            if isinstance(clock, WeekendClock):
                freed = [[clock.frees(own[index], c) for c in CODES] for _, own in work.states]
                frees[:, :4] |= _ints(freed) << len(weekends)
                weekends.append(earliest)
            elif primitive.is_hard and all(has):
                gaps[0] = np.maximum(gaps[0], earliest)
            else:
                step = (primitive.step if isinstance(primitive, Gap) else 0) or FAR
                gaps.append(earliest)
                units.append(hard_units if primitive.is_hard else -(-shortfall // step))
                costs.append(np.outer(has, _daily(primitive)))
        nothing = np.zeros(len(work.states), np.int64)
        clock_table = np.column_stack([work.next, nothing, frees, *gaps, *weekends])
        return clock_table, _ints(units), np.stack(costs, axis=2)

    def _counters(self, tokens: Ints) -> tuple[Ints, list[int], Ints]:
        weekends = [p for p in self.joint_clock.primitives if isinstance(p, FreeWeekend)]
        sums = [p for p in self.distinct if isinstance(p, Sum)]
        counters = list(dict.fromkeys([*map(_counter, weekends), *map(_counter, sums)]))
        values = {
            value: _ints([value(cell) for cell in self.cells])
            for value in dict.fromkeys(p.value for p in sums)
        }
        fed: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
        for index, (what, weeks) in enumerate(counters):
            if not isinstance(what, FreeWeekend):
                column = {0: layout.WHOLE, 1: layout.SHORT}.get(weeks, layout.LONG)
                for token in np.flatnonzero(values[what]).tolist():
                    fed[token, column].append((index, values[what][token]))
        entries: list[tuple[int, int]] = []
        for token in range(len(tokens)):
            for column in range(layout.SHORT, layout.END + 1):
                tokens[token, column] = len(entries)
                entries += fed.get((token, column), [])
        windows = [weeks for _, weeks in counters]
        return _ints(entries).reshape(-1, 2), windows, self._limits(counters, values)

    def _limits(
        self, counters: Sequence[_Counter], values: Mapping[Callable[[Cell], int], Ints]
    ) -> Ints:
        numbers = {counter: index for index, counter in enumerate(counters)}
        rows: dict[tuple[int, int], list[list[int]]] = {}
        for group, own in enumerate(self.primitives):
            for p in own:
                if isinstance(p, Sum | FreeWeekend):
                    largest = int(np.abs(values[p.value]).max()) if isinstance(p, Sum) else 1
                    rows.setdefault((group, numbers[_counter(p)]), []).append(_limit(p, largest))
        depth = 1 + max(map(len, rows.values()), default=0)
        limits = np.tile([-FAR, FAR, 1, 0, 0], (len(self.primitives), len(counters), depth, 1))
        for (group, counter), own_rows in rows.items():
            limits[group, counter, 1 : 1 + len(own_rows)] = own_rows
        limits[:, :, 0, layout.LEAST] = limits[:, :, :, layout.LEAST].max(axis=2)
        limits[:, :, 0, layout.MOST] = limits[:, :, :, layout.MOST].min(axis=2)
        return limits


def _ints(values: object) -> Ints:
    return np.ascontiguousarray(values, dtype=np.int64)


def _type_key(type_: str) -> int:
    return -2 - TYPES.index(type_)


def _daily(primitive: Primitive) -> Sequence[int]:
    if primitive.points is None:
        return [HARD] * 7
    return primitive.points if isinstance(primitive, Gap) else [primitive.points[0]] * 7


def _counter(primitive: Sum | FreeWeekend) -> _Counter:
    return primitive.value if isinstance(primitive, Sum) else primitive, primitive.weeks or 0


def _limit(primitive: Sum | FreeWeekend, largest: int) -> list[int]:
    """A row of the limits table. `largest` is the most that one cell adds."""
    least, most, step = 1, FAR, 0
    if isinstance(primitive, Sum):
        least = -FAR if primitive.least is None else primitive.least
        most, step = FAR if primitive.most is None else primitive.most, primitive.step
    if primitive.points is None:
        step = max(1, largest // GRAVE)
        return [least, most, step, HARD * VIOLATION, HARD * max(1, GRAVE // max(largest, 1))]
    points = primitive.points[0]
    return [least, most, step, 0, points] if step else [least, most, 1, points, 0]
