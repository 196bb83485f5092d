"""The names of the weekdays in the languages of Europe, from Babel's locale data."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import product

from ccrp_tui.files.tables.headings import bare
from ccrp_tui.model.times import WEEKDAYS

LOCALES = (
    "en nl de fr es it pt ca gl eu da nb nn sv fi is fo et lv lt pl cs sk sl hr sr_Latn sr mk bg "
    "ro hu el sq tr ru uk be ga cy lb"
)
WORD = re.compile(r"[^\W\d_]+")
# The locale data has no words for "from ... to ...", "and" or "working days".
_LINKS = {
    "": "from van von du de dal da fra från od del",
    "-": "to tot bis au a à al til till až do até",
    ",": "and en und et y e og och ja i",
    "weekdays": "hverdag hverdage hverdager ukedager vardag vardagar arkisin semaine laborables",
    "weekend": "helg viikonloppu víkend",
    "daily": "daglig dagligen quotidien diario giornaliero codziennie denně",
}
MEANINGS = {word: meaning for meaning, words in _LINKS.items() for word in words.split()}


@dataclass(frozen=True)
class Language:
    """A language's names for the weekdays: `folded`, and both with and without their accents."""

    name: str
    full: Mapping[str, int]
    words: Mapping[str, int]
    """The full names, the short ones, and every beginning that only one name has."""
    fillers: frozenset[str]
    """What most of its names hold, such as the "feira" of "segunda-feira"."""
    initials: tuple[str, ...]
    """Monday first. In Hungarian some have two letters."""

    def day(self, text: str) -> int | None:
        """The weekday that a text names, if it is just one name."""
        words = words_of(text)
        names = [word for word in words if word not in self.fillers] or words
        return self.words.get(names[0]) if len(names) == 1 else None

    def in_english(self, text: str, names: Mapping[str, int]) -> str:
        """A text with these `names` of weekdays, and the words between them, translated."""

        def translated(match: re.Match[str]) -> str:
            word = match[0]
            if word in self.fillers:
                return ""
            return WEEKDAYS[names[word]] if word in names else MEANINGS.get(word, word)

        english = WORD.sub(translated, folded(text).replace("-feira", ""))
        return " ".join(english.split())


def folded(text: str) -> str:
    """Without letter case, which leaves a dot over from a Turkish capital I."""
    return text.casefold().replace("\N{COMBINING DOT ABOVE}", "")


@lru_cache(maxsize=4096)
def words_of(text: str) -> list[str]:
    """The words of a text, in the form in which they are compared."""
    return WORD.findall(folded(text))


@cache
def languages() -> list[Language]:
    """Load the languages whose weekdays are known."""
    from babel import Locale

    return [
        _language(str(locale.english_name), locale.days)
        for locale in map(Locale.parse, LOCALES.split())
    ]


@cache
def vocabulary() -> set[str]:
    """The words of all those languages."""
    return {word for language in languages() for word in language.words}


def _language(name: str, days: Mapping[str, Mapping[str, Mapping[int, str]]]) -> Language:
    uses = Counter(word for text in days["format"]["wide"].values() for word in words_of(text))
    fillers = frozenset(word for word, count in uses.items() if count > 2)

    def named(*widths: str) -> list[tuple[str, int]]:
        forms = product(("format", "stand-alone"), widths, range(7))
        words = (
            (word, day) for use, width, day in forms for word in words_of(days[use][width][day])
        )
        return [(word, day) for word, day in words if word not in fillers]

    full = named("wide")
    beginnings = [(word[:length], day) for word, day in full for length in range(2, len(word))]
    words = _unshared(beginnings) | _unshared(named("wide", "abbreviated", "short"))
    initials = tuple(bare(days["stand-alone"]["narrow"][day]).strip(".") for day in range(7))
    return Language(name, _unshared(full), words, fillers, initials)


def _unshared(names: Sequence[tuple[str, int]]) -> dict[str, int]:
    """The names that only one day has. In Slovak an accent is all that tells two apart."""
    found: dict[str, int] = {}
    for spelt in (bare, folded):
        days = defaultdict(set)
        for word, day in names:
            days[spelt(word)].add(day)
        found |= {word: min(meant) for word, meant in days.items() if len(meant) == 1}
    return found
