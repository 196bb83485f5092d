"""Pages to read: the penalty by preference, and what the grid's signs mean."""

from collections.abc import Iterator

from rich.text import Text

from ccrp_tui.app.state.assessment import GroupAssessment, Severity
from ccrp_tui.app.views.grid import FREE_WEEKEND, HINTS, LINK, PIN
from ccrp_tui.app.views.text import fit, heading, joined, line, paragraph
from ccrp_tui.app.views.words import MARKS, role_for
from ccrp_tui.model.rule import rules_in
from ccrp_tui.model.times import plural, started

INDENT = Text("    ")
LONGEST_BAR = 40


def penalty_page(group: GroupAssessment, width: int) -> Iterator[Text]:
    """Draw a bar for each preference that costs points, with its sentence."""
    penalties, findings = group.verdict.penalties, group.verdict.preferences
    if not penalties:
        yield line(("Every preference is met.", "good"))
        return
    most, name_width = max(penalties.values()), max(map(len, penalties))
    room = max(1, min(LONGEST_BAR, width - name_width - 20))
    for name, points in penalties.items():
        count = plural(sum(finding.rule == name for finding in findings), "place")
        bar = "█" * started(points * room, most)
        yield line((fit(name, name_width), "key"), f"{points:>5} ", (bar, "warning"), f" {count}")
        for rule in rules_in(group.schedule.instance.rules):
            if rule.name == name:
                yield from paragraph(rule.summary(), width, "muted", INDENT)


def legend(group: GroupAssessment, width: int) -> Iterator[Text]:
    """Say what each sign in the grid means."""
    instance = group.schedule.instance
    yield heading("The grid")
    labels = instance.labels
    types = (labels[text] for text in instance.types)
    yield line("  ", joined((f"101 {kind.text} {kind.name}", role_for(kind)) for kind in types))
    signs = [
        *((code, role_for(labels[code]), labels[code].name) for code in instance.day_codes),
        (MARKS[Severity.SHARP][0], "sharp", "a violation, here"),
        (*MARKS[Severity.BROAD], "part of a violation over a week or more"),
        (*MARKS[Severity.UNFINISHED], "still to fill"),
        (*MARKS[Severity.PREFERENCE], "a preference is not met"),
        (FREE_WEEKEND, "weekend", f"a {group.weekend_name}"),
        (PIN, "text", "pinned: no solver changes it"),
        (LINK, "text", "linked to the next day's duty"),
        (HINTS["held"], "held", "picked up"),
        (HINTS["mends"], "mends", "a swap here mends something and breaks nothing"),
        (HINTS["harmless"], "harmless", "a swap here breaks nothing"),
        (HINTS["changed"], "changed", "changed, in a proposal or a comparison"),
        (HINTS["match"], "match", "found by the search"),
    ]
    for sign, role, meaning in signs:
        yield from paragraph(meaning, width, lead=line("  ", (f"{sign:^3}", role), " "))
    totals = "A total at the end of a row is of the weeks that start there; its limit is below it."
    yield from paragraph(totals, width, lead=Text("  "))
