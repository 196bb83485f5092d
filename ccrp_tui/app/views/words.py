"""How cells, findings, verdicts and moves are put into words, wherever they appear."""

from collections.abc import Mapping
from fractions import Fraction

from rich.text import Text

from ccrp_tui.app.state.assessment import GroupAssessment, RestTaken, Severity
from ccrp_tui.app.state.ranking import Trial
from ccrp_tui.app.views.text import Part, joined, line, paragraph, signed
from ccrp_tui.model.cells import Cell
from ccrp_tui.model.symbols import EMPTY, Label
from ccrp_tui.model.times import duration, plural
from ccrp_tui.model.verdict import Changeover, Finding, Verdict, verdict_words

USUAL_ROLES = ("early", "late", "night", "off", "leave", "leave", "reserve")
OWN_ROLES = ("first-own", "second-own", "third-own", "fourth-own", "fifth-own", "sixth-own")
MARKS = {
    Severity.SHARP: ("!", "bad"),
    Severity.BROAD: ("~", "bad"),
    Severity.UNFINISHED: ("?", "warning"),
    Severity.PREFERENCE: ("·", "warning"),
}


def role_for(label: Label) -> str:
    """Name the style of a type or a day code."""
    return label.pick(USUAL_ROLES, OWN_ROLES)


def role_of(cell: Cell) -> str:
    """Name the style of a cell."""
    return role_for(cell.label) if cell.label else "muted"


def meaning_of(cell: Cell) -> str:
    """Say what a cell without a duty means."""
    if cell.label is None:
        return "empty" if cell.text == EMPTY else "no such duty on this day"
    return cell.label.name if cell.is_code else f"any {cell.label.name} duty, not yet chosen"


def cell_words(cell: Cell) -> Text:
    """Name a cell: "106 L 13:55-21:19", or "R day off"."""
    if duty := cell.duty:
        return line((f"{duty.id} {duty.type}", role_of(cell)), f" {duty.times}")
    return line((cell.text, role_of(cell)), (f" {meaning_of(cell)}", "muted"))


def legality_words(verdict: Verdict) -> str:
    """Say "legal", or "NOT LEGAL" with the number of violations, the changeover's included."""
    if verdict.legal:
        return "legal"
    count = len(verdict.violations) + len((verdict.changeover or Changeover()).violations)
    return f"NOT LEGAL: {plural(count, 'violation') if count else 'changeover'}"


def finding_lines(group: GroupAssessment, finding: Finding, width: int) -> list[Text]:
    """Draw a finding with its mark, its rule, its points and its source."""
    mark, role = MARKS[group.severity(finding)]
    points = f" +{finding.points}" if finding.points else ""
    lead = line((f"{mark} {finding.rule}{points}: ", role))
    source = f" ({finding.source})" if finding.source else ""
    return paragraph(finding.message + source, width, lead=lead)


def rest_words(rest: RestTaken) -> Text:
    """Give a rest against what is needed: "6h05 (12h needed)"."""
    role = "bad" if rest.is_short else "warning" if rest.is_tight else "good"
    length = "not known yet" if rest.gap.minutes is None else duration(rest.gap.minutes)
    need = f" ({duration(rest.need)} needed)" if rest.need else ""
    return line((length, "muted" if rest.gap.minutes is None else role), (need, "muted"))


def percent(share: Fraction | float) -> str:
    """Write a share as a percentage with one decimal."""
    return f"{float(share):.1%}"


def effect_words(trial: Trial, *, brief: bool = False) -> Text:
    """What a move mends and breaks. In brief it leaves out the penalty."""
    parts: list[Part] = []
    if trial.is_legal:
        parts.append(("grid legal" if trial.has_changeover else "legal", "good"))
    if trial.broken:
        parts.append((f"breaks {_rules(trial.broken)}", "bad"))
    if trial.open_cells > 0:
        parts.append(("leaves a cell to fill", "warning"))
    elif trial.mended:
        parts.append((f"mends {_rules(trial.mended)}", "good"))
    if not parts:
        eased = ("nearer to a limit", "good") if trial.strain < 0 else ("breaks nothing", "text")
        parts.append(("further past a limit", "warning") if trial.strain > 0 else eased)
    if not brief:
        parts.append(f"penalty {signed(trial.penalty)}" if trial.penalty else "same penalty")
    if trial.unfairness is not None:
        parts.append(f"unfairness {percent(trial.unfairness)}")
    return joined(parts, ", ")


def verdicts_words(trial: Trial) -> Text:
    """Both groups' verdicts after a move between them; nothing for a move within one."""
    judged = "'s grid" if trial.has_changeover else ""
    parts = (
        (f"{name}{judged}: {verdict_words(verdict)}", "good" if verdict.legal else "bad")
        for name, verdict in trial.verdicts.items()
    )
    return joined(parts, "; ") if len(trial.verdicts) > 1 else Text()


def _rules(counts: Mapping[str, int]) -> str:
    return " + ".join(rule if count == 1 else f"{count} {rule}" for rule, count in counts.items())
