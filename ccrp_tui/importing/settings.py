"""What the user has said of an import, and the options that say it."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ccrp_tui.files.own_symbols import read_codes, read_symbols
from ccrp_tui.files.problems import Problems
from ccrp_tui.files.rule_tables import DEFAULT_SET
from ccrp_tui.model.times import WEEKDAYS
from ccrp_tui.model.weekdays import write_days

Link = tuple[str, str]
"""The ids of a duty and of the one that follows it on the next day."""

PIECES, DUTIES = "pieces", "duties"


@dataclass(frozen=True, kw_only=True)
class Settings:
    rules: str = DEFAULT_SET
    sheets: Sequence[str] = ()
    """The only ones to read, if any are named."""
    days: Sequence[tuple[int, ...]] = ()
    """For lists without a day column: one set of weekdays, or one for each file."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """A heading or a column's number for each field; an empty one leaves the field unread."""
    scores: Sequence[str] = ()
    repeats: str = ""
    """Whether rows that share an id and a day are `PIECES` or `DUTIES`."""
    codes: Mapping[str, str] = field(default_factory=dict)
    day_codes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """As in an instance's `[day-codes]`."""
    has_own_types: bool = False
    links: Sequence[Link] = ()
    week_start: int = 0
    weeks: int | None = None
    """The size of the group, in place of a proposal."""

    @property
    def words(self) -> dict[str, str]:
        """Each word of the user's own, with the usual type or day code that it is like."""
        likes = {text: table["like"] for text, table in self.day_codes.items()}
        return likes | {word: likes.get(symbol, symbol) for word, symbol in self.codes.items()}

    def with_codes(
        self, codes: Mapping[str, str], day_codes: Mapping[str, Mapping[str, str]]
    ) -> "Settings":
        """Raises InputError for those that an instance would not take."""
        problems = Problems("--day-code")
        symbols = read_symbols({"day-codes": dict(day_codes)}, problems)
        codes = read_codes(codes, replace(problems, file="--code"), symbols)
        problems.raise_any()
        own = {t: {**keys, "like": symbols.day_codes[t].like} for t, keys in day_codes.items()}
        return replace(self, codes=codes, day_codes=own)

    def options(self) -> Iterator[str]:
        pairs = {
            "--sheet": self.sheets,
            "--days": [write_days(days) for days in self.days],
            "--column": [f"{name}={heading}" for name, heading in self.columns.items()],
            "--score": self.scores,
            "--repeats": [self.repeats] if self.repeats else [],
            "--code": [f"{word}={symbol}" for word, symbol in self.codes.items()],
            "--day-code": [f"{t}={','.join(own.values())}" for t, own in self.day_codes.items()],
            "--then": ["=".join(link) for link in self.links],
            "--week-starts": [WEEKDAYS[self.week_start]] if self.week_start else [],
            "--weeks": [str(self.weeks)] if self.weeks else [],
            "--rules": [self.rules] if self.rules != DEFAULT_SET else [],
        }
        for option, values in pairs.items():
            for value in values:
                yield from (option, value)
        if self.has_own_types:
            yield "--own-types"

    def command(self, paths: Sequence[Path], out: Path) -> str:
        tables = (f"./{path}" if str(path).startswith("-") else str(path) for path in paths)
        return shlex.join(["ccrp", "import", *tables, "-o", str(out), *self.options()])
