"""What a solver's run has come to, in sentences."""

from collections.abc import Iterator

from rich.text import Text

from ccrp_tui.app.state.assessment import Assessment
from ccrp_tui.app.state.desk import Note
from ccrp_tui.app.state.run import SolverRun
from ccrp_tui.app.views.text import line, paragraph
from ccrp_tui.app.views.words import percent
from ccrp_tui.model.allocation import Allocation
from ccrp_tui.model.measures import measures_by_group, shift_words, summed
from ccrp_tui.model.verdict import verdict_words
from ccrp_tui.solving.result import Result, closeness

CURE_KEYS = "123456789"


def summary(run: SolverRun, result: Result, before: Assessment) -> Note:
    """Tell how a run has ended, how the measures have moved, and the result's notes."""
    text, tone = (
        _allocation(result) if run.task.goal == "allocate" else _roster(run, result, before)
    )
    ceilings = run.task.ceilings
    after = measures_by_group(Allocation(before.instance, result.roster), ceilings)
    if after and result.roster != before.roster:
        text += f" {shift_words(summed(ceilings[name] for name in after), summed(after.values()))}"
    # The advice on the changeover names a command, and is given above in the app's keys.
    notes = (note for note in result.notes if note != result.verdict.changeover_advice)
    return Note(" ".join([text, *notes, *run.reports]), tone)


def _roster(run: SolverRun, result: Result, before: Assessment) -> Note:
    is_one_of_several = len(run.task.groups) < len(before.instance.groups)
    scope = f"Group {run.task.group.name}" if is_one_of_several else "The roster"
    state = f"{scope} is {verdict_words(result.verdict)}"
    if result.verdict.changeover_advice:
        changes = f"{_changes(run, result)}. " if run.task.goal == "repair" else ""
        advice = (
            "Only the changeover keeps it from being legal: H, and then a, assigns the members."
        )
        return Note(f"{changes}{state}. {advice}", "warning")
    if not result.legal:
        what = "Stopped" if run.is_stopped else "This is only the least bad roster that was found"
        return Note(f"{what}. {state}.", "bad")
    if run.task.goal == "repair":
        return Note(f"{_changes(run, result)}. {state}.", "good")
    if run.task.goal == "improve":
        if result.roster == before.roster:
            return Note("Nothing was found that is better and nowhere worse.")
        gave_way = ", but only by giving way" if result.worse else ""
        return Note(f"{state}{gave_way}.", "warning" if result.worse else "good")
    if proved := closeness(result):
        state += f": {proved}"
    if result.verdict.unfairness is not None:
        state += f", unfairness {percent(result.verdict.unfairness)}"
    is_new = result.roster != before.roster
    onward = "s saves, u undoes" if is_new else "Nothing has changed"
    return Note(f"{state}. {onward}{', O does all groups' if is_one_of_several else ''}.", "good")


def _changes(run: SolverRun, result: Result) -> str:
    count = run.changes_words(result)
    if not run.task.counts_changes:
        return f"{count}, of at most {run.task.max_changes}"
    if not result.changes:
        return count
    if result.status == "optimal":
        return f"{count}, proved to be the fewest"
    return f"{count}; at least {result.bound} needed" if result.bound else count


def _allocation(result: Result) -> Note:
    unfairness = result.verdict.unfairness
    if unfairness is None or not result.has_succeeded:
        return Note("No way to share the duties within the rules was found.", "bad")
    onward = "b shows the groups, O rosters them"
    return Note(f"The duties are shared, with unfairness {percent(unfairness)}. {onward}.", "good")


def failure_title(run: SolverRun, result: Result) -> str:
    """Say whether nothing legal exists, or only none was found."""
    what = run.plan.traits.product
    return f"No {what} exists" if result.status == "infeasible" else f"No {what} was found"


def failure(
    run: SolverRun, result: Result, width: int, marked: int = 0, *, has_roster: bool
) -> Iterator[Text]:
    """Say why the run gave nothing legal. Cures follow the first reason, to be in view."""
    first, *others = [*result.reasons, *result.notes, *run.reports, run.failure]
    yield from paragraph(first, width)
    if result.cures:
        yield from paragraph("\nEach of these was tried, and gives a legal roster:", width, "good")
        for index, (key, cure) in enumerate(zip(CURE_KEYS, result.cures, strict=False)):
            lead = line(">" if index == marked else " ", (key, "key"), " ")
            role = "cursor" if index == marked else "text"
            yield from paragraph(f"{cure.summary}.", width, role, lead)
        if any(others):
            yield Text()
    for sentence in filter(None, others):
        yield from paragraph(sentence, width)
    if result.status != "infeasible":
        yield from paragraph("c chooses the solver and the time.", width)
    if has_roster:
        text = "\nThe least bad roster is proposed behind this box. It is NOT LEGAL."
        yield from paragraph(text, width, "warning")
