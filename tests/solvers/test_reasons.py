"""Each sentence on why no roster exists is true, and so is its advice."""

from dataclasses import replace

from ccrp_tui import load_instance
from ccrp_tui.solving import counting
from tests.support import CLAIMS, duty, make_instance, task_for


def reasons(instance):
    return counting.reasons(task_for(instance))


def reasons_of(case):
    return reasons(load_instance(CLAIMS / case / "depot.toml"))


def test_each_rule_is_named_with_its_own_set_and_number():
    agreement, statute = reasons_of("reason-wrong-numbers")
    assert "50h of work, but week-hours (the depot's own rules) allows 45h in a week" in str(
        agreement
    )
    assert "(ATW 5:7(2)c) allows 768h in any 16 weeks, so 48h in 1 week" in str(statute)


def test_nobody_is_advised_to_raise_a_statutes_limit():
    agreement, statute = reasons_of("reason-wrong-numbers")
    assert "raise the limit" in agreement.advice()
    assert "limit" not in statute.advice()


def test_a_rule_with_a_least_and_a_most_is_quoted_by_its_most():
    (reason,) = reasons_of("count-allows-0")
    assert (reason.total, reason.allowed, reason.window) == (3, 2, (2, 1))
    assert "lower the day counts" in reason.advice()


def test_a_count_on_one_weekday_reads_as_a_sentence():
    (reason,) = reasons_of("weekends-eight")
    assert "3 days of work on Saturday, but count allows 1 in any 3 weeks, so 2" in str(reason)


def test_part_timers_are_told_of_the_default_and_not_advised_to_add_weeks():
    (reason,) = reasons_of("part-time")
    assert str(reason).startswith("Group Part: ")
    assert "4 days off, which is only the default" in reason.fact()
    assert "days = { R = 10 }" in reason.advice() and "weeks" not in reason.advice()


def test_more_weeks_are_advised_just_where_they_lessen_the_excess():
    """A week that is added holds five days of reserve: 40h."""
    duties = [duty("a", "Mon-Fri", "07:00-17:00")]
    for limit, helps in ((38, False), (40, False), (44, True)):
        instance = make_instance(duties, {"weeks": 1}, {"week-hours": {"max": limit}})
        larger = make_instance(duties, {"weeks": 2}, {"week-hours": {"max": limit}})
        (reason,), (later,) = reasons(instance), reasons(larger)
        assert reason.more_weeks_help == helps
        assert (later.total - later.allowed < reason.total - reason.allowed) == helps


def test_a_limit_that_only_the_last_group_of_a_base_has_is_counted():
    instance = load_instance(CLAIMS / "part-time" / "depot.toml")
    full, part = instance.groups
    (reason,) = reasons(replace(instance, groups=(replace(full, hours=None), part)))
    assert reason.group == "Part"
