"""The `duties` of an instance."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import pairwise
from typing import Any

from ccrp_tui.errors import InputError, suggest
from ccrp_tui.files.own_symbols import TYPE, Symbols, symbol_kind
from ccrp_tui.files.problems import Problems
from ccrp_tui.files.toml_tables import NAMES, items, list_under, read_name, read_table
from ccrp_tui.model.cells import Duty
from ccrp_tui.model.limits import MOST_DUTIES, MOST_LINKS
from ccrp_tui.model.parameters import (
    TEXT,
    WEEKDAY_LIST,
    Kind,
    duration_up_to,
    entries_of,
    parameter,
)
from ccrp_tui.model.symbols import EMPTY, default_type
from ccrp_tui.model.times import DAY, WEEKDAYS, clock
from ccrp_tui.model.values import (
    quote,
    read_count,
    read_period,
    read_time,
    tidy,
    write_period,
)

Key = tuple[str, int]
"""A duty's id and weekday."""


def _id(symbols: Symbols, value: object) -> str:
    text = read_name(value)
    if text in symbols.labels or text == EMPTY:
        raise ValueError(f'"{text}" is a day code or a type; give the duty another id')
    return text


def read_number(value: object) -> float:
    """A score or a share: a number from 0, with decimals or without."""
    # "1.234" is left out because it may be a thousand and more.
    if isinstance(value, str) and re.fullmatch(r"[0-9]{1,12}(\.[0-9]{1,2})?", value.strip()):
        value = float(value) if "." in value else int(value)
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= 1e12:
        raise ValueError(f"{quote(value)} will not do; write a number, 0 or more, without quotes")
    return value


def _start(value: object) -> int:
    if (start := read_time(value, 2 * DAY - 1)) >= DAY:
        cure = f'put the duty on the next day, with start = "{clock(start)}"'
        raise ValueError(f"{quote(value)} is past midnight; {cure}")
    return start


def _count(value: object) -> tuple[int, int]:
    """The least and the most copies, from a number or a range."""
    if not isinstance(value, dict):
        count = read_count(value, 1, MOST_DUTIES)
        return count, count
    if not {"max"} <= set(value) <= {"min", "max"}:
        raise ValueError("is not a range; write it like { min = 0, max = 2 }")
    least, most = read_count(value.get("min", 0)), read_count(value["max"], 1, MOST_DUTIES)
    if least > most:
        raise ValueError("min is above max; lower the one or raise the other")
    return least, most


def _periods(value: object) -> tuple[tuple[int, int], ...]:
    items = re.split(r"[,;]", value) if isinstance(value, str) else value
    return tuple(map(read_period, items if isinstance(items, list) else [items]))


@dataclass(kw_only=True, slots=True)
class _DutyTable:
    id: str = parameter(symbol_kind(_id))
    days: tuple[int, ...] = parameter(WEEKDAY_LIST)
    start: int = parameter(Kind(_start))
    end: int = parameter(Kind(partial(read_time, latest=2 * DAY - 1)))
    work: int | None = parameter(duration_up_to(DAY), None)
    type: str | None = parameter(TYPE, None)
    count: tuple[int, int] = parameter(Kind(_count), (1, 1))
    breaks: tuple[tuple[int, int], ...] = parameter(Kind(_periods), ())
    then: str = parameter(TEXT, "")
    route: str = parameter(TEXT, "")
    stock: str = parameter(TEXT, "")
    group: tuple[str, ...] = parameter(NAMES, ())
    scores: Mapping[str, float] = parameter(entries_of(TEXT, Kind(read_number)), {})


def read_duties(
    document: Mapping[str, Any], symbols: Symbols, problems: Problems
) -> tuple[Duty, ...]:
    """An instance's duties, one for each weekday. They are incomplete if it adds to `problems`."""
    groups = (raw for raw in list_under(document, "groups") if isinstance(raw, dict))
    group_names = dict.fromkeys(tidy(str(raw["name"])) for raw in groups if "name" in raw)
    nearest = cache(partial(suggest, known=group_names))
    duties: dict[Key, Duty] = {}
    links: list[tuple[list[Key], Problems]] = []
    total, is_whole = len(list_under(document, "duties")), True
    for raw, where in items(document, "duties", "duty", "id", problems):
        if total > MOST_DUTIES:
            break
        if not (table := read_table(_DutyTable, raw, where, symbols)):
            is_whole = False
            continue
        total += table.count[1] * len(table.days) - 1
        for name in table.group:
            if group_names and name not in group_names:
                where.key("group").add(f'there is no group "{name}"; {nearest(name)}')
        duty, again = _duty(table, symbols, where), []
        for day in table.days:
            if (duty.id, day) in duties:
                again.append(WEEKDAYS[day])
            duties[duty.id, day] = duty if day == duty.day else replace(duty, day=day)
        if again:
            cure = "give it another id, or use `count` for identical duties"
            where.add(f"an earlier duty has this id on {', '.join(again)}; {cure}")
        if duty.then:
            links.append(([(duty.id, day) for day in table.days], where.key("then")))
    if total > MOST_DUTIES:
        raise InputError.at(problems.file, "duties", f"more than {MOST_DUTIES}; split the base")
    if is_whole:  # Otherwise a link may name a duty that has been complained of already.
        for keys, where in links:
            where.attempt(partial(_require_followers, duties), keys)
    return tuple(duties.values())


def _duty(table: _DutyTable, symbols: Symbols, where: Problems) -> Duty:
    """The duty on the first of its days."""
    start, end = table.start, table.end if table.end > table.start else table.end + DAY
    if end - start > DAY:
        where.key("end").add("is more than 24h after the start; correct one of them")
    breaks, paid = table.breaks, end - start
    if breaks:
        breaks = where.key("breaks").attempt(partial(_breaks, start, end), breaks) or ()
        paid -= sum(until - since for since, until in breaks)
    least, most = table.count
    duty = Duty(
        id=table.id,
        day=table.days[0],
        start=start,
        end=end,
        work=paid if table.work is None else table.work,
        type=table.type or default_type(start, end),
        count=most,
        route=table.route,
        stock=table.stock,
        groups=table.group,
        scores=table.scores,
        optional=most - least,
        breaks=breaks,
        then=table.then,
    )
    if table.type or not symbols.type_tests.by_type:
        return duty
    return replace(duty, type=where.attempt(symbols.type_of, duty) or "")


def _breaks(
    start: int, end: int, periods: Iterable[tuple[int, int]]
) -> tuple[tuple[int, int], ...]:
    """Breaks given as times of day, as minutes from the duty's own midnight and in order."""
    breaks = sorted((start + (a - start) % DAY, start + (b - start) % DAY) for a, b in periods)
    for pause in breaks:
        if not start < pause[0] < pause[1] < end:
            fault = f'"{write_period(pause)}" does not lie within {write_period((start, end))}'
            raise ValueError(f"{fault}; correct the break, or the duty's start and end")
    for first, second in pairwise(breaks):
        if second[0] <= first[1]:
            raise ValueError(f'"{write_period(first)}" runs into the next break; make them one')
    return tuple(breaks)


def _require_followers(duties: Mapping[Key, Duty], keys: Iterable[Key]) -> None:
    """Refuse links from these duties that lead to no duty, or go on for too long."""
    for duty in map(duties.__getitem__, keys):
        day = (duty.day + 1) % 7
        if (duty.then, day) not in duties:
            ids = [text for text, weekday in duties if weekday == day]
            is_known = any(text == duty.then for text, _ in duties)
            cure = "add that day to its `days`" if is_known or not ids else suggest(duty.then, ids)
            fault = f"there is no duty {quote(duty.then)} on {WEEKDAYS[day]}"
            raise ValueError(f"{fault}, the day after {WEEKDAYS[duty.day]}; {cure}")
        for _ in range(MOST_LINKS):
            if not (follower := duties.get((duty.then, (duty.day + 1) % 7))):
                break
            duty = follower
        else:
            raise ValueError(f"links more than {MOST_LINKS} days, or goes round; end the chain")
