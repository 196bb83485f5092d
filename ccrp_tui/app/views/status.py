"""The status line: notes, what is picked up, and a solver's progress."""

from collections.abc import Iterator

from rich.text import Text

from ccrp_tui.app.state.desk import Desk, Note
from ccrp_tui.app.state.edits import Refusal
from ccrp_tui.app.state.hand import Hand
from ccrp_tui.app.state.run import SolverRun
from ccrp_tui.app.views.text import Part, joined, line, paragraph, wrapped
from ccrp_tui.app.views.words import effect_words, percent, verdicts_words
from ccrp_tui.errors import printable
from ccrp_tui.model.times import plural
from ccrp_tui.solving.result import Result, closeness, group_closeness

LEVELS = "▁▂▃▄▅▆▇█"
CURVE_WIDTH = 12


def status_lines(desk: Desk, width: int) -> list[Text]:
    """Draw the status: a note until the next key, and then again what is going on."""
    progress = wrapped([_progress(desk.run, width)], width) if desk.run else []
    if desk.note:
        return paragraph(desk.note.text, width, desk.note.tone) + progress
    if progress:
        return progress
    if desk.hand:
        return wrapped(_holding(desk, desk.hand), width)
    note, role = _standing_note(desk)
    return paragraph(note, width, role)


def _standing_note(desk: Desk) -> tuple[str, str]:
    """Give the text and the style of what is shown while nothing has just happened."""
    document = desk.document
    if desk.proposal:
        return desk.proposal.summary
    if document.instance_error:
        problem = document.instance_error.problems[0]
        return f"Still judged by the last good version. {problem}", "bad"
    if document.recovery.failure:
        return document.recovery.failure, "warning"
    if pastime := _pastime(desk):
        return pastime, "muted"
    if desk.here.notes:
        return f"Note: {' '.join(desk.here.notes)}", "warning"
    name, result = desk.group.name, desk.result
    if result and name in result.group_bounds and (proof := group_closeness(result, name)):
        return f"Group {name} is {proof}.", "good"
    what_if = "What if: " if document.what_if else ""
    return what_if + desk.instance.rules.basis, "muted"


def greeting(desk: Desk) -> Note:
    """Say what to do first."""
    document, allocation = desk.document, desk.now.allocation
    if document.opened_path != document.path:
        return Note(
            f"{document.opened_path.name} is never overwritten: s saves as {document.path}."
        )
    if not desk.instance.duties:
        return Note("There are no duties yet: A adds them, C has the groups, L the rules.")
    if allocation.loose:
        loose = plural(len(allocation.loose), "duty has", "duties have")
        return Note(f"{loose} no group: a shares them out, o rosters them too.")
    if document.is_new:
        return Note("A new roster: o fills it, Enter fills a cell, i types a pattern.")
    if desk.roster.grids[desk.group.name].is_pattern(desk.instance):
        return Note("A pattern: o puts the duties in, and keeps its types and day codes.")
    if desk.here.verdict.legal and not desk.here.standing.legal:
        return Note("The changeover is not legal: n shows why, H has the members.", "warning")
    if desk.here.verdict.legal and desk.here.notes:
        return Note(f"Note: {' '.join(desk.here.notes)}", "warning")
    if desk.here.verdict.legal:
        return Note(f"{desk.instance.rules.basis} L lists the rules.")
    return Note("n goes to a violation, m mends it, r repairs them all. + has more ways.")


def _pastime(desk: Desk) -> str:
    if desk.typing:
        return "Typing a pattern: each key fills this cell and moves on."
    if desk.anchor is not None:
        return f"{plural(len(desk.selection), 'cell')} selected: p pins, x clears, Space picks up."
    if desk.comparing:
        return "Comparing with the saved roster: < marks a changed cell, d ends it."
    if desk.query:
        return f'Showing "{desk.query}": f finds the next, Esc ends it.'
    return ""


def _holding(desk: Desk, hand: Hand) -> list[Text]:
    now, first = desk.now, hand.block[0]
    held = now.cell(first).text if len(hand.block) == 1 else plural(len(hand.block), "cell")
    try:
        move = hand.swap_at(desk.place)
    except Refusal as refusal:
        return [line((str(refusal), "muted"))]
    if move is None:
        legend = ": + mends something, = breaks nothing. Move there and press Space."
        return [line((f"Holding {held}", "key"), legend)]
    trial = hand.trial_of(move)
    effect = line((f"Swap {held} here: ", "key"), effect_words(trial))
    return [effect, *filter(None, [verdicts_words(trial)])]


def _progress(run: SolverRun, width: int) -> Text:
    """Tell the time, the best so far and the solver's activity, and if there is room the curve."""
    clock = f"{run.plan.traits.participle} {run.job.elapsed:.0f} of {run.job.seconds:.0f} s"
    if (result := run.latest) is None:
        return joined([(clock, "key"), ("starting", "muted")])
    text = joined(
        [(clock, "key"), *_best_so_far(run, result), (printable(result.activity), "muted")]
    )
    with_curve = joined([text, (curve(run.curve, run.job.elapsed), "good")])
    return with_curve if with_curve.cell_len <= width else text


def _best_so_far(run: SolverRun, result: Result) -> Iterator[Part]:
    verdict = result.verdict
    if run.plan.traits.fills_grids and not verdict.grids_are_legal:
        legal = sum(group.legal for group in verdict.groups.values())
        some = f"{legal} of {len(verdict.groups)} groups legal"
        yield (some if len(verdict.groups) > 1 else "nothing legal yet", "warning")
    elif run.task.counts_changes:
        needed = f", at least {result.bound} needed" if result.bound else ""
        yield run.changes_words(result) + needed
    elif run.plan.traits.fills_grids:
        proved = closeness(result) if run.task.goal == "solve" else ""
        yield ", ".join(filter(None, [f"penalty {result.penalty}", proved]))
    if verdict.unfairness is not None:
        yield f"unfairness {percent(verdict.unfairness)}"


def curve(points: list[tuple[float, float]], seconds: float) -> str:
    """The best value against time, from the first point until now."""
    if not points:
        return ""
    began = points[0][0]
    step = max(0, seconds - began) / (CURVE_WIDTH - 1)
    moments = (began + n * step for n in range(CURVE_WIDTH))
    values = [next(v for t, v in reversed(points) if t <= moment) for moment in moments]
    # By rank, because the first roster is so much worse that a true scale would be one step.
    ranks = sorted(set(values))
    top = max(1, len(ranks) - 1)
    return "".join(LEVELS[ranks.index(value) * (len(LEVELS) - 1) // top] for value in values)
