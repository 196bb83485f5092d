"""The warning for a change of weeks in a roster that people are working already."""

from datetime import date

from ccrp_tui.model.roster import Roster


def in_service_warning(before: Roster, after: Roster) -> str:
    """Warn if a group with members gets other weeks after its first date; else say nothing.

    A member's week on a date is counted from `starts` round the ring, so another ring moves them.
    """
    if before.starts is None or before.starts != after.starts or before.starts >= date.today():
        return ""
    weeks = {name: len(grid.rows) for name, grid in after.grids.items()}
    groups = {member.group for member in before.members} & weeks.keys()
    if all(len(before.grids[name].rows) == weeks[name] for name in groups):
        return ""
    return (
        f"This roster has been worked since {before.starts}: with other weeks its members jump to "
        "another week, and that jump is not checked."
    )
