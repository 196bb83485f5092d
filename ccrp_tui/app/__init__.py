"""The terminal app.

Imports run one way: `commands` -> `actions` -> `screens` -> `views` -> `state`. The last two know
nothing of Textual: `state` holds what the user is working on, and `views` turns it into lines.
"""
