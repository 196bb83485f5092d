"""The real solvers behind o, r, R, a and O."""

from pathlib import Path

import pytest

from ccrp_tui.app.actions.curing import show_failure
from ccrp_tui.app.state.desk import Mode
from ccrp_tui.app.views.status import curve
from ccrp_tui.model.roster import changes
from tests.app.driving import on_disk, opened, rewrite

AMPLE = 1000
"""Seconds. A test that waited them out would fail on its own time limit."""


async def allow(user, seconds):
    await user.press("c enter")
    await user.type(str(seconds))
    await user.press("enter")


async def first_legal(user):
    await user.until(lambda: user.desk.run is None or user.desk.now.verdict.legal)


async def test_o_then_s_leaves_a_legal_file_however_soon_s_and_q_come(sample):
    async with sample() as user:
        await allow(user, AMPLE)
        await user.press("o s q")
        await user.until(lambda: user.has_quit)
    assert on_disk("group.toml", "group.roster.toml")[1].legal


async def test_the_grid_follows_the_solver_and_a_stopped_solve_is_one_undo_step(sample):
    async with sample() as user:
        before = user.desk.roster
        await allow(user, AMPLE)
        await user.press("o")
        await first_legal(user)
        await user.press("j")
        assert user.cursor == "2 Mon"
        assert "NOT LEGAL" not in user.panel("title")
        assert all(word in user.panel("status") for word in ("of 1000 s", "penalty"))
        await user.press("x")
        assert "solver is at work" in user.note
        await user.press("escape")
        assert user.desk.mode is Mode.EDIT
        assert user.desk.now.verdict.legal
        await user.press("u")
        assert user.desk.roster == before


async def test_o_finishes_an_empty_roster_around_its_pins():
    async with opened("tiny.toml") as user:
        await allow(user, AMPLE)
        await user.press("enter 2 enter p $ enter R enter p o")
        await first_legal(user)
        await user.press("escape s")
    roster, verdict = on_disk("tiny.toml", "tiny.roster.toml")
    grid = roster.grids["Drivers"]
    assert verdict.legal
    assert (grid.cells[0], grid.cells[6], grid.pinned) == ("2", "R", {0, 6})


async def test_a_repair_is_a_proposal_to_reject_or_accept(sample):
    async with sample() as user:
        before = user.desk.roster
        await allow(user, AMPLE)
        await user.press("r")
        await first_legal(user)
        if user.desk.run:
            await user.press("escape")
        proposed = user.desk.roster
        first, second, *_ = listed = changes(user.desk.instance, before, proposed)
        assert user.desk.mode is Mode.REVIEW
        assert user.desk.document.roster == before
        assert user.panel("grid").count("<") == len(listed)
        assert f"{first.old}→{first.new}" in user.panel("side")
        await user.press("g 0 h n n x")
        assert user.desk.place.at == second.position
        assert "Enter accepts" in user.note
        await user.press("escape")
        assert user.desk.roster == before
        await user.press("U")
        assert user.desk.roster == proposed
        await user.press("r")
        assert "legal already" in user.note


async def test_improving_within_a_number_of_changes_is_accepted_as_one_step(pair):
    async with pair() as user:
        await user.go("1 Sat")
        await user.press("x")
        before = user.desk.roster
        await allow(user, AMPLE)
        await user.press("R x enter")
        assert "whole number" in user.screen()
        await user.press("backspace 2 enter")
        await user.solved()
        await user.press("q escape s escape enter")
        assert user.desk.now.verdict.legal
        assert len(changes(user.desk.instance, before, user.desk.roster)) <= 2
        await user.press("u")
        assert user.desk.roster == before


async def test_a_solve_that_was_cut_off_is_recovered_with_the_edits_before_it(sample):
    async with sample() as user:
        await allow(user, AMPLE)
        await user.press("x o")
        await first_legal(user)
    async with sample() as user:
        await user.press("r")
        assert user.desk.now.verdict.legal
        await user.press("u")
        assert user.cell("1 Mon") == "."


async def test_where_no_legal_roster_exists_it_says_why_and_offers_the_least_bad():
    rewrite("tiny.toml", '"ns-2006"', '{ extends = "ns-2006", week-hours = { max = "20:00" } }')
    async with opened("tiny.toml") as user:
        await allow(user, 30)
        await user.press("o")
        await user.solved()
        assert user.dialog == "No legal roster exists"
        assert "20h" in user.panel("body")
        await user.press("1")
        assert user.dialog == "With this cure" and "legal, penalty" in user.panel("body")
        await user.press("escape escape")
        assert "NOT LEGAL" in user.panel("title") and "NOT LEGAL" in user.panel("status")
        assert "." not in user.week(1)
        await user.press("escape")
        assert not user.desk.document.is_unsaved


OVERFULL = """\
# Ours
rules = { extends = "basic", week-hours = { max = "45:00" } }
duties = [{ id = "a", days = "Mon-Fri", start = "08:00", end = "18:00" }]
groups = [{ name = "A", weeks = 1 }]
"""
TOO_FEW_DAYS_OFF = OVERFULL.replace("Mon-Fri", "Mon-Thu")
PINNED_OFF = '[groups.A]\nweeks = ["R . . . . . ."]\npinned = ["1 Mon"]'


@pytest.mark.parametrize(
    ("text", "roster", "kinds"),
    [
        (TOO_FEW_DAYS_OFF, "", {"weeks", "day-counts", "rule"}),
        (OVERFULL.replace("18:00", "16:00"), PINNED_OFF, {"pins", "open-duties"}),
    ],
)
async def test_enter_applies_each_kind_of_cure_with_its_roster_as_one_step(text, roster, kinds):
    Path("depot.toml").write_text(text)
    Path("depot.roster.toml").write_text(roster or "[groups]")
    async with opened("depot.toml") as user:
        await allow(user, AMPLE)
        await user.press("o")
        run = user.desk.run
        await user.solved()
        assert kinds <= {cure.kind for cure in run.latest.cures}
        for index, cure in enumerate(run.latest.cures):
            if index:
                await user.press("u")
                assert user.desk.document.source.text == text
                show_failure(user.app.screen, run, run.latest, has_roster=False)
            await user.press("down " * index + "enter s")
            assert Path("depot.toml").read_text() == cure.text
            assert on_disk("depot.toml", "depot.roster.toml")[1].legal


async def test_the_size_page_saves_a_new_instance_and_leaves_the_open_one():
    before = Path("tiny.toml").read_bytes()
    async with opened("tiny.toml") as user:
        await user.press("z")
        await user.until(lambda: "proved to be the fewest" in user.panel("body"))
        await user.press("v")
        assert "legal, penalty" in user.panel("body")
        await user.press("escape s")
        await user.type("tiny")
        await user.press("enter")
        assert "exists already" in user.screen()
        await user.type("-new")
        await user.press("enter")
        assert "Saved as tiny-new.toml" in user.panel("body")
    assert on_disk("tiny-new.toml", "tiny-new.roster.toml")[1].legal
    assert Path("tiny.toml").read_bytes() == before


async def test_allocating_and_then_optimising_all(pair):
    Path("pair.roster.toml").unlink()
    async with pair() as user:
        assert "20 duties have no group" in user.note
        await allow(user, AMPLE)
        await user.press("b a")
        await user.solved()
        assert len(user.desk.now.allocation.unplaced["North"]) == 10
        await user.press("O")
        await first_legal(user)
        await user.press("escape s")
    verdict = on_disk("pair.toml", "pair.roster.toml")[1]
    assert verdict.legal
    assert verdict.unfairness <= 0.02


async def test_the_chosen_solver_and_time_are_used(sample):
    async with sample() as user:
        await allow(user, "nan")
        assert "number of seconds" in user.screen()
        await user.press("ctrl+u 7 enter")
        await user.type("coptimise two-phase")
        await user.press("enter o")
        assert (user.desk.run.plan.solver.name, user.desk.run.job.seconds) == ("two-phase", 7)


def test_the_curve_falls_with_each_better_roster():
    assert curve([(0, 80), (4, 30), (8, 29)], 11) == "████▄▄▄▄▁▁▁▁"


async def test_better_proposes_a_roster_and_the_measures_show_it_beside_the_saved_one(sample):
    async with sample() as user:
        await allow(user, AMPLE)
        await user.press("B")
        await user.until(lambda: user.desk.best)
        assert "proposal" in user.panel("title") and "unsaved" not in user.panel("title")
        await first_legal(user)
        await user.press("escape")
        assert user.desk.mode is Mode.REVIEW
        assert "Better: " in user.panel("status") and "Worse: " in user.panel("status")
        await user.press("M")
        rows = [row.split() for row in user.panel("body").splitlines()]
        assert rows[0] == ["saved", "now", "proposal"]
        assert (rows[6][:2], rows[6][2], rows[6][-1]) == (["short", "rests"], rows[6][3], "better")


async def test_an_unfinished_roster_has_no_measures_to_improve(sample):
    async with sample() as user:
        await user.press("x B")
        assert "Only a finished roster" in user.note
        await user.press("M")
        assert user.panel("body").splitlines()[1].split()[-1] == "-"
