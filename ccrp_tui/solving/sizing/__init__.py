"""How many weeks a group needs for its duties."""
