"""An example plugin: a rule that solvers aim at, a rule that only checks, and a solver."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from random import Random

from ccrp_tui.plugin import (
    CODES,
    COUNT,
    WEEKS,
    WORK,
    Duty,
    Fault,
    Group,
    Instance,
    OneOf,
    Primitive,
    Rule,
    Schedule,
    Session,
    Solver,
    Sum,
    Task,
    hookimpl,
    parameter,
)

WORKED_SUNDAY = OneOf(WORK, day=6)


@dataclass(frozen=True, kw_only=True)
class Sundays(Rule):
    """Switched on by `sundays = { max = 2, weeks = 4 }` in a rule set."""

    name = "sundays"

    max: int = parameter(COUNT)
    weeks: int = parameter(WEEKS, 4)

    def sentence(self) -> str:
        return f"In any {self.weeks} weeks, at most {self.max} Sundays are worked."

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        for week in range(schedule.weeks):
            window = range(7 * week, 7 * (week + self.weeks))
            worked = [at for at in window if WORKED_SUNDAY(schedule[at])]
            if len(worked) > self.max:
                where = schedule.which_weeks(week, self.weeks)
                yield Fault(worked, f"{where}: {len(worked)} Sundays worked, {self.max} allowed")

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        return [Sum(value=WORKED_SUNDAY, weeks=self.weeks, most=self.max, label="Sundays")]


class FreshRoute(Rule):
    """It has no `describe`, so solvers cannot aim at it; their results are still judged by it."""

    name = "fresh-route"

    def sentence(self) -> str:
        return "Nobody drives the same route on two days running."

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        for at in range(len(schedule)):
            today, tomorrow = schedule[at].duty, schedule[at + 1].duty
            if today and tomorrow and today.route and today.route == tomorrow.route:
                yield Fault([at, at + 1], f"{schedule.where(at, at + 1)}: {today.route} twice")


def deal(task: Task) -> list[str]:
    """Any grid with the right duties and day counts. Pins and pattern cells are served first."""
    group = task.group
    left: Counter[Duty | str] = Counter(task.duties)
    left.update(group.days)
    cells = ["RES"] * group.size
    for at in sorted(range(group.size), key=lambda at: len(task.options(group, at))):
        for cell in sorted(task.options(group, at), key=lambda cell: cell.is_code):
            if left[cell.duty or cell.text] > 0:
                left[cell.duty or cell.text] -= 1
                cells[at] = cell.text
                break
    return cells


def shuffle(task: Task, session: Session) -> None:
    """Swap a few cells of the best grid at random. The session keeps only what is better."""
    group, random = task.group, Random(task.seed)
    session.offer({group.name: deal(task)})
    for _ in count() if task.work is None else range(1000 * task.work):
        if session.over:
            return
        cells = list(session.best.grids[group.name].cells)
        for _ in range(group.size):
            a, b = random.sample(range(group.size), 2)
            if a % 7 == b % 7 or (cells[a] in CODES and cells[b] in CODES):
                cells[a], cells[b] = cells[b], cells[a]
                if random.random() < 0.5:
                    break
        session.offer({group.name: cells})


@hookimpl
def ccrp_rules() -> list[type[Rule]]:
    return [Sundays, FreshRoute]


@hookimpl
def ccrp_solvers() -> list[Solver]:
    return [Solver(name="shuffle", summary="Random swaps, for small groups.", run=shuffle)]
