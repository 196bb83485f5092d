"""The largest inputs that are taken. Anything larger is refused at once."""

MOST_BYTES = 20 * 1024 * 1024
"""A workbook is held to this when unpacked, too."""
MOST_WEEKS = 1_000
MOST_GROUPS = 1_000
MOST_WEEKS_IN_ALL = 50_000
MOST_DUTIES = 50_000
"""Counted for each weekday and each copy."""
MOST_ROWS = 200_000
"""In one sheet, down to its last value."""
MOST_COLUMNS = 16_384
MOST_CELLS = 5_000_000
"""In one workbook or table, empty ones between others included."""
MOST_RULE_SETS = 20
"""Those in force together, and those that extend one another."""
MOST_SYMBOLS = 40
"""An instance's own types, and its own day codes."""
MOST_WORK = 1_000_000
"""Units of a fixed amount of work: more than a day of it."""
MOST_FLAGS = 10_000
"""Of one import or update."""
MOST_PARTS = 2_000
"""The ranges of one import, and the parts of a recipe."""
MOST_RECIPE_ROWS = 200_000
"""The rows that a recipe leaves out and the cells that it corrects, over all its parts."""
MOST_MEMBERS = 10_000
"""In a roster, and in a table of members."""
MOST_WISHES = MOST_WEEKS
"""Of one member."""
MOST_EXCUSED_DAYS = 100_000
"""In a roster, over all members."""
MOST_EXCUSED_WEEKS = 52
"""Excused days that lie further from `starts` are kept, but are no part of the changeover."""
MOST_NAME_LENGTH = 100
"""The characters of a member's name."""
FIRST_YEAR, LAST_YEAR = 1900, 2999
"""Of a roster's dates, and of an export's start."""
PLAN_WEEKS, MOST_PLAN_WEEKS = 52, 265
"""Of a plan by date: by default, and at most."""
MOST_PLAN_DAYS = 400_000
"""In a plan by date, over all members."""
MOST_CALENDAR_DAYS = 100_000
"""In an export of calendars, over all members."""
MOST_LINKS = 28
"""The days in a chain of linked duties."""
