"""What an allocation must respect, gathered from the task."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import takewhile

from ccrp_tui.model.allocation import duty_range
from ccrp_tui.model.instance import score
from ccrp_tui.model.primitives import fewest_free_weekends
from ccrp_tui.plugin import SATURDAY, Cell, Duty, Group, Sum, Task

MOST_SINGLES = 300
MOST_HALVINGS = 3


@dataclass(frozen=True, eq=False)
class Item:
    """One copy of a duty, with those that are linked to it and so go where it goes."""

    cells: tuple[Cell, ...]
    takers: tuple[int, ...]
    """The groups, by index, that may have it."""
    offsets: tuple[float, ...]
    """For each fairness score, the sum of its duties' shares of the base's mean, each less 1."""
    is_optional: bool

    @property
    def duties(self) -> list[Duty]:
        return [cell.duty for cell in self.cells if cell.duty]

    def count(self, day: int | None = None, type_: str | None = None) -> int:
        return sum(day in (None, c.day) and type_ in (None, c.symbol) for c in self.cells)


class Base:
    """All the instance's groups take part; those outside the task keep what they have.

    Of those, the ones whose grids are full get nothing more. Without `keeps_links`, each duty is
    an item by itself, which rules out no allocation.
    """

    def __init__(self, task: Task, *, keeps_links: bool = True) -> None:
        self.task, self.instance, self.groups = task, task.instance, task.instance.groups
        hard = [[p for p in task.primitives(group) if p.is_hard] for group in self.groups]
        self.limits = [
            [p for p in own if isinstance(p, Sum) and p.most is not None and p.least is None]
            for own in hard
        ]
        self.weekends = [fewest_free_weekends(task.primitives(g), g.weeks)[0] for g in self.groups]
        self.nobody = len(self.groups)
        """The owner of an optional item that no group has."""
        self.kept = [self._kept(group) for group in self.groups]
        self.items = self._items(keeps_links)

    def _kept(self, group: Group) -> Sequence[Cell]:
        if group not in self.task.groups:
            return [self.instance.cell_of(d) for d in self.task.allocation.held(group.name)]
        return self.instance.cells_of(self.task.fixed(group))

    def _items(self, keeps_links: bool) -> list[Item]:
        keepers: dict[Duty, list[int]] = defaultdict(list)
        for index, cells in enumerate(self.kept):
            for duty in (cell.duty for cell in cells if cell.duty):
                keepers[duty].append(index)
        items, means = [], {name: float(own) for name, own in self.instance.score_means.items()}
        grids = self.task.allocation.cells
        willing = [
            (index, group)
            for index, group in enumerate(self.groups)
            if group in self.task.groups or any(cell.is_open for cell in grids[group.name])
        ]
        able: dict[object, tuple[int, ...]] = {}
        instance, used = self.instance, Counter[Duty]()
        chains = [instance.chain(duty) if keeps_links else [duty] for duty in instance.duties]
        for chain in sorted(chains, key=len, reverse=True):
            while duties := list(takewhile(lambda duty: used[duty] < duty.count, chain)):
                keeper = next((keepers[duty][0] for duty in duties if keepers[duty]), None)
                kind = tuple((duty.type, duty.groups) for duty in duties)
                if kind not in able:
                    able[kind] = tuple(i for i, g in willing if all(map(g.may_drive, duties)))
                for duty in duties:
                    if keeper in keepers[duty]:
                        keepers[duty].remove(keeper)
                is_optional = keeper is None and all(used[d] >= d.required for d in duties)
                used.update(duties)
                offsets = tuple(
                    sum(float(score(duty, name)) / mean - 1 for duty in duties)
                    for name, mean in means.items()
                )
                if takers := able[kind] if keeper is None else (keeper,):
                    items.append(
                        Item(tuple(map(instance.cell_of, duties)), takers, offsets, is_optional)
                    )
        return items

    def room(self, index: int, day: int) -> int:
        """The most duties that a group can hold on a weekday."""
        taken = sum(cell.day == day and cell.is_code for cell in self.kept[index])
        return self.groups[index].weeks - max(taken, self.weekends[index] * (day >= SATURDAY))

    def needs(self, index: int) -> Counter[tuple[int, str | None]]:
        """The duties, by weekday and type, that a group's pattern and pins ask for."""
        return Counter((cell.day, cell.symbol) for cell in self.kept[index] if cell.is_duty)

    def kinds(self, items: Iterable[int]) -> list[list[int]]:
        """Items, by index, sorted into those that are alike but for their times and scores."""
        windowed = dict.fromkeys(p.value for own in self.limits for p in own if p.weeks)
        kinds: dict[object, list[int]] = defaultdict(list)
        for index in items:
            item = self.items[index]
            traits = [
                (cell.day, cell.symbol, *(value(cell) > 0 for value in windowed))
                for cell in item.cells
            ]
            kinds[item.takers, item.is_optional, *traits].append(index)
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
        owners = [self.nobody] * len(self.items)
        for index, item in sorted(enumerate(self.items), key=lambda pair: len(pair[1].takers)):
            if item.is_optional:
                continue
            day = item.cells[0].day
            owners[index] = min(item.takers, key=lambda g: (loads[g, day] + 0.5) / shares[g])
            loads.update((owners[index], cell.day) for cell in item.cells)
        return owners

    @property
    def choices(self) -> int:
        return sum(len(item.takers) for item in self.items)

    def counts(self, owners: Sequence[int]) -> Counter[int]:
        """The number of duties of each owner."""
        return Counter(
            owner for item, owner in zip(self.items, owners, strict=True) for _ in item.cells
        )

    def off_share(self, owners: Sequence[int]) -> list[bool]:
        counts, ranges = self.counts(owners), (duty_range(self.instance, g) for g in self.groups)
        return [not least <= counts[index] <= most for index, (least, most) in enumerate(ranges)]

    def shares(self, owners: Sequence[int]) -> dict[str, list[Duty]]:
        shares: dict[str, list[Duty]] = {group.name: [] for group in self.groups}
        for item, owner in zip(self.items, owners, strict=True):
            if owner != self.nobody:
                shares[self.groups[owner].name] += item.duties
        return shares
