"""Rule sets: shipped ones, files, and the `[rules]` table of an instance."""

from collections.abc import Mapping
from dataclasses import MISSING, dataclass, field, replace
from pathlib import Path
from typing import Any

from ccrp_tui.errors import InputError, suggest
from ccrp_tui.files.problems import Problems
from ccrp_tui.files.text import Notify
from ccrp_tui.files.toml import MISPLACED, TOP_KEYS, problems_in, read_toml
from ccrp_tui.model.limits import MOST_EXTENDS
from ccrp_tui.model.rule import Preference, Rule, RuleSet
from ccrp_tui.model.values import quote
from ccrp_tui.registry import installed

DEFAULT_SET = "ns-2006"


@dataclass
class _Entry:
    """One rule's parameters so far: a table for each time that it occurs."""

    tables: list[dict[str, Any]] = field(default_factory=lambda: [{}])
    in_force: bool = True
    where: Problems | None = None
    """Where it was last changed."""


class _Reader:
    def __init__(self, notify: Notify) -> None:
        self.notify = notify
        self.registry = installed()
        self.entries = {n: _Entry() for n, rule in self.registry.rules.items() if rule.always_on}
        self.visited: list[Path] = []
        if DEFAULT_SET not in self.registry.rule_sets:
            raise InputError.at("", "", "the shipped rules did not load; install ccrp again")
        self.defaults = read_toml(self.registry.rule_sets[DEFAULT_SET], notify)

    def include(self, name: object, file: Path | None, where: Problems) -> None:
        """Apply a shipped set, or a file that is named relative to `file`."""
        shipped = self.registry.rule_sets
        path = shipped.get(str(name).lower()) or (file.parent if file else Path()) / str(name)
        try:
            found = path.resolve() if path.is_file() else None
        except (OSError, ValueError):
            found = None
        if found is None:
            where.add(
                f'"{name}" is neither a shipped rule set nor a file; {suggest(str(name), shipped)}'
            )
        elif found in self.visited:
            where.add(f'"{name}" extends itself; break the circle')
        elif len(self.visited) >= MOST_EXTENDS:
            where.add(f"more than {MOST_EXTENDS} sets extend one another; merge some")
        else:
            self.visited.append(found)
            try:
                self._apply_file(path, where)
            except InputError as error:
                where.found.extend(error.problems)

    def _apply_file(self, path: Path, named_at: Problems) -> None:
        table = read_toml(path, self.notify)
        problems = replace(problems_in(table, path), found=named_at.found)
        if "duties" in table or "groups" in table:
            problems.add("is an instance or a roster; name a file that holds only rules")
        elif list(table) == ["rules"] and isinstance(table["rules"], dict):
            self.apply(table["rules"], path, problems.at("", "rules"))
        else:
            if not table:
                self.notify(f"{path}: names no rule, so only those that are always on apply")
            self.apply(table, path, problems)

    def apply(self, table: Mapping[str, Any], file: Path, problems: Problems) -> None:
        if "extends" in table:
            self.include(table["extends"], file, problems.key("extends"))
        for name, value in table.items():
            where = problems.at(f"rule {name}", name)
            if name == "extends":
                continue
            if name in TOP_KEYS and problems.keys:
                problems.key(name).add(MISPLACED)
            elif name not in self.registry.rules:
                cure = suggest(name, [*self.registry.rules, "extends"])
                where.add(f"there is no such rule; {cure}")
            elif not self.registry.rules[name].always_on:
                self._change(self.registry.rules[name], value, where)
            elif value is not True:
                where.add("is always on, as it is; remove this line")

    def _change(self, kind: type[Rule], value: object, where: Problems) -> None:
        value = False if value == [] else value
        first = self.defaults.get(kind.name, {}) if isinstance(value, bool) else {}
        entry = self.entries.setdefault(kind.name, _Entry([first]))
        entry.in_force, entry.where = value is not False, where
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
        sound, daily = {}, kind.daily and issubclass(kind, Preference)
        for key, raw in value.items():
            try:
                if key not in parameters:
                    raise ValueError(f"there is no such parameter; {suggest(key, parameters)}")
                if key == "weight" and isinstance(raw, list) and not daily:
                    raise ValueError("this rule does not fall on one day; write one number")
                parameters[key].metadata["kind"].read(raw)
                sound[key] = raw
            except (ValueError, TypeError) as error:
                where.key(key).add(str(error))
        return sound

    def build(self, name: str, is_sound: bool) -> RuleSet:
        """Unless all that was read `is_sound`, a missing parameter has been complained of."""
        rules: list[Rule] = []
        dormant: list[Rule] = []
        for rule_name, kind in self.registry.rules.items():
            unused = _Entry([self.defaults[rule_name]] if rule_name in self.defaults else [], False)
            entry = self.entries.get(rule_name, unused)
            for table in entry.tables:
                try:
                    (rules if entry.in_force else dormant).append(self._rule(kind, table))
                except (ValueError, TypeError) as error:
                    if entry.in_force and entry.where and is_sound:
                        entry.where.add(str(error))
                    elif entry.in_force and is_sound:
                        raise InputError.at("", f"rule {rule_name}", str(error)) from None
        return RuleSet(name, tuple(rules), tuple(dormant), tuple(self.visited))

    def _rule(self, kind: type[Rule], table: Mapping[str, Any]) -> Rule:
        defaults = {"weight": 1} if issubclass(kind, Preference) else {}
        defaults |= self.defaults.get(kind.name, {})
        arguments = {}
        for key, parameter in kind.parameters().items():
            if key in table or parameter.default is MISSING:
                if key not in table and key not in defaults:
                    raise ValueError(f'the parameter "{key}" is missing; add it')
                raw = table[key] if key in table else defaults[key]
                arguments[parameter.name] = parameter.metadata["kind"].read(raw)
        return kind(**arguments)


def load_rules(source: str | Mapping[str, Any], file: Path | None, notify: Notify) -> RuleSet:
    """A set by its name or path, or from a table in `file`. Paths are relative to `file`."""
    problems = Problems(file or "")
    rules = read_rules(source, file, problems, notify)
    problems.raise_any()
    return rules


def read_rules(source: object, file: Path | None, problems: Problems, notify: Notify) -> RuleSet:
    """The set that the `rules` key of `file` gives. It is incomplete if it adds to `problems`."""
    reader, before, name = _Reader(notify), len(problems.found), "its own"
    if isinstance(source, str):
        name = source
        reader.include(source, file, problems.key("rules"))
    elif isinstance(source, Mapping):
        name = f"{source['extends']}, changed" if "extends" in source else name
        reader.apply(source, file or Path(), problems.at("", "rules"))
    else:
        cure = f'write a name such as "{DEFAULT_SET}", a path or a [rules] table'
        problems.key("rules").add(f"{quote(source)} will not do; {cure}")
    return reader.build(name, is_sound=len(problems.found) == before)
