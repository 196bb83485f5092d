"""Several groups: the overview, and moving duties between them by hand."""

from tests.app.driving import on_disk, rewrite


def held(user, group):
    return sorted(duty.id for duty in user.desk.now.allocation.held(group) if duty.day == 0)


async def test_moving_between_groups(pair):
    async with pair(group="South", size=(100, 24)) as user:
        assert "South (2/2)  all legal  unfairness 0.0%" in user.panel("title")
        await user.press("]")
        assert user.cell("1 Mon") == "a"
        await user.press("b j enter")
        assert user.cell("1 Mon") == "c"


async def test_a_swap_between_groups_shows_both_verdicts_and_the_fairness(pair):
    async with pair() as user:
        await user.press("j space ] k")
        assert "unfairness 4.0%" in user.panel("status")
        assert "North: legal, penalty 0; South: legal, penalty 0" in user.panel("status")
        await user.press("space")
        assert (held(user, "North"), held(user, "South")) == (["a", "c"], ["b", "d"])
        await user.press("b")
        assert "unfairness 4.0%" in user.panel("header")
        north, south = user.panel("body").splitlines()
        assert "35h" in north
        assert "-4.0%" in north and "█│" in north
        assert "+4.0%" in south and "│█" in south


async def test_an_unfair_share_is_a_violation_that_n_finds_in_another_group(pair):
    async with pair() as user:
        await user.press("j V space ] k space")
        assert "legal " in user.panel("title") and "1 group not legal" in user.panel("title")
        await user.press("n")
        assert user.desk.group.name == "North"
        assert "fairness" in user.panel("inspector")


async def test_a_cleared_duty_stays_in_its_group_also_in_the_file(pair):
    async with pair() as user:
        await user.press("x s")
    roster, _ = on_disk("pair.toml", "pair.roster.toml")
    assert roster.grids["North"].unplaced == (("a", 0),)


async def test_giving_a_duty_to_another_group_and_taking_it_back(pair):
    async with pair() as user:
        await user.type("Xgive")
        await user.press("enter")
        assert (held(user, "North"), held(user, "South")) == (["b"], ["a", "c", "d"])
        await user.type("Xfrom")
        await user.press("enter")
        assert not user.desk.document.is_unsaved


async def test_a_group_is_called_the_best_for_its_duties_until_anything_changes(pair):
    rewrite("pair.toml", "variety = false", "variety = false\nlong-run = { over = 4, weight = 1 }")
    async with pair() as user:
        user.desk.settings.seconds = 100
        await user.press("o")
        await user.solved()
        await user.press("j")
        assert user.panel("status") == "Group North is the best possible for its duties."
        await user.press("b")
        assert user.panel("body").split()[:3] == ["North", "best", "2"]
        await user.press("escape p j")
        assert "best" not in user.panel("status")
