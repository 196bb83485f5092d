"""Writing an instance that ccrp has made. People edit instances by hand, so none is lost to it."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ccrp_tui.errors import InputError
from ccrp_tui.files.atomic import require_writable, write_atomically
from ccrp_tui.files.instances import RuleSets, build_instance
from ccrp_tui.files.overwriting import SPREADSHEET_ENDINGS, keep_copy, require_apart
from ccrp_tui.files.problems import Problems
from ccrp_tui.files.rosters import default_roster_path, roster_text
from ccrp_tui.files.rule_tables import Mention
from ccrp_tui.files.text import Notify, read_bytes
from ccrp_tui.files.toml import FORMAT, parse_toml
from ccrp_tui.model.instance import Group, Instance, default_days
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.times import plural
from ccrp_tui.model.toml_text import inline, pairs
from ccrp_tui.registry import installed


@dataclass(frozen=True)
class NewInstance:
    """The text of an instance that is yet to be saved, what it loads as, and its roster."""

    text: str
    instance: Instance
    roster: Roster | None = None


def instance_text(comment: str, document: Mapping[str, Any]) -> str:
    """An instance's keys as TOML, under a comment.

    It has a duty to a line, as people keep them; tomli-w would give each a table of its own.
    """
    tables = {key: value for key, value in document.items() if isinstance(value, Mapping)}
    head = {
        key: value for key, value in document.items() if key not in (*tables, "duties", "groups")
    }
    lines = [f"# {comment}", *pairs({"format": FORMAT, **head}), ""]
    lines += _one_to_a_line("duties", document["duties"])
    # People add their own lines at the end, where the recipe would swallow them.
    if recipe := dict(tables.pop("import", {})):
        parts = recipe.pop("parts", [])
        lines += ["", "# How the tables were read.", "[import]", *pairs(recipe)]
        lines += _one_to_a_line("parts", parts if isinstance(parts, list) else [parts])
    for group in document["groups"]:
        lines += ["", "[[groups]]", *pairs(group)]
        if "days" not in group:
            lines.append("# The day counts follow the weeks, unless you add `days = { R = ... }`.")
    for name, table in tables.items():
        if table or name == "rules":
            lines += ["", f"[{name}]", *pairs(table)]
    return "\n".join(lines) + "\n"


def _one_to_a_line(key: str, items: Sequence[object]) -> list[str]:
    return [f"{key} = [", *(f"    {inline(item)}," for item in items), "]"]


def rules_seen_from(out: Path, rules: object, file: Path | None) -> object:
    """The `rules` of `file`, or of a command, as an instance at `out` must name them."""

    def seen(source: object) -> object:
        if isinstance(source, Mapping):
            named = {key: source[key] for key in ("extends", "also") if source.get(key)}
            return {
                **source,
                **{key: rules_seen_from(out, sets, file) for key, sets in named.items()},
            }
        if (name := str(source)).lower() in installed().rule_sets:
            return name.lower()
        path = ((file.parent if file else Path()) / name).resolve()
        relative = Path(os.path.relpath(path, out.parent.resolve()))
        return relative.as_posix() if relative.suffix else f"./{relative.as_posix()}"

    sources = [seen(mention.source) for mention in Mention.each(rules, file, Problems(""))]
    return sources if len(sources) > 1 else sources[0]


def save_resized(
    document: Mapping[str, Any],
    path: Path,
    rules: RuleSets | None,
    group: Group,
    roster: Roster,
    out: Path,
) -> str:
    """Save the instance at `path` with a group at another size, under `rules` if they are given."""
    before = build_instance(document, path, rules, lambda note: None)

    def written(table: Mapping[str, Any], old: Group) -> Mapping[str, Any]:
        new = group if old.name == group.name else old
        kept = {key: value for key, value in table.items() if key not in ("days", "days-a-week")}
        return {**kept, "weeks": new.weeks, **_day_count_keys(before, new)}

    groups = list(map(written, document["groups"], before.groups))
    changed = {"name": before.name, **document, "groups": groups}
    if rules is not None:
        changed["rules"] = rules_seen_from(out, rules, None)
    elif "rules" in document:
        changed["rules"] = rules_seen_from(out, document["rules"], path)
    text = instance_text("Made by `ccrp size`, without the comments of the original.", changed)
    instance = build_instance(parse_toml(text, out), out, None, lambda note: None)
    require_new_place(out)
    return Files(NewInstance(text, instance, roster), out, [path]).write(lambda note: None)


def _day_count_keys(instance: Instance, group: Group) -> dict[str, Any]:
    """Write a group's day counts so that defaults stay defaults, and proportions stay exact."""
    usual = default_days(group.weeks, instance.rules, instance.day_codes)
    days = {
        code: count
        for code, count in group.days.items()
        if code not in group.defaulted or count != usual.get(code)
    }
    tables = {"days": days, "days-a-week": exact_proportions(group, days)}
    return {key: table for key, table in tables.items() if table}


def exact_proportions(group: Group, counts: Mapping[str, int]) -> dict[str, str]:
    """Write `days-a-week` for those of a group's day counts that were rounded down."""
    return {
        code: str(group.proportion(code))
        for code, count in counts.items()
        if group.proportion(code) * group.weeks != count
    }


def require_new_place(out: Path) -> None:
    """Refuse a place for an instance where it, or its roster, is there already."""
    require_instance_place(out)
    for path in (out, default_roster_path(out)):
        if os.path.lexists(path):
            raise InputError.at(path, "", "exists already, and is left alone; choose another name")


def require_instance_place(out: Path) -> None:
    """Refuse a place where an instance cannot be written."""
    if out.suffix.lower() in SPREADSHEET_ENDINGS:
        raise InputError.at(out, "", "an instance is no spreadsheet; end its name with .toml")
    require_writable(out)


class Files:
    """The instance and its roster, if their places can take them."""

    def __init__(self, made: NewInstance, out: Path, sources: Sequence[Path]) -> None:
        self._instance = made.instance
        self._data = {out: made.text.encode()}
        if made.roster:
            roster_path = default_roster_path(out)
            self._data[roster_path] = roster_text(made.roster, roster_path).encode()
        for path in self._data:
            require_writable(path)
            require_apart(path, [*sources, *self._instance.rules.files])

    @property
    def in_the_way(self) -> list[Path]:
        """The files that hold something else."""
        there = [path for path in self._data if path.exists()]
        return [path for path in there if read_bytes(path) not in (b"", self._data[path])]

    def write(self, notify: Notify) -> str:
        """Save them, keep a copy of what is in the way, and return a sentence on what was saved."""
        for path in self.in_the_way:
            notify(f"What {path} held before is kept as {keep_copy(path)}.")
        for path, data in self._data.items():
            write_atomically(path, data)
        duties = plural(len(self._instance.copies), "duty", "duties")
        names = " and ".join(map(str, self._data))
        return f"Saved as {names}: {duties} a week, rules {self._instance.rules.short_name}."
