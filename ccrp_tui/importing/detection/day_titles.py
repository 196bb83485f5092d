"""The weekdays that a title, or the name of a sheet or a file, tells."""

import re
from collections import defaultdict
from functools import lru_cache

from ccrp_tui.files.tables.dates import has_date
from ccrp_tui.files.tables.day_names import Days
from ccrp_tui.files.tables.languages import (
    MEANINGS,
    WORD,
    Language,
    folded,
    languages,
    words_of,
)
from ccrp_tui.files.tables.sheet import Row
from ccrp_tui.model.weekdays import days_in_name, weekday

_DATE = r"\d{1,4}[./-]\d|\d{1,2}(?:st|nd|rd|th|er|\.)? (?:of |de )?[^\W\d]{3}|[^\W\d]{3,9} \d\d?\b"
_BEFORE_DATE = re.compile(rf"\b([^\W\d]+)\.?,? (?:(?:the|den|dem|der) )?(?={_DATE})")
_RANGE = re.compile(r"\b([^\W\d]+)\.?(?: ?[-\u2013] ?| (?:till?|au|až) )(?=([^\W\d]+))")
_SHARED_NAMES = frozenset(("fre", "ma", "do", "di", "mi", "sa", "so"))
"""English, Dutch or German names that may be part of a title in another language."""
_LONGEST_TITLE = 300
_DATING = (
    "from on as since until valid effective commencing printed exported created updated issued "
    "date week w ab vom seit am stand datum woche van vanaf per ingaande du le depuis desde del "
    "dal fra från od"
)
"""Words that make a date the one from which a list holds, or on which it was made."""
_NOTE = re.compile(
    r"(?i)^\W*[*†#]|^\W*(notes?|nb|n\.b|ps|remarks?|key|let op|opmerking|hinweis|merk|obs)\b"
    r"|\b(not|no(?!\.)|except|unless|niet|geen|behalve|nicht|keine?|außer|ikke|inte|sauf)\b|="
)
_SENTENCE = re.compile(r"\b(is|are|has|see|also|ends|starts|finishes|\d+\w? (runs?|works?)) \w")
_MOST_WORDS, _MOST_CELLS = 10, 4


def title_of(row: Row) -> str:
    """A row's texts as one title."""
    return " ".join(row.filled)


def is_note(row: Row) -> bool:
    """Whether a row reads as a remark, rather than as a title."""
    text = title_of(row)
    return len(text.split()) > _MOST_WORDS or bool(_NOTE.search(text) or _SENTENCE.search(text))


def is_day_title(row: Row) -> bool:
    """Whether a row among duties gives the days of those under it, and is no note or id."""
    if len(row.filled) > _MOST_CELLS or is_note(row):
        return False
    values = (text for text in row.filled if re.fullmatch(r"\S*\d\S*", text))
    return all(map(has_date, values)) and bool(days_in_title(title_of(row)))


@lru_cache(maxsize=4096)
def days_in_title(title: str) -> Days:
    """The weekdays that a title or a file's name tells, apart from that of a date in it."""
    title = _BEFORE_DATE.sub(_unless_of_date, title[:_LONGEST_TITLE].replace("_", " "))
    usual = days_in_name(title)
    if not words_of(title) or (usual and _SHARED_NAMES.isdisjoint(words_of(title))):
        return usual
    readings: dict[int, set[Days]] = defaultdict(set)
    for language in languages():
        names, days = _in_title(language, folded(title))
        readings[names].add(days)
    most = max(readings, default=0)
    usual_names = sum(weekday(word) is not None for word in words_of(title)) if usual else 0
    if most <= usual_names:
        return usual
    return min(readings[most]) if len(readings[most]) == 1 else ()


def _in_title(language: Language, title: str) -> tuple[int, Days]:
    """How many of its names a title has, and their days. Short ones count only as a range."""
    ranges = (pair for pair in _RANGE.findall(title) if all(end in language.words for end in pair))
    names = {**language.full, **{end: language.words[end] for pair in ranges for end in pair}}
    if not (count := sum(word in names for word in words_of(title))):
        return 0, ()
    known = (*names, *language.fillers, *MEANINGS)
    kept = WORD.sub(lambda word: word[0] if word[0] in known else "x", title)
    return count, days_in_name(language.in_english(kept, names))


def _unless_of_date(match: re.Match[str]) -> str:
    """The word before a date, unless it only says which weekday that date is.

    In "Mon-Fri 2 March" it ends a range, and in "Duties Saturday 2 March" it is the one clue.
    """
    before, after = words_of(match.string[: match.start()]), words_of(match.string[match.end() :])
    near = before[-2:]
    is_joined = near and (_is_name(near[-1]) or (near[-1] in MEANINGS and _is_name(near[0])))
    is_only_clue = before and not any(
        _is_name(w) or w in _DATING.split() for w in (*before, *after)
    )
    return match[0] if is_joined or is_only_clue or not _is_name(match[1]) else ""


def _is_name(word: str) -> bool:
    return weekday(word) is not None or any(
        folded(word) in language.full for language in languages()
    )
