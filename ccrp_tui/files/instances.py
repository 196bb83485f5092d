"""Reading instance files."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from ccrp_tui.errors import InputError, suggest
from ccrp_tui.files.duties import read_duties, read_number
from ccrp_tui.files.kinds import is_table
from ccrp_tui.files.own_symbols import DAY_CODE, Symbols, read_codes, read_symbols, symbol_kind
from ccrp_tui.files.problems import Problems
from ccrp_tui.files.rule_sets import read_rules
from ccrp_tui.files.rule_tables import DEFAULT_SET
from ccrp_tui.files.text import Notify, decode, read_bytes
from ccrp_tui.files.toml import TomlDocument, parse_toml, problems_in
from ccrp_tui.files.toml_tables import (
    MISPLACED,
    NAME,
    NAMES,
    TABLE,
    TOP_KEYS,
    any_list,
    any_table,
    items,
    list_under,
    read_table,
)
from ccrp_tui.model.among import Vocabulary
from ccrp_tui.model.cells import Duty
from ccrp_tui.model.instance import WORKING_TIME, Fairness, Group, Instance, Origin, default_days
from ccrp_tui.model.limits import MOST_GROUPS, MOST_WEEKS, MOST_WEEKS_IN_ALL
from ccrp_tui.model.parameters import (
    AS_IT_IS,
    COUNT,
    TEXT,
    WEEKDAY,
    Kind,
    count_between,
    duration_up_to,
    entries_of,
    parameter,
)
from ccrp_tui.model.rule import remarks
from ccrp_tui.model.rule_set import RuleSet
from ccrp_tui.model.times import WEEK
from ccrp_tui.model.values import quote, read_words, tidy

RuleSets = str | PathLike[str] | Sequence[str | PathLike[str]]


def _types(symbols: Symbols, value: object) -> tuple[str, ...]:
    named = {symbols.read(word, symbols.types) for word in read_words(value)}
    return tuple(type_ for type_ in symbols.types if type_ in named)


def _share(value: object) -> Fraction:
    if (number := read_number(value)) > 1:
        raise ValueError(f"{quote(value)} will not do; write a share from 0 to 1, 0.10 for 10%")
    return Fraction(str(number))


def _days_a_week(value: object) -> Fraction:
    """Read a proportion of days to weeks, such as "5/2"."""
    match = re.fullmatch(r"(\d{1,4})(?:/([1-9]\d{0,3}))?", str(value), re.ASCII)
    if not match:
        raise ValueError('write the days and their weeks, such as "5/2", or remove it')
    return Fraction(int(match[1]), int(match[2] or 1))


def _recipe(value: object) -> Mapping[str, Any]:
    """The `[import]` table, which only an import reads. No key of the instance may hide in it."""
    table = any_table(value)
    if strays := [name for name in table if name in TOP_KEYS]:
        raise ValueError(f"{quote(strays[0])} {MISPLACED}")
    return table


@dataclass(kw_only=True)
class _InstanceTable:
    name: str = parameter(TEXT, "")
    rules: object = parameter(AS_IT_IS, DEFAULT_SET)
    week_starts: int = parameter(WEEKDAY, 0)
    duties: list[Any] = parameter(Kind(partial(any_list, of_tables="duties")))
    groups: list[Any] = parameter(Kind(partial(any_list, of_tables="groups")))
    fairness: object = parameter(AS_IT_IS, {})
    codes: Mapping[str, Any] = parameter(TABLE, {})
    types: Mapping[str, Any] = parameter(TABLE, {})
    day_codes: Mapping[str, Any] = parameter(TABLE, {})
    import_: Mapping[str, Any] = parameter(Kind(_recipe), {})


@dataclass(kw_only=True)
class _GroupTable:
    name: str = parameter(NAME)
    weeks: int = parameter(count_between(1, MOST_WEEKS))
    types: tuple[str, ...] = parameter(symbol_kind(_types), ())
    hours: int | None = parameter(duration_up_to(WEEK), None)
    days: dict[str, int] = parameter(entries_of(DAY_CODE, COUNT), {})
    days_a_week: dict[str, Fraction] = parameter(entries_of(DAY_CODE, Kind(_days_a_week)), {})


@dataclass(kw_only=True)
class _FairnessTable:
    popular: tuple[str, ...] = parameter(NAMES, ())
    unpopular: tuple[str, ...] = parameter(NAMES, ())
    limit: Fraction = parameter(Kind(_share), Fairness.limit)
    target: Fraction = parameter(Kind(_share), Fairness.target)


def load_instance(
    path: str | PathLike[str],
    *,
    rules: RuleSets | None = None,
    notify: Notify = lambda note: None,
) -> Instance:
    """Read an instance. `rules`, one or more shipped sets or files, replaces its own sets."""
    return build_instance(read_document(Path(path), notify), Path(path), rules, notify)


def read_document(path: Path, notify: Notify) -> TomlDocument:
    """The keys of an instance's file."""
    data = read_bytes(path)
    if is_table(data, path):
        cure = "name the instance first, or make one from this file with `ccrp import`"
        raise InputError.at(path, "", f"is a spreadsheet, not an instance; {cure}")
    return parse_toml(decode(data, path, notify), path)


def build_instance(
    document: Mapping[str, Any],
    path: Path,
    rules: RuleSets | None,
    notify: Notify,
    what_if: Mapping[str, bool] | None = None,
) -> Instance:
    """An instance from the keys of its file. `what_if` switches rule sets on and off by name."""
    if not document:
        raise InputError.at(path, "", "is empty; an instance lists its duties and its groups")
    if is_roster(document) and "name" not in document["groups"]:
        raise InputError.at(path, "", "is a roster; name the instance first and the roster second")
    problems = problems_in(document, path)
    top = read_table(_InstanceTable, document, problems)
    symbols, week_start = read_symbols(document, problems), top.week_starts if top else 0
    ids = {
        tidy(str(raw.get("id"))) for raw in list_under(document, "duties") if isinstance(raw, dict)
    }
    vocabulary = Vocabulary(symbols.types, symbols.day_codes, ids)
    read = partial(read_rules, notify=notify, vocabulary=vocabulary, week_start=week_start)
    named = document.get("rules", DEFAULT_SET)
    in_force = own_rules = read(named, path, problems)
    if rules is not None:
        names = list(map(str, rules if isinstance(rules, list | tuple) else [rules]))
        in_force = read(names, None, Problems("", found=problems.found), what_if=what_if)
    elif what_if:
        in_force = read(named, path, problems, what_if=what_if)
    groups = _groups(document, own_rules, symbols, problems)
    duties = read_duties(document, symbols, problems)
    fairness = _fairness(document.get("fairness", {}), duties, problems.key("fairness"), notify)
    codes = read_codes(top.codes if top else {}, problems.key("codes"), symbols)
    if top and not top.groups:
        problems.key("groups").add("is empty; add a [[groups]] table with a name and weeks")
    problems.raise_any()
    assert top
    instance = Instance(
        top.name or path.stem,
        duties,
        groups,
        in_force,
        fairness,
        codes,
        symbols.types,
        symbols.day_codes,
        week_start,
        own_rules,
        symbols.type_tests,
        Origin(
            path,
            document.text if isinstance(document, TomlDocument) else document,
            rules,
            what_if or {},
        ),
    )
    for remark in remarks(instance):
        notify(f"{path}: {remark}")
    return instance


def is_roster(document: Mapping[str, Any]) -> bool:
    """Whether a document has the keys of a roster, and no others."""
    groups, keys = document.get("groups"), set(document) - {"week-starts", "starts", "follows"}
    return keys == {"groups"} and isinstance(groups, dict)


def _groups(
    document: Mapping[str, Any], rules: RuleSet, symbols: Symbols, problems: Problems
) -> tuple[Group, ...]:
    if len(list_under(document, "groups")) > MOST_GROUPS:
        raise InputError.at(problems.file, "groups", f"more than {MOST_GROUPS}; split the base")
    groups: dict[str, Group] = {}
    for raw, where in items(document, "groups", "group", "name", problems):
        if not (table := read_table(_GroupTable, raw, where, symbols)):
            continue
        if len(table.days) < len(raw.get("days", ())):
            where.key("days").add("gives a day code twice; keep one")
        if table.name in groups:
            where.add("has the name of an earlier group; rename one")
        days = default_days(table.weeks, rules, symbols.day_codes) | table.days
        types = table.types or tuple(symbols.types)
        defaulted = tuple(code for code in days if code not in table.days)
        groups[table.name] = Group(
            table.name,
            table.weeks,
            days,
            types,
            table.hours,
            defaulted,
            days_a_week=table.days_a_week,
        )
    if sum(group.weeks for group in groups.values()) > MOST_WEEKS_IN_ALL:
        fault = f"have more than {MOST_WEEKS_IN_ALL} weeks in all; split the base"
        raise InputError.at(problems.file, "groups", fault)
    return tuple(groups.values())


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
