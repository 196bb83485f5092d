"""Rule sets: shipped ones, files, and the `[rules]` table of an instance."""

from collections.abc import Mapping
from dataclasses import MISSING, dataclass, field
from pathlib import Path
from typing import Any

from ccrp_tui.errors import InputError, Problem, suggest
from ccrp_tui.files.text import Notify
from ccrp_tui.files.toml import read_toml
from ccrp_tui.model.rule import Preference, Rule, RuleSet
from ccrp_tui.registry import installed

DEFAULT_SET = "ns-2006"


@dataclass
class _Entry:
    """One rule's parameters so far: a table for each time that it occurs."""

    tables: list[dict[str, Any]] = field(default_factory=lambda: [{}])
    in_force: bool = True
    file: str = ""


class _Reader:
    def __init__(self, notify: Notify) -> None:
        self.notify = notify
        self.registry = installed()
        self.entries = {n: _Entry() for n, rule in self.registry.rules.items() if rule.always_on}
        self.problems: list[Problem] = []
        self.visited: list[Path] = []
        if DEFAULT_SET not in self.registry.rule_sets:
            raise InputError.at("", "", "the shipped rules did not load; install ccrp again")
        self.defaults = read_toml(self.registry.rule_sets[DEFAULT_SET], notify)

    def complain(self, file: object, place: str, message: str) -> None:
        self.problems.append(Problem(str(file), place, message))

    def include(self, name: object, file: Path | None, place: str) -> None:
        """Apply a shipped set, or a file that is named relative to `file`."""
        shipped = self.registry.rule_sets
        path = shipped.get(str(name).lower()) or (file.parent if file else Path()) / str(name)
        try:
            found = path.resolve() if path.is_file() else None
        except (OSError, ValueError):
            found = None
        if found is None:
            fault = f'"{name}" is neither a shipped rule set nor a file'
            self.complain(file or "", place, f"{fault}; {suggest(str(name), shipped)}")
        elif found in self.visited:
            self.complain(file or "", place, f'"{name}" extends itself; break the circle')
        else:
            self.visited.append(found)
            table = read_toml(path, self.notify)
            wrapped = list(table) == ["rules"] and isinstance(table["rules"], dict)
            self.apply(table["rules"] if wrapped else table, path)

    def apply(self, table: Mapping[str, Any], file: Path) -> None:
        if "extends" in table:
            self.include(table["extends"], file, "extends")
        for name, value in table.items():
            if name == "extends":
                continue
            if name not in self.registry.rules:
                cure = suggest(name, [*self.registry.rules, "extends"])
                self.complain(file, f"rule {name}", f"there is no such rule; {cure}")
            elif self.registry.rules[name].always_on:
                if value is not True:
                    self.complain(file, f"rule {name}", "is always on, as it is; remove this line")
            else:
                self._change(self.registry.rules[name], value, file)

    def _change(self, kind: type[Rule], value: object, file: Path) -> None:
        value = False if value == [] else value
        first = self.defaults.get(kind.name, {}) if isinstance(value, bool) else {}
        entry = self.entries.setdefault(kind.name, _Entry([first]))
        entry.in_force, entry.file = value is not False, str(file)
        if isinstance(value, list):
            entry.tables = [self._table(kind, item, file) for item in value]
        elif not isinstance(value, bool):
            changed = self._table(kind, value, file)
            entry.tables = [{**table, **changed} for table in entry.tables]

    def _table(self, kind: type[Rule], value: object, file: Path) -> dict[str, Any]:
        """The parameters that are sound; the others are complained of where they stand."""
        parameters, place = kind.parameters(), f"rule {kind.name}"
        if not isinstance(value, dict):
            if kind.shorthand is None:
                keys = ", ".join(parameters)
                self.complain(file, place, f"write false, or a table with some of: {keys}")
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
                self.complain(file, f"{place}, {key}", str(error))
        return sound

    def build(self, name: str) -> RuleSet:
        sound = not self.problems
        rules: list[Rule] = []
        dormant: list[Rule] = []
        for rule_name, kind in self.registry.rules.items():
            unused = _Entry([self.defaults[rule_name]] if rule_name in self.defaults else [], False)
            entry = self.entries.get(rule_name, unused)
            for table in entry.tables:
                try:
                    (rules if entry.in_force else dormant).append(self._rule(kind, table))
                except (ValueError, TypeError) as error:
                    if entry.in_force and sound:
                        self.complain(entry.file, f"rule {rule_name}", str(error))
        if self.problems:
            raise InputError(*self.problems)
        return RuleSet(name, tuple(rules), tuple(dormant))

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
    reader = _Reader(notify)
    if isinstance(source, str):
        reader.include(source, file, "rules")
        return reader.build(source)
    reader.apply(source, file or Path())
    return reader.build(f"{source['extends']}, changed" if "extends" in source else "its own")
