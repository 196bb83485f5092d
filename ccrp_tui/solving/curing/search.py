"""Trying each kind of cure in turn."""

from collections.abc import Iterator
from dataclasses import replace

from ccrp_tui.encoding.task_traits import has_pattern
from ccrp_tui.model.task import Task
from ccrp_tui.solving.curing.cells import dropped_pins, open_duties
from ccrp_tui.solving.curing.groups import more_weeks, other_day_counts
from ccrp_tui.solving.curing.patient import Patient
from ccrp_tui.solving.curing.rules import eased_rules
from ccrp_tui.solving.result import Cure
from ccrp_tui.solving.trials import Trials
from ccrp_tui.validate import check_groups

POLISHING_EFFORT = 1


def find_cures(task: Task, trials: Trials) -> None:
    """With several groups, the task's roster is the least bad, which shows where it hurts."""
    patient, cures = Patient(task, trials), []
    for cure in _cures(patient):
        variant = patient.variant(cure.instance, cure.roster)
        if check_groups(variant.allocation, variant.groups).legal:
            cures.append(cure)
            trials.report(tuple(cures))
    for number, cure in enumerate(() if has_pattern(task) else cures):
        roster = patient.lowered(cure.instance, cure.roster, POLISHING_EFFORT)
        cures[number] = replace(cure, roster=roster)
        trials.report(tuple(cures))


def _cures(patient: Patient) -> Iterator[Cure]:
    task = patient.task
    verdicts = check_groups(task.allocation, task.groups).groups
    broken = [group for group in task.groups if not verdicts[group.name].legal]
    yield from dropped_pins(patient)
    for group in broken[:1] if task.shares or len(broken) == 1 else ():
        yield from more_weeks(patient, group)
        yield from other_day_counts(patient, group)
    yield from open_duties(patient)
    yield from eased_rules(patient)
