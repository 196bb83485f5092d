"""Changing the rules on their page."""

import tomllib
from pathlib import Path

import pytest

from ccrp_tui import load_instance
from ccrp_tui.app.screens.rule_form import RuleForm
from ccrp_tui.editing.rules import RulesDraft
from ccrp_tui.editing.text import InstanceText
from ccrp_tui.files.rule_sets import shipped_sets
from ccrp_tui.registry import installed
from tests.app.driving import rewrite

SETS = [about.name for about in shipped_sets()]
KEY_OF = {name: str(number) for number, name in enumerate(SETS, 1)}


def named(user, name):
    return [rule for rule in user.desk.instance.rules if rule.name == name]


def words(user):
    return " ".join(user.screen().split())


async def fill(user, *texts):
    """Type in fields from the marked one down; None leaves one as it is."""
    for text in texts:
        if text is not None:
            await user.press("backspace")
            await user.type(text)
        await user.press("down")


async def test_an_agreement_is_one_form_and_replaces_the_default_sets_rules(sample):
    async with sample() as user:
        days = user.desk.group.days
        await user.press("L a")
        await fill(user, "11", "5", "39", None, "3")
        await user.press("e")
        assert "At most 5 days of work in a row." in words(user)
        assert "These rules go: day-off, standby, red-weekend," in words(user)
        await user.press("enter")
        assert user.dialog == "Rules"
        assert f"{len(user.desk.here.verdict.violations)} violations" in words(user)
        await user.press("escape s")
    saved = load_instance("group.toml")
    assert saved.rules.names == ("its own", "eu-2003-88") and saved.groups[0].days == days
    hard = {
        rule.name: rule.sentence()
        for rule in saved.rules
        if not (rule.weight or rule.always_on or saved.rules.is_law(rule))
    }
    assert list(hard) == ["rest", "average-hours", "run-length", "free-weekend"]
    assert hard["rest"] == "Between two duties there is 11h of rest."


async def test_an_agreement_that_is_left_as_it_is_changes_nothing(sample):
    table = '{ extends = "basic", rest = { min = 11, away = 8 }, also = ["nl-atw", "de-arbzg"] }'
    rewrite("group.toml", '"ns-2006"', table)
    async with sample() as user:
        await user.press("L a enter")
        assert user.note == "Nothing has changed."


async def test_a_bad_value_is_refused_in_its_field(sample):
    async with sample() as user:
        await user.press("L a")
        await fill(user, None, "many")
        await user.press("enter")
        assert 'Days of work in a row: "many" will not do' in words(user)
        await user.press("escape n")
        await user.type("in a row run-length")
        await user.press("enter")
        await fill(user, "wrok")
        await user.press("enter")
        assert 'Days of: "wrok" is not known here' in words(user)
        await fill(user, "work", "9")
        await user.press("enter")
        assert '"In a row, at least" is above "In a row, at most"' in words(user)
        assert not named(user, "run-length")


async def test_the_verdict_follows_each_change_and_undo_takes_it_back(sample):
    async with sample() as user:
        before = user.desk.document.source

        def short_rests():
            return sum(found.rule == "rest" for found in user.desk.here.violations)

        assert short_rests()
        await user.press("L down down p")
        assert not short_rests() and "Each violation costs 10." in words(user)
        await user.press("p enter")
        assert short_rests()
        await fill(user, "5:30", "")
        assert "Between two duties there is 5h30 of rest." in words(user)
        await user.press("enter")
        assert not short_rests() and named(user, "rest")[0].after_night == 0
        await user.press("x")
        assert not named(user, "rest")
        await user.press("u u u u")
        assert user.desk.document.source == before and short_rests()


async def test_the_law_is_tried_and_kept_but_not_edited(sample):
    async with sample() as user:
        await user.press(f"L {KEY_OF['nl-atw']} {KEY_OF['ns-2006']} down down enter")
        assert user.dialog == "Rules" and "A statute's numbers cannot be edited" in words(user)
        await user.press(f"{KEY_OF['ns-2006']} K")
        assert "what-if" not in words(user)
        await user.press("escape s")
    assert tomllib.loads(Path("group.toml").read_text())["rules"] == ["ns-2006", "nl-atw"]


@pytest.mark.parametrize("name", SETS)
async def test_a_form_gives_back_each_rule_untouched_and_retyped(sample, name):
    """The rules of the shipped sets have every kind of parameter, and tables within them."""
    home = RulesDraft(InstanceText.read(Path("group.toml"), name)).sets[0]
    async with sample():
        for kind in installed().rules.values():
            for rule, table in [] if kind.always_on else home.occurrences(kind):
                shown = RuleForm("", home, kind, table, lambda table: table)
                assert home.rule_of(kind, shown.read(shown.values)) == rule
                empty = RuleForm("", home, kind, {}, lambda table: table)
                assert home.rule_of(kind, empty.read(shown.values)) == rule


def test_every_shipped_rule_can_be_offered_by_a_sentence():
    home = RulesDraft(InstanceText.read(Path("group.toml"))).own_set()
    for kind in installed().rules.values():
        assert all(home.rule_of(kind, table).sentence() for table in kind.examples or [{}])
