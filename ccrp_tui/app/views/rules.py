"""The page of rules: the shipped sets to switch on and off, and all that is in force."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rich.text import Text

from ccrp_tui.app.state.desk import Desk
from ccrp_tui.app.views.text import fit, heading, line, paragraph, ruled
from ccrp_tui.errors import printable
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.rule import Rule, rules_in
from ccrp_tui.model.rule_set import About
from ccrp_tui.model.verdict import verdict_words

SWITCHES = "123456789"
NAME_WIDTH = 18


@dataclass(frozen=True)
class Item:
    """Something on the page that can be marked: a rule, a set's heading, or a note of the set's."""

    title: str = ""
    """The heading that stands above it."""
    rule: Rule | None = None
    set_index: int | None = None
    text: str = ""

    def lines(self, width: int, is_marked: bool) -> list[Text]:
        """Draw it under its heading."""
        if self.rule:
            source = f" ({self.rule.citation})" if self.rule.citation else ""
            name = line("  ", (fit(self.rule.name, NAME_WIDTH), "key"), " ")
            lines = paragraph(self.rule.summary() + source, width, lead=name)
        elif self.set_index is not None:
            lines = [heading(printable(self.text))]
        else:
            lines = paragraph(self.text, width, "muted", Text("  "))
        if is_marked:
            for text in lines:
                text.pad_right(width - text.cell_len)
                text.stylize("cursor")
        if self.set_index is not None:
            return [Text(), *lines]
        return [heading(self.title), *lines] if self.title else lines


def page_items(instance: Instance) -> list[Item]:
    """List each set with its rules, preferences and notes, and then what is always on."""
    in_force = [rule for rule in rules_in(instance.rules) if rule.applies(instance)]
    items = []
    for index, about in enumerate(instance.rules.sets):
        items.append(Item(set_index=index, text=f"Rule set: {about.short_name}"))
        of_set = [
            rule for rule in in_force if rule.clause_home.rule_set == index and not rule.always_on
        ]
        items += _titled("Rules", [rule for rule in of_set if rule.weight is None])
        items += _titled("Preferences", [rule for rule in of_set if rule.weight is not None])
        items += [Item(text=text) for text in about.lines()]
    return [*items, *_titled("Always on", [rule for rule in in_force if rule.always_on])]


def _titled(title: str, rules: Sequence[Rule]) -> list[Item]:
    return [Item("" if index else title, rule) for index, rule in enumerate(rules)]


def switch_lines(instance: Instance, shipped: Sequence[About], width: int) -> Iterator[Text]:
    """Draw the shipped sets, each with the key that switches it."""
    longest = max(len(about.name) for about in shipped)
    for key, about in zip(SWITCHES, shipped, strict=False):
        box, role = ("[x]", "good") if about.name in instance.rules.names else ("[ ]", "text")
        name = (f" {box} {fit(about.name, longest)} ", role)
        yield line((key, "key"), name, (fit(about.title or "", width - longest - 7), "muted"))


def state_lines(desk: Desk, width: int) -> Iterator[Text]:
    """Draw what stays in view: the verdict, the last note, and whether the sets are only tried."""
    verdict, source = desk.here.standing, desk.document.source
    yield ruled(width)
    state = f"Group {desk.group.name} is {verdict_words(verdict)}. {desk.instance.rules.basis}"
    yield from paragraph(state, width, "good" if verdict.legal else "bad")
    if desk.note:
        yield from paragraph(desk.note.text, width, desk.note.tone)
    if source.what_if or source.rules is not None:
        text = "These sets are only being tried. K keeps them, and so does changing a rule."
        yield from paragraph(text, width, "warning")
