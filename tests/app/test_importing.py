"""From a spreadsheet to a roster on screen, by keys alone."""

import shlex
import shutil
from pathlib import Path

from tests.app.driving import opened
from tests.files.importing import CASES
from tests.files.tables import run


async def choose(user, case):
    shutil.copy(CASES / case, case)
    await user.type(case)
    await user.press("enter")


async def test_a_table_without_a_header_is_steered_saved_and_opened():
    async with opened() as user:
        await choose(user, "11-bare.csv")
        assert "its columns are a guess" in user.screen()
        await user.press("s")
        assert user.dialog == "It cannot be saved yet"
        await user.press("escape right")
        assert "25 duties a week" in user.screen()
        await user.press("enter d a i enter up right right enter r o u t e enter s enter")
        assert user.dialog == "Imported" and "This command does the same" in user.screen()
        assert [duty.route for duty in user.desk.instance.copies[::34]] == ["day", "night"]
        command, saved = user.app.import_command, Path("11-bare.toml").read_text()
    Path("11-bare.toml").unlink()
    assert run(*shlex.split(command)[1:])[0] == 0
    assert Path("11-bare.toml").read_text() == saved


async def test_a_code_is_mapped_and_an_instance_that_is_there_is_kept():
    Path("05-norsk.toml").write_text("# mine")
    async with opened() as user:
        await choose(user, "05-norsk.csv")
        assert "16 cells" in user.screen()
        await user.press("right escape")
        assert user.dialog == "Quit"
        await user.press("s enter")
        assert Path("05-norsk.toml").read_text() == "# mine"
        await user.press("r escape")
        assert user.week(1) == "41 41 R R 42 42 R"
    assert Path("05-norsk.toml.bak").read_text() == "# mine"


async def test_sheets_are_looked_through_and_leaving_writes_nothing():
    async with opened() as user:
        await choose(user, "10-book.xlsx")
        await user.press("down right")
        assert "Sheet 2 of 2: Holiday swaps" in user.screen()
        await user.press("enter o n l y enter")
        assert "no column for Sunday" in user.screen()
        await user.press("escape d")
        assert user.dialog.startswith("ccrp: open")
    assert not Path("10-book.toml").exists()
