"""What a solver is asked to do."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from ccrp_tui.model.allocation import Allocation
from ccrp_tui.model.cells import Cell, Duty
from ccrp_tui.model.instance import Group, Instance
from ccrp_tui.model.measures import Measures, measures_by_group
from ccrp_tui.model.primitives import Primitive
from ccrp_tui.model.roster import Roster, is_change
from ccrp_tui.model.rule import Description, describe_all
from ccrp_tui.model.symbols import EMPTY

Goal = Literal["solve", "repair", "improve", "allocate", "explain"]


@dataclass(frozen=True)
class Task:
    """Place each of `duties` in the grids of `groups`, and fill the other cells with day codes.

    Any of `optional` may take a cell too.

    To solve is to minimise the penalty. To repair is to minimise the changes from `roster` and
    then the penalty; with `max_changes`, the penalty within that many changes. To improve is to
    lower the measures of `roster`; solvers get that as a series of the other two.
    """

    instance: Instance
    roster: Roster
    groups: tuple[Group, ...]
    goal: Goal = "solve"
    seed: int = 0
    work: int | None = None
    """A fixed amount of work that replaces the clock, so that a seed gives one roster."""
    max_changes: int | None = None
    keeps_pattern: bool = True
    warm_start: Mapping[str, Sequence[str]] | None = None
    """By group: the cells of a roster that is good but perhaps not legal, for a search to mend."""

    @property
    def group(self) -> Group:
        """The only group of a task for a solver that takes one at a time."""
        (group,) = self.groups
        return group

    @property
    def shares(self) -> bool:
        """Whether duties may move between the groups."""
        return self.instance.is_shared and len(self.groups) > 1

    @property
    def starts_from_roster(self) -> bool:
        """Whether the result is told as changes to `roster`, whose groups need no allocating."""
        return self.goal in ("repair", "improve")

    @property
    def counts_changes(self) -> bool:
        """Whether it minimises the changes first."""
        return self.goal == "repair" and self.max_changes is None

    @cached_property
    def ceilings(self) -> Mapping[str, Measures]:
        """The measures of each of its groups that is finished in `roster`."""
        return measures_by_group(self.allocation, (group.name for group in self.groups))

    def narrowed(self, groups: Iterable[Group], roster: Roster | None = None) -> "Task":
        """The same task for fewer groups, which keep the duties that the roster gives them."""
        return replace(self, groups=tuple(groups), roster=roster or self.roster)

    @cached_property
    def allocation(self) -> Allocation:
        """Which group has which duties in `roster`."""
        return Allocation(self.instance, self.roster)

    @cached_property
    def duties(self) -> tuple[Duty, ...]:
        """The duties to place, each as often as it must stand."""
        return self._left_by_others(self.instance.copies, ())

    @cached_property
    def optional(self) -> tuple[Duty, ...]:
        """The copies that may stand besides."""
        instance = self.instance
        if not instance.optional_copies:
            return ()
        copies = self._left_by_others(
            instance.copies + instance.optional_copies, [self.allocation.vacant]
        )
        return tuple((Counter(copies) - Counter(self.duties)).elements())

    def _left_by_others(
        self, copies: tuple[Duty, ...], claims: Iterable[Mapping[str, Sequence[Duty]]]
    ) -> tuple[Duty, ...]:
        """The copies that groups outside the task have not placed, do not owe and do not claim."""
        instance, names = self.instance, {group.name for group in self.groups}
        if len(names) == len(instance.groups):
            return copies
        if not instance.is_shared:
            return tuple(duty for duty in copies if duty.groups[0] in names)
        left = Counter(copies)
        for other in instance.groups:
            if other.name not in names:
                left.subtract(filter(other.may_drive, self.allocation.placed[other.name]))
                for claimed in (self.allocation.owed, *claims):
                    left.subtract(claimed[other.name])
        return tuple(d for d in left.elements() if any(g.may_drive(d) for g in self.groups))

    def primitives(self, group: Group) -> tuple[Primitive, ...]:
        """All that the rules ask of a group, day counts included."""
        return self._description(group).primitives

    @cached_property
    def unaimed(self) -> tuple[str, ...]:
        """The rules that solvers know nothing of: those that only check, and `failed_rules`."""
        names = (name for group in self.groups for name in self._description(group).unaimed)
        return tuple(dict.fromkeys(names))

    @cached_property
    def failed_rules(self) -> Mapping[str, str]:
        """By name, the error of each rule whose `describe` raised one for any of the groups."""
        return {
            name: error
            for group in self.groups
            for name, error in self._description(group).failures.items()
        }

    def _description(self, group: Group) -> Description:
        if group.name not in self._descriptions:
            self._descriptions[group.name] = describe_all(self.instance, group)
        return self._descriptions[group.name]

    @cached_property
    def _descriptions(self) -> dict[str, Description]:
        return {}

    def fixed(self, group: Group) -> tuple[str, ...]:
        """For each cell what must stay: a duty id, a day code, a type, or "." for nothing."""
        return self._fixed[group.name]

    def allows(self, group: Group, position: int, cell: Cell) -> bool:
        """Whether the pins and the pattern let a cell stand at a position."""
        return not is_change(self._fixed[group.name][position], cell)

    def is_change(self, group: Group, position: int, cell: Cell) -> bool:
        """Whether putting a cell at a position counts as a change from `roster`."""
        return is_change(self.roster.grids[group.name].cells[position], cell)

    def options(self, group: Group, position: int) -> list[Cell]:
        """The duties and day codes that may stand in a cell."""
        possible = self.possible(group, self.instance.weekday(position))
        return [cell for cell in possible if self.allows(group, position, cell)]

    def possible(self, group: Group, day: int) -> list[Cell]:
        """The duties and day codes that may stand on a weekday, pins and pattern aside."""
        return list(filter(group.may_hold, self.cells[day]))

    @cached_property
    def cells(self) -> list[list[Cell]]:
        """By weekday: every day code, and each of the task's duties once."""
        instance = self.instance
        cells = [[instance.cell(code, day) for code in instance.day_codes] for day in range(7)]
        for duty in dict.fromkeys(self.duties + self.optional):
            cells[duty.day].append(instance.cell_of(duty))
        return cells

    @cached_property
    def _fixed(self) -> dict[str, tuple[str, ...]]:
        fixed = {}
        for group in self.groups:
            grid = self.roster.grids[group.name]
            pattern = self.keeps_pattern and grid.is_pattern(self.instance)
            cells = self.allocation.cells[group.name]
            texts = [_outline(cell) if pattern else EMPTY for cell in cells]
            for position in grid.pinned.intersection(range(len(cells))):
                texts[position] = cells[position].text
            fixed[group.name] = tuple(texts)
        return fixed


def _outline(cell: Cell) -> str:
    """What a pattern keeps of a cell."""
    return cell.text if cell.is_code else cell.symbol or EMPTY
