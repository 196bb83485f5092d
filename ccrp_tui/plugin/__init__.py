"""The plugin API. Every name here is public and stays; see docs/plugins.md."""

from ccrp_tui.model.among import Among, OneOf
from ccrp_tui.model.cells import Cell, Duty
from ccrp_tui.model.instance import Group, Instance
from ccrp_tui.model.parameters import (
    AMONG,
    COUNT,
    DAYS,
    DURATION,
    FLAG,
    SEQUENCE,
    SYMBOL_LIST,
    TEXT,
    TIME,
    WEEKDAY_LIST,
    WEEKS,
    Kind,
    count_between,
    duration_up_to,
    parameter,
    table_of,
)
from ccrp_tui.model.primitives import (
    FreeDays,
    FreeWeekend,
    Gap,
    Pair,
    Primitive,
    Run,
    StandIns,
    Sum,
    SumWhen,
    Vacancy,
)
from ccrp_tui.model.roster import Grid, Roster
from ccrp_tui.model.rule import Fault, Preference, Rule
from ccrp_tui.model.rule_set import WEIGHT
from ccrp_tui.model.schedule import Break, Schedule
from ccrp_tui.model.shares import fairness_limits
from ccrp_tui.model.stretches import LongRest, RestAfter, Rolling, Series, ShortRests
from ccrp_tui.model.symbols import CODES, EMPTY, TYPES, WORK
from ccrp_tui.model.task import Task
from ccrp_tui.model.times import (
    DAY,
    HOUR,
    SATURDAY,
    WEEK,
    WEEKDAY_NAMES,
    WEEKDAYS,
    clock,
    duration,
    plural,
    runs_through,
    started,
)
from ccrp_tui.plugin.exporter import Export, Exporter
from ccrp_tui.plugin.hooks import hookimpl
from ccrp_tui.plugin.solver import Session, Solver

__all__ = [
    "AMONG",
    "CODES",
    "COUNT",
    "DAY",
    "DAYS",
    "DURATION",
    "EMPTY",
    "FLAG",
    "HOUR",
    "SATURDAY",
    "SEQUENCE",
    "SYMBOL_LIST",
    "TEXT",
    "TIME",
    "TYPES",
    "WEEK",
    "WEEKDAYS",
    "WEEKDAY_LIST",
    "WEEKDAY_NAMES",
    "WEEKS",
    "WEIGHT",
    "WORK",
    "Among",
    "Break",
    "Cell",
    "Duty",
    "Export",
    "Exporter",
    "Fault",
    "FreeDays",
    "FreeWeekend",
    "Gap",
    "Grid",
    "Group",
    "Instance",
    "Kind",
    "LongRest",
    "OneOf",
    "Pair",
    "Preference",
    "Primitive",
    "RestAfter",
    "Rolling",
    "Roster",
    "Rule",
    "Run",
    "Schedule",
    "Series",
    "Session",
    "ShortRests",
    "Solver",
    "StandIns",
    "Sum",
    "SumWhen",
    "Task",
    "Vacancy",
    "clock",
    "count_between",
    "duration",
    "duration_up_to",
    "fairness_limits",
    "hookimpl",
    "parameter",
    "plural",
    "runs_through",
    "started",
    "table_of",
]
