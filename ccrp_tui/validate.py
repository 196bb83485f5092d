"""The validator: the only judge of whether a roster is legal."""

import logging
from collections.abc import Iterable
from dataclasses import replace

from ccrp_tui.errors import InputError, printable, suggest
from ccrp_tui.model.allocation import Allocation
from ccrp_tui.model.instance import Group, Instance
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.rule import Fault, Preference, Rule, rules_in
from ccrp_tui.model.schedule import Schedule
from ccrp_tui.model.verdict import Finding, GroupVerdict, Verdict

logger = logging.getLogger(__name__)


def check(instance: Instance, roster: Roster, *, group: str | None = None) -> Verdict:
    """Judge a roster, finished or not: every group, or only the named one, and the changeover."""
    require_fit(instance, roster)
    verdict = check_groups(Allocation(instance, roster), select_groups(instance, group))
    return with_changeover(verdict, instance, roster)


def with_changeover(verdict: Verdict, instance: Instance, roster: Roster) -> Verdict:
    """Add to a verdict on some groups the changeover of their members, if the roster has one."""
    if roster.follows is None:
        return verdict
    # Solvers' processes never come here, and start sooner without the readers of files.
    from ccrp_tui.people.changeover import check_changeover

    group = next(iter(verdict.groups)) if len(verdict.groups) == 1 else None
    return replace(verdict, changeover=check_changeover(instance, roster, group))


def check_groups(allocation: Allocation, groups: Iterable[Group]) -> Verdict:
    """Judge some groups of a roster whose duties have been traced."""
    verdicts = {group.name: check_schedule(Schedule(allocation, group)) for group in groups}
    return Verdict(verdicts, allocation.unfairness, allocation.instance.rules.names)


def check_schedule(schedule: Schedule) -> GroupVerdict:
    """Judge one group by every rule in force. A rule that raises counts as broken."""
    violations: list[Finding] = []
    preferences: list[Finding] = []
    for clause, rule in enumerate(rules_in(schedule.instance.rules)):
        try:
            findings = _findings(rule, clause, schedule)
        except Exception as error:
            logger.exception("Rule %s failed to check group %s", rule.name, schedule.group.name)
            # A rule that could not look has not approved, so the roster is not legal.
            message = f"This rule's plugin failed ({error!r}); update it or switch the rule off"
            violations.append(Finding(rule.name, (), printable(message)))
            continue
        if rule.weight is None:
            violations += findings
        else:
            preferences += (finding for finding in findings if finding.points > 0)
    return GroupVerdict(tuple(violations), tuple(preferences))


def _findings(rule: Rule, clause: int, schedule: Schedule) -> list[Finding]:
    """A rule's faults, with their positions within the grid and their points."""
    if not rule.applies(schedule.instance):
        return []
    size = len(schedule)
    return [
        Finding(
            rule.name,
            tuple({position % size: None for position in fault.cells}),
            fault.message,
            _points(rule, fault),
            fault.size,
            rule.citation,
            clause,
        )
        for fault in rule.check(schedule)
    ]


def _points(rule: Rule, fault: Fault) -> int:
    """What a fault costs: its own points, or the weight of a rule that was made a preference."""
    if isinstance(rule, Preference):
        return fault.points
    return rule.weight[0] * (fault.size if rule.is_by_size else 1) if rule.weight else 0


def roster_notes(instance: Instance, roster: Roster, *, group: str | None = None) -> list[str]:
    """Sentences on what a roster's verdict leaves unsaid, such as too tight a reserve day."""
    require_fit(instance, roster)
    allocation = Allocation(instance, roster)
    notes = []
    for selected in select_groups(instance, group):
        prefix = f"Group {selected.name}: " if len(instance.groups) > 1 else ""
        notes += [prefix + note for note in schedule_notes(Schedule(allocation, selected))]
    return notes


def schedule_notes(schedule: Schedule) -> list[str]:
    """The notes on one group's grid, without its name."""
    rule_set = schedule.instance.rules
    kinds = dict.fromkeys(type(rule) for rule in (*rule_set.rules, *rule_set.dormant))
    return [
        note for kind in kinds if issubclass(kind, Rule) for note in kind.roster_notes(schedule)
    ]


def select_groups(instance: Instance, name: str | None) -> tuple[Group, ...]:
    """The group that a user has named, or all."""
    names = [group.name for group in instance.groups]
    if name is not None and name not in names:
        raise InputError.at("", "", f'there is no group "{name}"; {suggest(name, names)}')
    return instance.groups if name is None else (instance.group(name),)


def require_fit(instance: Instance, roster: Roster) -> None:
    """Refuse a roster that was made for other groups."""
    sizes = {name: len(grid.cells) for name, grid in roster.grids.items()}
    fits = sizes == {group.name: group.size for group in instance.groups}
    if not fits or roster.week_start not in (None, instance.week_start):
        raise InputError.at(
            "",
            "",
            "the roster's groups and weeks are not the instance's; load it with this one, "
            "or let `repair` add or remove weeks",
        )
