"""Rules that hold whatever the rule set."""
