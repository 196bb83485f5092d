"""A lower bound over cycles of weeks, raised by branching until it meets the best roster."""
