"""Cures in a group's table: more weeks, and other day counts."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from ccrp_tui.model.instance import Group
from ccrp_tui.model.limits import MOST_WEEKS
from ccrp_tui.model.symbols import DAY_OFF, EMPTY
from ccrp_tui.model.times import plural
from ccrp_tui.model.toml_text import pairs
from ccrp_tui.narrowing import smallest
from ccrp_tui.solving.curing.patient import Patient
from ccrp_tui.solving.result import Cure
from ccrp_tui.solving.sizing.resizing import left_open, resized, settled, with_group


def more_weeks(patient: Patient, group: Group) -> Iterator[Cure]:
    most = min(MOST_WEEKS - group.weeks, 2 * group.weeks + 4)
    if cure := smallest(partial(_with_weeks, patient, group), most):
        yield cure


def _with_weeks(patient: Patient, group: Group, more: int) -> Cure | None:
    """Its `days` stay as they are written if that will do, or else grow with the weeks."""
    instance, grid = patient.instance, patient.roster.grids[group.name]
    longer = replace(grid, cells=grid.cells + (EMPTY,) * 7 * more)
    start = patient.roster.with_grids({group.name: longer})
    scaled = resized(instance, group, group.weeks + more)
    stated = {code: count for code, count in group.days.items() if code not in group.defaulted}
    changed = replace(scaled, days={**scaled.days, **stated})
    table: dict[str, object] = {"weeks": changed.weeks}
    roster = patient.legal(with_group(instance, changed), start)
    loose = with_group(instance, left_open(instance, scaled, 0))
    if not (any_roster := roster or patient.legal(loose, start)):
        return None
    if not (roster := roster or patient.legal(with_group(instance, changed), start, effort=4)):
        roster, changed = any_roster, settled(instance, scaled, any_roster.grids[group.name])
        table["days"] = changed.days
    return Cure(
        kind="weeks",
        message=f"Give group {group.name} {plural(more, 'more week')}. In its table:",
        line="\n".join(pairs(table)),
        instance=with_group(instance, changed),
        roster=roster,
    )


def other_day_counts(patient: Patient, group: Group) -> Iterator[Cure]:
    """Reserve takes up the difference."""
    days = {code: n for code, n in group.days.items() if code != patient.instance.reserve}

    def changed(code: str, sign: int, amount: int) -> Cure | None:
        own = replace(group, days=days | {code: days[code] + sign * amount}, defaulted=())
        if not (roster := patient.legal(instance := with_group(patient.instance, own))):
            return None
        what = plural(amount, f"{'more' if sign > 0 else 'fewer'} {code} day")
        what = f"Give group {group.name} {what}" if amount else "Let reserve take what is left"
        line = pairs({"days": own.days})[0]
        message = f"{what}. In the group's table:"
        return Cure(kind="day-counts", message=message, line=line, instance=instance, roster=roster)

    if not group.spare and (cure := changed(DAY_OFF.text, 1, 0)):
        yield cure
        return
    room = group.size - sum(days.values()) - len(patient.task.allocation.held(group.name))
    for code, sign, most in ((DAY_OFF.text, 1, room), *((c, -1, n) for c, n in days.items())):
        if cure := smallest(partial(changed, code, sign), most):
            yield cure
