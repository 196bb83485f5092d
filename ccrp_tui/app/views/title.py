"""The title line: what is open, and its verdict."""

from rich.text import Text

from ccrp_tui.app.state.desk import Desk
from ccrp_tui.app.views.text import Part, fit, heading, joined, line, spread
from ccrp_tui.app.views.words import legality_words, percent
from ccrp_tui.errors import printable
from ccrp_tui.model.rule_set import RuleSet
from ccrp_tui.model.times import listed, plural

SHORT_NAME = 20
MARGINS = 4
MOST_WEEKS_JUDGED, MOST_WEEKS_JUDGED_WITH_CHANGEOVER = 250, 40
"""In a larger base, the other groups are not judged at every key; the overview has them."""

_LEFT = ("group", "base", "unfairness", "depot", "file")
_RIGHT = ("legality", "penalty", "sets", "state")
_GIVING_WAY = (
    "file",
    "sets",
    "depot",
    "depot",
    "group",
    "sets",
    "unfairness",
    "legality",
    "penalty",
)
"""The order in which the parts take their next shorter form, until the line fits."""

Forms = dict[str, list[Part]]
"""Each part's ways to be shown, the longest first. An empty one leaves it out."""


def title_line(desk: Desk, width: int) -> Text:
    """Draw the title. In little room, parts are reworded or left out, and words stay whole."""
    forms = _file_forms(desk) | _verdict_forms(desk)
    if len(desk.instance.groups) > 1:
        forms |= _base_forms(desk)
        forms["depot"].append("")
    text = spread(*_ends(forms, width), width)
    text.stylize_before("bar")
    return text


def _ends(forms: Forms, width: int) -> tuple[Text, Text]:
    """Make the line's left and right end, of the longest forms that fit."""
    chosen = dict.fromkeys(forms, 0)

    def side(names: tuple[str, ...]) -> Text:
        return joined(forms[name][chosen[name]] for name in names if name in forms)

    def fits() -> bool:
        return side(_LEFT).cell_len + side(_RIGHT).cell_len + MARGINS <= width

    shortened = []
    for name in _GIVING_WAY:
        if name in forms and chosen[name] + 1 < len(forms[name]) and not fits():
            chosen[name] += 1
            shortened.append(name)
    # The last to give way may have made room for some of the earlier ones again.
    for name in reversed(shortened):
        chosen[name] -= 1
        if not fits():
            chosen[name] += 1
    return line(" ", side(_LEFT)), line(side(_RIGHT), " ")


def _file_forms(desk: Desk) -> Forms:
    name, document = printable(desk.instance.name), desk.document
    forms: Forms = {
        "depot": [heading(name), heading(fit(name, SHORT_NAME).rstrip())],
        "file": [(printable(document.path.name), "muted"), ""],
    }
    if desk.is_proposing:
        forms["state"] = [("proposal", "key")]
    elif not document.is_saved(desk.roster):
        forms["state"] = [("unsaved", "warning")]
    return forms


def _verdict_forms(desk: Desk) -> Forms:
    if desk.document.instance_error:
        return {"legality": [(" THE DEPOT FILE HAS ERRORS ", "sharp")]}
    verdict = desk.here.standing
    legality: list[Part] = [(" legal ", "legal")]
    if not verdict.legal:
        words = "NOT LEGAL: unfinished" if desk.here.is_only_unfinished else legality_words(verdict)
        legality = [(f" {words} ", "sharp"), (" NOT LEGAL ", "sharp")]
    role = "warning" if desk.document.what_if else "muted"
    return {
        "legality": legality,
        "penalty": [f"penalty {verdict.penalty}", ""],
        "sets": [(printable(words), role) for words in _under(desk.instance.rules)],
    }


def _under(rules: RuleSet) -> list[str]:
    """Name the sets that the verdict rests on by their titles, by their names, and in brief."""
    titles = listed([about.title or about.short_name for about in rules.sets])
    brief = f"under {len(rules.sets)} rule sets" if len(rules.sets) > 1 else "under own rules"
    return [f"under {titles}", rules.under, min(rules.under, brief, key=len)]


def _base_forms(desk: Desk) -> Forms:
    groups, name = desk.instance.groups, printable(desk.group.name)
    number = f"({groups.index(desk.group) + 1}/{len(groups)})"
    short_name = fit(name, SHORT_NAME).rstrip()
    forms: Forms = {"group": [heading(f"Group {name} {number}"), heading(f"{short_name} {number}")]}
    most = MOST_WEEKS_JUDGED_WITH_CHANGEOVER if desk.roster.follows else MOST_WEEKS_JUDGED
    if sum(group.weeks for group in groups) <= most:
        broken = sum(not desk.now.group(group.name).standing.legal for group in groups)
        words = f"{plural(broken, 'group')} not legal"
        forms["base"] = [(words, "bad") if broken else ("all legal", "good")]
    if (unfairness := desk.now.allocation.unfairness) is not None:
        forms["unfairness"] = [f"unfairness {percent(unfairness)}", ""]
    return forms
