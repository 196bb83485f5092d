"""The members' table and the changeover in the app."""

import threading
from pathlib import Path

from ccrp_tui.app.actions import assigning
from tests.app.driving import on_disk, opened, rewrite
from tests.app.forms import flat, submit
from tests.exporters.in_service import CARRYING_ON, TOO_SOON, write_depot


def members(user):
    return user.desk.roster.grids["A"].members


async def test_a_changeover_violation_is_shown_with_its_days_and_saved_as_not_legal(folder):
    async with opened(write_depot(folder, TOO_SOON)) as user:
        assert "NOT LEGAL" in user.panel("title") and "changeover" in user.panel("side")
        await user.press("n")
        assert "Driver 2, rest" in user.panel("inspector")
        assert "15:00-23:00 │ 06:00-14:00" in user.panel("inspector")
        await user.press("r")
        assert "Only the changeover" in user.note
        await user.press("p s")
        assert "NOT LEGAL" in user.note
    assert "NOT LEGAL" in Path("2027.roster.toml").read_text()


async def test_the_verdict_follows_the_old_files(folder):
    async with opened(write_depot(folder)) as user:
        assert "NOT LEGAL" not in user.panel("title")
        Path("2026.roster.toml").unlink()
        await user.press("s")
        assert "NOT LEGAL: changeover" in user.panel("title") and "unchecked" in user.note


async def test_a_swap_is_checked_before_it_is_made_and_is_undone(folder):
    async with opened(write_depot(folder)) as user:
        await user.press("H w")
        assert [row.split()[4] for row in user.panel("body").splitlines()] == ["fine", "breaks"]
        await user.press("down enter")
        assert members(user) == TOO_SOON and "changeover violation" in user.note
        await user.press("x")
        await user.until(lambda: user.desk.now.verdict.legal)
        assert members(user) == TOO_SOON and "1 day excused" in user.panel("body")
        await user.press("u u")
        assert members(user) == CARRYING_ON


async def test_the_screen_goes_on_while_members_are_assigned_and_that_can_be_cancelled(
    folder, monkeypatch
):
    may_finish, assign = threading.Event(), assigning.assign

    def slowly(*arguments, **options):
        may_finish.wait()
        return assign(*arguments, **options)

    monkeypatch.setattr(assigning, "assign", slowly)
    async with opened(write_depot(folder, TOO_SOON)) as user:
        before = user.desk.roster
        await user.pilot.press("H", "x")
        assert user.dialog == "Excusing days…"
        await user.press("escape")
        assert (user.dialog, user.desk.roster) == ("Members", before)
        await user.pilot.press("x")
        may_finish.set()
        await user.until(lambda: user.dialog == "Members")
        assert user.desk.now.verdict.legal
        await user.press("u")
        assert user.desk.roster == before


async def test_other_weeks_for_a_roster_that_is_being_worked_get_a_warning(folder):
    depot = write_depot(folder)
    rewrite("2027.roster.toml", "2027-01-04", "2021-01-04")
    async with opened(depot) as user:
        await user.press("C +")
        assert "has been worked since 2021-01-04" in user.note


async def test_names_are_typed_and_a_date_shows_who_is_where(folder):
    async with opened(write_depot(folder)) as user:
        await user.press("H enter")
        await submit(user, Name="driver 1")
        assert "has week 2 of group A already" in flat(user)
        await submit(user, Name="[b]Driver 9")
        await user.press("d")
        await user.type("2027-01-13")
        await user.press("enter")
        assert "week 1 [b]Driver 9 2 l 15:00-23:00" in flat(user)


async def test_a_list_is_assigned_saved_and_exported_by_date(folder):
    depot = write_depot(folder, ())
    Path("list.csv").write_text("name,wishes\nDriver 2,1\nDriver 1,\nDriver 3,\n")
    async with opened(depot) as user:
        await user.press("H a")
        await submit(user, Follows="2027.toml")
        assert "2027.toml" in flat(user) and user.dialog == "Assign the members"
        await submit(user, Follows="2026.toml", List_of_members="list.csv")
        await user.until(lambda: members(user))
        await user.press("s escape e")
        await user.type("csv plan")
        await user.press("enter enter")
        await submit(user, Holidays_of="XX")
        assert "none are known" in flat(user)
        await submit(user, Holidays_of="NL")
    roster, verdict = on_disk("2027.toml", "2027.roster.toml")
    assert verdict.legal and roster.grids["A"].members[0] == "Driver 2"
    assert "Driver 2,R,e,e" in Path("2027.plan.csv").read_text("utf-8-sig")


async def test_calendars_propose_the_machines_zone(folder, monkeypatch):
    monkeypatch.setattr("tzlocal.get_localzone_name", lambda: "Europe/Amsterdam")
    async with opened(write_depot(folder)) as user:
        await user.press("e i c s enter enter enter enter")
        assert "from 2027-01-04 until 2027-01-24" in user.note
    assert "DTSTART:20270104T050000Z" in Path("2027.roster-Driver 3.ics").read_text()


async def test_a_swap_that_was_not_saved_is_recovered_with_its_changeover(folder):
    depot = write_depot(folder)
    async with opened(depot) as user:
        await user.press("H w down enter")
    async with opened(depot) as user:
        await user.press("r")
        assert members(user) == TOO_SOON and user.desk.now.verdict.changeover.violations
