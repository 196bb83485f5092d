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
    total = 0
    for group in task.groups:
        fixed = task.fixed(group)
        examples = {(at % 7, text): at for at, text in enumerate(fixed)}
        counts = {kind: len(task.options(group, at)) for kind, at in examples.items()}
        total += sum(n for at, text in enumerate(fixed) if (n := counts[at % 7, text]) > 1)
    return total
