"""What an allocation must respect, gathered from the task."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ccrp_tui.model.allocation import duty_range
from ccrp_tui.model.instance import score
from ccrp_tui.model.times import SATURDAY, started
from ccrp_tui.plugin import CODES, TYPES, Cell, Duty, FreeWeekend, Group, Sum, Task

MOST_SINGLES = 300
MOST_HALVINGS = 3


@dataclass(frozen=True, eq=False)
class Item:
    """One copy of a duty."""

    duty: Duty
    cell: Cell
    takers: tuple[int, ...]
    """The groups, by index, that may have it."""
    offsets: tuple[float, ...]
    """For each fairness score, its share of the base's mean, less 1."""


class Base:
    """All the instance's groups take part; those outside the task keep what they have.

    Of those, the ones whose grids are full get nothing more.
    """

    def __init__(self, task: Task) -> None:
        self.task, self.instance, self.groups = task, task.instance, task.instance.groups
        hard = [[p for p in task.primitives(group) if p.is_hard] for group in self.groups]
        self.limits = [
            [p for p in own if isinstance(p, Sum) and p.most is not None and p.least is None]
            for own in hard
        ]
        self.weekends = [
            max(
                (started(group.weeks, p.weeks) for p in own if isinstance(p, FreeWeekend)),
                default=0,
            )
            for group, own in zip(self.groups, hard, strict=True)
        ]
        self.kept = [self._kept(group) for group in self.groups]
        self.items = self._items()

    def _kept(self, group: Group) -> list[Cell]:
        if group not in self.task.groups:
            return [self.instance.cell(d.id, d.day) for d in self.task.allocation.held(group.name)]
        return [self.instance.cell(text, at % 7) for at, text in enumerate(self.task.fixed(group))]

    def _items(self) -> list[Item]:
        keepers: dict[Duty, list[int]] = defaultdict(list)
        for index, cells in enumerate(self.kept):
            for duty in (cell.duty for cell in cells if cell.duty):
                keepers[duty].append(index)
        items, means = [], self.instance.score_means
        grids = self.task.allocation.cells
        willing = [
            (index, group)
            for index, group in enumerate(self.groups)
            if group in self.task.groups or any(cell.is_open for cell in grids[group.name])
        ]
        for duty in self.instance.duties:
            takers = tuple(index for index, group in willing if group.may_drive(duty))
            offsets = tuple(float(score(duty, name) / mean - 1) for name, mean in means.items())
            cell = self.instance.cell(duty.id, duty.day)
            owners = [(keeper,) for keeper in keepers[duty]] + [takers] * duty.count
            items += [Item(duty, cell, own, offsets) for own in owners[: duty.count] if own]
        return items

    def room(self, index: int, day: int) -> int:
        """The most duties that a group can hold on a weekday."""
        taken = sum(cell.day == day and cell.symbol in CODES for cell in self.kept[index])
        return self.groups[index].weeks - max(taken, self.weekends[index] * (day >= SATURDAY))

    def needs(self, index: int) -> Counter[tuple[int, str | None]]:
        """The duties, by weekday and type, that a group's pattern and pins ask for."""
        return Counter((cell.day, cell.symbol) for cell in self.kept[index] if cell.symbol in TYPES)

    def kinds(self, items: Iterable[int]) -> list[list[int]]:
        """Items, by index, sorted into those that are alike but for their times and scores."""
        windowed = dict.fromkeys(p.value for own in self.limits for p in own if p.weeks)
        kinds: dict[object, list[int]] = defaultdict(list)
        for index in items:
            item = self.items[index]
            counted = tuple(value(item.cell) > 0 for value in windowed)
            kinds[item.duty.day, item.duty.type, item.takers, counted].append(index)
        return list(kinds.values())

    def lots(self, items: Sequence[int]) -> list[list[int]]:
        """Single items or, if there are many, their kinds halved by each score in turn."""
        if len(items) <= MOST_SINGLES:
            return [[index] for index in items]
        lots = self.kinds(items)
        for turn in list(range(len(self.instance.score_means)))[::-1][:MOST_HALVINGS]:
            ordered = [sorted(lot, key=lambda i: self.items[i].offsets[turn]) for lot in lots]
            halves = ((lot[: len(lot) // 2], lot[len(lot) // 2 :]) for lot in ordered)
            lots = [half for pair in halves for half in pair if half]
        return lots

    def dealt(self) -> list[int]:
        """A first owner for each item: the choosiest go first, each to the emptiest group."""
        loads: Counter[tuple[int, int]] = Counter()
        shares = [max(1, sum(duty_range(self.instance, group))) for group in self.groups]
        owners = [0] * len(self.items)
        for index, item in sorted(enumerate(self.items), key=lambda pair: len(pair[1].takers)):
            day = item.duty.day
            owners[index] = min(item.takers, key=lambda g: (loads[g, day] + 0.5) / shares[g])
            loads[owners[index], day] += 1
        return owners

    @property
    def choices(self) -> int:
        return sum(len(item.takers) for item in self.items)

    def off_share(self, owners: Sequence[int]) -> list[bool]:
        counts, ranges = Counter(owners), (duty_range(self.instance, g) for g in self.groups)
        return [not least <= counts[index] <= most for index, (least, most) in enumerate(ranges)]

    def shares(self, owners: Sequence[int]) -> dict[str, list[Duty]]:
        shares: dict[str, list[Duty]] = {group.name: [] for group in self.groups}
        for item, owner in zip(self.items, owners, strict=True):
            shares[self.groups[owner].name].append(item.duty)
        return shares
