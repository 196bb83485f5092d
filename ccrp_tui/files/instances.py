"""Instance files. People write them, and the program never does."""

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cache, partial
from os import PathLike
from pathlib import Path
from typing import Annotated, Any

from pydantic import PlainValidator

from ccrp_tui.errors import InputError, suggest
from ccrp_tui.files.problems import Problems
from ccrp_tui.files.rule_sets import DEFAULT_SET, read_rules
from ccrp_tui.files.spelling import symbol_for
from ccrp_tui.files.tables.reading import is_table
from ccrp_tui.files.text import Notify, decode, read_bytes
from ccrp_tui.files.toml import Table, parse_toml, problems_in, read_table
from ccrp_tui.model.cells import CODES, EMPTY, SYMBOLS, TYPES, Duty, default_type
from ccrp_tui.model.instance import WORKING_TIME, Fairness, Group, Instance, default_days
from ccrp_tui.model.limits import MOST_DUTIES, MOST_GROUPS, MOST_WEEKS
from ccrp_tui.model.rule import RuleSet
from ccrp_tui.model.times import DAY, WEEK, WEEKDAYS, clock
from ccrp_tui.model.values import (
    quote,
    read_count,
    read_duration,
    read_symbols,
    read_text,
    read_time,
    tidy,
)
from ccrp_tui.model.weekdays import read_days


def _name(value: object) -> str:
    if not (text := read_text(value)):
        raise ValueError("is empty; give it a name")
    return text


def _names(value: object) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(_name, value if isinstance(value, list) else [value])))


def read_duty_id(value: object) -> str:
    text = _name(value)
    if text in (*SYMBOLS, EMPTY):
        raise ValueError(f'"{text}" is a day code or a type; give the duty another id')
    return text


def _start(value: object) -> int:
    if (start := read_time(value, 2 * DAY - 1)) >= DAY:
        cure = f'put the duty on the next day, with start = "{clock(start)}"'
        raise ValueError(f"{quote(value)} is past midnight; {cure}")
    return start


def _symbol(value: object, allowed: tuple[str, ...]) -> str:
    return read_symbols([symbol_for(read_text(value), {}) or value], allowed)[0]


def _types(value: object) -> tuple[str, ...]:
    words = value.replace(",", " ").split() if isinstance(value, str) else value
    if not isinstance(words, list) or not words:
        raise ValueError(f"{quote(value)} will not do; list some of {', '.join(TYPES)}")
    named = {_symbol(word, TYPES) for word in words}
    return tuple(type_ for type_ in TYPES if type_ in named)


def _number(value: object) -> float:
    # "1.234" is left out because it may be a thousand and more.
    if isinstance(value, str) and re.fullmatch(r"[0-9]{1,12}(\.[0-9]{1,2})?", value.strip()):
        value = float(value) if "." in value else int(value)
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= 1e12:
        raise ValueError(f"{quote(value)} will not do; write a number, 0 or more, without quotes")
    return value


def _share(value: object) -> Fraction:
    if (number := _number(value)) > 1:
        raise ValueError(f"{quote(value)} will not do; write a share from 0 to 1, 0.10 for 10%")
    return Fraction(str(number))


Text = Annotated[str, PlainValidator(read_text)]
Names = Annotated[tuple[str, ...], PlainValidator(_names)]
Code = Annotated[str, PlainValidator(partial(_symbol, allowed=CODES))]
Share = Annotated[Fraction, PlainValidator(_share)]


class _InstanceTable(Table):
    name: Text = ""
    rules: Any = DEFAULT_SET
    duties: list[Any]
    groups: list[Any]
    fairness: Any = {}
    codes: dict[str, Any] = {}


class _DutyTable(Table):
    id: Annotated[str, PlainValidator(read_duty_id)]
    days: Annotated[tuple[int, ...], PlainValidator(read_days)]
    start: Annotated[int, PlainValidator(_start)]
    end: Annotated[int, PlainValidator(lambda value: read_time(value, 2 * DAY - 1))]
    work: Annotated[int | None, PlainValidator(lambda value: read_duration(value, DAY))] = None
    type: Annotated[str | None, PlainValidator(partial(_symbol, allowed=TYPES))] = None
    count: Annotated[int, PlainValidator(lambda value: read_count(value, 1, MOST_DUTIES))] = 1
    route: Text = ""
    stock: Text = ""
    group: Names = ()
    scores: dict[Text, Annotated[float, PlainValidator(_number)]] = {}


class _GroupTable(Table):
    name: Annotated[str, PlainValidator(_name)]
    weeks: Annotated[int, PlainValidator(lambda value: read_count(value, 1, MOST_WEEKS))]
    types: Annotated[tuple[str, ...], PlainValidator(_types)] = TYPES
    hours: Annotated[int | None, PlainValidator(lambda value: read_duration(value, WEEK))] = None
    days: dict[Code, Annotated[int, PlainValidator(lambda value: read_count(value))]] = {}


class _FairnessTable(Table):
    popular: Names = ()
    unpopular: Names = ()
    limit: Share = Fairness.limit
    target: Share = Fairness.target


def load_instance(
    path: str | PathLike[str],
    *,
    rules: str | PathLike[str] | None = None,
    notify: Notify = lambda note: None,
) -> Instance:
    """Read an instance. `rules`, a shipped set or a file, replaces its own set."""
    path = Path(path)
    data = read_bytes(path)
    if is_table(data, path):
        cure = "name the instance first, or make one from this file with `ccrp import`"
        raise InputError.at(path, "", f"is a spreadsheet, not an instance; {cure}")
    return build_instance(parse_toml(decode(data, path, notify), path), path, rules, notify)


def build_instance(
    document: Mapping[str, Any], path: Path, rules: str | PathLike[str] | None, notify: Notify
) -> Instance:
    """An instance from the keys of its file."""
    if not document:
        raise InputError.at(path, "", "is empty; an instance lists its duties and its groups")
    if _is_roster(document):
        raise InputError.at(path, "", "is a roster; name the instance first and the roster second")
    problems = problems_in(document, path)
    top = read_table(_InstanceTable, document, problems)
    own_rules = read_rules(document.get("rules", DEFAULT_SET), path, problems, notify)
    in_force = own_rules
    if rules is not None:
        in_force = read_rules(str(rules), None, Problems("", found=problems.found), notify)
    groups = _groups(document, own_rules, problems)
    duties = _duties(document, problems)
    fairness = _fairness(document.get("fairness", {}), duties, problems.key("fairness"), notify)
    codes = read_codes(top.codes if top else {}, problems.key("codes"))
    if top and not top.groups:
        problems.key("groups").add("is empty; add a [[groups]] table with a name and weeks")
    problems.raise_any()
    assert top
    return Instance(top.name or path.stem, duties, groups, in_force, fairness, codes)


def _is_roster(document: Mapping[str, Any]) -> bool:
    groups = document.get("groups")
    return list(document) == ["groups"] and isinstance(groups, dict) and "name" not in groups


def _listed(document: Mapping[str, Any], key: str) -> list[Any]:
    value = document.get(key)
    return value if isinstance(value, list) else []


def _items(
    document: Mapping[str, Any], key: str, what: str, known_by: str, problems: Problems
) -> Iterator[tuple[Any, Problems]]:
    """Each table of a list, with its place."""
    for index, raw in enumerate(_listed(document, key)):
        label = f"{what} {index + 1}"
        if isinstance(raw, dict) and known_by in raw:
            label += f" ({known_by} {quote(raw[known_by])})"
        yield raw, problems.at(label, key, index)


def _groups(document: Mapping[str, Any], rules: RuleSet, problems: Problems) -> tuple[Group, ...]:
    if len(_listed(document, "groups")) > MOST_GROUPS:
        raise InputError.at(problems.file, "groups", f"more than {MOST_GROUPS}; split the base")
    groups: dict[str, Group] = {}
    for raw, where in _items(document, "groups", "group", "name", problems):
        if not (table := read_table(_GroupTable, raw, where)):
            continue
        if len(table.days) < len(raw.get("days", ())):
            where.key("days").add("gives a day code twice; keep one")
        if table.name in groups:
            where.add("has the name of an earlier group; rename one")
        days = default_days(table.weeks, rules) | table.days
        groups[table.name] = Group(table.name, table.weeks, days, table.types, table.hours)
    return tuple(groups.values())


def _duties(document: Mapping[str, Any], problems: Problems) -> tuple[Duty, ...]:
    groups = (raw for raw in _listed(document, "groups") if isinstance(raw, dict))
    group_names = dict.fromkeys(tidy(str(raw["name"])) for raw in groups if "name" in raw)
    nearest = cache(partial(suggest, known=group_names))
    duties: dict[tuple[str, int], Duty] = {}
    total = len(_listed(document, "duties"))
    for raw, where in _items(document, "duties", "duty", "id", problems):
        if total > MOST_DUTIES:
            break
        if not (table := read_table(_DutyTable, raw, where)):
            continue
        total += table.count * len(table.days) - 1
        end = table.end + DAY * (table.end <= table.start)
        if end - table.start > DAY:
            where.key("end").add("is more than 24h after the start; correct one of them")
        for name in table.group:
            if group_names and name not in group_names:
                where.key("group").add(f'there is no group "{name}"; {nearest(name)}')
        if again := [WEEKDAYS[day] for day in table.days if (table.id, day) in duties]:
            cure = "give it another id, or use `count` for identical duties"
            where.add(f"an earlier duty has this id on {', '.join(again)}; {cure}")
        duties |= {(table.id, day): _duty(table, day, end) for day in table.days}
    if total > MOST_DUTIES:
        raise InputError.at(problems.file, "duties", f"more than {MOST_DUTIES}; split the base")
    return tuple(duties.values())


def _duty(table: _DutyTable, day: int, end: int) -> Duty:
    return Duty(
        id=table.id,
        day=day,
        start=table.start,
        end=end,
        work=end - table.start if table.work is None else table.work,
        type=table.type or default_type(table.start, end),
        count=table.count,
        route=table.route,
        stock=table.stock,
        groups=table.group,
        scores=table.scores,
    )


def _fairness(
    raw: object, duties: tuple[Duty, ...], problems: Problems, notify: Notify
) -> Fairness:
    if not (table := read_table(_FairnessTable, raw, problems)):
        return Fairness()
    known = {name for duty in duties for name in duty.scores}
    for name in (*table.popular, *table.unpopular):
        if name == WORKING_TIME:
            problems.add(f'"{name}" is always shared evenly; remove it from the list')
        elif name not in known and not problems.found:
            cure = f"; {suggest(name, sorted(known))}" if known else ""
            notify(f'{problems.file}: no duty has the score "{name}", so it is skipped{cure}')
    return Fairness(table.popular, table.unpopular, table.limit, table.target)


def read_codes(table: Mapping[str, object], problems: Problems) -> dict[str, str]:
    """An operator's own words, each with the day code or type that it stands for."""
    codes: dict[str, str] = {}
    for key, value in table.items():
        where = problems.key(key)
        if (word := where.attempt(read_text, key)) is None:
            continue
        if word.upper() in (*SYMBOLS, EMPTY):
            where.add('has a meaning already; put your own word on the left, as in VRIJ = "R"')
        elif word.casefold() in map(str.casefold, codes):
            where.add("is given twice; keep one")
        elif symbol := where.attempt(partial(_symbol, allowed=SYMBOLS), value):
            codes[word] = symbol
    return codes
