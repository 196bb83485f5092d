"""What the validator says of a roster."""

import datetime
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from ccrp_tui.model.times import plural

COVERAGE = "coverage"
"""The rule that every unfinished roster breaks, under any rule set."""
MOST_SHARP_CELLS = 4
"""A violation over more cells has none that is at fault by itself."""


@dataclass(frozen=True, slots=True)
class Finding:
    """A violation, or a preference that is not met. `cells` are grid positions."""

    rule: str
    cells: tuple[int, ...]
    message: str
    points: int = 0
    size: int = 1
    """The days, duties or started hours by which the limit is passed."""
    source: str | None = None
    clause: int | None = field(default=None, compare=False, repr=False)
    """The index of its rule among those in force."""


@dataclass(frozen=True)
class GroupVerdict:
    """What one group's grid breaks, and the preferences that it misses."""

    violations: tuple[Finding, ...]
    preferences: tuple[Finding, ...]

    @property
    def legal(self) -> bool:
        """Whether it breaks no rule."""
        return not self.violations

    @property
    def penalty(self) -> int:
        """The points of all the preferences that it misses."""
        return sum(finding.points for finding in self.preferences)

    @property
    def unmet(self) -> list[Finding]:
        """The preferences that no cell shows, such as a duty that is left open."""
        return [finding for finding in self.preferences if not finding.cells]

    @property
    def penalties(self) -> dict[str, int]:
        """The points of each preference that has any, the largest first."""
        points: Counter[str] = Counter()
        for finding in self.preferences:
            points[finding.rule] += finding.points
        return dict(points.most_common())


@dataclass(frozen=True)
class MemberViolation:
    """A rule that one member's own days break, from `first` to `last`."""

    member: str
    group: str
    rule: str
    date: datetime.date
    """The first of its days from the roster's `starts` on, or else `starts`."""
    message: str
    first: datetime.date
    last: datetime.date
    source: str | None = None


@dataclass(frozen=True)
class Changeover:
    """What the members' own days break where a roster follows another."""

    violations: tuple[MemberViolation, ...] = ()
    notes: tuple[str, ...] = ()
    """Such as what the old days break by themselves, and who is taken for a newcomer."""
    unchecked: str = ""
    """Why the old days are not known, if so."""

    @property
    def legal(self) -> bool:
        """Whether it has been checked, and breaks no rule."""
        return not self.violations and not self.unchecked


@dataclass(frozen=True)
class Verdict:
    """The verdict on the groups that were checked."""

    groups: Mapping[str, GroupVerdict]
    unfairness: Fraction | None = None
    """None unless there is something to allocate and all of it is allocated."""
    rule_sets: tuple[str, ...] = ()
    """The sets that it was judged by."""
    changeover: Changeover | None = None
    """None unless the roster follows another."""

    @property
    def legal(self) -> bool:
        """Whether every group is legal, and the changeover too."""
        return self.grids_are_legal and (self.changeover is None or self.changeover.legal)

    @property
    def grids_are_legal(self) -> bool:
        """Whether every group is legal, whatever the changeover."""
        return all(group.legal for group in self.groups.values())

    @property
    def changeover_advice(self) -> str:
        """What to do if only the changeover keeps the roster from being legal; else nothing."""
        if self.legal or not self.grids_are_legal or self.changeover is None:
            return ""
        if self.changeover.unchecked:
            fault = "until its changeover can be checked; it may need"
        else:
            fault = "across its changeover: it needs"
        return f"The roster is NOT LEGAL {fault} assigning again, with `ccrp assign`."

    @property
    def penalty(self) -> int:
        """The sum of the groups' penalties."""
        return sum(group.penalty for group in self.groups.values())

    @property
    def violations(self) -> list[Finding]:
        """The violations of all the groups."""
        return [finding for group in self.groups.values() for finding in group.violations]

    def for_group(self, name: str) -> "Verdict":
        """The verdict on one of its groups, with the changeover of that group's members."""
        changeover = self.changeover
        if changeover:
            breaches = tuple(breach for breach in changeover.violations if breach.group == name)
            changeover = replace(changeover, violations=breaches)
        return replace(self, groups={name: self.groups[name]}, changeover=changeover)


def changes_words(changed: int, filled: int) -> str:
    """Count a repair's changes, and the open cells that it fills, which are no changes."""
    if not filled:
        return plural(changed, "change")
    cells = plural(filled, "open cell")
    if not changed:
        return f"{cells} filled and nothing else changed"
    return f"{cells} filled and {plural(changed, 'change')}"


def verdict_words(verdict: Verdict | GroupVerdict) -> str:
    """A verdict in words: "legal, penalty 12", or "NOT LEGAL, 3 violations, penalty 40"."""
    faults = [plural(len(verdict.violations), "violation")] if verdict.violations else []
    changeover = verdict.changeover if isinstance(verdict, Verdict) else None
    if changeover and changeover.violations:
        faults.append(plural(len(changeover.violations), "changeover violation"))
    if changeover and changeover.unchecked:
        faults.append("changeover unchecked")
    legality = "legal" if verdict.legal else "NOT LEGAL"
    return ", ".join([legality, *faults, f"penalty {verdict.penalty}"])
