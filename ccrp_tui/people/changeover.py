"""The check of a changeover: every member's own days, across the day on which a roster starts."""

import logging
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from ccrp_tui.errors import InputError
from ccrp_tui.files.rosters import default_roster_path
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.roster import Member, Roster
from ccrp_tui.model.rule import cited
from ccrp_tui.model.times import plural
from ccrp_tui.model.verdict import Changeover, MemberViolation
from ccrp_tui.people.judge import Judge, OwnFault, Passage
from ccrp_tui.people.places import some_names
from ccrp_tui.people.previous import Previous, load_previous

logger = logging.getLogger(__name__)

_latest_judges: list[Judge] = []
"""The one that was last used. After a swap it has only two members left to judge."""


def check_changeover(
    instance: Instance, roster: Roster, group: str | None = None
) -> Changeover | None:
    """Check the members of all groups, or of one; None if the roster follows no other."""
    if roster.follows is None:
        return None
    try:
        previous = load_previous(roster.follows)
    except InputError as error:
        logger.warning("The roster that this one follows cannot be read", exc_info=True)
        return Changeover(unchecked=f"The old files cannot be used: {error.problems[0]}.")
    if roster.starts is None or not roster.members:
        lack = "names no members" if roster.starts else "has no first date"
        return Changeover(unchecked=f"The roster follows another, but {lack}; assign its members.")
    judge = judge_for(instance, roster, roster.starts, previous)
    passages = {
        member: _passage(judge, roster, member)
        for member in roster.members
        if group in (None, member.group)
    }
    violations = tuple(
        _breach(fault, member, roster.starts)
        for member, passage in passages.items()
        for fault in judge.all_violations(passage)
    )
    notes = (
        *_old_breach_notes(judge, passages),
        *_stranded_notes(judge, passages),
        *_newcomer_notes(passages),
        *_order_notes(judge, roster),
    )
    unknown = _unknown_days(judge, passages, default_roster_path(roster.follows).name)
    return Changeover(violations, notes, " ".join([*unknown, *_failures(judge)]))


def judge_for(instance: Instance, roster: Roster, starts: date, previous: Previous) -> Judge:
    """Give a judge of the passages between two rosters; the last one, if it will serve."""
    for judge in _latest_judges:
        if judge.serves(instance, roster, starts, previous):
            return judge
    judge = Judge(instance, roster, starts, previous)
    _latest_judges[:] = [judge]
    return judge


def _passage(judge: Judge, roster: Roster, member: Member) -> Passage:
    excused = frozenset((day - judge.starts).days for day in roster.excused_days(member))
    return Passage(judge.previous.member(member.name), member.group, member.week, excused)


def _breach(fault: OwnFault, member: Member, starts: date) -> MemberViolation:
    rule = fault.protection.rule
    first_new = next((day for day in fault.days if day >= 0), 0)
    return MemberViolation(
        member=member.name,
        group=member.group,
        rule=rule.name,
        date=starts + timedelta(first_new),
        message=fault.message,
        first=starts + timedelta(fault.days[0]),
        last=starts + timedelta(fault.days[-1]),
        source=rule.citation,
    )


def _old_breach_notes(judge: Judge, passages: dict[Member, Passage]) -> Iterator[str]:
    """Tell of each rule that the old days break by themselves, with the latest case of it."""
    by_rule: dict[str, list[tuple[OwnFault, Member]]] = defaultdict(list)
    for member, passage in passages.items():
        for protection in judge.protections(member.group):
            rule = cited(protection.rule.name, protection.rule.citation)
            for fault in judge.old_faults(passage, protection):
                by_rule[rule].append((fault, member))
    for rule, cases in by_rule.items():
        fault, member = max(cases, key=lambda case: case[0].days[-1])
        others = len({member for _, member in cases}) - 1
        whose = member.name + (f" and {plural(others, 'other')}" if others else "")
        yield f"The old days of {whose} break {rule} by themselves. {fault.message}."


def _stranded_notes(judge: Judge, passages: dict[Member, Passage]) -> Iterator[str]:
    """Tell who ends the old roster away from base, where the new instance has no way back."""
    instance = judge.instance
    for member, passage in passages.items():
        (last_day,) = judge.old_days(passage.former, -1, 1)
        duty = last_day.duty
        if duty and duty.then and not (instance.leaders and instance.follower(duty)):
            yield (
                f"{member.name} ends the old roster away from base, after duty {duty.id}, and the "
                f"new instance links no duty {duty.then} to follow it; see to their way back."
            )


def _newcomer_notes(passages: dict[Member, Passage]) -> Iterator[str]:
    """Name the newcomers, because a name that is spelt in another way makes one too."""
    if names := [member.name for member, passage in passages.items() if passage.former is None]:
        yield f"Not in the old roster, and so taken to have been off: {some_names(names)}."


def _order_notes(judge: Judge, roster: Roster) -> Iterator[str]:
    """Tell of a `follows` that leads in a circle, as far as the old roster shows it."""
    if judge.previous.roster == roster:
        yield "The roster follows itself, so it is checked against no earlier one."
    old_starts = judge.previous.roster.starts
    if old_starts and old_starts > judge.starts:
        yield (
            f"The old roster starts on {old_starts}, later than this one, and is taken to have "
            "always been in force; see that `follows` names the right one."
        )


def _unknown_days(judge: Judge, passages: dict[Member, Passage], file: str) -> Iterator[str]:
    """Say which of the members' old grids are unfinished: a rule finds nothing on unknown days."""
    old = judge.previous
    for name in dict.fromkeys(p.former.group for p in passages.values() if p.former):
        cells = old.instance.cells_of(old.roster.grids[name].cells)
        if unknown := [position for position, cell in enumerate(cells) if cell.is_open]:
            cell = old.instance.cell_name(unknown[0])
            yield f"In {file}, week {cell} of group {name} holds no duty or day code; fill it."


def _failures(judge: Judge) -> Sequence[str]:
    return [
        f"The plugin of rule {name} failed ({error}); update it or switch the rule off."
        for name, error in judge.failures.items()
    ]
