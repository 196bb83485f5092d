"""What the rules share that judge each duty by itself, wherever it stands."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

from ccrp_tui.plugin import (
    AMONG,
    HOUR,
    Among,
    Cell,
    Duty,
    Fault,
    Group,
    Instance,
    Primitive,
    Rule,
    Run,
    Schedule,
    Sum,
    parameter,
    started,
)


@dataclass(frozen=True, kw_only=True)
class DutyLimit(Rule):
    of: Among | None = parameter(AMONG, None)

    @abstractmethod
    def flaw(self, duty: Duty) -> tuple[int, str] | None:
        """The minutes by which a duty fails, and what to say after its name."""

    def hours_past(self, cell: Cell) -> int:
        flaw = self._flaw_of(cell)
        return started(flaw[0], HOUR) if flaw else 0

    def fails(self, cell: Cell) -> bool:
        return self._flaw_of(cell) is not None

    def check(self, schedule: Schedule) -> Iterator[Fault]:
        for at, cell in enumerate(schedule):
            if flaw := self._flaw_of(cell):
                message = f"{schedule.where(at)}: duty {cell.text} {flaw[1]}"
                yield Fault([at], message, size=self.hours_past(cell))

    def describe(self, instance: Instance, group: Group) -> list[Primitive]:
        if not any(self.fails(instance.cell_of(duty)) for duty in instance.duties):
            return []
        if self.is_by_size and self.weight:
            return [Sum(value=self.hours_past, most=0, step=1)]
        return [Run(steps=(self.fails,))]

    def remarks(self, instance: Instance) -> Iterator[str]:
        cells = map(instance.cell_of, instance.duties) if self.weight is None else ()
        flaws = {cell.text: flaw[1] for cell in cells if (flaw := self._flaw_of(cell))}
        if flaws:
            (text, first), *others = flaws.items()
            more = f" (and {len(others)} more, such as {others[0][0]})" if others else ""
            yield f"duty {text} {first}{more}. No roster cures that: change the duty or the limit"

    def whose(self) -> str:
        return f"A duty of {self.of}" if self.of else "A duty"

    def _flaw_of(self, cell: Cell) -> tuple[int, str] | None:
        flaw = self.flaw(cell.duty) if cell.duty else None
        return flaw if flaw and (self.of is None or self.of(cell)) else None
