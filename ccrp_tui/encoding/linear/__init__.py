"""Primitives as the rows of a linear model."""
