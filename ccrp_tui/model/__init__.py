"""Duties, rosters, rules and verdicts as plain data. Imports no user interface and no engine."""
