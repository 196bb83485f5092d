"""Why no legal roster exists: a smallest set of rules and pins that conflict."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

from ccrp_cbc.engine import Cbc
from ccrp_cbc.exact import MOST_CHOICES
from ccrp_cbc.flow import connected_flow
from ccrp_cbc.network import Network, TooLargeError, duty_cells
from ccrp_tui.model.rule import describe
from ccrp_tui.model.times import cell_name
from ccrp_tui.plugin import (
    CODES,
    EMPTY,
    Cell,
    FreeWeekend,
    Gap,
    Primitive,
    Rule,
    Session,
    StandIns,
    Task,
)
from ccrp_tui.plugin.kit.formulation import DEPTHS, Formulation, Part
from ccrp_tui.plugin.kit.shape import choice_count

SECONDS_TO_NARROW = 5.0
SECONDS_TO_NARROW_A_SEQUENCE = 1.5
"""A conflict is worth more soon than smallest. What is not narrowed in time is still a conflict."""
MOST_NAMED = 10


@dataclass(frozen=True)
class FixedCell:
    position: int


Item = Rule | FixedCell


def run(task: Task, session: Session) -> None:
    """Groups that share duties are not looked at: another allocation might suit them."""
    if task.shares or task.allocation.loose:
        return
    for group in task.groups:
        one = task.narrowed([group])
        if not session.legal and Conflict(one, session).report():
            return


class Conflict:
    def __init__(self, task: Task, session: Session) -> None:
        self.task, self.session, self.group = task, session, task.group
        self.cbc = Cbc(task, session)
        described = ((r, describe(r, task.instance, self.group) or ()) for r in task.instance.rules)
        hard = ((rule, [p for p in own if p.is_hard]) for rule, own in described)
        self.rules = {rule: own for rule, own in hard if own}
        self.fixed = task.fixed(self.group)
        self.is_timed = any(
            isinstance(p, Gap | StandIns | FreeWeekend) for own in self.rules.values() for p in own
        )
        self.fits_cells = choice_count(task) <= MOST_CHOICES

    def report(self) -> bool:
        cells = [FixedCell(at) for at, text in enumerate(self.fixed) if text != EMPTY]
        items: list[Item] = [*cells, *self.rules]
        if not self._clashes(items, self.session.time_left() / len(self.task.instance.groups)):
            return False
        self.session.infeasible()
        seconds = SECONDS_TO_NARROW if self.is_timed else SECONDS_TO_NARROW_A_SEQUENCE
        deadline = time.monotonic() + min(seconds, self.session.time_left() - 0.5)
        self.session.infeasible(*self._sentences(self._narrowed(items, deadline)))
        return True

    def _narrowed(self, items: list[Item], deadline: float) -> list[Item]:
        """Drop whatever the conflict can do without, in ever smaller chunks."""
        size = max(1, len(items) // 2)
        while True:
            for chunk in [items[at : at + size] for at in range(0, len(items), size)]:
                rest = [item for item in items if item not in chunk]
                left = deadline - time.monotonic()
                if left <= 0:
                    return items
                if self._clashes(rest, left / 3):
                    items = rest
            if size == 1:
                return items
            size = max(1, size // 3)

    def _clashes(self, items: Sequence[Item], seconds: float) -> bool:
        """Whether it is proved that no roster keeps these rules and cells."""
        primitives = [p for item in items if isinstance(item, Rule) for p in self.rules[item]]
        kept = {item.position for item in items if isinstance(item, FixedCell)}
        if not (self.is_timed and self.fits_cells) and not kept:
            return self._flow_clashes(primitives, seconds)
        if not self.fits_cells:
            return False
        anything = [self._anything(day) for day in range(7)]
        options = [
            self.task.options(self.group, at) if at in kept else anything[at % 7]
            for at in range(self.group.size)
        ]
        model = Formulation(
            [Part(self.group, options, primitives)], self.task.duties, DEPTHS[0]
        ).model
        if self.cbc.solve(model, seconds / 2, relaxed=True).status == "infeasible":
            return self.cbc.solve(model, seconds, proof=True).status == "infeasible"
        if len(items) >= len(self.rules) and self._flow_clashes(primitives, seconds / 4):
            return True
        return self.cbc.solve(model, seconds, proof=True).status == "infeasible"

    def _anything(self, day: int) -> list[Cell]:
        codes = [code for code in CODES if self.group.days.get(code) != 0]
        duties = dict.fromkeys(duty for duty in self.task.duties if duty.day == day)
        return [*(self.task.instance.cell(code, day) for code in codes), *duty_cells(duties)]

    def _flow_clashes(self, primitives: Sequence[Primitive], seconds: float) -> bool:
        try:
            network = Network(self.group, primitives, duty_cells(self.task.duties))
        except TooLargeError:
            return False
        if (
            self.is_timed
            and self.cbc.solve(network.model, seconds, relaxed=True).status != "infeasible"
        ):
            return False
        return connected_flow(self.cbc, network, seconds).status == "infeasible"

    def _sentences(self, items: Sequence[Item]) -> list[str]:
        rules = [item for item in items if isinstance(item, Rule)]
        cells = [item.position for item in items if isinstance(item, FixedCell)]
        pinned = self.task.roster.grids[self.group.name].pinned
        parts = [*dict.fromkeys(rule.name for rule in rules)]
        for what, own in (("pins", set(cells) & pinned), ("pattern's cells", set(cells) - pinned)):
            names = [f"{cell_name(at)} ({self.fixed[at]})" for at in sorted(own)]
            more = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
            parts += [f"the {what} at {', '.join(names[:MOST_NAMED])}{more}"] if names else []
        cures = [
            *(["free one of those cells"] if cells else []),
            *(["let repair find the nearest roster"] if set(cells) - pinned else []),
            *(["relax one of those rules"] if rules else []),
            "change the duties or the weeks",
        ]
        whose = f"Group {self.group.name}: no" if len(self.task.instance.groups) > 1 else "No"
        together = f" keeps these together: {'; '.join(parts)}" if parts else " has room for them"
        return [
            f"{whose} roster of these duties{together}. It would help to {', or '.join(cures)}.",
            *(f"{rule.name}: {rule.sentence()}" for rule in rules),
        ]
