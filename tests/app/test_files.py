"""Saving, quitting, recovering, reloading and exporting. No work is ever lost."""

import stat
from pathlib import Path

import pytest

from ccrp_tui.app.state import document, nearby
from ccrp_tui.errors import InputError
from tests.app.driving import on_disk, opened, rewrite

ROSTER = Path("group.roster.toml")


def first_cell(name=ROSTER):
    return on_disk("group.toml", name)[0].grids["A"].cells[0]


def recovery_files(user):
    user.desk.document.recovery.flush()
    return list(user.desk.document.recovery.folder.glob("*.toml"))


async def test_saving_says_that_a_roster_is_not_legal_and_then_quitting_does_not_ask(sample):
    async with sample() as user:
        await user.press("x s")
        assert "NOT LEGAL" in user.note
        assert recovery_files(user) == []
        await user.press("x u s q")
        assert user.has_quit
    assert not list(Path().glob("*.bak*"))


@pytest.mark.parametrize(("answer", "saved"), [("s", "."), ("d", "107")])
async def test_quitting_with_unsaved_work_asks(sample, answer, saved):
    async with sample() as user:
        await user.press("x q escape")
        assert not user.has_quit
        await user.press(f"ctrl+c {answer}")
        assert user.has_quit
    assert first_cell() == saved
    assert recovery_files(user) == []


async def test_a_file_that_someone_else_changed_is_not_overwritten_unasked(sample):
    async with sample() as user:
        await user.press("x")
        rewrite(ROSTER, '"107 ', '"CO ')
        await user.press("s")
        assert "changed by someone else" in user.screen()
        assert first_cell() == "CO"
        await user.press("o")
    assert (first_cell(), first_cell(f"{ROSTER}.bak")) == (".", "CO")


async def test_their_version_can_be_loaded_and_mine_is_one_undo_away(sample):
    async with sample() as user:
        rewrite(ROSTER, '"107 ', '"CO ')
        await user.press("x s l")
        assert user.cell("1 Mon") == "CO"
        await user.press("u")
        assert user.cell("1 Mon") == "."


async def test_comments_are_kept_in_a_copy_and_the_user_is_told(sample):
    rewrite(ROSTER, "format = 1", "format = 1  # agreed in May")
    async with sample() as user:
        await user.press("x q s")
        assert f"{ROSTER}.bak" in user.desk.farewell.text
    assert "agreed in May" in Path(f"{ROSTER}.bak").read_text()


async def test_save_as_refuses_the_instance_and_asks_before_replacing_a_roster(sample):
    async with sample() as user:
        await user.type("xSgroup.toml")
        await user.press("enter")
        assert "other than a roster" in user.screen()
        await user.press("ctrl+u")
        await user.type("table-4")
        await user.press("enter")
        assert "exists already" in user.screen()
        await user.type("amine")
        await user.press("enter")
    assert (first_cell("mine.roster.toml"), first_cell()) == (".", "107")


async def test_a_save_that_fails_keeps_the_app_open_and_asks_for_another_place(sample):
    async with sample() as user:
        ROSTER.unlink()
        ROSTER.mkdir()
        await user.press("x q s")
        assert "Not saved" in user.screen()
        assert not user.has_quit
        await user.type("elsewhere.toml")
        await user.press("enter")
        assert user.has_quit
    assert first_cell("elsewhere.toml") == "."


async def test_edits_go_to_a_private_file_that_the_next_start_offers(sample):
    async with sample() as user:
        await user.press("x j p")
        edited, (file,) = user.desk.roster, recovery_files(user)
        assert stat.S_IMODE(file.stat().st_mode) == 0o600
    async with sample() as user:
        await user.press("escape q")
    async with sample() as user:
        await user.press("r")
        assert user.desk.roster == edited
        await user.press("s")
        assert recovery_files(user) == []


async def test_recovered_work_does_not_silently_replace_a_newer_file(sample):
    async with sample() as user:
        await user.press("x")
    rewrite(ROSTER, '"107 ', '"CO ')
    async with sample() as user:
        await user.press("r s")
        assert "changed by someone else" in user.screen()


async def test_recovery_can_be_discarded_and_is_offered_only_for_its_own_roster(sample):
    async with sample() as user:
        await user.press("x")
    async with opened("group.toml", "other.toml") as user:
        assert user.dialog is None
    async with sample() as user:
        await user.press("d")
        assert (user.cell("1 Mon"), recovery_files(user)) == ("107", [])


async def test_the_user_is_told_when_no_recovery_file_can_be_written(sample, tmp_path):
    (tmp_path / "ccrp").write_text("in the way")
    async with sample() as user:
        await user.press("x")
        assert recovery_files(user) == []
        await user.press("j")
        assert "No recovery file" in user.panel("status")


async def test_the_instance_reloads_and_a_broken_one_withholds_the_verdict(sample):
    async with sample() as user:
        await user.press("p")
        rewrite("group.toml", '"ns-2006"', '{ extends = "ns-2006", rest = false')
        await user.until(lambda: "HAS ERRORS" in user.panel("title"))
        assert "group.toml" in user.panel("status")
        rewrite("group.toml", "rest = false", "rest = false }")
        await user.until(lambda: "4 violations" in user.panel("title"))
        assert user.desk.roster.grids["A"].pinned == {0}


async def test_a_rule_set_file_reloads_too(sample):
    Path("ours.toml").write_text('extends = "ns-2006"\n')
    async with sample(rules="ours.toml") as user:
        rewrite("ours.toml", "\n", "\nred-weekend = false\n")
        await user.until(lambda: user.desk.note and "reloaded" in user.note)
        assert "4 violations" in user.panel("title")


async def test_weeks_that_leave_the_instance_come_back_with_it(sample):
    async with sample() as user:
        await user.press("G x")
        edited = user.desk.roster
        rewrite("group.toml", "weeks = 12", "weeks = 10")
        await user.until(lambda: user.desk.group.weeks == 10)
        assert user.cursor == "10 Mon"
        rewrite("group.toml", "weeks = 10", "weeks = 12")
        await user.until(lambda: user.desk.group.weeks == 12)
        assert user.desk.roster == edited


async def test_a_renamed_group_keeps_its_unsaved_roster(sample):
    async with sample() as user:
        await user.press("x")
        rewrite("group.toml", 'name = "A"', 'name = "Alpha"')
        await user.until(lambda: user.desk.group.name == "Alpha")
        assert user.week(1) == ". 107 WTV 108 107 106 R"
        assert user.desk.document.is_unsaved


async def test_an_exported_spreadsheet_opens_and_is_never_overwritten(sample):
    async with sample() as user:
        await user.type("ecsv")
        await user.press("enter w a l l enter")
        assert "NOT LEGAL" in user.note
    sheet = Path("wall.csv")
    content = sheet.read_bytes()
    async with opened("group.toml", sheet) as user:
        await user.press("x s")
        assert "group.roster.toml exists already" in user.screen()
        await user.press("o e c s v enter w a l l enter o")
        assert "wall.csv: is one of the files that were read" in user.note
    assert (sheet.read_bytes(), first_cell()) == (content, ".")


async def test_calendars_ask_for_a_monday_and_a_time_zone(sample):
    async with sample() as user:
        await user.press("e i c s enter enter")
        await user.type("2027-01-05")
        await user.press("enter")
        assert "is a Tuesday" in user.screen()
        await user.press("backspace 4 enter")
        await user.type("amsterdam")
        await user.press("enter")
    calendars = list(Path().glob("*-A-*.ics"))
    assert len(calendars) == 12
    assert "DTSTART:20270104T144100Z" in Path("group.roster-A-1.ics").read_text()


async def test_without_a_file_it_offers_those_nearby_and_survives_a_bad_one():
    Path("bad.toml").write_text("duties = [")
    async with opened() as user:
        assert "tiny.toml" in user.panel("body")
        assert "group.roster.toml" not in user.panel("body")
        await user.press("b a d enter")
        assert "not valid TOML" in user.panel("body")
        await user.press("escape ctrl+u t i n y enter")
        assert user.desk.document.instance_path == Path("tiny.toml")


async def test_a_sample_opens_as_the_users_own_copy():
    async with opened() as user:
        await user.type("sample group")
        await user.press("enter x s")
    assert first_cell(nearby.COPIES / ROSTER) == "."
    assert first_cell(nearby.SAMPLES / ROSTER) == "107"


async def test_nothing_is_saved_into_an_installed_copy(folder, tmp_path, monkeypatch):
    monkeypatch.setattr(document, "INSTALLED_SAMPLES", folder.resolve())
    monkeypatch.chdir(tmp_path)
    async with opened(folder / "group.toml") as user:
        await user.press("x s")
    assert (tmp_path / ROSTER).exists()
    assert '"107 ' in (folder / ROSTER).read_text()


def test_a_roster_that_is_missing_is_new_only_if_it_could_be_saved():
    assert document.Document(Path("group.toml"), Path("new.toml")).is_new
    for name in ("lost.xlsx", "no/such/folder.toml"):
        with pytest.raises(InputError, match="No such file"):
            document.Document(Path("group.toml"), Path(name))
