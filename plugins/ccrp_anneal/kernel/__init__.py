"""The inner loop. It runs compiled by Numba or, until that is ready, as plain Python.

It allocates nothing and sees only the arrays of `layout`, so it names no rule.
"""
