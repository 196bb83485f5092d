"""The causes of a refusal, each told once."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from ccrp_tui.errors import Problem
from ccrp_tui.files.problems import and_more_like_it
from ccrp_tui.model.times import WEEKDAYS

MOST_CAUSES = 8

_PARTICULAR = re.compile(rf'"[^"]*"|\bduty \S+|\S*\d\S*|\b({"|".join(WEEKDAYS)})\b')
"""What differs between two rows with the same fault."""


def in_brief(problems: Iterable[Problem]) -> list[Problem]:
    causes: dict[tuple[str, ...], list[Problem]] = defaultdict(list)
    for problem in problems:
        place, message = (_PARTICULAR.sub("", text) for text in (problem.place, problem.message))
        causes[problem.file, place, message].append(problem)
    told = [
        replace(first, message=first.message + and_more_like_it(len(others)))
        for first, *others in causes.values()
    ]
    if len(told) > MOST_CAUSES:
        more = f"and {len(told) - MOST_CAUSES + 1} other causes, which show once these are cured"
        told[MOST_CAUSES - 1 :] = [Problem(told[MOST_CAUSES - 1].file, "", more)]
    return told
