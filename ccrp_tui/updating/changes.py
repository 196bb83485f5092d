"""How the duties of two timetables differ."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ccrp_tui.files.duties import Key
from ccrp_tui.importing.draft import Span
from ccrp_tui.model.cells import Duty
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.times import HOUR

LEAST_SHARED = 0.2
"""A timetable in which a smaller share of the old duties lives on is probably another depot's."""

DETAILS = ("type", "count", "optional", "route", "stock", "groups", "scores", "then")
"""What a duty has besides its id and its times."""


class DutyPair(NamedTuple):
    """One duty on one weekday, before and after."""

    old: Duty
    new: Duty

    @property
    def details(self) -> list[str]:
        """Those of the `DETAILS` that differ."""
        return [name for name in DETAILS if getattr(self.old, name) != getattr(self.new, name)]

    @property
    def is_recognisable(self) -> bool:
        """Whether the two are alike in more than an id, which any list may happen to use."""
        return max(abs(self.new.start - self.old.start), abs(self.new.end - self.old.end)) <= HOUR


@dataclass(frozen=True)
class DutyChanges:
    """What a new timetable does to the duties, with one item for each weekday."""

    new: Sequence[Duty]
    gone: Sequence[Duty]
    retimed: Sequence[DutyPair]
    """Also those of which only the breaks or the work differ."""
    renamed: Sequence[DutyPair]
    altered: Sequence[DutyPair]
    """Those with the same id and times, of which a detail such as the count differs."""
    unchanged: Sequence[Duty]
    old_work: int
    new_work: int
    """The minutes of work in a week's duties, on all weekdays."""

    @property
    def is_empty(self) -> bool:
        """Whether nothing changes."""
        return not (self.new or self.gone or self.retimed or self.renamed or self.altered)

    @property
    def shares_little(self) -> bool:
        """Whether so few of the old duties live on that the tables are probably the wrong ones."""
        pairs = (*self.retimed, *self.renamed, *self.altered)
        shared = len(self.unchanged) + sum(pair.is_recognisable for pair in pairs)
        return shared < LEAST_SHARED * (len(self.unchanged) + len(pairs) + len(self.gone))


def renamings(old: Mapping[Key, Span], new: Mapping[Key, Span]) -> dict[Key, Key]:
    """Match each duty that is gone to the new one with its weekday and times, if that is unique."""
    gone, come = _by_day_and_times(old, new), _by_day_and_times(new, old)
    return {
        keys[0]: come[slot][0]
        for slot, keys in gone.items()
        if len(keys) == len(come.get(slot, ())) == 1
    }


def _by_day_and_times(
    duties: Mapping[Key, Span], others: Mapping[Key, Span]
) -> dict[tuple[int, Span], list[Key]]:
    """Sort the duties that are not among the `others` by their weekday and times."""
    slots = defaultdict(list)
    for key, span in duties.items():
        if key not in others:
            slots[key[1], span].append(key)
    return slots


def duty_changes(
    before: Instance, after: Instance, successors: Mapping[Key, Key | None]
) -> DutyChanges:
    """Compare two instances. `successors` has each replaced duty's new key, or None if it goes."""
    old = {(duty.id, duty.day): duty for duty in before.duties}
    new = {(duty.id, duty.day): duty for duty in after.duties}
    pairs = [DutyPair(old[key], new[later]) for key, later in successors.items() if later]
    namesakes = [pair for pair in pairs if pair.old.id == pair.new.id]
    on_time = [pair for pair in namesakes if pair.old.timing == pair.new.timing]
    known = {*old, *successors.values()}
    return DutyChanges(
        new=[duty for key, duty in new.items() if key not in known],
        gone=[old[key] for key, later in successors.items() if not later],
        retimed=[pair for pair in namesakes if pair.old.timing != pair.new.timing],
        renamed=[pair for pair in pairs if pair.old.id != pair.new.id],
        altered=[pair for pair in on_time if pair.details],
        unchanged=[pair.new for pair in on_time if not pair.details],
        old_work=sum(duty.work for duty in before.copies),
        new_work=sum(duty.work for duty in after.copies),
    )
