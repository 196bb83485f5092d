"""How the tables price a primitive that fails."""

from ccrp_anneal.kernel.layout import HARD, VIOLATION

GRAVE = 2 * VIOLATION
"""The further hard units for being one whole cell's worth beyond a limit."""
MINUTES_FOR_A_UNIT = 30


def price_row(
    points: tuple[int, ...] | None, step: int, hard_step: int, hard_units: int
) -> tuple[int, int, int]:
    """STEP, FLAT and EACH. A hard primitive gets `hard_units` more for each `hard_step`."""
    if points is None:
        return hard_step, HARD * VIOLATION, HARD * hard_units
    return (step, 0, points[0]) if step else (1, points[0], 0)
