"""Making edits in TOML text with tomlkit, so that all else stays as it was written."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import tomlkit
from tomlkit.container import Container
from tomlkit.items import AoT, Array, InlineTable, Item, Null, Table, Whitespace

from ccrp_tui.editing.edits import Edit, Insert, Remove, plain
from ccrp_tui.editing.table_order import gathered, scattered
from ccrp_tui.files.problems import Keys
from ccrp_tui.model.toml_text import inline

_last_editor: dict[str, "_Editor"] = {}
"""By its text. The next edit mostly goes on from there, and parsing a base takes half a second."""


def text_after(text: str, edits: Iterable[Edit]) -> str:
    """Apply edits in turn to a valid document. New values are written as people write them."""
    editor = _last_editor.pop(text, None)
    if editor is None:
        editor = _Editor(text if text.endswith("\n") else text + "\n")
    for edit in edits:
        if isinstance(edit, Remove):
            editor.remove(edit.keys)
        elif isinstance(edit, Insert):
            editor.insert(edit.keys, plain(edit.value))
        else:
            editor.set(edit.keys, plain(edit.value))
    edited = editor.text()
    _last_editor.clear()
    _last_editor[edited] = editor
    return edited


class _Editor:
    """A tomlkit document in which the comments above a [header] belong to that header.

    To tomlkit they are the end of the table before, so a new key would land below them, and
    removing that table would take them along.
    """

    def __init__(self, text: str) -> None:
        text, places = gathered(text)
        self._document = document = tomlkit.parse(text)
        self._places = list(zip(_headed_tables(document), places, strict=bool(places)))
        """Where each table stood, if the tables had to be gathered."""
        above: Container = document
        for table in _headed_tables(document):
            if above is not document or _has_values(document):
                table.trivia.indent = _take_last_comments(above) + table.trivia.indent
            above = table.value
        self._last_comments = _take_last_comments(above, is_at_end=True)
        self._line_comments: dict[Keys, str] = {}
        """Those of the top-level keys that were removed, in case they come back in another form."""

    def text(self) -> str:
        """Write the document, with its tables in the order that they had."""
        text = self._document.as_string() + self._last_comments
        if self._places:
            places = {id(table): place for table, place in self._places}
            text = scattered(text, [places.get(id(t)) for t in _headed_tables(self._document)])
        return text

    def set(self, keys: Keys, value: object) -> None:
        parent, key = self._at(keys[:-1]), keys[-1]
        if parent is None:
            self.set(keys[:-1], {key: value})
            return
        old = self._at(keys)
        if isinstance(old, Mapping) and isinstance(value, dict):
            self._merge(keys, list(old), value)
        elif old is not None and _is_same(old, value):
            return
        elif old is None or (isinstance(old, Mapping | AoT) and not isinstance(old, InlineTable)):
            self.remove(keys)
            self._add(keys, value)
        else:
            parent[key] = tomlkit.value(inline(value))

    def insert(self, keys: Keys, value: object) -> None:
        items, index = self._at(keys[:-1]), keys[-1]
        assert isinstance(index, int)
        if isinstance(items, AoT):
            items.insert(index, table := _new_table(value))
            table.trivia.indent = "\n"
            if index == 0 and len(items) > 1:  # What stands above the first is about them all.
                table.trivia.indent, items[1].trivia.indent = items[1].trivia.indent, "\n"
            return
        if not items and len(keys) == 2 and isinstance(value, dict):
            items.multiline(True)
        items.insert(index, tomlkit.value(inline(value)))

    def remove(self, keys: Keys) -> None:
        parent, old = self._at(keys[:-1]), self._at(keys)
        if old is None:
            return
        has_comments = any("#" in table.trivia.indent for table in self._headed_tables_of(old))
        before = list(_headed_tables(self._document)) if has_comments else []
        is_last_of_its_kind = isinstance(parent, AoT | Table) and len(parent) == 1
        if isinstance(old, Item) and len(keys) == 1:
            self._line_comments[keys] = old.trivia.comment
        del parent[keys[-1]]
        if is_last_of_its_kind and (isinstance(parent, AoT) or parent.is_super_table()):
            # Without a header of its own it would vanish from the text, where it is only empty.
            del self._at(keys[:-2])[keys[-2]]
            self._add(keys[:-1], [] if isinstance(parent, AoT) else {})
        self._hand_comments_on(before)
        self._tidy(keys[:-1])

    def _at(self, keys: Keys) -> Any:
        """Look a value up, or give None if a key on the way is missing."""
        value: Any = self._document
        for key in keys:
            if isinstance(value, Mapping) and key not in value:
                return None
            value = value[key]
        return value

    def _headed_tables_of(self, value: object) -> list[Table]:
        """List the tables whose headers an edit of this value may touch, and perhaps others."""
        if isinstance(value, Table):
            return [value, *_headed_tables(value.value)]
        if isinstance(value, Mapping | AoT) and not isinstance(value, InlineTable):
            return list(_headed_tables(self._document))
        return []

    def _merge(self, keys: Keys, old_keys: list[str], table: Mapping[str, object]) -> None:
        """Change a table key by key, so that those which stay keep their spelling and comments."""
        for key, value in table.items():
            self.set((*keys, key), value)
        for key in old_keys:
            if key not in table:
                self.remove((*keys, key))

    def _add(self, keys: Keys, value: object) -> None:
        """Add a key. A table at the top level gets a header, and any other stands on one line."""
        parent, key = self._at(keys[:-1]), keys[-1]
        indents = [(table, table.trivia.indent) for table in self._headed_tables_of(parent)]
        if len(keys) == 1 and isinstance(value, dict):
            parent[key] = table = _new_table(value)
            table.trivia.indent = "\n"
        else:
            parent[key] = item = tomlkit.value(inline(value))
            item.trivia.indent = ""  # tomlkit takes a space in the comments above for an indent.
        if comment := self._line_comments.pop(keys, ""):
            parent[key].comment(comment)
        for table, indent in indents:
            table.trivia.indent = indent
        self._tidy(keys[:-1])

    def _tidy(self, keys: Keys) -> None:
        """Even out the spaces that adding or removing a key leaves in a table on one line."""
        table = self._at(keys)
        if not isinstance(table, InlineTable) or "\n" in table.as_string():
            return
        entries = [(key, item) for key, item in table.value.body if key is not None]
        if any(key.is_dotted() for key, _ in entries):
            return
        texts = [f"{key.as_string().strip()} = {item.as_string().strip()}" for key, item in entries]
        tidied = tomlkit.value(f"{{ {', '.join(texts)} }}" if texts else "{}")
        self._at(keys[:-1])[keys[-1]] = tidied

    def _hand_comments_on(self, before: list[Table]) -> None:
        """Keep the comments above the headers that are gone, above the next that is left."""
        left = {id(table) for table in _headed_tables(self._document)} if before else set()
        orphaned = ""
        for table in before:
            if id(table) not in left:
                orphaned += table.trivia.indent if "#" in table.trivia.indent else ""
            elif orphaned:
                table.trivia.indent, orphaned = orphaned + table.trivia.indent, ""
        self._last_comments = orphaned + self._last_comments


def _is_same(item: Any, value: object) -> bool:
    old = item if isinstance(item, bool) else item.unwrap()
    return type(old) is type(value) and old == value


def _new_table(entries: object) -> Table:
    assert isinstance(entries, dict)
    table = tomlkit.table(is_super_table=False)
    for key, value in entries.items():
        is_list_of_tables = isinstance(value, list) and any(isinstance(v, dict) for v in value)
        item = table[key] = tomlkit.value(inline(value))
        if is_list_of_tables and isinstance(item, Array):
            item.multiline(True)
    return table


def _headed_tables(container: Container) -> Iterator[Table]:
    """Yield the tables that have a [header], in the order of the text."""
    for _, item in container.body:
        for table in item.body if isinstance(item, AoT) else [item]:
            if isinstance(table, Table):
                if not table.is_super_table():
                    yield table
                yield from _headed_tables(table.value)


def _is_value(key: Any, item: object) -> bool:
    return key is not None and (key.is_dotted() or not isinstance(item, Table | AoT))


def _has_values(container: Container) -> bool:
    return any(_is_value(key, item) for key, item in container.body)


def _take_last_comments(container: Container, *, is_at_end: bool = False) -> str:
    """Remove the comments and blank lines after a table's last value, and return their text.

    Comments that follow that value directly stay, unless a header follows them as directly.
    """
    body = container.body
    after_values = max((n + 1 for n, entry in enumerate(body) if _is_value(*entry)), default=0)
    trailing = [n for n in range(after_values, len(body)) if body[n][0] is None]
    blank_lines = (n for n in trailing if isinstance(body[n][1], Whitespace))
    first = next(blank_lines, len(body) if is_at_end else after_values)
    text = ""
    for index in trailing:
        if index >= first:
            text += body[index][1].as_string()
            body[index] = (None, Null())
    return text
