"""The plugin API. Every name here is public and stays; see docs/plugins.md."""

from ccrp_tui.model.cells import CODES, EMPTY, TYPES, WORK, Cell, Duty
from ccrp_tui.model.instance import Group, Instance
from ccrp_tui.model.parameters import (
    COUNT,
    DAYS,
    DURATION,
    SYMBOL_LIST,
    TEXT,
    TIME,
    WEEKS,
    Kind,
    parameter,
)
from ccrp_tui.model.primitives import FreeWeekend, Gap, OneOf, Primitive, Run, StandIns, Sum
from ccrp_tui.model.roster import Grid, Roster
from ccrp_tui.model.rule import Fault, Preference, Rule
from ccrp_tui.model.schedule import Break, Schedule
from ccrp_tui.model.task import Task
from ccrp_tui.plugin.exporter import Export, Exporter
from ccrp_tui.plugin.hooks import hookimpl
from ccrp_tui.plugin.solver import Session, Solver

__all__ = [
    "CODES",
    "COUNT",
    "DAYS",
    "DURATION",
    "EMPTY",
    "SYMBOL_LIST",
    "TEXT",
    "TIME",
    "TYPES",
    "WEEKS",
    "WORK",
    "Break",
    "Cell",
    "Duty",
    "Export",
    "Exporter",
    "Fault",
    "FreeWeekend",
    "Gap",
    "Grid",
    "Group",
    "Instance",
    "Kind",
    "OneOf",
    "Preference",
    "Primitive",
    "Roster",
    "Rule",
    "Run",
    "Schedule",
    "Session",
    "Solver",
    "StandIns",
    "Sum",
    "Task",
    "hookimpl",
    "parameter",
]
