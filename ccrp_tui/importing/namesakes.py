"""Duties that have the same id on the same weekday."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ccrp_tui.files.problems import Assumptions
from ccrp_tui.files.spelling import id_from_times
from ccrp_tui.importing.draft import Entry
from ccrp_tui.model.times import WEEKDAYS


def told_apart(entries: Iterable[Entry], assumptions: Assumptions) -> list[Entry]:
    """With the same times they are copies of one duty. With other times each gets an id."""
    found: dict[tuple[str, int], dict[tuple[int, int], Entry]] = defaultdict(dict)
    for entry in entries:
        for day in entry.days:
            own, times = found[entry.id, day], (entry.start, entry.end)
            own[times] = _again(own[times], entry, day, assumptions) if times in own else entry
    result: list[Entry] = []
    for (id_, day), own in found.items():
        ids = [id_from_times(f"{id_}/", *times) for times in own] if len(own) > 1 else [id_]
        result += (
            replace(e, id=new, days=(day,)) for e, new in zip(own.values(), ids, strict=True)
        )
        if len(own) > 1:
            first, second, *_ = own.values()
            note = f"duty {id_} on {WEEKDAYS[day]} has other times in {first.where.place}"
            assumptions.add(second.where, "namesakes", f"{note}, so they became {', '.join(ids)}")
    return result


def _again(first: Entry, entry: Entry, day: int, assumptions: Assumptions) -> Entry:
    what = f"duty {entry.id} on {WEEKDAYS[day]}"
    note = f"{what} stands more than once, so it is taken to be needed that often (`count`)"
    assumptions.add(entry.where, "count", note)
    groups = tuple(dict.fromkeys(first.groups + entry.groups))
    return replace(first, count=first.count + entry.count, groups=groups)


def refuse_namesakes(entries: Sequence[Entry]) -> None:
    """Two rows may be a mistake, two duties or two pieces of one, so the user has to say."""
    seen: dict[tuple[str, int], Entry] = {}
    for entry in entries:
        again = [day for day in entry.days if seen.setdefault((entry.id, day), entry) is not entry]
        if again:
            first = seen[entry.id, again[0]].where
            file = "" if first.file == entry.where.file else f"{first.file}, "
            entry.where.add(
                f"duty {entry.id} on {WEEKDAYS[again[0]]} is also in {file}{first.place}; give "
                "each duty its own id, or say what such rows are: --repeats pieces or duties"
            )
