"""What a solve, a repair, an improvement or an allocation comes to."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from ccrp_tui.editing.edits import Edit
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.roster import Change, Roster
from ccrp_tui.model.times import plural
from ccrp_tui.model.verdict import Verdict
from ccrp_tui.solving.events import Event

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True, kw_only=True)
class Cure:
    """A change that was tried, with the instance that it makes and a legal roster of that."""

    kind: Literal["weeks", "day-counts", "rule", "pins", "open-duties"]
    summary: str
    """What changes, without a full stop."""
    instructions: str
    """For making the change by hand: where `line` goes."""
    line: str
    instance: Instance
    roster: Roster
    text: str = ""
    """The whole cured instance file, from which `instance` was loaded."""
    edits: tuple[Edit, ...] = ()
    """The change itself, as edits of the text that the task's instance was loaded from."""
    keeps_rules: bool = False
    """Whether those edits also write `--rules` and the what-ifs into the text."""

    @property
    def message(self) -> str:
        """What changes, and where `line` goes."""
        return f"{self.summary}. {self.instructions}:"


@dataclass(frozen=True)
class CuresFound(Event):
    """All the cures that have been found so far."""

    cures: tuple[Cure, ...]


@dataclass(frozen=True, kw_only=True)
class Result:
    """The best roster so far, or in the end. Unless it is legal, it is only the least bad."""

    status: Status
    """`optimal` and `infeasible` are proved; `unknown` means that nothing legal was found."""
    roster: Roster
    verdict: Verdict
    seconds: float
    bound: int | None = None
    """No legal roster has a lower penalty or, in a repair without `max_changes`, fewer changes."""
    group_bounds: Mapping[str, int] = field(default_factory=dict)
    """After a solve in a base: by group, the least penalty possible with the duties that it has."""
    changes: tuple[Change, ...] | None = None
    """For a repair or an improvement: the cells that differ."""
    weeks_added: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    """For a repair of a roster with too few weeks: by group, the new ones, from 1."""
    weeks_removed: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    """For one with too many: by group, those that went, as the old roster numbered them."""
    worse: tuple[str, ...] | None = None
    """For an improvement: the measures that had to give way, in some group, to make it legal."""
    reasons: tuple[str, ...] = ()
    """Why there is no legal roster."""
    cures: tuple[Cure, ...] = ()
    notes: tuple[str, ...] = ()
    """What else the user should know, such as a solver that died."""
    activity: str = ""
    """While it runs: what the solver is doing."""

    @property
    def legal(self) -> bool:
        return self.verdict.legal

    @property
    def has_succeeded(self) -> bool:
        """Whether it has what was asked for. An allocation may have, and yet not be `legal`."""
        return self.status in ("optimal", "feasible")

    @property
    def penalty(self) -> int:
        return self.verdict.penalty


def closeness(result: Result) -> str:
    """Say what is proved of a solve's legal roster; nothing if it has no bound."""
    if result.status == "optimal":
        return "the best possible"
    if not result.verdict.grids_are_legal:
        return ""
    if not result.bound:
        return _groups_at_their_best(result)
    return f"at most {plural(result.penalty - result.bound, 'point')} from the best possible"


def group_closeness(result: Result, name: str) -> str:
    """Say what is proved of one legal group of a base; nothing if it has no bound."""
    verdict, bound = result.verdict.groups[name], result.group_bounds.get(name)
    if not verdict.legal or bound is None:
        return ""
    if verdict.penalty == bound:
        return "the best possible for its duties"
    if not bound:
        return ""
    return f"at most {plural(verdict.penalty - bound, 'point')} from the best for its duties"


def _groups_at_their_best(result: Result) -> str:
    groups = result.verdict.groups
    count = sum(groups[name].penalty == bound for name, bound in result.group_bounds.items())
    if not count:
        return ""
    if count == len(groups):
        return "each group is the best possible for its duties"
    if count == 1:
        return f"1 of {len(groups)} groups is the best possible for its duties"
    return f"{count} of {len(groups)} groups are the best possible for their duties"
