"""Running solvers in child processes, and judging what they hand back."""
