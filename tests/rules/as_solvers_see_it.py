"""A finished grid judged by primitives alone, through the machines that solvers use."""

from ccrp_tui.encoding.automata.clocks import clock_for
from ccrp_tui.encoding.automata.runs import RunAutomaton, run_points
from ccrp_tui.model.primitives import FreeWeekend, Gap, Run, Sum, units


def judge_by(primitives, cells):
    """Whether the hard primitives hold, and what the others cost."""
    legal, points = True, 0
    for primitive in primitives:
        costs = list(_costs(primitive, cells))
        if primitive.is_hard:
            legal = legal and not costs
        points += sum(costs)
    return legal, points


def _costs(primitive, cells):
    """The points of each place where a primitive fails; 0 for a hard one."""
    points = primitive.points or (0,) * 7
    if isinstance(primitive, Run):
        yield from _matches(primitive, cells)
    elif isinstance(primitive, Sum):
        for total in _windows(list(map(primitive.value, cells)), primitive.weeks):
            if excess := primitive.excess(total):
                yield points[0] * units(excess, primitive.step)
    elif isinstance(primitive, FreeWeekend):
        yield from (points[0] for n in _windows(_frees(primitive, cells), primitive.weeks) if not n)
    else:
        clock = clock_for(primitive)
        for cell, state in _states(clock, cells):
            if cell.duty and (short := clock.earliest(state) - cell.duty.start) > 0:
                is_gap = isinstance(primitive, Gap)
                yield points[cell.day] * units(short, primitive.step) if is_gap else points[0]


def _windows(values, weeks):
    if weeks is None:
        return [sum(values)]
    return [
        sum(values[at % len(values)] for at in range(first, first + 7 * weeks))
        for first in range(0, len(values), 7)
    ]


def _matches(run, cells):
    automaton, state = RunAutomaton([run], cells), 0
    for at in range(-len(run.steps), len(cells)):
        letter = automaton.letter[cells[at % len(cells)]]
        if at >= 0:
            yield from (run_points(match, at % 7) for match in automaton.matched[state][letter])
        state = automaton.next[state][letter]


def _states(clock, cells):
    """Each cell with the clock's state before it, once the ring has been gone round."""
    state, states = clock.idle, []
    for cell in cells * 3:
        states.append(state)
        if cell.duty:
            state = clock.after(cell.day, cell.duty.start, cell.duty.end)
        else:
            state = clock.step(state, cell.day, cell.text)
    return zip(cells, states[-len(cells) :], strict=True)


def _frees(weekend, cells):
    clock = clock_for(weekend)
    return [
        cell.duty.start >= clock.earliest(state) if cell.duty else clock.frees(state, cell.text)
        for cell, state in _states(clock, cells)
    ]
