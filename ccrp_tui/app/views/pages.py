"""Pages to read: the rules in force, the penalty by preference, and what the grid's signs mean."""

from collections.abc import Iterator

from rich.text import Text

from ccrp_tui.app.state.assessment import GroupAssessment, Severity
from ccrp_tui.app.views.grid import HINTS, PIN, RED_WEEKEND
from ccrp_tui.app.views.text import fit, heading, joined, line, paragraph
from ccrp_tui.app.views.words import MARKS, MEANINGS, ROLES
from ccrp_tui.model.cells import CODES
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.times import plural

INDENT = Text("    ")
LONGEST_BAR = 40


def rules_page(instance: Instance, width: int) -> Iterator[Text]:
    in_force = [rule for rule in instance.rules if rule.applies(instance)]
    for title, hard in (("Rules", True), ("Preferences", False)):
        if chosen := [rule for rule in in_force if (rule.weight is None) == hard]:
            yield heading(title)
            for rule in chosen:
                yield line("  ", (rule.name, "key"))
                yield from paragraph(rule.summary(), width, lead=INDENT)
                if settings := [f"{key}={value}" for key, value in rule.settings().items()]:
                    yield from paragraph(", ".join(settings), width, "muted", INDENT)
            yield Text()
    yield from paragraph("A [rules] table in the instance changes any of these.", width, "muted")


def penalty_page(instance: Instance, group: GroupAssessment, width: int) -> Iterator[Text]:
    penalties, findings = group.verdict.penalties, group.verdict.preferences
    if not penalties:
        yield line(("Every preference is met.", "good"))
        return
    most, name_width = max(penalties.values()), max(map(len, penalties))
    room = max(1, min(LONGEST_BAR, width - name_width - 20))
    for name, points in penalties.items():
        count = plural(sum(finding.rule == name for finding in findings), "place")
        bar = "█" * -(-points * room // most)
        yield line((fit(name, name_width), "key"), f"{points:>5} ", (bar, "warning"), f" {count}")
        for rule in instance.rules:
            if rule.name == name:
                yield from paragraph(rule.summary(), width, "muted", INDENT)


def legend(width: int) -> Iterator[Text]:
    yield heading("The grid")
    types = (("E", "early"), ("L", "late"), ("N", "night"))
    yield line("  ", joined((f"101 {letter} {name}", ROLES[letter]) for letter, name in types))
    signs = [
        *((code, ROLES[code], MEANINGS[code]) for code in CODES),
        (MARKS[Severity.SHARP][0], "sharp", "a violation, here"),
        (*MARKS[Severity.BROAD], "part of a violation over a week or more"),
        (*MARKS[Severity.UNFINISHED], "still to fill"),
        (*MARKS[Severity.PREFERENCE], "a preference is not met"),
        (RED_WEEKEND, "weekend", "a Red Weekend"),
        (PIN, "text", "pinned: no solver changes it"),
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
