"""How the rules on hours count a week's work."""

from dataclasses import dataclass

from ccrp_tui.plugin import Cell, Schedule


@dataclass(frozen=True)
class WorkingTime:
    """A cell's minutes of work: a duty's `work`, or `reserve` for a RES day."""

    reserve: int

    def __call__(self, cell: Cell) -> int:
        return cell.duty.work if cell.duty else self.reserve if cell.symbol == "RES" else 0

    def by_week(self, schedule: Schedule) -> list[int]:
        return [sum(map(self, schedule.row(week))) for week in range(schedule.weeks)]

    def cells(self, schedule: Schedule, week: int, weeks: int = 1) -> list[int]:
        """The positions that add to a window's hours."""
        return [at for at in schedule.window(week, weeks) if self(schedule[at])]
