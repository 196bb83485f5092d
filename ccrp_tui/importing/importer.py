"""From users' tables to the text of an instance, and a roster if they hold grids."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ccrp_tui.errors import InputError, printable
from ccrp_tui.files.instances import build_instance
from ccrp_tui.files.problems import Assumptions, Problems
from ccrp_tui.files.rule_sets import load_rules
from ccrp_tui.files.rule_tables import DEFAULT_SET
from ccrp_tui.files.spelling import Spelling
from ccrp_tui.files.tables.roster import read_grid
from ccrp_tui.files.text import Notify
from ccrp_tui.files.toml import parse_toml
from ccrp_tui.importing import timed_grids
from ccrp_tui.importing.columns import Wishes
from ccrp_tui.importing.draft import Entry, instance_text, merged
from ccrp_tui.importing.sources import Sources
from ccrp_tui.importing.timed_grids import FoundGrid
from ccrp_tui.model.cells import Duty
from ccrp_tui.model.instance import Instance, default_days
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.times import WEEKDAY_NAMES, plural
from ccrp_tui.model.values import quote
from ccrp_tui.registry import installed
from ccrp_tui.solving.sizing import Sizer

DEFAULT_GROUP = "A"
OTHER_GROUP = "Other"


@dataclass(frozen=True, kw_only=True)
class Settings:
    rules: str = DEFAULT_SET
    days: Sequence[tuple[int, ...]] = ()
    """For lists without a day column: one set of weekdays, or one for each file."""
    wishes: Wishes = field(default_factory=Wishes)
    codes: Mapping[str, str] = field(default_factory=dict)
    weeks: int | None = None
    """The size of the group, in place of a proposal."""


@dataclass(frozen=True)
class Imported:
    text: str
    instance: Instance
    roster: Roster | None


def import_tables(paths: Sequence[Path], out: Path, settings: Settings, notify: Notify) -> Imported:
    """Nothing is written. `out` is where the instance will stand."""
    problems, assumptions = Problems(paths[0]), Assumptions()
    builder = _Builder(out, settings, problems, assumptions, notify)
    sources = Sources(settings.wishes, settings.codes, notify, problems.found, assumptions)
    for path in paths:
        sources.add(path)
    if settings.days:
        sources.set_days(settings.days, paths)
    grids = timed_grids.named(sources.grids, DEFAULT_GROUP)
    if sources.lists:
        entries = sources.listed_duties()
    else:
        entries = timed_grids.duties_in(grids, settings.codes, assumptions)
        notify("The duties are those in the grids; work is end minus start.")
    if not entries and not problems.found:
        cure = 'list the duties, or put times in the cells of the grid: "101 05:12-13:20"'
        problems.add(f"has no duties with times; {cure}")
    problems.raise_any()
    assumptions.tell(notify)
    imported = builder.with_grids(entries, grids) if grids else builder.with_proposal(entries)
    problems.raise_any()
    assumptions.tell(notify)
    return imported


class _Builder:
    """Gives the duties their groups."""

    def __init__(
        self,
        out: Path,
        settings: Settings,
        problems: Problems,
        assumptions: Assumptions,
        notify: Notify,
    ) -> None:
        self.out, self.settings, self.notify = out, settings, notify
        self.problems, self.assumptions = problems, assumptions
        self.rules = load_rules(settings.rules, None, notify)
        self.codes = dict(settings.codes)

    def with_grids(self, entries: Sequence[Entry], found: Sequence[FoundGrid]) -> Imported:
        if timed_grids.blank_means_off(found, self.codes):
            self.codes[""] = "R"
            self.notify("The grids have no R, so their empty cells were read as days off.")
        names = [grid.name for grid in found]
        for entry in entries:
            for name in set(entry.groups).difference(names):
                entry.where.add(f"no grid is for group {quote(name)}; there are {', '.join(names)}")
        self.problems.raise_any()
        sizes = [{"name": grid.name, "weeks": len(grid.block.weeks)} for grid in found]
        instance = self._build(entries, sizes).instance
        spelling = Spelling(instance, self.assumptions)
        grids = {grid.name: read_grid(grid.block, spelling, grid.problems) for grid in found}
        groups = [timed_grids.group_table(name, grid, instance) for name, grid in grids.items()]
        for group in groups:
            self._describe(group["name"], group["weeks"], group["days"], "as in its grid")
        return replace(self._build(entries, groups), roster=Roster(grids))

    def with_proposal(self, entries: Sequence[Entry]) -> Imported:
        names = list(dict.fromkeys(name for entry in entries for name in entry.groups))
        if names and not all(entry.groups for entry in entries):
            entries = [replace(entry, groups=entry.groups or (OTHER_GROUP,)) for entry in entries]
            names = list(dict.fromkeys([*names, OTHER_GROUP]))
            self.notify(f'The duties that name no group were given to group "{OTHER_GROUP}".')
        names = names or [DEFAULT_GROUP]
        unsized = self._build(entries, [{"name": name, "weeks": 1} for name in names]).instance
        busy = {duty.day for duty in unsized.duties}
        if idle := [name for day, name in enumerate(WEEKDAY_NAMES) if day not in busy]:
            self.notify(f"There are no duties on {', '.join(idle)}.")
        groups = [
            self._propose(group.name, list(filter(group.may_drive, unsized.duties)))
            for group in unsized.groups
        ]
        return self._build(entries, groups)

    def _propose(self, name: str, duties: Sequence[Duty]) -> dict[str, Any]:
        sizer = Sizer(duties, self.rules)
        try:
            group = sizer.group(name, self.settings.weeks or sizer.weeks())
        except ValueError as error:
            cure = "Or share the duties out with a group column, or choose a size with --weeks."
            raise InputError.at(self.problems.file, f"group {name}", f"{error} {cure}") from None
        days = {**group.days, "RES": max(0, group.free_cells - sizer.count)}
        how = "as asked" if self.settings.weeks else "proposed to leave a little room"
        self._describe(name, group.weeks, days, how)
        for obstacle in sizer.obstacles(group):
            self.notify(f"Group {name} cannot be rostered like this. {obstacle}")
        table: dict[str, Any] = {"name": name, "weeks": group.weeks}
        if group.days != default_days(group.weeks, self.rules):
            self.notify(f"Group {name} has more than two R a week, to keep its hours down.")
            table["days"] = group.days
        return table

    def _describe(self, name: str, weeks: int, days: Mapping[str, int], how: str) -> None:
        counts = ", ".join(f"{count} {code}" for code, count in days.items())
        self.notify(f"Group {name} has {plural(weeks, 'week')} ({counts}), {how}.")

    def _build(self, entries: Sequence[Entry], groups: Sequence[Mapping[str, Any]]) -> Imported:
        """The instance is read back from its text, so what is written is known to load."""
        name = printable(self.out.stem)
        text = instance_text(name, self._rules_from_out(), merged(entries), groups, self.codes)
        keys = dict(parse_toml(text, self.out))
        return Imported(text, build_instance(keys, self.out, None, lambda note: None), None)

    def _rules_from_out(self) -> str:
        """A shipped set's name, or a file's path as seen from the instance."""
        rules = self.settings.rules
        if rules.lower() in installed().rule_sets:
            return rules.lower()
        relative = Path(os.path.relpath(Path(rules).resolve(), self.out.parent.resolve()))
        return relative.as_posix() if relative.suffix else f"./{relative.as_posix()}"
