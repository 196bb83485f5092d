"""What the screens show, and how the cursor gets about."""

from pathlib import Path

import pytest
import tomli_w

from ccrp_tui import load_instance
from ccrp_tui.app.commands import commands_for
from ccrp_tui.app.screens.workbench import key_name
from ccrp_tui.app.state.desk import Mode
from ccrp_tui.model.merging import parts_of
from ccrp_tui.registry import installed
from tests.app.driving import opened, rewrite
from tests.support import ROOT, SAMPLES, duty

COMMANDS = commands_for(load_instance(SAMPLES / "group.toml"))


def rows(user):
    """The line of the weekdays, and then each week's."""
    return user.panel("grid").splitlines()[user.app.screen.plan.header_height - 1 :]


async def test_the_sample_opens_with_its_violations_marked_by_characters(sample):
    async with sample() as user:
        assert "NOT LEGAL: 7 violations" in user.panel("title")
        assert "penalty 80" in user.panel("title")
        assert "~106 L ~RES   ~105 L ~105 L !106 L !101 E" in rows(user)[4]
        assert "·103 E ·106 L" in rows(user)[2]
        assert user.panel("side").count("!rest") == 3


async def test_rows_end_in_totals_against_their_limits_and_red_weekends_are_marked(sample):
    async with sample() as user:
        assert rows(user)[4].split()[-2:] == ["!47h26", "3"]
        assert user.panel("grid").split()[:2] == ["hours", "nights"]
        assert rows(user)[0].endswith("4 weeks") and "≤45h────≤10" in user.panel("rule")
        assert [n for n, row in enumerate(rows(user)) if "♦" in row] == [3, 7, 12]


async def test_the_totals_follow_the_rule_set(sample):
    async with sample(rules="basic") as user:
        assert user.panel("grid").startswith(" " * 52 + "mean hours\n")
        assert rows(user)[0].endswith("17 weeks")
        assert "≤48h" in user.panel("rule")
        assert "♦" not in user.panel("grid")


async def test_a_wide_terminal_has_times_and_panels_and_a_narrow_one_has_times_on_request(sample):
    async with sample(size=(160, 50)) as user:
        assert "15:41-22:32" in user.panel("grid")
        assert "6h05 rest" in user.panel("side")
        assert "rest before" in user.panel("timeline")
        await user.pilot.resize_terminal(80, 24)
        assert "22:32" not in user.panel("grid")
        await user.press("T")
        assert "1541-2232" in user.panel("grid")


async def test_the_cursor_goes_round_and_a_long_roster_scrolls():
    async with opened("group-D.toml", "group-D.broken-2.toml") as user:
        for keys, place in [
            ("l right j down", "3 Wed"),
            ("$ l", "4 Mon"),
            ("g h", "20 Sun"),
            ("j 0", "1 Mon"),
            (">", "14 Mon"),
            ("G k", "19 Mon"),
        ]:
            await user.press(keys)
            assert user.cursor == place
        assert rows(user)[-1].startswith("20")
        assert "↑7" in user.panel("rule")


async def test_a_cell_explains_itself(sample):
    async with sample() as user:
        await user.go("4 Fri")
        text = user.panel("inspector")
        assert "106 L 15:28-23:39" in text
        assert "after 6h05 (12h needed)" in text
        assert "! rest: Week 4 Fri to Sat" in text
        await user.press("I")
        assert "type-change +8" in user.panel("body")


async def test_n_visits_each_violation_once_and_goes_round(sample):
    async with sample() as user:
        visited = []
        for _ in range(7):
            await user.press("n")
            visited.append(user.desk.focused)
            assert user.desk.place.at == visited[-1].cells[0]
        parts = {part for finding in visited for part in parts_of(finding)}
        assert parts == set(user.desk.here.verdict.violations)
        assert visited[0] == visited[6]
        await user.press("N")
        assert user.desk.focused == visited[5]


async def test_the_list_of_violations_jumps_to_the_cells(sample):
    async with sample() as user:
        await user.type("!9h55 needed")
        await user.press("enter")
        assert user.cursor == "7 Tue"


async def test_search_by_id_and_by_route(sample):
    async with sample() as user:
        await user.type("/108")
        await user.press("enter")
        assert user.cursor == "1 Thu"
        assert user.panel("grid").count("108 L/") == 3
        await user.press("f f f")
        assert user.cursor == "1 Thu"
        await user.type("/rotterdam")
        await user.press("enter")
        assert user.desk.now.cell(user.desk.place).duty.route == "Rotterdam"
        await user.press("escape")
        assert "/" not in user.panel("grid").partition("\n")[2]


async def test_the_timeline_shows_a_short_rest_and_leads_back_to_the_grid(sample):
    async with sample() as user:
        await user.go("4 Fri")
        await user.press("t j")
        saturday = next(row for row in user.panel("body").splitlines() if "4 Sat" in row)
        assert "!!!" in saturday
        assert saturday.endswith("6h05 < 12h")
        await user.press("enter")
        assert (user.dialog, user.cursor) == (None, "4 Sat")


async def test_the_penalty_by_preference_and_the_rules_in_force(sample):
    rewrite("group.toml", '"ns-2006"', '{ extends = "ns-2006", rest = { min = "11:30" } }')
    async with sample() as user:
        await user.press("w")
        assert user.panel("body").split()[:2] == ["short-rest", "29"]
        await user.press("escape L pagedown")
        assert "11h30 of rest" in user.panel("body")


async def test_comparison_with_the_saved_roster(sample):
    async with sample() as user:
        await user.press("space j space d")
        assert "1 Mon 107→R" in user.panel("side")
        assert "80→" in user.panel("side")
        assert user.panel("grid").count("<") == 2
        assert "Was R" in user.panel("inspector")
        await user.press("s")
        assert "No changes" in user.panel("side")


async def test_help_has_every_command_and_the_palette_runs_one(sample):
    async with sample(size=(110, 200)) as user:
        await user.press("?")
        assert all(command.help in user.panel("body") for command in COMMANDS)
        await user.press("escape")
        await user.type(":pin week")
        await user.press("enter")
        assert user.desk.roster.grids["A"].pinned == set(range(7))


def test_each_command_has_a_plain_key_and_is_in_the_manual():
    manual = (ROOT / "docs" / "keys.md").read_text(encoding="utf-8")
    for command in COMMANDS:
        key = command.keys[0]
        assert len(key) == 1 or key in ("enter", "escape", "backspace")
        assert f"`{key_name(key)}`" in manual


@pytest.mark.parametrize("mode", Mode)
def test_no_key_is_taken_twice_except_by_the_letters_of_a_pattern(mode):
    keys = [key for command in COMMANDS if mode in command.modes for key in command.keys]
    twice = {key for key in keys if keys.count(key) > 1}
    assert twice <= (set("ls") if mode is Mode.TYPE else set())


async def test_themes_change_the_colours(sample):
    async with sample() as user:
        seen = []
        for _ in range(3):
            seen.append(
                (user.app.theme, user.app.get_screen_stack()[-1].get_style_at(4, 4).bgcolor)
            )
            await user.press("D")
        assert [name for name, _ in seen] == ["dark", "light", "terminal"]
        assert len({colour for _, colour in seen}) == 3


async def test_the_mouse_moves_swaps_jumps_and_chooses(sample):
    async with sample() as user:
        await user.pilot.click("#grid", offset=(11, 4))
        assert user.cursor == "3 Tue"
        await user.pilot.mouse_down("#grid", offset=(4, 2))
        await user.pilot.mouse_up("#grid", offset=(4, 3))
        assert (user.cell("1 Mon"), user.cell("2 Mon")) == ("R", "107")
        await user.press("u")
        await user.pilot.click("#side", offset=(3, 2))
        assert user.cursor == "4 Fri"
        await user.pilot.double_click("#grid", offset=(32, 5))
        await user.ranked()
        await user.pilot.click("#body", offset=(1, 0))
        assert user.cell("4 Fri") == "WTV"
        await user.pilot.click("#keys", offset=(user.panel("keys").index("help"), 0))
        assert user.dialog == "Help"


async def test_a_users_text_stays_text():
    duties = [duty("[red]", "Mon", "08:00-16:00", route="[/b] <i> [")]
    instance = {"name": "[bold]x[/", "duties": duties, "groups": [{"name": "[/]", "weeks": 1}]}
    Path("odd.toml").write_text(tomli_w.dumps(instance))
    async with opened("odd.toml", size=(120, 30)) as user:
        await user.press("enter enter")
        assert "[bold]x[/" in user.panel("title")
        assert "[red] E" in user.panel("grid")
        assert "[/b] <i> [" in user.panel("inspector")
        await user.press("enter")
        assert "[red]" in user.dialog


async def test_long_ids_keep_their_ends_and_the_violations_move_below_the_grid(sample):
    for name in ("group.toml", "group.roster.toml"):
        rewrite(name, "107", "Utrecht-2027-107")
    async with sample() as user:
        assert "…27-107 L" in rows(user)[1]
        assert "6h05 rest" in user.panel("inspector")


async def test_many_notes_get_a_page(sample, monkeypatch):
    monkeypatch.setattr(installed(), "failures", [f"plugin {n} failed" for n in range(9)])
    async with sample() as user:
        assert user.panel("body").count("failed") == 9


async def test_a_broken_plugin_gives_one_message(sample, monkeypatch):
    monkeypatch.setattr(installed(), "failures", ['the plugin "odd" was not loaded'])
    async with sample() as user:
        assert 'the plugin "odd" was not loaded' in user.panel("status")
        await user.press("j")
        assert user.cursor == "2 Mon"


@pytest.mark.parametrize("size", [(80, 24), (20, 6)])
async def test_every_key_works_on_a_roster_of_one_week_and_in_a_tiny_terminal(size):
    rewrite("tiny.toml", "weeks = 4", "weeks = 1")
    keys = {command.keys[0] for command in COMMANDS} - set("oOrq")
    async with opened("tiny.toml", size=size) as user:
        for key in sorted(keys):
            await user.press(f"{key.replace(' ', 'space')} down")
            await user.press("escape escape")
        assert (user.dialog, user.desk.mode) == (None, Mode.EDIT)
