"""Primitives in the forms that the bundled solvers work on. Not public: it may change."""
