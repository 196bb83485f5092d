"""A task without a legal roster, on which changes are tried."""

from ccrp_tui.model.instance import Instance
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.task import Task
from ccrp_tui.solving import counting
from ccrp_tui.solving.trials import Trials, without_points


class Patient:
    def __init__(self, task: Task, trials: Trials) -> None:
        self.task, self.trials = task, trials
        self.instance, self.roster = task.instance, task.roster

    def variant(self, instance: Instance, roster: Roster) -> Task:
        groups = tuple(instance.group(group.name) for group in self.task.groups)
        return Task(instance, roster, groups, keeps_pattern=self.task.keeps_pattern)

    def legal(
        self, instance: Instance, roster: Roster | None = None, effort: int = 1
    ) -> Roster | None:
        """Any legal roster that a short search finds."""
        task = self.variant(without_points(instance), roster or self.roster)
        if self.trials.time_left() <= 0 or counting.reasons(task):
            return None
        outcome = self.trials.search(task, effort)
        return outcome.best if outcome.legal else None

    def lowered(self, instance: Instance, roster: Roster, effort: int) -> Roster:
        """With a lower penalty, if a search finds one."""
        return self.trials.search(self.variant(instance, roster), effort).best
