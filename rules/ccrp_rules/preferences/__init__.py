"""Preferences, whose points add up to the penalty."""
