"""One rule set: its table, and those that it extends."""

import logging
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

from ccrp_tui.errors import InputError, suggest
from ccrp_tui.files.problems import Problems
from ccrp_tui.files.text import Notify
from ccrp_tui.files.toml import problems_in, read_toml
from ccrp_tui.files.toml_tables import MISPLACED, NO_GROUP_RULES, TOP_KEYS, read_name
from ccrp_tui.model.among import ALL_OFF, ALL_WORK, Vocabulary
from ccrp_tui.model.duty_classes import DutyClass
from ccrp_tui.model.limits import MOST_RULE_SETS
from ccrp_tui.model.parameters import read_arguments, read_parameter, table_of
from ccrp_tui.model.rule import Preference, Rule
from ccrp_tui.model.rule_set import CHANGED, OWN, About
from ccrp_tui.model.symbols import CODES
from ccrp_tui.model.values import quote, read_flag
from ccrp_tui.registry import installed

DEFAULT_SET = "ns-2006"
IN_FORCE = "in-force"
"""The key by which a rule is off and still has numbers of its own, for others to borrow."""
_SET_KEYS = ("extends", "also", "classes", "about")

logger = logging.getLogger(__name__)


class Mention(NamedTuple):
    """A set as somebody names it or spells it out, in `file`."""

    source: object
    file: Path | None
    where: Problems

    @classmethod
    def each(cls, value: object, file: Path | None, where: Problems) -> list["Mention"]:
        """The sets in a value: a name, names with commas between, a table, or a list of those."""
        sources = value if isinstance(value, list) and value else [value]
        return [
            cls(single, file, where.at("", n) if isinstance(value, list) else where)
            for n, source in enumerate(sources)
            for single in (_names(source, file) if isinstance(source, str) else [source])
        ]


def _names(text: str, file: Path | None) -> list[str]:
    """The sets in "ns-2006,nl-atw". A file's name may hold a comma too."""
    names = [name.strip() for name in text.split(",") if name.strip()]
    return [text] if _find(text, file) or not names else names


def _find(name: str, file: Path | None) -> Path | None:
    """A shipped set, or a file that is named relative to `file`."""
    path = installed().rule_sets.get(name.lower()) or (file.parent if file else Path()) / name
    try:
        return path if path.is_file() else None
    except (OSError, ValueError):
        logger.debug("%s cannot be looked at", path, exc_info=True)
        return None


def _changes(table: Mapping[str, Any]) -> bool:
    """Whether a set's table says anything beyond naming other sets."""
    return not set(table) <= {"extends", "also"}


@cache
def _default_tables() -> Mapping[str, Any]:
    """The tables of the default set, which give the numbers that a rule is not given."""
    if DEFAULT_SET not in installed().rule_sets:
        raise InputError.at("", "", "the shipped rules did not load; install ccrp again")
    return read_toml(installed().rule_sets[DEFAULT_SET], lambda note: None)


@dataclass
class _RuleEntry:
    """One rule's parameters so far: a table for each time that it occurs."""

    tables: list[dict[str, Any]] = field(default_factory=lambda: [{}])
    in_force: bool = True
    where: Problems | None = None
    """Where it was last changed."""


class SetReader:
    """Gathers one set's tables, through all that it extends, and builds its rules."""

    def __init__(self, vocabulary: Vocabulary, notify: Notify) -> None:
        self.about = About()
        self.mention = Mention({}, None, Problems(""))
        self.classes: dict[str, object] = {}
        self.also: list[Mention] = []
        self.entries: dict[str, _RuleEntry] = {}
        self.files: list[Path] = []
        self._vocabulary, self._notify = vocabulary, notify
        self._kinds, self._defaults = installed().rules, _default_tables()
        self._identity: object = None

    def read(self, mention: Mention) -> None:
        """Take in the set that is mentioned. Its faults go to the place of the mention."""
        source, file, where = self.mention = mention
        if isinstance(source, str):
            name = source.lower() if source.lower() in installed().rule_sets else source
            self._include(source, file, where)
            self._identity = self.files[:1] or name
        elif isinstance(source, Mapping):
            self._apply(source, file or Path(), replace(where, label=""))
            name, self._identity = str(source.get("extends", OWN)), (file, source)
            if "extends" in source and _changes(source):
                name += CHANGED
            elif "extends" in source:
                self._identity = self.files[:1]
        else:
            cure = f'write a name such as "{DEFAULT_SET}", a path, a list or a [rules] table'
            where.add(f"{quote(source)} will not do; {cure}")
            return
        self.about = replace(self.about, name=name, is_table=isinstance(source, Mapping))

    def is_same_as(self, other: "SetReader") -> bool:
        """Whether both are the same file as it stands, or the same table in the same file."""
        return self._identity == other._identity

    def build(self, kind: type[Rule], is_sound: bool) -> Iterator[tuple[Rule, bool]]:
        """Each time that a rule occurs, and whether it is in force.

        Unless all that was read `is_sound`, a missing parameter has been complained of.
        """
        defaults = self._defaults.get(kind.name)
        unused = (
            _RuleEntry() if kind.always_on else _RuleEntry([defaults] if defaults else [], False)
        )
        entry = self.entries.get(kind.name, unused)
        for table in entry.tables:
            try:
                yield self.rule_of(kind, table), entry.in_force
            except (ValueError, TypeError) as error:
                if entry.in_force and entry.where and is_sound:
                    entry.where.add(str(error))
                elif entry.in_force and is_sound:
                    raise InputError.at("", f"rule {kind.name}", str(error)) from None

    def rule_of(self, kind: type[Rule], table: Mapping[str, object]) -> Rule:
        """Make the rule that a table of parameters means in this set, or raise ValueError."""
        fallback = {"weight": 1} if issubclass(kind, Preference) else {}
        fallback |= self._defaults.get(kind.name, {})
        return kind(**read_arguments(kind.parameters(), table, self._vocabulary, fallback))

    def _include(self, name: str, file: Path | None, where: Problems) -> None:
        """Apply the shipped set or the file of this name, unless that closes a circle."""
        if (path := _find(name, file)) is None:
            cure = suggest(name, installed().rule_sets)
            where.add(f'"{name}" is neither a shipped rule set nor a file; {cure}')
        elif path.resolve() in self.files:
            where.add(f'"{name}" extends itself; break the circle')
        elif len(self.files) >= MOST_RULE_SETS:
            where.add(f"more than {MOST_RULE_SETS} sets extend one another; merge some")
        else:
            self.files.append(path.resolve())
            try:
                self._apply_file(path, where)
            except InputError as error:
                where.found.extend(error.problems)

    def _apply_file(self, path: Path, named_at: Problems) -> None:
        table = read_toml(path, self._notify)
        problems = replace(problems_in(table, path), found=named_at.found)
        if "duties" in table or "groups" in table:
            problems.add("is an instance or a roster; name a file that holds only rules")
        elif list(table) == ["rules"] and isinstance(table["rules"], dict):
            self._apply(table["rules"], path, problems.at("", "rules"))
        else:
            if not table:
                self._notify(f"{path}: names no rule, so only those that are always on apply")
            self._apply(table, path, problems)

    def _apply(self, table: Mapping[str, Any], file: Path, problems: Problems) -> None:
        """Apply one table on top of what it extends."""
        of_set = {key: table[key] for key in _SET_KEYS if key in table and key not in self._kinds}
        if isinstance(of_set.get("extends"), list):
            problems.key("extends").add('takes one set; name the others in also = ["..."]')
        elif "extends" in of_set:
            self._include(str(of_set["extends"]), file, problems.key("extends"))
        if of_set.get("also") is False:
            self.also = []
        elif of_set.get("also", []) != []:
            self.also += Mention.each(of_set["also"], file, problems.key("also"))
        if "classes" in of_set:
            self._read_classes(of_set["classes"], problems.key("classes"))
        extends_statute = self.about.statute or self.about.extends_statute
        if "about" in of_set:
            self.about = (
                problems.key("about").attempt(table_of(About).read, of_set["about"]) or About()
            )
        elif _changes(table):
            # What has been changed may be weaker than the text that it came from.
            self.about = About()
        self.about = replace(self.about, extends_statute=extends_statute)
        for name, value in table.items():
            where = problems.at(f"rule {name}", name)
            if name in of_set:
                continue
            if name in TOP_KEYS and problems.keys:
                problems.key(name).add(MISPLACED)
            elif name not in self._kinds:
                where.add(f"there is no such rule; {suggest(name, [*self._kinds, *_SET_KEYS])}")
            else:
                self._set_rule(self._kinds[name], value, where)

    def _set_rule(self, kind: type[Rule], value: object, where: Problems) -> None:
        """Apply one rule's line. A hard rule that is always on takes nothing but `true`."""
        if not kind.always_on or issubclass(kind, Preference):
            self._change(kind, value, where)
        elif value is not True:
            where.add("is always on, as it is; remove this line")
        elif kind.shorthand:
            self._change(kind, {kind.shorthand: True}, where)

    def _read_classes(self, table: object, problems: Problems) -> None:
        """Read a set's classes. One that is given again replaces the inherited one in all rules."""
        if not isinstance(table, dict):
            problems.add('should be a table; write it as { dawn = { starts = "05:00-05:59" } }')
            return
        self.classes |= table
        classes: dict[str, DutyClass] = {}
        self._vocabulary = replace(self._vocabulary, classes=classes)
        for key, raw in self.classes.items():
            where = problems.key(key)
            read = where.attempt(partial(table_of(DutyClass).read_in, self._vocabulary), raw)
            if key in (ALL_WORK, ALL_OFF, *CODES):
                where.add("has a meaning already; take another name")
            elif name := where.attempt(read_name, key):
                classes[name] = read or DutyClass()

    def _change(self, kind: type[Rule], value: object, where: Problems) -> None:
        """Switch a rule on or off, replace its items with a list, or change their parameters."""
        value = False if value == [] else value
        first = self._defaults.get(kind.name, {}) if isinstance(value, bool) else {}
        entry = self.entries.setdefault(kind.name, _RuleEntry([first]))
        entry.in_force, entry.where = value is not False, where
        if isinstance(value, dict) and IN_FORCE in value and IN_FORCE not in kind.parameters():
            value = dict(value)
            entry.in_force = bool(where.key(IN_FORCE).attempt(read_flag, value.pop(IN_FORCE)))
        if isinstance(value, list):
            entry.tables = [
                self._table(kind, item, where.at("", n)) for n, item in enumerate(value)
            ]
        elif not isinstance(value, bool):
            changed = self._table(kind, value, where)
            entry.tables = [{**table, **changed} for table in entry.tables]

    def _table(self, kind: type[Rule], value: object, where: Problems) -> dict[str, Any]:
        """The parameters that are sound; the others are complained of where they stand."""
        parameters = kind.parameters()
        if not isinstance(value, dict):
            if kind.shorthand is None:
                where.add(f"write false, or a table with some of: {', '.join(parameters)}")
                return {}
            value = {kind.shorthand: value}
        sound, is_preference = {}, issubclass(kind, Preference)
        for key, raw in value.items():
            try:
                if key == "weight" and isinstance(raw, list) and not (kind.daily and is_preference):
                    raise ValueError("this rule does not fall on one day; write one number")
                if key == "by-size" and is_preference:
                    raise ValueError("a preference has its own way of counting; remove this")
                if key in ("group", "groups") and key not in parameters:
                    raise ValueError(NO_GROUP_RULES)
                read_parameter(parameters, key, raw, self._vocabulary)
                sound[key] = raw
            except (ValueError, TypeError) as error:
                where.key(key).add(str(error))
        return sound
