"""The shipped rules, a small module each, and the rule sets that give them their numbers."""

from pathlib import Path

from ccrp_rules.hard.average_hours import AverageHours
from ccrp_rules.hard.contract_hours import ContractHours
from ccrp_rules.hard.coverage import Coverage
from ccrp_rules.hard.day_counts import DayCounts
from ccrp_rules.hard.day_off import DayOff
from ccrp_rules.hard.duty_type import DutyType
from ccrp_rules.hard.fairness import Fairness
from ccrp_rules.hard.forbidden_sequence import ForbiddenSequence
from ccrp_rules.hard.night_duties import NightDuties
from ccrp_rules.hard.red_weekend import RedWeekend
from ccrp_rules.hard.rest import Rest
from ccrp_rules.hard.run_length import RunLength
from ccrp_rules.hard.standby import Standby
from ccrp_rules.hard.week_hours import WeekHours
from ccrp_rules.preferences.heavy_week import HeavyWeek
from ccrp_rules.preferences.lone_day import LoneDayOff, LoneDuty
from ccrp_rules.preferences.long_run import LongRun
from ccrp_rules.preferences.short_rest import ShortRest
from ccrp_rules.preferences.type_change import TypeChange
from ccrp_rules.preferences.variety import Variety
from ccrp_rules.preferences.wtv_spacing import WtvSpacing
from ccrp_rules.preferences.wtv_then_off import WtvThenOff
from ccrp_rules.preferences.wtv_weekday import WtvWeekday
from ccrp_tui.plugin import Rule, hookimpl


@hookimpl
def ccrp_rules() -> list[type[Rule]]:
    return [
        Coverage,
        DutyType,
        DayCounts,
        Fairness,
        ContractHours,
        Rest,
        DayOff,
        Standby,
        RedWeekend,
        WeekHours,
        AverageHours,
        NightDuties,
        RunLength,
        ForbiddenSequence,
        TypeChange,
        ShortRest,
        LoneDayOff,
        LoneDuty,
        LongRun,
        HeavyWeek,
        WtvThenOff,
        WtvSpacing,
        WtvWeekday,
        Variety,
    ]


@hookimpl
def ccrp_rule_sets() -> list[Path]:
    return sorted((Path(__file__).parent / "sets").glob("*.toml"))
