"""Changing a roster by hand."""

from ccrp_tui.app.state.desk import Mode
from ccrp_tui.validate import check
from tests.app.driving import opened, rewrite


async def test_a_swap_is_judged_at_once_and_is_one_undo_step(sample):
    async with sample() as user:
        before = user.desk.roster
        await user.go("4 Fri")
        await user.press("space k")
        assert "mends rest + week-hours, penalty -18" in user.panel("status")
        await user.press("space")
        assert (user.cell("3 Fri"), user.cell("4 Fri")) == ("106", "WTV")
        assert "5 violations   penalty 62  under ns-2006  unsaved" in user.panel("title")
        await user.press("g u")
        assert (user.desk.roster, user.cursor) == (before, "3 Fri")
        assert "unsaved" not in user.panel("title")
        await user.press("U")
        assert user.cell("3 Fri") == "106"


async def test_the_swaps_that_light_up_are_those_that_break_nothing(sample):
    async with sample() as user:
        await user.go("4 Fri")
        await user.press("space")
        await user.until(lambda: not user.desk.hand.swaps.running and "+" in user.panel("grid"))
        await user.press("j")
        hints = [row[36] for row in user.panel("grid").splitlines()[2:]]
        assert "".join(hints) == "==+^+++ = + "
        await user.press("escape")
        assert user.desk.mode is Mode.EDIT
        assert not user.desk.document.is_unsaved


async def test_a_duty_keeps_its_weekday_but_day_codes_go_anywhere(sample):
    async with sample() as user:
        await user.press("space l space")
        assert "Monday duty" in user.note
        assert not user.desk.document.is_unsaved
        await user.press("escape l space")
        await user.go("2 Mon")
        await user.press("space")
        assert (user.cell("1 Wed"), user.cell("2 Mon")) == ("R", "WTV")


async def test_enter_ranks_by_what_is_mended_and_tells_the_truth(sample):
    async with sample() as user:
        await user.go("4 Fri")
        await user.press("enter")
        best = (await user.ranked())[0]
        assert " ".join(best.split()) == "WTV swap 3 Fri -18 mends rest + week-hours"
        await user.press("enter")
        verdict = check(user.desk.instance, user.desk.roster)
        assert (len(verdict.violations), verdict.penalty) == (5, 62)


async def test_keys_typed_ahead_filter_the_list_and_never_reach_the_grid(sample):
    async with sample() as user:
        await user.press("enter 1 0 x backspace 3 enter j")
        assert (user.cell("1 Mon"), user.cell("9 Mon"), user.cursor) == ("103", "107", "2 Mon")
        await user.press("enter q q q enter")
        assert "Nothing matches" in user.panel("body")


async def test_m_suggests_moves_that_mend_the_violation(sample):
    async with sample() as user:
        await user.go("7 Tue")
        await user.press("m")
        assert all("mends" in row and "rest" in row for row in await user.ranked())
        await user.press("enter")
        messages = [finding.message for finding in user.desk.here.verdict.violations]
        assert len(messages) < 7
        assert not any(message.startswith("Week 7 Tue") for message in messages)


async def test_a_cleared_duty_is_at_hand_and_comes_first(sample):
    async with sample() as user:
        await user.press("x")
        assert user.cell("1 Mon") == "."
        assert "To place: 107" in user.panel("inspector")
        assert "107 15:41-22:32" in user.panel("side")
        assert "1 left" in user.panel("rule")
        await user.press("enter enter")
        assert user.cell("1 Mon") == "107"


async def test_typing_a_pattern():
    async with opened("tiny.toml") as user:
        await user.type("iee lnwrc.s")
        await user.press("backspace R escape")
        assert (user.week(1), user.week(2)) == ("E E L N WTV R CO", ". R . . . . .")
        assert user.desk.mode is Mode.EDIT


async def test_a_fault_in_a_pattern_is_marked_although_its_cells_are_open():
    rewrite("tiny.toml", '"ns-2006" ', '{ forbidden-sequence = ["N E"] } ')
    async with opened("tiny.toml") as user:
        await user.type("ineee")
        assert user.panel("grid").splitlines()[1].split()[:4] == ["1!N", "!E", "E", "E"]


async def test_pinning_a_cell_a_week_and_a_selection(sample):
    async with sample() as user:
        for keys, pinned in [
            ("p", {0}),
            ("P", set(range(7))),
            ("P", set()),
            ("l v l j p", {1, 2, 8, 9}),
        ]:
            await user.press(keys)
            assert user.desk.roster.grids["A"].pinned == pinned
        assert "106•L" in user.panel("grid")


async def test_a_pin_holds_against_edits(sample):
    async with sample() as user:
        await user.press("p")
        pinned = user.desk.roster
        for keys in ("x", "enter", "space", "j space k space"):
            await user.press(keys)
            assert "is pinned" in user.note
        assert user.desk.roster == pinned
        await user.press("escape V x")
        assert user.week(1) == "107 . . . . . ."


async def test_weeks_move_with_their_pins_and_go_round(sample):
    async with sample() as user:
        first, second, last = user.week(1), user.week(2), user.week(12)
        await user.press("p J")
        assert (user.week(1), user.week(2), user.cursor) == (second, first, "2 Mon")
        assert user.desk.roster.grids["A"].pinned == {7}
        await user.press("u K")
        assert (user.week(1), user.week(12)) == (last, first)
        await user.press("u V j J")
        assert (user.week(2), user.week(3)) == (first, second)


async def test_blocks_swap_and_keep_their_weekdays(sample):
    async with sample() as user:
        await user.press("v l space j j l space")
        assert user.week(1).startswith("R 101 WTV")
        assert user.week(3).startswith("107 107 RES")
        await user.press("g V j space j space")
        assert "overlap" in user.note


async def test_a_duty_that_is_not_known_is_marked_and_can_be_replaced():
    rewrite("group.roster.toml", '"107    107', '"999    107')
    async with opened("group.toml") as user:
        assert "!999" in user.panel("grid")
        await user.press("enter enter")
        assert user.cell("1 Mon") == "107"
