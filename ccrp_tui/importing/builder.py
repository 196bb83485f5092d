"""Giving the duties their groups: those of the grids, or ones of a proposed size."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ccrp_tui.errors import InputError
from ccrp_tui.files.fewer_crews import ONE_CREW_A_ROW
from ccrp_tui.files.instances import build_instance
from ccrp_tui.files.new_instances import NewInstance, instance_text, rules_seen_from
from ccrp_tui.files.problems import Assumptions, Problems
from ccrp_tui.files.rule_sets import load_rules
from ccrp_tui.files.rule_tables import Mention
from ccrp_tui.files.spelling import Spelling
from ccrp_tui.files.tables.roster import read_grid
from ccrp_tui.files.toml import parse_toml
from ccrp_tui.importing.draft import DraftDuty, merged
from ccrp_tui.importing.options import ImportOptions
from ccrp_tui.importing.reading import timed_grids
from ccrp_tui.importing.reading.timed_grids import DEFAULT_GROUP, GroupGrid
from ccrp_tui.importing.recipe import Recipe
from ccrp_tui.importing.recipe_table import is_within_limits, recipe_table
from ccrp_tui.model.instance import Group, Instance
from ccrp_tui.model.roster import Grid, Roster
from ccrp_tui.model.symbols import DAY_OFF, EMPTY
from ccrp_tui.model.times import WEEKDAYS, plural
from ccrp_tui.model.values import quote
from ccrp_tui.registry import installed
from ccrp_tui.solving.sizing.estimate import Estimator

MADE_BY = "Made by `ccrp import`. From here on it is yours to edit."
OTHER_GROUP = "Other"
_MOST_DESCRIBED = 3


@dataclass
class Built:
    """An instance that has been made, but is not yet a text."""

    document: Mapping[str, Any]
    instance: Instance
    roster: Roster | None = None
    sizes: list[str] = field(default_factory=list)
    """Sentences on its groups."""
    obstacles: list[str] = field(default_factory=list)
    """Sentences on why a group surely has no legal roster, or not the size that was asked."""

    def as_text(self, recipe: Recipe, out: Path) -> NewInstance:
        """The instance with its recipe. It is read back from its text, so it is known to load."""
        document = dict(self.document)
        if is_within_limits(recipe):
            document["import"] = recipe_table(recipe)
        text = instance_text(MADE_BY, document)
        instance = build_instance(dict(parse_toml(text, out)), out, None, lambda note: None)
        return NewInstance(text, instance, self.roster)


class Builder:
    """Makes the instance that is to stand at `out`. What it has to say goes to `notes`."""

    def __init__(
        self,
        out: Path,
        options: ImportOptions,
        problems: Problems,
        assumptions: Assumptions,
        notes: list[str],
    ) -> None:
        self.out, self.options, self.conventions = out, options, options.conventions
        self.problems, self.assumptions, self.notes = problems, assumptions, notes
        self.codes = dict(self.conventions.codes)

    def with_grids(self, duties: Sequence[DraftDuty], grids: Sequence[GroupGrid]) -> Built:
        """An instance with a group for each grid, and the roster that the grids hold."""
        if timed_grids.blank_means_off(grids, self.conventions.words):
            self.codes[""] = DAY_OFF.text
            self.notes.append("The grids have no R, so their empty cells were read as days off.")
        names = dict.fromkeys(grid.name for grid in grids)
        for duty in duties:
            for name in (name for name in duty.groups if name not in names):
                duty.where.add(f"no grid is for group {quote(name)}; there are {', '.join(names)}")
        self.problems.raise_any()
        sizes = [{"name": grid.name, "weeks": len(grid.block.weeks)} for grid in grids]
        document = self._document(duties, sizes)
        instance = self._build(document).instance
        spelling = Spelling(instance, self.assumptions, in_table=True, explains_words=False)
        cells = {grid.name: read_grid(grid.block, spelling, grid.problems) for grid in grids}
        groups = [timed_grids.group_table(name, grid, instance) for name, grid in cells.items()]
        # Only the day counts have changed, and thousands of duties are slow to read again.
        counted = tuple(map(_with_day_counts, instance.groups, groups))
        roster = Roster(_with_unplaced(cells, instance), instance.week_start)
        built = Built({**document, "groups": groups}, replace(instance, groups=counted), roster)
        if self.options.weeks not in (None, *(group["weeks"] for group in groups)):
            built.obstacles.append(
                f"--weeks {self.options.weeks} was not used: a group has the rows of its grid, "
                f"since {ONE_CREW_A_ROW}. For another size, change `weeks` and repair the roster."
            )
        if len(groups) > _MOST_DESCRIBED:
            weeks = sum(group["weeks"] for group in groups)
            built.sizes.append(f"There are {len(groups)} groups, {weeks} weeks, as in their grids.")
        else:
            built.sizes += (f"{_size(**group)}, as in its grid." for group in groups)
        return built

    def with_proposal(self, duties: Sequence[DraftDuty]) -> Built:
        """An instance with a group of a proposed size for each name that the duties have."""
        names = list(dict.fromkeys(name for duty in duties for name in duty.groups))
        if names and not all(duty.groups for duty in duties):
            duties = [replace(duty, groups=duty.groups or (OTHER_GROUP,)) for duty in duties]
            names = list(dict.fromkeys([*names, OTHER_GROUP]))
            self.notes.append(f'The duties that name no group were given to group "{OTHER_GROUP}".')
        groups = [{"name": name, "weeks": 1} for name in names or [DEFAULT_GROUP]]
        document = self._document(duties, groups)
        unsized = Built(document, build_instance(document, self.out, None, lambda note: None))
        groups = [self._propose(group, unsized) for group in unsized.instance.groups]
        built = self._build({**document, "groups": groups})
        return replace(built, sizes=unsized.sizes, obstacles=unsized.obstacles)

    def _propose(self, unsized: Group, built: Built) -> dict[str, Any]:
        """The table of a group that has room for its duties. `built` gets the sentences on it."""
        name, instance = unsized.name, built.instance
        duties = list(filter(unsized.may_drive, instance.duties))
        estimator = Estimator(duties, instance.rules, instance)
        try:
            group = estimator.group(name, self.options.weeks or estimator.weeks())
        except ValueError as error:
            cure = "Or share the duties out with a group column, or choose a size with --weeks."
            raise InputError.at(self.problems.file, f"group {name}", f"{error} {cure}") from None
        days = {**group.days, instance.reserve: max(0, group.free_cells - estimator.count)}
        how = "as asked" if self.options.weeks else "proposed to leave a little room"
        built.sizes.append(f"{_size(name, group.weeks, days)}, {how}.")
        for obstacle in [*estimator.obstacles(group), *estimator.faulty_links(group)]:
            built.obstacles.append(f"Group {name} cannot be rostered like this. {obstacle}")
        table: dict[str, Any] = {"name": name, "weeks": group.weeks}
        if group.days != estimator.default_days(group.weeks):
            days_off = group.days[DAY_OFF.text]
            built.sizes.append(
                f"Group {name} needs more than two R a week to keep its hours down, so the "
                f"instance states R = {days_off}. `ccrp size` keeps to that share; remove the "
                "group's `days` to size it with the default."
            )
            table["days"] = {DAY_OFF.text: days_off}
        return table

    def _build(self, document: Mapping[str, Any]) -> Built:
        return Built(document, build_instance(document, self.out, None, self.notes.append))

    def _document(
        self, duties: Sequence[DraftDuty], groups: Sequence[Mapping[str, Any]]
    ) -> dict[str, Any]:
        """The keys of the instance."""
        conventions = self.conventions
        document: dict[str, Any] = {"rules": self._rules()}
        if conventions.week_start:
            document["week-starts"] = WEEKDAYS[conventions.week_start]
        types = [duty.type for duty in duties if duty.type and conventions.has_own_types]
        if types and (untyped := [duty for duty in duties if not duty.type]):
            untyped[0].where.add("has no type, which --own-types needs; give it one")
            self.problems.raise_any()
        tables = {
            "types": {text: {} for text in types},
            "day-codes": dict(conventions.day_codes),
            "codes": self.codes,
        }
        document |= {"duties": [duty.table() for duty in merged(duties)], "groups": list(groups)}
        return document | {key: table for key, table in tables.items() if table}

    def _rules(self) -> object:
        for mention in Mention.each(self.options.rules, None, self.problems):
            name = str(mention.source)
            if name.lower() not in installed().rule_sets and not Path(name).is_file():
                load_rules(name, None, self.notes.append)  # It words the error.
        return rules_seen_from(self.out, self.options.rules, None)


def _with_day_counts(group: Group, table: Mapping[str, Any]) -> Group:
    return replace(group, days=table["days"], defaulted=())


def _with_unplaced(grids: Mapping[str, Grid], instance: Instance) -> dict[str, Grid]:
    """The grids, among which the duties that stand in none are shared out as unplaced.

    Each goes to the group that has it on other days or, failing that, has the most room that day.
    """
    if not instance.is_shared:
        return dict(grids)
    ids = {name: Counter(grid.cells) for name, grid in grids.items()}
    placed = Counter(duty for grid in grids.values() for duty in grid.unplaced)
    room: Counter[tuple[str, int]] = Counter()
    for name, grid in grids.items():
        for cell in instance.cells_of(grid.cells):
            placed[cell.text, cell.day] += 1
            if cell.text in (EMPTY, instance.reserve):
                room[name, cell.day] += 1
    unplaced = {name: list(grid.unplaced) for name, grid in grids.items()}
    for duty in instance.duties:
        for _ in range(duty.required - placed[duty.id, duty.day]):
            ranks = {
                name: (ids[name][duty.id], room[name, duty.day]) for name in duty.groups or grids
            }
            taker = max(ranks, key=ranks.__getitem__)
            unplaced[taker].append((duty.id, duty.day))
            room[taker, duty.day] -= 1
    return {name: replace(grid, unplaced=tuple(unplaced[name])) for name, grid in grids.items()}


def _size(name: str, weeks: int, days: Mapping[str, int]) -> str:
    counts = ", ".join(f"{count} {code}" for code, count in days.items())
    return f"Group {name} has {plural(weeks, 'week')} ({counts})"
