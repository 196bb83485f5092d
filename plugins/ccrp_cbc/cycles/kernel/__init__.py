"""The inner loops of pricing and of the proximal master. Numba compiles them.

None of them allocates anything. A sweep first bounds the cost of reaching each node, in `labels` or
in a `load_table`, and `tracing` then finds the cheapest weeks by those bounds.
"""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ccrp_cbc.cycles.kernel import descent, labels, load_table, tracing
from ccrp_tui.compiling import Kernel, is_jit_disabled


class KernelFunctions(NamedTuple):
    set_labels: Callable[..., None] = labels.set_labels
    bound_arcs_by_labels: Callable[..., None] = labels.bound_arcs_by_labels
    fill_table: Callable[..., None] = load_table.fill_table
    bound_arcs_by_table: Callable[..., None] = load_table.bound_arcs_by_table
    trace_weeks: Callable[..., None] = tracing.trace_weeks
    descend: Callable[..., None] = descent.descend


KERNEL = Kernel("cycles", Path(__file__).parent, KernelFunctions(), vectorises=True)


@cache
def compiled() -> KernelFunctions:
    """Return the compiled functions, or the plain ones if the user has switched Numba off.

    The first time, compiling them takes a few seconds. Raise `CompileError` if that fails.
    """
    return KernelFunctions() if is_jit_disabled() else KernelFunctions(*KERNEL.compile())
