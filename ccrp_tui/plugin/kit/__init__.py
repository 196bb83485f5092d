"""Primitives compiled into forms that the bundled solvers share. Not public: it may change."""
