"""Whether a command has anything to do, so that no key is offered only to be refused."""

from ccrp_tui.app.actions.choosing import why_not_mend
from ccrp_tui.app.state.desk import Desk
from ccrp_tui.app.state.edits import Refusal, is_pinned


def is_unpinned(desk: Desk) -> bool:
    """Whether the cursor's cell, and all that is selected with it, may be changed."""
    return not any(is_pinned(desk.roster, place) for place in desk.selection)


def is_on_pin(desk: Desk) -> bool:
    """Whether the cursor's cell is pinned."""
    return is_pinned(desk.roster, desk.place)


def can_swap_here(desk: Desk) -> bool:
    """Whether what is picked up can be put down at the cursor."""
    try:
        return desk.hand is not None and desk.hand.swap_at(desk.place) is not None
    except Refusal:
        return False


def has_violations(desk: Desk) -> bool:
    """Whether the group on screen has any."""
    return not desk.here.standing.legal


def can_mend(desk: Desk) -> bool:
    """Whether there is a finding that a single move might help with."""
    finding = desk.finding_to_mend
    return finding is not None and not why_not_mend(desk.here, finding)


def needs_repair(desk: Desk) -> bool:
    """Whether the grid of any group breaks a rule."""
    return not desk.now.verdict.grids_are_legal


def is_finished(desk: Desk) -> bool:
    """Whether every cell of the group on screen is filled."""
    return desk.here.measures is not None


def has_groups(desk: Desk) -> bool:
    """Whether there is more than one group."""
    return len(desk.instance.groups) > 1


def shares_duties(desk: Desk) -> bool:
    """Whether some duty could go to more than one group."""
    return desk.instance.is_shared


def has_changes(desk: Desk) -> bool:
    """Whether any cell is marked as changed."""
    return bool(desk.changes)


def can_save_run(desk: Desk) -> bool:
    """Whether the running solver's roster is the user's without being accepted."""
    return desk.run is not None and not desk.run.proposes
