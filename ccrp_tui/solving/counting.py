"""Proofs by counting that no legal roster exists, in the planner's words."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ccrp_tui.model.allocation import Allocation
from ccrp_tui.model.cells import CODES, EMPTY, TYPES, Duty
from ccrp_tui.model.instance import Group, Instance
from ccrp_tui.model.primitives import FreeWeekend, Primitive, Sum
from ccrp_tui.model.roster import Grid
from ccrp_tui.model.task import Task
from ccrp_tui.model.times import SATURDAY, WEEKDAY_NAMES, plural, started
from ccrp_tui.validate import check_groups

MOST_REASONS = 8
MORE_ROOM = "Add weeks, or move duties to another group"


def reasons(task: Task) -> list[str]:
    """Each is a proof by itself; an empty list proves nothing."""
    instance = task.instance
    if instance.is_shared and task.allocation.loose and task.goal != "repair":
        pools = [(instance.groups, instance.copies)]
    elif task.shares:
        pools = [(task.groups, task.duties)]
    else:
        pools = [((group,), task.narrowed([group]).duties) for group in task.groups]
    found = list(_fixed_cells(task))
    for groups, duties in pools:
        prefix = f"Group {groups[0].name}: " if len(groups) == 1 < len(instance.groups) else ""
        counts = list(_Pool(task, groups, duties).reasons())
        found += [prefix + reason for reason in counts]
    return list(dict.fromkeys(found))[:MOST_REASONS]


class _Pool:
    """Some groups, and the duties that they must place among them."""

    def __init__(self, task: Task, groups: Sequence[Group], duties: Sequence[Duty]) -> None:
        self.task, self.instance, self.groups, self.duties = task, task.instance, groups, duties
        self.hard: dict[str, list[Primitive]] = {
            group.name: [p for p in task.primitives(group) if p.is_hard] for group in groups
        }

    def reasons(self) -> Iterator[str]:
        takers = {
            duty: frozenset(g for g in self.groups if g.may_drive(duty)) for duty in self.duties
        }
        if unwanted := [duty for duty, groups in takers.items() if not groups]:
            duty = unwanted[0]
            more = f" (and {len(unwanted) - 1} more)" if len(unwanted) > 1 else ""
            yield (
                f"Duty {duty.id} on {WEEKDAY_NAMES[duty.day]}{more} is of type {duty.type}, which "
                "no group that may have it drives. Add the type to a group's `types`."
            )
            return
        for groups in dict.fromkeys([frozenset(self.groups), *takers.values()]):
            yield from self._weekdays(groups, [d for d in self.duties if takers[d] <= groups])
        cells = list(self._cells())
        yield from cells or self._sums()
        if len(self.groups) == 1 and self.groups[0] in self.task.groups:
            yield from self._pattern(self.groups[0])

    def _weekdays(self, groups: frozenset[Group], duties: Sequence[Duty]) -> Iterator[str]:
        weeks = sum(group.weeks for group in groups)
        weekends = [self._free_weekends(group) for group in groups]
        whose = ""
        if len(groups) < len(self.groups):
            whose = f" that only {', '.join(sorted(group.name for group in groups))} may drive"
        for day, count in sorted(Counter(duty.day for duty in duties).items()):
            name = WEEKDAY_NAMES[day]
            free = sum(number for number, _ in weekends) if day >= SATURDAY else 0
            if count > weeks - free:
                rule = max(weekends)[1]
                must = f", and {plural(free, name)} must be free ({rule})" if free else ""
                yield (
                    f"{plural(count, 'duty', 'duties')} on {name}{whose}, but "
                    f"{plural(weeks, 'week')}{must}. Add weeks, or move "
                    f"{count - weeks + free} of those duties to another group."
                )

    def _free_weekends(self, group: Group) -> tuple[int, str]:
        rules = (p for p in self.hard[group.name] if isinstance(p, FreeWeekend))
        return max(((started(group.weeks, p.weeks), p.rule) for p in rules), default=(0, ""))

    def _cells(self) -> Iterator[str]:
        free, count = sum(group.free_cells for group in self.groups), len(self.duties)
        if count > free or (count < free and all("RES" in group.days for group in self.groups)):
            size = sum(group.size for group in self.groups)
            cure = f"{MORE_ROOM}, or take {count - free} from `days`"
            yield (
                f"{count} duties and {size - free} days of R, WTV, CO and RES (day-counts) make "
                f"{size - free + count}, but {plural(size // 7, 'week')} have {size} days. "
                f"{cure if count > free else f'Add {free - count} to `days`, or leave RES open'}."
            )

    def _sums(self) -> Iterator[str]:
        """Each week lies in as many windows as a window has weeks, which bounds the total."""
        codes: Counter[str] = Counter()
        for group in self.groups:
            codes.update(group.days)
        codes["RES"] += sum(group.free_cells for group in self.groups) - len(self.duties)
        for limit in self.hard[self.groups[0].name]:
            if not isinstance(limit, Sum) or not limit.label:
                continue
            rooms = [self._room(group, limit) for group in self.groups]
            if None in rooms:
                continue
            room = sum(filter(None, rooms))
            total = _least_total(self.instance, limit, self.duties, codes)
            if total > room:
                weeks = plural(sum(group.weeks for group in self.groups), "week")
                what = "of work" if limit.in_minutes else limit.label
                each = f"{limit.show(limit.most or 0)} in any {plural(limit.weeks or 0, 'week')}, "
                yield (
                    f"There are {limit.show(total)} {what}, but {limit.rule} allows "
                    f"{each + 'so ' if limit.weeks else ''}{limit.show(room)} in {weeks}: too many "
                    f"{limit.label}. {MORE_ROOM}, or raise the limit."
                )

    def _room(self, group: Group, like: Sum) -> int | None:
        """The most that a group can hold of what `like` counts, by its own such limit."""
        for own in self.hard[group.name]:
            if not isinstance(own, Sum) or own.most is None:
                continue
            if (own.rule, own.value, own.weeks) == (like.rule, like.value, like.weeks):
                return own.most * group.weeks // (own.weeks or group.weeks)
        return None

    def _pattern(self, group: Group) -> Iterator[str]:
        fixed = [self.instance.cell(text, at % 7) for at, text in enumerate(self.task.fixed(group))]
        cure = "Change or clear a cell there, or let repair find the nearest roster."
        for day, name in enumerate(WEEKDAY_NAMES):
            kept = Counter(cell.symbol for cell in fixed[day::7])
            needed = Counter(duty.type for duty in self.duties if duty.day == day)
            short = [type_ for type_ in TYPES if kept[type_] > needed[type_]]
            for type_ in short:
                yield (
                    f"The pattern and pins keep {plural(kept[type_], type_ + ' cell')} on {name}, "
                    f"which has {plural(needed[type_], type_ + ' duty', type_ + ' duties')}. {cure}"
                )
            taken = sum(kept[code] for code in CODES)
            if taken and not short and needed.total() > group.weeks - taken:
                yield (
                    f"{plural(needed.total(), 'duty', 'duties')} on {name}, but the pattern and "
                    f"pins leave {plural(group.weeks - taken, 'cell')} for them. {cure}"
                )


def _least_total(
    instance: Instance, limit: Sum, duties: Sequence[Duty], codes: Counter[str]
) -> int:
    total = sum(limit.value(instance.cell(duty.id, duty.day)) for duty in duties)
    for code, count in codes.items():
        total += count * min(limit.value(instance.cell(code, day)) for day in range(7))
    return total


def _fixed_cells(task: Task) -> Iterator[str]:
    """Whatever the validator finds certain when only the pins and the pattern are filled in."""
    held = [group for group in task.groups if set(task.fixed(group)) != {EMPTY}]
    grids = {group.name: Grid(task.fixed(group)) for group in task.groups}
    others = {name: replace(grid, unplaced=()) for name, grid in task.roster.grids.items()}
    allocation = Allocation(task.instance, task.roster.with_grids(others | grids))
    for name, verdict in check_groups(allocation, held).groups.items():
        prefix = f"Group {name}: " if len(task.instance.groups) > 1 else ""
        grid, fixed = task.roster.grids[name], grids[name].cells
        for finding in verdict.violations:
            unfilled = any(fixed[at] in (EMPTY, *TYPES) for at in finding.cells)
            if finding.rule in task.unaimed or (finding.rule == "coverage" and unfilled):
                continue
            pins = [at for at in finding.cells if at in grid.pinned]
            if pins and all(at in pins or fixed[at] == EMPTY for at in finding.cells):
                cause, cure = "The pinned cells break", "Unpin or change one of them"
            elif task.keeps_pattern and grid.is_pattern and finding.rule != "coverage":
                cause, cure = "The pattern breaks", "Change it, or let repair find the nearest"
            else:
                continue
            yield f"{prefix}{cause} {finding.rule}. {finding.message}. {cure}."
