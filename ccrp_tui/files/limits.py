"""The largest inputs that are taken. Anything larger is refused at once."""

MOST_BYTES = 20 * 1024 * 1024
MOST_WEEKS = 1_000
MOST_GROUPS = 1_000
MOST_DUTIES = 50_000
"""Counted for each weekday and each copy."""
