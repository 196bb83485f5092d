"""Weekdays in the languages of Europe. A short name means what the names around it make it."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise, product

from ccrp_tui.files.tables.headings import bare
from ccrp_tui.model.times import WEEKDAYS
from ccrp_tui.model.values import quote
from ccrp_tui.model.weekdays import days_in_name, read_days, weekday, write_days

Days = tuple[int, ...]
DayColumns = list[tuple[int, int]]
"""The column and weekday of each cell that names one."""

_LOCALES = (
    "en nl de fr es it pt ca gl eu da nb nn sv fi is fo et lv lt pl cs sk sl hr sr_Latn sr mk bg "
    "ro hu el sq tr ru uk be ga cy mt lb"
)
_WORD = re.compile(r"[^\W\d_]+")
_DATED = re.compile(r"[\d\W]*([^\W\d]+(?:[ -][^\W\d]+)?)\W*(?:\d[\d\W]*(?:[^\W\d]{3,9}[\d\W]*)?)?")
_DATE = r"\d{1,4}[./-]\d|\d{1,2}(?:st|nd|rd|th|er|\.)? (?:of |de )?[^\W\d]{3}|[^\W\d]{3,9} \d\d?\b"
_BEFORE_DATE = re.compile(rf"\b([^\W\d]+)\.?,? (?:(?:the|den|dem|der) )?(?={_DATE})")
_RANGE = re.compile(r"\b([^\W\d]+)\.? ?[-\u2013] ?(?=([^\W\d]+))")
_SHARED_NAMES = frozenset(("fre", "ma", "do", "di", "mi", "sa", "so"))
"""English, Dutch or German names that may be part of a title in another language."""
_LONGEST_TITLE = 300
# The locale data has no words for "from ... to ...", "and" or "working days". Accents are gone.
_LINKS = {
    "": "from van von du de dal da fra fran od del",
    "-": "to t/m tot bis au a al til till az do ate",
    ",": "and en und et y e og och ja i",
    "weekdays": "hverdag hverdage hverdager ukedager vardag vardagar arkisin semaine laborables",
    "weekend": "helg viikonloppu vikend",
    "daily": "daglig dagligen quotidien diario giornaliero codziennie denne",
}
_MEANINGS = {word: meaning for meaning, words in _LINKS.items() for word in words.split()}
_FEWEST_DAYS = 4
"""A row with this many weekdays is meant as a header, complete or not."""
_FEWEST_FOREIGN_DAYS = 5


@dataclass(frozen=True)
class _Language:
    """Its words are as `bare` leaves them."""

    name: str
    full: Mapping[str, int]
    words: Mapping[str, int]
    """The full names, the short ones, and every beginning that only one name has."""
    fillers: frozenset[str]
    """What most of its names hold, such as the "feira" of "segunda-feira"."""
    initials: str

    def day(self, text: str) -> int | None:
        words = _words(text)
        own = [word for word in words if word not in self.fillers] or words
        return self.words.get(own[0]) if len(own) == 1 else None

    def in_english(self, text: str, names: Mapping[str, int]) -> str:
        def translated(match: re.Match[str]) -> str:
            word = match[0]
            if word in self.fillers:
                return ""
            return WEEKDAYS[names[word]] if word in names else _MEANINGS.get(word, word)

        english = _WORD.sub(translated, bare(text).replace("-feira", ""))
        return " ".join(english.split())


@lru_cache(maxsize=4096)
def _words(text: str) -> list[str]:
    return _WORD.findall(bare(text))


@cache
def _languages() -> list[_Language]:
    from babel import Locale

    return [
        _language(str(locale.english_name), locale.days)
        for locale in map(Locale.parse, _LOCALES.split())
    ]


@cache
def _vocabulary() -> set[str]:
    return {word for language in _languages() for word in language.words}


def _language(name: str, days: Mapping[str, Mapping[str, Mapping[int, str]]]) -> _Language:
    uses = Counter(word for text in days["format"]["wide"].values() for word in _words(text))
    fillers = frozenset(word for word, count in uses.items() if count > 2)

    def named(*widths: str) -> list[tuple[str, int]]:
        forms = product(("format", "stand-alone"), widths, range(7))
        words = ((word, day) for use, width, day in forms for word in _words(days[use][width][day]))
        return [(word, day) for word, day in words if word not in fillers]

    full = named("wide")
    beginnings = [(word[:length], day) for word, day in full for length in range(2, len(word))]
    words = _unshared(beginnings) | _unshared(named("wide", "abbreviated", "short"))
    initials = "".join(bare(days["stand-alone"]["narrow"][day])[0] for day in range(7))
    return _Language(name, dict(full), words, fillers, initials)


def _unshared(names: Iterable[tuple[str, int]]) -> dict[str, int]:
    days = defaultdict(set)
    for word, day in names:
        days[word].add(day)
    return {word: min(own) for word, own in days.items() if len(own) == 1}


def weekday_columns(cells: Sequence[str]) -> DayColumns:
    """The weekdays of a row that is meant as a header, in the one language that fits it best."""
    if sum(bool(text) and not text.isdigit() for text in cells) < _FEWEST_DAYS:
        return []
    for names in (cells, [_undated(text) for text in cells]):
        found = _days_of(names, weekday)
        if _variety(found) == 7:
            return found
    foreign = _foreign_columns(tuple(names)) if _variety(found) < 6 else []
    best = max(_initials(cells), found, foreign, key=_variety)
    return best if _variety(best) >= _FEWEST_DAYS else []


@lru_cache(maxsize=4096)
def _undated(text: str) -> str:
    """The name in a heading such as "Mon 5 Jan"."""
    match = _DATED.fullmatch(text) if len(text) < 30 else None
    return match[1] if match else ""


def _days_of(names: Sequence[str], read: Callable[[str], int | None]) -> DayColumns:
    return [(at, day) for at, name in enumerate(names) if name and (day := read(name)) is not None]


def _variety(found: DayColumns) -> int:
    return len({day for _, day in found})


@lru_cache(maxsize=256)
def _foreign_columns(names: tuple[str, ...]) -> DayColumns:
    """Among forty languages some words are weekdays by chance, so the days must be in order."""
    words = {name for name in names if name}
    if len(words) < _FEWEST_FOREIGN_DAYS or all(len(name) == 1 for name in words):
        return []
    if sum(not _vocabulary().isdisjoint(_words(name)) for name in words) < _FEWEST_FOREIGN_DAYS:
        return []
    found = [_days_of(names, language.day) for language in _languages()]
    readings = [sorted(_longest_run(own[::way])) for own in found for way in (1, -1)]
    most = max(map(len, readings))
    best, *rivals = {tuple(reading) for reading in readings if len(reading) == most}
    return list(best) if most >= _FEWEST_FOREIGN_DAYS and not rivals else []


def _longest_run(found: DayColumns) -> DayColumns:
    runs = [found[:1]]
    for (_, before), (at, day) in pairwise(found):
        if (day - before) % 7 not in (1, 2):
            runs.append([])
        runs[-1].append((at, day))
    return max(runs, key=len)


def _initials(cells: Sequence[str]) -> DayColumns:
    letters = "".join(bare(text)[:1] or " " if len(text) == 1 else " " for text in cells)
    if not any(len(set(run)) > 3 for run in re.findall(r"[^\W\d]{7,}", letters)):
        return []
    for language, first in product(_languages(), (0, 6)):
        week = language.initials
        if (start := letters.find(week[first:] + week[:first])) >= 0:
            return [(start + n, (first + n) % 7) for n in range(7)]
    return []


class DayReader:
    """Reads the texts of one column, given all of them, in the language that fits the most."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._texts = list(dict.fromkeys(texts))[:200]
        self.language: _Language | None = None
        self.doubt = ""
        """What another language would make of the texts, if it reads as many of them."""
        usual = self._reading(None)
        names = {word for text in usual for word in _words(text) if weekday(word) is not None}
        is_clear = len(names) > 3 or all(len(name) > 2 for name in names)
        if is_clear and len(usual) == sum(text[:1].isalpha() for text in self._texts):
            return
        readings = [(None, usual), *((one, self._reading(one)) for one in _languages())]
        self.language, best = max(readings, key=lambda reading: len(reading[1]))
        for language, other in readings:
            differing = [text for text in best if other.get(text, best[text]) != best[text]]
            if language and len(other) == len(best) and differing:
                ours, theirs = (write_days(one[differing[0]]) for one in (best, other))
                self.doubt = (
                    f"{quote(differing[0])} was read as {ours}, but in {language.name} it is "
                    f"{theirs}; if that is meant, write the weekdays in full"
                )
                break

    def read(self, text: str) -> Days:
        with suppress(ValueError):
            return _read_in(self.language, text)
        if self.language:
            raise ValueError(f"{quote(text)} is not a weekday in {self.language.name}; correct it")
        return read_days(text)

    def _reading(self, language: _Language | None) -> dict[str, Days]:
        reading = {}
        for text in self._texts:
            with suppress(ValueError):
                reading[text] = _read_in(language, text)
        return reading


def _read_in(language: _Language | None, text: str) -> Days:
    if not language:
        return read_days(text)
    known = (language.words, language.fillers, _MEANINGS)
    if not all(any(word in words for words in known) for word in _words(text)):
        raise ValueError(text)
    return read_days(language.in_english(text, language.words))


@lru_cache(maxsize=4096)
def days_in_title(title: str) -> Days:
    """The weekdays that a title or a file's name tells, apart from that of a date in it."""
    title = _BEFORE_DATE.sub(_unless_lone_weekday, title[:_LONGEST_TITLE].replace("_", " "))
    usual = days_in_name(title)
    if usual and not _SHARED_NAMES.intersection(_words(title)):
        return usual
    readings: dict[int, set[Days]] = defaultdict(set)
    for language in _languages() if _words(title) else ():
        names, days = _in_title(language, bare(title))
        readings[names].add(days)
    most = max(readings, default=0)
    if most <= sum(weekday(word) is not None for word in _words(title)) * bool(usual):
        return usual
    return min(readings[most]) if len(readings[most]) == 1 else ()


def _in_title(language: _Language, title: str) -> tuple[int, Days]:
    """How many of its names a title has, and their days. Short ones count only as a range."""
    ranges = (pair for pair in _RANGE.findall(title) if all(end in language.words for end in pair))
    names = {**language.full, **{end: language.words[end] for pair in ranges for end in pair}}
    if not (count := sum(word in names for word in _words(title))):
        return 0, ()
    known = (*names, *language.fillers, *_MEANINGS)
    kept = _WORD.sub(lambda word: word[0] if word[0] in known else "x", title)
    return count, days_in_name(language.in_english(kept, names))


def _unless_lone_weekday(match: re.Match[str]) -> str:
    """In "Mon-Fri 2 March" the word before the date ends a range; in "from Fri 2 March" not."""
    before = _words(match.string[: match.start()])[-2:]
    is_joined = bool(before) and (
        _is_name(before[-1]) or (before[-1] in _MEANINGS and _is_name(before[0]))
    )
    return "" if _is_name(match[1]) and not is_joined else match[0]


def _is_name(word: str) -> bool:
    return weekday(word) is not None or any(bare(word) in one.full for one in _languages())
