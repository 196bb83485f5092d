"""On which line each key of a TOML file stands, which the parser does not tell."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Self

import tomli

from ccrp_tui.files.problems import Keys

_TOKEN = re.compile(
    r'''"""(?:\\.|[^\\])*?"{3,5}|"(?:\\.|[^"\\])*"'''
    r"""|'''.*?'{3,5}|'[^']*'|#[^\n]*|[\[\]{}=,.\n]|[^\s\[\]{}=,.#"']+""",
    re.DOTALL,
)


def key_lines(text: str) -> dict[Keys, int]:
    """The line of each key and list item of a valid document."""
    return _Scanner(text).scan().lines


def header_lines(text: str) -> dict[int, Keys]:
    """By line, the keys of each [header] of a valid document."""
    return _Scanner(text).scan().headers


def _tokens(text: str) -> Iterator[tuple[str, int]]:
    line = 1
    for match in _TOKEN.finditer(text):
        if not match[0].startswith("#"):
            yield match[0], line
        line += match[0].count("\n")
    yield "\n", line


class _Scanner:
    """Walks the tokens of a valid document, and notes the line where each key first stands."""

    def __init__(self, text: str) -> None:
        self.tokens = _tokens(text)
        self.lines: dict[Keys, int] = {}
        self.headers: dict[int, Keys] = {}
        self.lengths: Counter[Keys] = Counter()
        """How many tables each [[list]] has so far."""

    def scan(self) -> Self:
        table: Keys = ()
        for token, line in self.tokens:
            if token == "[":
                table = self.headers[line] = self._header(line)
            elif token not in ("\n", "]"):
                self._pair(table, token, line)
        return self

    def _header(self, line: int) -> Keys:
        token, _ = next(self.tokens)
        is_list = token == "["
        names = self._names(next(self.tokens)[0] if is_list else token, "]")
        keys: Keys = ()
        for number, name in enumerate(names, 1):
            keys = self._mark((*keys, name), line)
            if is_list and number == len(names):
                self.lengths[keys] += 1
            if keys in self.lengths:
                keys = self._mark((*keys, self.lengths[keys] - 1), line)
        return keys

    def _names(self, token: str, until: str) -> list[str]:
        names = []
        while token != until:
            if token != ".":
                names.append(next(iter(tomli.loads(f"{token}=0"))) if token[0] in "\"'" else token)
            token, _ = next(self.tokens)
        return names

    def _pair(self, keys: Keys, token: str, line: int) -> str:
        for name in self._names(token, "="):
            keys = self._mark((*keys, name), line)
        return self._value(keys, next(self.tokens)[0])

    def _value(self, keys: Keys, token: str) -> str:
        """Pass one value, and return the token that follows it."""
        if closer := {"[": "]", "{": "}"}.get(token):
            items = 0
            while token != closer:
                token, line = next(self.tokens)
                if token in (",", "\n", closer):
                    continue
                if closer == "}":
                    token = self._pair(keys, token, line)
                else:
                    token = self._value(self._mark((*keys, items), line), token)
                    items += 1
            token, _ = next(self.tokens)
        while token not in (",", "\n", "]", "}"):
            token, _ = next(self.tokens)
        return token

    def _mark(self, keys: Keys, line: int) -> Keys:
        self.lines.setdefault(keys, line)
        return keys
