"""An edit changes its own lines, and leaves every comment where it belongs."""

import random
import tomllib
from dataclasses import replace
from difflib import ndiff
from pathlib import Path

import pytest

from ccrp_tui.editing.edits import Insert, Remove, SetValue, keys_after
from ccrp_tui.editing.text import InstanceText
from ccrp_tui.editing.toml_edits import text_after

TEXT = """\
# The depot
name = "x" # its name
duties = [
    # early
    { id = "a", days = "Mon-Fri", start = 08:00:00 }, # first
    { id = "b", days = "Sat", scores = { rough = 1 } },
]

# The groups
[[groups]]
name = "A"   # ours
weeks = 2 # two

# About B
[[groups]]
name = "B"
days.R = 3

# About C
[[groups]]
name = "C"

[groups.days]
R = 4

# About the rules
[rules]
rest = "11:00" # agreed

# About the classes
[rules.classes]
dawn = { starts = "05:00-05:59" }

# The end
"""
ALTERNATING = """\
# The depot
[[groups]]
name = "A"

# Of A
[[duties]]
id = "a"
# About a

# The other
[[groups]]
name = "B"
# Of B
[[duties]]
id = "b"

[rules]
rest = 11

[duties.scores]
rough = 1

# The end
"""


def changed_lines(*edits):
    lines = ndiff(TEXT.splitlines(), text_after(TEXT, edits).splitlines())
    return [line for line in lines if line[0] in "+-"]


def test_without_edits_nothing_changes():
    assert text_after(TEXT, []) == TEXT


def test_a_value_is_replaced_under_its_comment():
    assert changed_lines(SetValue(("groups", 0, "weeks"), 3)) == [
        "- weeks = 2 # two",
        "+ weeks = 3 # two",
    ]


def test_a_table_on_one_line_keeps_its_spellings_and_even_spaces():
    edits = Remove(("duties", 0, "days")), SetValue(("duties", 0, "end"), "16:00")
    assert (
        changed_lines(*edits)[1] == '+     { id = "a", start = 08:00:00, end = "16:00" }, # first'
    )


@pytest.mark.parametrize(
    ("edit", "lines"),
    [
        (SetValue(("week-starts",), "Sun"), ']\nweek-starts = "Sun"\n\n# The groups\n'),
        (SetValue(("groups", 0, "days", "R"), 5), "# two\ndays = { R = 5 }\n\n# About B\n"),
        (SetValue(("rules", "series"), 5), "# agreed\nseries = 5\n\n# About the classes\n"),
        (Insert(("groups", 3), {"name": "D"}), 'R = 4\n\n[[groups]]\nname = "D"\n\n# About the r'),
        (SetValue(("codes", "X"), "R"), '\n\n[codes]\nX = "R"\n\n# The end\n'),
    ],
)
def test_what_is_new_stands_above_the_next_tables_comments(edit, lines):
    assert lines in text_after(TEXT, [edit])
    assert not [line for line in changed_lines(edit) if line.startswith("-")]


def test_removing_a_table_removes_no_comment_above_a_header():
    assert changed_lines(Remove(("groups", 1))) == [
        "- [[groups]]",
        '- name = "B"',
        "- days.R = 3",
    ]


def test_a_value_that_becomes_a_table_keeps_its_comment_and_leaves_others_theirs():
    text = 'rules = "basic" # why\n\n[[groups]]\nweeks = 2\n# About the weeks\n'
    edited = text_after(text, [Remove(("rules",)), SetValue(("rules",), {"rest": 11})])
    assert edited.endswith("weeks = 2\n# About the weeks\n\n[rules] # why\nrest = 11\n")


def test_tables_that_alternate_keep_their_order_and_their_comments():
    assert text_after(ALTERNATING, []) == ALTERNATING
    edits = SetValue(("groups", 1, "weeks"), 2), Insert(("duties", 1), {"id": "a2"})
    expected = ALTERNATING.replace('"B"\n', '"B"\nweeks = 2\n')
    expected = expected.replace("# About a\n", '# About a\n\n[[duties]]\nid = "a2"\n')
    assert text_after(ALTERNATING, edits) == expected


def places(value, keys=()):
    yield keys, value
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key], (*keys, key))


def random_edit(luck, document):
    keys, old = luck.choice(list(places(document)))
    value = luck.choice([1, True, 'a "b"', ["x"], {"R": 2}, {"k": {"deep": 1}}])
    if isinstance(old, list) and luck.random() < 0.7:
        return Insert((*keys, luck.randint(0, len(old))), {"name": "new"})
    if isinstance(old, dict) and (not keys or luck.random() < 0.5):
        return SetValue((*keys, luck.choice(["new", "a key"])), value)
    if luck.random() < 0.5:
        return Remove(keys)
    is_item = isinstance(keys[-1], int) and isinstance(old, dict)
    return SetValue(keys, {"name": "other"} if is_item else value)


@pytest.mark.parametrize("text", [TEXT, ALTERNATING], ids=["together", "alternating"])
def test_the_edited_text_has_the_keys_that_the_edits_mean(text):
    for seed in range(150):
        luck, document, edits = random.Random(seed), tomllib.loads(text), []
        for _ in range(luck.randint(1, 6)):
            edits.append(random_edit(luck, document))
            document = keys_after(document, edits[-1:])
        edited = text_after(text, edits)
        assert tomllib.loads(edited) == document and "\t" not in edited, edits
        assert text_after(text_after(text, edits[:1]), edits[1:]) == edited


def test_an_instance_knows_its_text_until_a_program_changes_it():
    text = 'duties = [{ id = "a", days = "Mon", start = "8:00", end = "16:00" }] # one\n'
    source = InstanceText(Path("x.toml"), text + 'groups = [{ name = "A", weeks = 1 }]\n')
    assert InstanceText.of(source.instance) == source
    assert InstanceText.of(replace(source.instance, duties=())) is None
    edits = [SetValue(("groups", 0, "weeks"), 2)]
    assert source.preview(edits) == source.edited(edits).instance != source.instance
