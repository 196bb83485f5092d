"""Proofs by counting that no legal roster exists, in the planner's words."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from ccrp_tui.model.allocation import Allocation
from ccrp_tui.model.cells import Duty
from ccrp_tui.model.instance import Group
from ccrp_tui.model.primitives import Gap, Primitive, Run, Sum, fewest_free_weekends
from ccrp_tui.model.roster import Grid
from ccrp_tui.model.rule import cited
from ccrp_tui.model.symbols import EMPTY
from ccrp_tui.model.task import Task
from ccrp_tui.model.times import DAY, SATURDAY, WEEKDAY_NAMES, duration, plural
from ccrp_tui.model.verdict import COVERAGE
from ccrp_tui.validate import check_groups

MOST_REASONS = 8
MORE_ROOM = "Add weeks, or move duties to another group"


def reasons(task: Task) -> list[str]:
    """Each is a proof by itself; an empty list proves nothing."""
    instance = task.instance
    if instance.is_shared and task.allocation.loose and not task.starts_from_roster:
        pools = [task.narrowed(instance.groups)]
    elif task.shares:
        pools = [task]
    else:
        pools = [task.narrowed([group]) for group in task.groups]
    found = list(_fixed_cells(task))
    for pool in pools:
        prefix = (
            f"Group {pool.groups[0].name}: " if len(pool.groups) == 1 < len(instance.groups) else ""
        )
        found += [prefix + reason for reason in _Pool(pool).reasons()]
    return list(dict.fromkeys(found))[:MOST_REASONS]


def duty_faults(task: Task) -> list[str]:
    """Those of the reasons that no number of weeks cures."""
    return list(dict.fromkeys(_Pool(task).duty_faults()))[:MOST_REASONS]


class _Pool:
    """Some groups, and the duties that they must place among them."""

    def __init__(self, task: Task) -> None:
        self.task, self.instance, self.groups = task, task.instance, task.groups
        self.duties, self.optional = task.duties, task.optional
        self.hard: dict[str, list[Primitive]] = {
            group.name: [p for p in task.primitives(group) if p.is_hard] for group in self.groups
        }
        self.bans = {
            name: [p for p in own if isinstance(p, Run) and len(p.steps) == 1]
            for name, own in self.hard.items()
        }
        examples = {(duty.type, duty.groups): duty for duty in self.duties}
        able = {k: frozenset(g for g in self.groups if g.may_drive(d)) for k, d in examples.items()}
        self.takers = {duty: able[duty.type, duty.groups] for duty in self.duties}

    def duty_faults(self) -> Iterator[str]:
        if unwanted := [duty for duty, groups in self.takers.items() if not groups]:
            duty = unwanted[0]
            more = f" (and {len(unwanted) - 1} more)" if len(unwanted) > 1 else ""
            yield (
                f"Duty {duty.id} on {WEEKDAY_NAMES[duty.day]}{more} is of type {duty.type}, which "
                "no group that may have it drives. Add the type to a group's `types`."
            )
            return
        for duty, groups in self.takers.items():
            yield from self._by_itself(duty, groups)
            yield from self._link(duty, groups)

    def reasons(self) -> Iterator[str]:
        yield from self.duty_faults()
        takers, circles = self.takers, dict.fromkeys(self.takers.values())
        if not all(circles):
            return
        for groups in dict.fromkeys([frozenset(self.groups), *circles]):
            within = {own for own in circles if own <= groups}
            yield from self._weekdays(groups, [d for d in self.duties if takers[d] in within])
        if len(self.groups) == 1:
            yield from islice(self._rests(self.groups[0]), 1)
        cells = list(self._cells())
        yield from cells or self._sums()
        if len(self.groups) == 1:
            yield from self._pattern(self.groups[0])

    def _by_itself(self, duty: Duty, takers: frozenset[Group]) -> Iterator[str]:
        cell = self.instance.cell_of(duty)
        banning = ([p for p in self.bans[group.name] if p.steps[0](cell)] for group in takers)
        bans = next(banning)
        for ban in bans if bans and all(banning) else ():
            yield (
                f"Duty {duty.id} breaks {cited(ban.rule, ban.source)} wherever it stands. "
                "Change the duty, or that limit."
            )

    def _link(self, duty: Duty, takers: frozenset[Group]) -> Iterator[str]:
        if not (follower := self.instance.follower(duty)):
            return
        pair = f"Duty {duty.id} on {WEEKDAY_NAMES[duty.day]} is linked to {follower.id}"
        outward = sum(leader.required for leader in self.instance.leaders[follower])
        if outward > follower.count:
            back = f"{outward} crews go out and {follower.count} can come back"
            yield f"{pair}, but {back}. Raise the `count` of {follower.id}."
        if not any(group.may_drive(follower) for group in takers):
            yield f"{pair}, but no group may drive both. Change their `group` or `type`."
        rest, cell = DAY + follower.start - duty.end, self.instance.cell_of(duty)
        too_long = [
            [
                (gap, need)
                for gap in self.hard[group.name]
                if isinstance(gap, Gap)
                and (need := gap.need_after(cell)) is not None
                and need > rest
            ]
            for group in takers
        ]
        for gap, need in too_long[0] if all(too_long) else ():
            yield (
                f"{pair}, which starts {duration(rest)} after it ends, but "
                f"{cited(gap.rule, gap.source)} asks {duration(need)}. Change their times or, if "
                "less will do away from base, give that rule an `away`."
            )

    def _weekdays(self, groups: frozenset[Group], duties: Sequence[Duty]) -> Iterator[str]:
        weeks = sum(group.weeks for group in groups)
        weekends = [fewest_free_weekends(self.hard[group.name], group.weeks) for group in groups]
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

    def _rests(self, group: Group) -> Iterator[str]:
        """A duty for which no crew of the day before is rested takes a crew that was free."""
        gaps = [p for p in self.hard[group.name] if isinstance(p, Gap)]

        def rested(duty: Duty) -> tuple[int, str]:
            cell = self.instance.cell_of(duty)
            needs = ((gap.need_after(cell) or 0, cited(gap.rule, gap.source)) for gap in gaps)
            need, rule = max(needs, default=(0, ""))
            return 0 if duty.then or not need else duty.end + need - DAY, rule

        for day, name in enumerate(WEEKDAY_NAMES):
            ready = sorted(rested(duty) for duty in self.duties if duty.day == day)
            starts = sorted(duty.start for duty in self.duties if duty.day == (day + 1) % 7)
            taken = 0
            for start in starts:
                taken += taken < len(ready) and ready[taken][0] <= start
            fresh = len(starts) - taken
            free, weekend_rule = fewest_free_weekends(self.hard[group.name], group.weeks)
            free *= day == SATURDAY
            if max(len(ready), len(starts)) <= group.weeks - free < len(ready) + fresh:
                must = f"; {plural(free, 'weekend')} must be free ({weekend_rule})" * bool(free)
                yield (
                    f"{plural(len(ready), 'crew works', 'crews work')} on {name}, and "
                    f"{ready[taken][1]} leaves none of them rested for {fresh} of the next day's "
                    f"duties{must}: that takes {len(ready) + fresh + free} weeks, not "
                    f"{group.weeks}. {MORE_ROOM}."
                )

    def _cells(self) -> Iterator[str]:
        free, count = sum(group.free_cells for group in self.groups), len(self.duties)
        if count < free:
            count = (
                free if any(g.spare for g in self.groups) else min(free, count + len(self.optional))
            )
        if count != free:
            size = sum(group.size for group in self.groups)
            *others, last = self.instance.day_codes
            cure = f"{MORE_ROOM}, or take {count - free} from `days`"
            if count < free:
                cure = f"Add {free - count} to `days`, or leave {self.instance.reserve} open"
            yield (
                f"{count} duties and {size - free} days of {', '.join(others)} and {last} "
                f"(day-counts) make {size - free + count}, but {plural(size // 7, 'week')} "
                f"have {size} days. {cure}."
            )

    def _sums(self) -> Iterator[str]:
        """Each week lies in as many windows as a window has weeks, which bounds the total."""
        for limit in self.hard[self.groups[0].name]:
            if not isinstance(limit, Sum) or not limit.label:
                continue
            rooms = [self._room(group, limit) for group in self.groups]
            if None in rooms:
                continue
            room = sum(filter(None, rooms))
            total = self._least_total(limit)
            if total > room:
                weeks = plural(sum(group.weeks for group in self.groups), "week")
                rule = cited(limit.rule, limit.source)
                what = "of work" if limit.in_minutes else limit.label
                each = f"{limit.show(limit.most or 0)} in any {plural(limit.weeks or 0, 'week')}, "
                yield (
                    f"There are {limit.show(total)} {what}, but {rule} allows "
                    f"{each + 'so ' if limit.weeks else ''}{limit.show(room)} in {weeks}: too many "
                    f"{limit.label}. {MORE_ROOM}, or raise the limit."
                )

    def _least_total(self, limit: Sum) -> int:
        instance = self.instance
        values = {
            code: min(limit.value(instance.cell(code, day)) for day in range(7))
            for code in instance.day_codes
        }
        total = sum(limit.value(instance.cell_of(duty)) for duty in self.duties)
        total += sum(n * values[code] for g in self.groups for code, n in g.days.items())
        fillers = [values[code] for group in self.groups for code in group.fillers]
        fillers += [limit.value(instance.cell_of(duty)) for duty in self.optional]
        left = sum(group.free_cells for group in self.groups) - len(self.duties)
        return total + left * min(fillers, default=0)

    def _room(self, group: Group, like: Sum) -> int | None:
        """The most that a group can hold of what `like` counts, by its own such limit."""
        for own in self.hard[group.name]:
            if not isinstance(own, Sum) or own.most is None:
                continue
            if (own.rule, own.value, own.weeks) == (like.rule, like.value, like.weeks):
                return own.most * group.weeks // (own.weeks or group.weeks)
        return None

    def _pattern(self, group: Group) -> Iterator[str]:
        fixed = self.instance.cells_of(self.task.fixed(group))
        cure = "Change or clear a cell there, or let repair find the nearest roster."
        for day, name in enumerate(WEEKDAY_NAMES):
            column = fixed[self.instance.column(day) :: 7]
            kept = Counter(cell.symbol for cell in column if cell.is_duty)
            needed = Counter(duty.type for duty in self.duties if duty.day == day)
            most = needed + Counter(duty.type for duty in self.optional if duty.day == day)
            short = [type_ for type_ in self.instance.types if kept[type_] > most[type_]]
            for type_ in short:
                yield (
                    f"The pattern and pins keep {plural(kept[type_], type_ + ' cell')} on {name}, "
                    f"which has {plural(most[type_], type_ + ' duty', type_ + ' duties')}. {cure}"
                )
            taken = sum(cell.is_code for cell in column)
            if taken and not short and needed.total() > group.weeks - taken:
                yield (
                    f"{plural(needed.total(), 'duty', 'duties')} on {name}, but the pattern and "
                    f"pins leave {plural(group.weeks - taken, 'cell')} for them. {cure}"
                )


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
            unfilled = any(fixed[at] in (EMPTY, *task.instance.types) for at in finding.cells)
            if finding.rule in task.unaimed or (finding.rule == COVERAGE and unfilled):
                continue
            pins = [at for at in finding.cells if at in grid.pinned]
            if pins and all(at in pins or fixed[at] == EMPTY for at in finding.cells):
                cause, cure = "The pinned cells break", "Unpin or change one of them"
            elif task.keeps_pattern and grid.is_pattern(task.instance) and finding.rule != COVERAGE:
                cause, cure = "The pattern breaks", "Change it, or let repair find the nearest"
            else:
                continue
            rule = cited(finding.rule, finding.source)
            yield f"{prefix}{cause} {rule}. {finding.message}. {cure}."
