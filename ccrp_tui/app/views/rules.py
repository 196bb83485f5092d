"""The page of rules: the shipped sets to switch on and off, and all that is in force."""

from collections.abc import Iterator, Sequence

from rich.text import Text

from ccrp_tui.app.state.desk import Desk
from ccrp_tui.app.views.pages import INDENT
from ccrp_tui.app.views.text import fit, heading, line, paragraph
from ccrp_tui.errors import printable
from ccrp_tui.files.rule_sets import rules_line
from ccrp_tui.model.rule import Rule, cited, rules_in
from ccrp_tui.model.rule_set import About
from ccrp_tui.model.verdict import verdict_words

SWITCHES = "123456789"


def rules_page(desk: Desk, shipped: Sequence[About], width: int) -> Iterator[Text]:
    yield from _switches(desk, shipped, width)
    instance = desk.instance
    in_force = [rule for rule in rules_in(instance.rules) if rule.applies(instance)]
    for index, about in enumerate(instance.rules.sets):
        yield from (Text(), heading(printable(f"Rule set: {about.name}")))
        for text in about.lines():
            yield from paragraph(text, width, "muted", Text("  "))
        yield from _rules([r for r in in_force if r.clause_home.rule_set == index], width)
    yield Text()
    yield from paragraph("A [rules] table in the instance changes any of these.", width, "muted")


def _switches(desk: Desk, shipped: Sequence[About], width: int) -> Iterator[Text]:
    rules, verdict = desk.instance.rules, desk.here.verdict
    longest = max(len(about.name) for about in shipped)
    for key, about in zip(SWITCHES, shipped, strict=False):
        box, role = ("[x]", "good") if about.name in rules.names else ("[ ]", "text")
        name = (f" {box} {fit(about.name, longest)} ", role)
        yield line((key, "key"), name, (fit(about.title or "", width - longest - 7), "muted"))
    yield Text()
    state = f"Group {desk.group.name} is {verdict_words(verdict)}. {rules.basis}"
    yield from paragraph(state, width, "good" if verdict.legal else "bad")
    if desk.note:
        yield from paragraph(desk.note.text, width, desk.note.tone)
    if desk.document.what_if:
        text = f"This is a what-if. To keep it, put in the instance: {rules_line(rules)}"
        yield from paragraph(text, width, "warning")


def _rules(rules: Sequence[Rule], width: int) -> Iterator[Text]:
    for title, hard in (("Rules", True), ("Preferences", False)):
        if chosen := [rule for rule in rules if (rule.weight is None) == hard]:
            yield heading(title)
        for rule in chosen:
            yield line("  ", (cited(rule.name, rule.citation), "key"))
            yield from paragraph(rule.summary(), width, lead=INDENT)
            if settings := rule.setting_texts():
                yield from paragraph(", ".join(settings), width, "muted", INDENT)
