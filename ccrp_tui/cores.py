"""How many cores a solver may use, and who has them first."""

import os


def cores() -> int:
    """The cores that this process may use; `CCRP_CORES` lowers that on a shared host."""
    available = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    wanted = os.environ.get("CCRP_CORES", "")
    return max(1, min(available or 1, int(wanted) if wanted.isdecimal() else available or 1))


def give_way() -> None:
    """Have this thread yield to a proof or the app where they want the same core."""
    if hasattr(os, "nice"):
        os.nice(5)
