"""What kind of task this is, for choosing a method."""

from ccrp_tui.model.cells import EMPTY
from ccrp_tui.model.primitives import Run, Sum
from ccrp_tui.model.task import Task


def has_fixed_cells(task: Task) -> bool:
    return any(text != EMPTY for group in task.groups for text in task.fixed(group))


def is_sequence_only(task: Task) -> bool:
    """Whether nothing matters but the order of the cells and their totals: no time, no week."""
    return not has_fixed_cells(task) and all(
        isinstance(primitive, Run) or (isinstance(primitive, Sum) and primitive.weeks is None)
        for group in task.groups
        for primitive in task.primitives(group)
    )


def choice_count(task: Task) -> int:
    """The variables that a model with one for each cell and content would have."""
    counts = (len(task.options(g, at)) for g in task.groups for at in range(g.size))
    return sum(count for count in counts if count > 1)
