"""Running solvers, and what becomes of their rosters."""

import math
from functools import partial

from ccrp_tui.app.actions import curing, filing
from ccrp_tui.app.screens.dialog import Action, Answer, Prompt, Question
from ccrp_tui.app.screens.lists import Choice, Choices, Picker
from ccrp_tui.app.screens.workbench import Workbench
from ccrp_tui.app.state.desk import Desk, Proposal
from ccrp_tui.app.state.edits import Refusal
from ccrp_tui.app.state.history import Step
from ccrp_tui.app.state.run import SolverRun
from ccrp_tui.app.views import outcome
from ccrp_tui.app.views.text import fit, line, paragraph
from ccrp_tui.model.task import Goal
from ccrp_tui.model.values import read_count
from ccrp_tui.plugin import Solver
from ccrp_tui.plugin.solver import Role
from ccrp_tui.registry import installed
from ccrp_tui.solving.goals import GOALS
from ccrp_tui.solving.result import Result
from ccrp_tui.solving.rostering import RosterPlan

TICK_SECONDS = 0.25
LONGEST_SECONDS = 86_400


def optimise(bench: Workbench, *, everything: bool) -> None:
    """Solve this group or all. While some duties have no group, it has to be all."""
    desk = bench.desk
    _start(bench, "solve", None if everything or desk.now.allocation.loose else desk.group.name)


def repair(bench: Workbench) -> None:
    """Start looking for the legal roster with the fewest changes, if there is need of one."""
    if bench.desk.now.verdict.legal:
        bench.desk.say("It is legal already. R improves it within a number of changes.", "good")
    elif bench.desk.now.verdict.grids_are_legal:
        bench.desk.say("Only the changeover is not legal: H, and then a assigns.", "warning")
    else:
        _start(bench, "repair", None)


def repair_within(bench: Workbench) -> None:
    """Ask for a number of changes, and start looking for the best roster within it."""

    def read(text: str) -> Action:
        return partial(_start, bench, "repair", bench.desk.group.name, read_count(text))

    text = "The best legal roster of this group within how many changed cells?"
    bench.open(Prompt("Improve a little", text, "10", read))


def improve(bench: Workbench) -> None:
    """Start looking for a roster that is worse on no measure."""
    if bench.desk.here.measures is None:
        raise Refusal("Only a finished roster has measures to improve on. o or r finishes it.")
    _start(bench, "improve", bench.desk.group.name)


def allocate(bench: Workbench) -> None:
    """Start sharing the duties among the groups."""
    if not bench.desk.instance.is_shared:
        raise Refusal("There is nothing to share out: each duty has only one group.")
    _start(bench, "allocate", None)


def _start(bench: Workbench, goal: Goal, group: str | None, max_changes: int | None = None) -> None:
    desk = bench.desk

    def follow() -> None:
        _follow(bench, run)

    settings = desk.settings
    plan = RosterPlan(
        goal,
        desk.instance,
        desk.roster,
        group=group,
        solver=settings.solvers.get(GOALS[goal].solver_goal),
        seed=settings.runs,
        max_changes=max_changes,
    )
    settings.runs += 1
    run = SolverRun(plan, settings.seconds, partial(bench.call_later, bench.perform, follow))
    desk.run, desk.anchor = run, None
    bench.repeat(TICK_SECONDS, follow, while_=lambda: desk.run is run)


def _follow(bench: Workbench, run: SolverRun) -> None:
    """Show a run's latest roster, and save or end the run when the time has come."""
    desk = bench.desk
    if desk.run is not run:
        return
    is_over, result = not run.running, run.latest
    if result and result.roster != desk.roster:
        desk.best = result.roster
        if not run.proposes:
            desk.document.keep(result.roster)
    # The outcome waits while the user is being asked about saving.
    if isinstance(bench.app.screen, Question | Prompt):
        return
    is_legal = bool(result and result.verdict.grids_are_legal)
    if is_over or (is_legal and desk.after_run == "quit"):
        stop(bench)
    elif is_legal and desk.after_run == "save soon":
        save(bench)


def stop(bench: Workbench) -> None:
    """End the run, and keep or propose its best roster."""
    desk, run = bench.desk, bench.desk.run
    assert run
    run.stop()
    afterwards, result = desk.after_run, run.latest
    desk.run = desk.best = desk.after_run = None
    is_kept = result is not None and _conclude(bench, run, result)
    desk.document.keep()
    if run.failure:
        desk.say(run.failure, "bad")
    elif is_kept and afterwards:
        filing.save(bench, then=bench.app.exit if afterwards == "quit" else None)


def _conclude(bench: Workbench, run: SolverRun, result: Result) -> bool:
    """Keep or propose a run's last roster, and tell the outcome. Returns whether it was kept."""
    desk = bench.desk
    step = Step(result.roster, run.plan.traits.noun)
    is_new = result.roster != desk.roster
    has_failed = result.status == "infeasible" or not (result.has_succeeded or run.is_stopped)
    is_kept = not run.proposes and not has_failed
    desk.note = outcome.summary(run, result, desk.now)
    desk.solved = run.task.instance, result
    if is_kept:
        desk.document.do(step)
    elif is_new:
        desk.proposal, desk.note = Proposal(step, desk.note), None
        _show_first_change(desk)
    if has_failed:
        curing.show_failure(bench, run, result, has_roster=is_new)
    return is_kept


def _show_first_change(desk: Desk) -> None:
    places = list(desk.changes)
    if places and desk.place not in places:
        desk.go(next((place for place in places if place.group == desk.place.group), places[0]))


def accept(bench: Workbench) -> None:
    """Take the proposal, as one step."""
    desk = bench.desk
    assert desk.proposal
    desk.document.do(desk.proposal.step)
    desk.proposal = None
    desk.say("Accepted. u undoes it, s saves it.")


def reject(bench: Workbench) -> None:
    """Drop the proposal. It stays one redo away, in case Esc was meant for the solver."""
    accept(bench)
    bench.desk.document.undo()
    bench.desk.say("Rejected. U takes it after all.")


def save(bench: Workbench) -> None:
    """Save a running solver's first legal roster as soon as it has one, and its last too."""
    desk, run = bench.desk, bench.desk.run
    assert run
    if run.proposes:
        raise Refusal("This ends in a proposal; accept that first. Esc stops the solver.")
    if run.latest and run.latest.legal:
        desk.best, desk.after_run = run.latest.roster, "save"
        filing.save(bench)
    else:
        desk.after_run = "save soon"
        desk.say("It will be saved as soon as the solver has a result.")


def save_proposal(bench: Workbench) -> None:
    """Ask whether to accept the proposal and save it."""

    def accept_and_save() -> None:
        accept(bench)
        filing.save(bench)

    answers = [Answer("s", "Accept it and save", accept_and_save)]
    bench.open(Question("Save", "This roster is still a proposal.", answers, "cancel"))


def quit_(bench: Workbench) -> None:
    """Quit during a run or a proposal. A save that has been asked for is not given up."""
    desk = bench.desk
    if desk.after_run in ("save", "save soon"):
        desk.after_run = "quit"
        desk.say("Saving and quitting as soon as the solver has a result; q again stops it now.")
        return
    if desk.run:
        desk.after_run = None
        stop(bench)
    if not desk.proposal:
        filing.quit_(bench)
        return

    def settle(decide: Action) -> None:
        decide()
        filing.quit_(bench)

    answers = [
        Answer("a", "Accept it", partial(settle, partial(accept, bench))),
        Answer("d", "Discard it", partial(settle, partial(reject, bench))),
    ]
    bench.open(Question("Quit", "A proposal is still open.", answers, "stay"))


def configure(bench: Workbench) -> None:
    """Offer the time for a run, and the solvers for each goal."""
    settings = bench.desk.settings
    time = "automatic" if settings.seconds is None else f"{settings.seconds:g} s"
    choices = [Choice(line((f"{'Time':<10}", "key"), time), partial(_ask_time, bench))]
    choices += (
        _solver_choice(bench.desk, goal, solver)
        for goal, traits in GOALS.items()
        if traits.solver_goal == goal
        for solver in installed().solvers_for(goal)
    )
    bench.open(Picker("Solver and time", Choices(choices)))


def _solver_choice(desk: Desk, goal: Goal, solver: Solver) -> Choice:
    def choose() -> None:
        desk.settings.solvers[goal] = installed().solver(solver.name, goal).name
        desk.say(f"{GOALS[goal].verb} now uses {solver.name}.")

    chosen = desk.settings.solvers.get(goal)
    in_use = (
        solver.name == chosen if chosen else solver is installed().solver_in(Role.DEFAULT, goal)
    )
    about = f"Cannot run: {solver.missing}" if solver.missing else solver.summary
    name = (
        fit(f"{solver.name} (in use)" if in_use else solver.name, 22),
        "good" if in_use else "text",
    )
    text = line((f"{GOALS[goal].verb:<10}", "key"), name, (about, "muted"))
    return Choice(text, choose, partial(paragraph, about))


def _ask_time(bench: Workbench) -> None:
    def choose(seconds: float | None) -> None:
        bench.desk.settings.seconds = seconds
        bench.desk.say(f"A run now gets {seconds:g} s." if seconds else "The time is automatic.")

    text = 'Seconds for a whole run, or "default" to leave it to the size of the roster.'
    bench.open(Prompt("Time", text, "default", lambda typed: partial(choose, _seconds(typed))))


def _seconds(text: str) -> float | None:
    if text.lower() == "default":
        return None
    try:
        seconds = float(text.removesuffix("s").replace(",", "."))
    except ValueError:
        seconds = math.nan
    if not 0 < seconds <= LONGEST_SECONDS:
        raise ValueError(f"Write a number of seconds, more than 0 and at most {LONGEST_SECONDS}.")
    return seconds
