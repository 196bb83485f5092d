"""The app on a depot with its own weeks, types and codes, and the what-if of rule sets."""

import pytest

from ccrp_tui.app.commands import commands_for
from ccrp_tui.app.state.desk import Mode
from tests.app.driving import on_disk, opened, rewrite


@pytest.fixture
def bus():
    return lambda **options: opened("bus-depot.toml", **options)


async def test_rows_start_on_sunday_and_a_cell_tells_of_its_break_and_its_link(bus):
    async with bus() as user:
        assert user.panel("grid").split()[:2] == ["Sun", "Mon"]
        assert "71→L" in user.panel("grid")
        await user.press("j l")
        assert "Week 2 Mon  51 S" in user.panel("inspector")
        assert "break 10:40-14:50" in user.panel("inspector")
        await user.press("t")
        assert "▇▁▁" in user.panel("body")


async def test_a_swap_takes_a_linked_duty_along_into_the_next_row(bus):
    async with bus() as user:
        await user.press("j $ space j j j space")
        assert (user.week(5).split()[-1], user.week(6).split()[0]) == ("71", "72")
        assert (user.week(2).split()[-1], user.week(3).split()[0]) == ("12", "R")
        assert "linked" not in {found.rule for found in user.desk.here.verdict.violations}


async def test_choosing_an_outward_duty_brings_its_return(bus):
    async with bus() as user:
        await user.press("j $ x l x h enter")
        await user.type("71")
        await user.ranked()
        await user.press("enter")
        assert user.week(3).startswith("72") and user.desk.here.verdict.legal


async def test_a_duty_that_is_left_open_is_listed_and_offered(bus):
    async with bus() as user:
        await user.press("l enter")
        await user.type("RES")
        await user.ranked()
        await user.press("enter")
        assert "Left open: 82" in user.panel("inspector")
        await user.press("enter")
        assert (await user.ranked())[0].startswith("82")


async def test_own_types_and_codes_have_keys_of_their_own(bus):
    async with bus() as user:
        typing = [c for c in commands_for(user.desk.instance) if c.modes is Mode.TYPE]
        keys = {command.name: command.keys[0] for command in typing}
        assert len(set(keys.values())) == len(keys) and "N" not in keys
        await user.press("i " + " ".join(keys[name] for name in ("S", "E", "M", "L", "AL", "RES")))
        assert user.week(1).startswith("S E M L AL RES")


async def test_the_rules_page_switches_a_set_on_for_a_what_if(sample):
    async with sample() as user:
        assert "under ns-2006" in user.panel("title")
        await user.press("L")
        keys = {
            row.split()[-1]: row[0] for row in (r[:17] for r in user.panel("body").splitlines()[:7])
        }
        await user.press(keys["ns-2006"])
        assert "only set in force" in user.panel("body")
        await user.press(keys["nl-atw"])
        assert "being tried. K keeps them" in user.panel("body")
        assert "ATW 5:3(2)" in {found.source for found in user.desk.here.verdict.violations}
        await user.press(f"{keys['ns-2006']} escape")
        assert "under nl-atw" in user.panel("title")
        await user.press(f"L {keys['ns-2006']} {keys['nl-atw']} escape")
        assert len(user.desk.here.verdict.violations) == 7 and not user.desk.document.what_if


async def test_a_new_first_weekday_cuts_the_open_roster_anew(sample):
    async with sample() as user:
        monday = user.cell("1 Mon")
        rewrite("group.toml", "duties = [", 'week-starts = "Sun"\nduties = [')
        await user.until(lambda: user.desk.instance.week_start == 6)
        assert user.week(1).split()[1] == monday
        await user.press("s")
        roster, verdict = on_disk("group.toml", "group.roster.toml")
        assert roster == user.desk.roster
        assert "coverage" not in {found.rule for found in verdict.violations}
