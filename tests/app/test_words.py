"""Finding the way, and reading all that the app says on a screen of 80 by 24."""

import pytest

from ccrp_tui.app.commands import HOW_TOS
from ccrp_tui.app.state.desk import Mode
from tests.app.driving import opened, rewrite
from tests.app.forms import flat


async def test_the_first_screen_of_the_help_has_all_that_one_may_want_to_do(sample):
    async with sample() as user:
        await user.press("?")
        lines = user.panel("body").splitlines()[1 : 1 + len(HOW_TOS)]
        assert all(map(str.startswith, lines, [how_to.title for how_to in HOW_TOS]))
        assert len(lines) == len(HOW_TOS)
        assert "A duties, C groups, L rules" in lines[0]


async def test_the_palette_knows_a_planners_words_and_takes_the_first_step(sample):
    firsts = {
        "holiday": "Plan dates and holidays",
        "leaves": "A colleague leaves",
        "print": "Print it",
        "how do I get it printed?": "Print it",
        "new timetable": "new timetable",
        "part-time": "Add part-timers",
    }
    async with sample() as user:
        for query, first in firsts.items():
            await user.type(f":{query}")
            assert user.panel("body").startswith(first), query
            await user.press("escape")
        await user.type(":Excel")
        assert "Read duties from Excel" in flat(user) and "Print it or send it" in flat(user)
        await user.press("escape")
        await user.type(":part-time")
        await user.press("enter")
        assert user.dialog == "Groups and contracts" and "d divides a group" in flat(user)


def offered_ways(user):
    return [line[1] for line in user.panel("answers").splitlines() if line[1] != " "]


async def test_one_key_offers_the_ways_to_solve_that_have_something_to_do(sample, pair):
    async with sample() as user:
        await user.press("+")
        assert offered_ways(user) == list("ormRBzc") and "For a new period" in flat(user)
        await user.press("m")
        assert user.dialog.startswith("Mend")
    async with pair() as user:
        await user.press("+")
        assert offered_ways(user) == list("oORBazc")


async def test_the_footer_offers_no_key_that_would_be_refused(sample, pair):
    async with sample() as user:
        await user.press("p")
        assert "choose" not in user.panel("keys") and "p pin" in user.panel("keys")
        await user.press("p space l")
        assert "swap" not in user.panel("keys")
        await user.press("h j")
        assert "Space swap here" in user.panel("keys")
        await user.press("escape H")
        assert user.panel("hints").split() == [
            "a",
            "assign",
            "Enter",
            "name",
            "u",
            "undo",
            "Esc",
            "close",
        ]
        await user.press("escape L")
        assert "switch off" not in flat(user)
        await user.press("j j")
        assert "x switch off" in flat(user)
    async with pair() as user:
        assert "next" not in user.panel("keys")


async def test_a_repair_offers_no_saving_and_accounts_for_each_cell_that_it_marks():
    async with opened("bus-depot.toml") as user:
        await user.press("x j x")
        user.desk.settings.seconds = 100
        bench = user.app.screen
        bench.run_key("r")
        assert user.desk.mode is Mode.SOLVE and "save" not in user.panel("keys")
        await user.solved()
        assert len(user.desk.changes) == 2
        assert "2 open cells filled and nothing else changed" in user.panel("status")


@pytest.mark.parametrize(
    ("file", "rules", "width", "words"),
    [
        ("group.toml", "basic,nl-atw", 80, "under basic and nl-atw"),
        ("group.toml", "basic,nl-atw,eu-2003-88", 80, "under 3 rule sets"),
        ("group.toml", "nl-atw", 120, "under the Dutch Working Hours Act"),
        ("bus-depot.toml", None, 80, "under the depot's version of basic"),
        ("base.toml", None, 80, "12 groups not legal"),
    ],
)
async def test_the_title_has_only_whole_words(file, rules, width, words):
    async with opened(file, rules=rules, size=(width, 24)) as user:
        assert words in user.panel("title") and "…" not in user.panel("title")


async def test_a_rest_that_breaks_two_sets_is_one_place_to_mend(sample):
    async with sample(rules="ns-2006,nl-atw") as user:
        await user.press("n n")
        assert "2 of 6" in user.note
        assert "12h needed (ns-2006); 11h needed (ATW 5:3(2))" in flat(user)
        await user.press("I G")
        assert "The 2 violations of rest here" in flat(user)


async def test_whatever_is_cut_names_the_key_that_shows_it_whole(sample):
    async with sample() as user:
        assert user.panel("inspector").splitlines()[0].endswith("press I")
        user.desk.say("A long story. " * 40 + "The end.")
        user.app.screen.redraw()
        await user.pilot.pause()
        assert user.panel("status").endswith("more lines: press I")
        await user.press("I")
        assert "The end." in flat(user) and "aggression" in flat(user)


async def test_a_total_that_no_duty_counts_for_leaves_its_room_to_the_side_panel():
    async with opened("summer.toml") as user:
        assert "deep-night" not in user.panel("grid") and "Penalty" in user.panel("side")
    async with opened("changeover.toml") as user:
        assert "deep-night days" in user.panel("grid")


async def test_the_marked_weekends_are_named_after_their_rule():
    rewrite("group.toml", '"ns-2006"', '{ extends = "basic", free-weekend = 5 }')
    async with opened("group.toml") as user:
        await user.go("3 Sat")
        assert "Free Weekend" in user.panel("inspector")
        await user.press("? G")
        assert "a Free Weekend" in flat(user) and "Red Weekend" not in flat(user)
