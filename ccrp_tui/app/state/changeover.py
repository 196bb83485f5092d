"""The changeover as the app shows it: among the other findings, each at a cell of the grid."""

import logging
from dataclasses import dataclass

from ccrp_tui.app.state.instance_file import stamp
from ccrp_tui.errors import InputError
from ccrp_tui.files.rosters import default_roster_path
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.merging import merged_changeover
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.rule import cited
from ccrp_tui.model.verdict import Changeover, Finding, MemberViolation
from ccrp_tui.people.own_days import OwnDays
from ccrp_tui.people.previous import previous_of

CHANGEOVER = "changeover"

logger = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class ChangeoverFinding(Finding):
    """A changeover violation or, without a `breach`, the reason why none was looked for."""

    breach: MemberViolation | None = None


def changeover_findings(changeover: Changeover, roster: Roster) -> list[ChangeoverFinding]:
    """Put each violation at the cell that its member works on its date."""
    members = {member.name: member for member in roster.members}
    findings = [
        ChangeoverFinding(
            CHANGEOVER,
            (roster.position_on(members[breach.member], breach.date),),
            breach_words(breach),
            breach=breach,
        )
        for breach in merged_changeover(changeover.violations)
    ]
    if changeover.unchecked:
        findings.append(ChangeoverFinding(CHANGEOVER, (), f"Unchecked. {changeover.unchecked}"))
    return findings


def breach_words(breach: MemberViolation) -> str:
    """Say whose days break which rule, and how."""
    return f"{breach.member}, {cited(breach.rule, breach.source)}: {breach.message}"


def own_days_of(instance: Instance, roster: Roster) -> OwnDays:
    """The members' days, without the old roster's if those cannot be read."""
    try:
        return OwnDays(instance, roster, previous_of(roster))
    except InputError:
        logger.debug("The old roster cannot be read; the verdict tells the user why")
        return OwnDays(instance, roster)


def old_stamps(roster: Roster) -> list[tuple[int, ...]]:
    """Give what tells, cheaply, whether the files that a roster follows may have changed."""
    if roster.follows is None:
        return []
    return [stamp(roster.follows), stamp(default_roster_path(roster.follows))]
