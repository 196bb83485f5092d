"""Rosters of one instance side by side: their verdicts, and what crews feel of them."""

from collections.abc import Mapping
from dataclasses import dataclass

from ccrp_tui.model.allocation import Allocation
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.measures import Measures, measures_by_group
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.verdict import Verdict
from ccrp_tui.validate import check, require_fit, select_groups


@dataclass(frozen=True)
class Compared:
    roster: Roster
    verdict: Verdict
    measures: Mapping[str, Measures]


def measures(
    instance: Instance, roster: Roster, *, group: str | None = None
) -> dict[str, Measures]:
    """The measures of each group that is finished, or only of the named one."""
    require_fit(instance, roster)
    names = (one.name for one in select_groups(instance, group))
    return measures_by_group(Allocation(instance, roster), names)


def compare(instance: Instance, *rosters: Roster, group: str | None = None) -> list[Compared]:
    return [
        Compared(one, check(instance, one, group=group), measures(instance, one, group=group))
        for one in rosters
    ]
