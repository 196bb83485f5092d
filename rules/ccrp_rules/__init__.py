"""The shipped rules, a small module each, and the rule sets that give them their numbers."""

from pathlib import Path

from ccrp_rules.always_on.contract_hours import ContractHours
from ccrp_rules.always_on.coverage import Coverage
from ccrp_rules.always_on.day_counts import DayCounts
from ccrp_rules.always_on.duty_type import DutyType
from ccrp_rules.always_on.fairness import FairShares
from ccrp_rules.always_on.linked import Linked
from ccrp_rules.always_on.open_duties import OpenDuties
from ccrp_rules.always_on.overlap import Overlap
from ccrp_rules.hard.average_hours import AverageHours
from ccrp_rules.hard.count import Count
from ccrp_rules.hard.day_off import DayOff
from ccrp_rules.hard.duty_breaks import DutyBreaks
from ccrp_rules.hard.duty_length import DutyLength
from ccrp_rules.hard.forbidden_sequence import ForbiddenSequence
from ccrp_rules.hard.free_days import FreeCalendarDays
from ccrp_rules.hard.free_weekend import WeekendOff
from ccrp_rules.hard.night_duties import NightDuties
from ccrp_rules.hard.one_type_a_week import OneTypeAWeek
from ccrp_rules.hard.red_weekend import RedWeekend
from ccrp_rules.hard.rest import Rest
from ccrp_rules.hard.rest_after import RestAfterRun
from ccrp_rules.hard.rolling_hours import RollingHours
from ccrp_rules.hard.run_length import RunLength
from ccrp_rules.hard.series import SeriesLength
from ccrp_rules.hard.standby import Standby
from ccrp_rules.hard.start_jump import StartJump
from ccrp_rules.hard.week_hours import WeekHours
from ccrp_rules.hard.weekly_rest import WeeklyRest
from ccrp_rules.preferences.heavy_week import HeavyWeek
from ccrp_rules.preferences.lone_day import LoneDayOff, LoneDuty
from ccrp_rules.preferences.long_run import LongRun
from ccrp_rules.preferences.short_rest import ShortRest
from ccrp_rules.preferences.type_change import TypeChange
from ccrp_rules.preferences.uneven_week import UnevenWeek
from ccrp_rules.preferences.variety import Variety
from ccrp_rules.preferences.worked_weekend import WorkedWeekend
from ccrp_rules.preferences.wtv_spacing import WtvSpacing
from ccrp_rules.preferences.wtv_then_off import WtvThenOff
from ccrp_rules.preferences.wtv_weekday import WtvWeekday
from ccrp_tui.plugin import Rule, hookimpl


@hookimpl
def ccrp_rules() -> list[type[Rule]]:
    """The shipped rules, in the order in which they are listed and checked."""
    return [
        Coverage,
        DutyType,
        DayCounts,
        Overlap,
        Linked,
        FairShares,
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
        Count,
        DutyLength,
        DutyBreaks,
        WeeklyRest,
        RestAfterRun,
        SeriesLength,
        FreeCalendarDays,
        WeekendOff,
        RollingHours,
        OneTypeAWeek,
        StartJump,
        OpenDuties,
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
        WorkedWeekend,
        UnevenWeek,
    ]


@hookimpl
def ccrp_rule_sets() -> list[Path]:
    """The files of the shipped rule sets."""
    return sorted((Path(__file__).parent / "sets").glob("*.toml"))
