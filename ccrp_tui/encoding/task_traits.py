"""What kind of task this is, for choosing a method."""

from ccrp_tui.model.primitives import Pair, Primitive, Run, Sum, Vacancy
from ccrp_tui.model.symbols import EMPTY
from ccrp_tui.model.task import Task


def has_fixed_cells(task: Task) -> bool:
    return any(text != EMPTY for group in task.groups for text in task.fixed(group))


def has_pattern(task: Task) -> bool:
    grids = (task.roster.grids[group.name] for group in task.groups)
    return task.keeps_pattern and any(grid.is_pattern(task.instance) for grid in grids)


def is_about_sequence(primitive: Primitive) -> bool:
    """Whether it asks only for an order of cells or a total of them, and knows no time or week."""
    is_total = isinstance(primitive, Sum) and primitive.weeks is None
    return is_total or isinstance(primitive, Run | Pair | Vacancy)


def is_sequence_only(task: Task) -> bool:
    described = (primitive for group in task.groups for primitive in task.primitives(group))
    return not has_fixed_cells(task) and all(map(is_about_sequence, described))


def choice_count(task: Task) -> int:
    """The variables that a model with one for each cell and content would have."""
    total = 0
    for group in task.groups:
        fixed = task.fixed(group)
        examples = {(at % 7, text): at for at, text in enumerate(fixed)}
        counts = {kind: len(task.options(group, at)) for kind, at in examples.items()}
        total += sum(n for at, text in enumerate(fixed) if (n := counts[at % 7, text]) > 1)
    return total
