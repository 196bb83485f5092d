"""What sizing a group comes to."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ccrp_tui.model.instance import Instance
from ccrp_tui.model.roster import Grid, Roster
from ccrp_tui.solving.result import Status


@dataclass(frozen=True, kw_only=True)
class Size:
    """One number of weeks that was tried. Only a `feasible` one has a grid and its figures."""

    weeks: int
    status: Status = "unknown"
    grid: Grid | None = None
    days: Mapping[str, int] = field(default_factory=dict)
    """The grid's number of each day code."""
    penalty: int | None = None
    mean_week: int | None = None
    """In minutes."""
    reserve_days: int | None = None


@dataclass(frozen=True, kw_only=True)
class Sizing:
    """So far, or in the end."""

    group: str
    bound: int = 1
    """It is proved that fewer weeks have no legal roster."""
    sizes: tuple[Size, ...] = ()
    """From the smallest."""
    reasons: tuple[str, ...] = ()
    """What rules out one week fewer than `bound`, or any size if it `is_hopeless`."""
    is_hopeless: bool = False
    instance: Instance | None = None
    roster: Roster | None = None
    """The whole instance and its roster, with the group at `weeks`."""
    seconds: float = 0
    notes: tuple[str, ...] = ()

    @property
    def best(self) -> Size | None:
        return next((size for size in self.sizes if size.grid), None)

    @property
    def weeks(self) -> int | None:
        """The fewest that have a legal roster, as far as is known."""
        return self.best.weeks if self.best else None

    @property
    def status(self) -> Status:
        if self.best:
            return "optimal" if self.weeks == self.bound else "feasible"
        return "infeasible" if self.is_hopeless else "unknown"
