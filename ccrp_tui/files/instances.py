"""Instance files. People write them, and the program never does."""

from collections.abc import Mapping
from fractions import Fraction
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Annotated, Any

from pydantic import PlainValidator

from ccrp_tui.errors import InputError, suggest
from ccrp_tui.files.limits import MOST_DUTIES, MOST_GROUPS, MOST_WEEKS
from ccrp_tui.files.rule_sets import DEFAULT_SET, load_rules
from ccrp_tui.files.text import Notify
from ccrp_tui.files.toml import Problems, Table, read_toml
from ccrp_tui.files.weekdays import read_days
from ccrp_tui.model.cells import CODES, EMPTY, SYMBOLS, TYPES, Duty, default_type
from ccrp_tui.model.instance import WORKING_TIME, Fairness, Group, Instance
from ccrp_tui.model.rule import RuleSet
from ccrp_tui.model.times import DAY, WEEK, WEEKDAYS
from ccrp_tui.model.values import (
    quote,
    read_count,
    read_duration,
    read_symbols,
    read_text,
    read_time,
)


def _name(value: object) -> str:
    if not (text := read_text(value)):
        raise ValueError("is empty; give it a name")
    return text


def _names(value: object) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(_name, value if isinstance(value, list) else [value])))


def _duty_id(value: object) -> str:
    text = _name(value)
    if text.upper() in (*SYMBOLS, EMPTY):
        raise ValueError(f'"{text}" is a day code or a type; give the duty another id')
    return text


def _one_of(value: object, allowed: tuple[str, ...]) -> str:
    return read_symbols([value], allowed)[0]


def _number(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= 1e12:
        raise ValueError(f"{quote(value)} will not do; write a number, 0 or more")
    return value


def _share(value: object) -> Fraction:
    if (number := _number(value)) > 1:
        raise ValueError(f"{quote(value)} will not do; write a share from 0 to 1, 0.10 for 10%")
    return Fraction(str(number))


Text = Annotated[str, PlainValidator(read_text)]
Names = Annotated[tuple[str, ...], PlainValidator(_names)]
Code = Annotated[str, PlainValidator(partial(_one_of, allowed=CODES))]
Share = Annotated[Fraction, PlainValidator(_share)]


class _InstanceTable(Table):
    name: Text = ""
    rules: Any = DEFAULT_SET
    duties: list[Any]
    groups: list[Any]
    fairness: Any = {}
    codes: dict[Text, Code] = {}


class _DutyTable(Table):
    id: Annotated[str, PlainValidator(_duty_id)]
    days: Annotated[tuple[int, ...], PlainValidator(read_days)]
    start: Annotated[int, PlainValidator(lambda value: read_time(value))]
    end: Annotated[int, PlainValidator(lambda value: read_time(value, 2 * DAY - 1))]
    work: Annotated[int | None, PlainValidator(lambda value: read_duration(value, DAY))] = None
    type: Annotated[str | None, PlainValidator(partial(_one_of, allowed=TYPES))] = None
    count: Annotated[int, PlainValidator(lambda value: read_count(value, 1, MOST_DUTIES))] = 1
    route: Text = ""
    stock: Text = ""
    group: Names = ()
    scores: dict[Text, Annotated[float, PlainValidator(_number)]] = {}


class _GroupTable(Table):
    name: Annotated[str, PlainValidator(_name)]
    weeks: Annotated[int, PlainValidator(lambda value: read_count(value, 1, MOST_WEEKS))]
    types: Annotated[tuple[str, ...], PlainValidator(lambda v: read_symbols(v, TYPES))] = TYPES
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
    return build_instance(read_toml(path, notify), path, rules, notify)


def build_instance(
    document: Mapping[str, Any], path: Path, rules: str | PathLike[str] | None, notify: Notify
) -> Instance:
    """An instance from the keys of its file."""
    if isinstance(document.get("groups"), dict) and "duties" not in document:
        raise InputError.at(path, "", "is a roster; name the instance first and the roster second")
    problems = Problems(path)
    top = problems.table("", _InstanceTable, document)
    own_rules = _rules(document.get("rules", DEFAULT_SET), path, problems, notify)
    groups = _groups(_listed(document, "groups"), own_rules, problems)
    names = [raw.get("name") for raw in _listed(document, "groups") if isinstance(raw, dict)]
    duties = _duties(_listed(document, "duties"), [str(name).strip() for name in names], problems)
    fairness = _fairness(document.get("fairness", {}), duties, problems, notify)
    if top and not top.groups:
        problems.add("groups", "is empty; add a [[groups]] table with a name and weeks")
    problems.raise_any()
    assert top
    in_force = own_rules if rules is None else load_rules(str(rules), None, notify)
    return Instance(top.name or path.stem, duties, groups, in_force, fairness, top.codes)


def _listed(document: Mapping[str, Any], key: str) -> list[Any]:
    value = document.get(key)
    return value if isinstance(value, list) else []


def _place(what: str, number: int, raw: object, key: str) -> str:
    if isinstance(raw, dict) and key in raw:
        return f"{what} {number} ({key} {quote(raw[key])})"
    return f"{what} {number}"


def _rules(source: object, path: Path, problems: Problems, notify: Notify) -> RuleSet:
    try:
        if isinstance(source, str | dict):
            return load_rules(source, path, notify)
        problems.add("rules", f'write a name such as "{DEFAULT_SET}", a path or a [rules] table')
    except InputError as error:
        problems.found += error.problems
    return RuleSet("", ())


def _groups(tables: list[Any], rules: RuleSet, problems: Problems) -> tuple[Group, ...]:
    if len(tables) > MOST_GROUPS:
        raise InputError.at(problems.file, "groups", f"more than {MOST_GROUPS}; split the base")
    has_standby = any(rule.name == "standby" for rule in rules)
    groups: dict[str, Group] = {}
    for number, raw in enumerate(tables, 1):
        place = _place("group", number, raw, "name")
        if not (table := problems.table(place, _GroupTable, raw)):
            continue
        weeks = table.weeks
        days = {"R": 2 * weeks, "WTV": weeks // 2 if has_standby else 0, "CO": 0, **table.days}
        if len(table.days) < len(raw.get("days", ())):
            problems.add(f"{place}, days", "gives a day code twice; keep one")
        if table.name in groups:
            problems.add(place, "has the name of an earlier group; rename one")
        types = tuple(type_ for type_ in TYPES if type_ in table.types)
        groups[table.name] = Group(table.name, weeks, days, types, table.hours)
    return tuple(groups.values())


def _duties(tables: list[Any], group_names: list[str], problems: Problems) -> tuple[Duty, ...]:
    duties: dict[tuple[str, int], Duty] = {}
    total = len(tables)
    for number, raw in enumerate(tables, 1):
        if total > MOST_DUTIES:
            break
        place = _place("duty", number, raw, "id")
        if not (table := problems.table(place, _DutyTable, raw)):
            continue
        total += table.count * len(table.days) - 1
        end = table.end + DAY * (table.end <= table.start)
        if end - table.start > DAY:
            problems.add(f"{place}, end", "is more than 24h after the start; correct one of them")
        for name in table.group:
            if name not in group_names:
                cure = suggest(name, group_names)
                problems.add(f"{place}, group", f'there is no group "{name}"; {cure}')
        if again := [WEEKDAYS[day] for day in table.days if (table.id, day) in duties]:
            cure = "give it another id, or use `count` for identical duties"
            problems.add(place, f"an earlier duty has this id on {', '.join(again)}; {cure}")
        for day in table.days:
            duties[table.id, day] = Duty(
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
    if total > MOST_DUTIES:
        raise InputError.at(problems.file, "duties", f"more than {MOST_DUTIES}; split the base")
    return tuple(duties.values())


def _fairness(
    raw: object, duties: tuple[Duty, ...], problems: Problems, notify: Notify
) -> Fairness:
    if not (table := problems.table("fairness", _FairnessTable, raw)):
        return Fairness()
    known = {name for duty in duties for name in duty.scores}
    for name in (*table.popular, *table.unpopular):
        if name == WORKING_TIME:
            problems.add("fairness", f'"{name}" is always shared evenly; remove it from the list')
        elif name not in known:
            cure = f"; {suggest(name, sorted(known))}" if known else ""
            notify(f'{problems.file}: no duty has the score "{name}", so it is skipped{cure}')
    return Fairness(table.popular, table.unpopular, table.limit, table.target)
