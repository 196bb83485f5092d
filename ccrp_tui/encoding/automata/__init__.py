"""Primitives as machines that read a grid cell by cell."""
