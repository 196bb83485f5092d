"""Changing the rules from their page."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from ccrp_tui.app.screens.agreement import AgreementForm
from ccrp_tui.app.screens.dialog import Action
from ccrp_tui.app.screens.lists import Choice, Choices, Picker
from ccrp_tui.app.screens.rule_form import RuleForm
from ccrp_tui.app.screens.rules import RulesPage
from ccrp_tui.app.screens.workbench import Workbench
from ccrp_tui.app.state.desk import Desk, Mode
from ccrp_tui.app.state.edits import Refusal
from ccrp_tui.app.views.rules import NAME_WIDTH, SWITCHES, Item
from ccrp_tui.app.views.text import fit, line, paragraph
from ccrp_tui.editing import rules
from ccrp_tui.editing.edits import Edit
from ccrp_tui.editing.set_draft import SetDraft, Table
from ccrp_tui.editing.text import InstanceText
from ccrp_tui.errors import printable
from ccrp_tui.files.rule_sets import shipped_sets
from ccrp_tui.model.rule import Preference, Rule
from ccrp_tui.registry import installed

HISTORY_KEYS = ("u", "ctrl+z", "U", "ctrl+y", "ctrl+r")
"""Undo and redo, which work on this page as on the roster."""


def show_rules(bench: Workbench) -> None:
    """Open the page of rules."""
    desk, shipped = bench.desk, shipped_sets()
    keys: dict[str, Action] = {
        key: partial(_try_set, desk, about.name)
        for key, about in zip(SWITCHES, shipped, strict=False)
    }
    keys |= {key: partial(bench.run_key, key) for key in HISTORY_KEYS}
    keys |= {
        "a": partial(_state_agreement, bench),
        "n": partial(_offer_rules, bench),
        "K": partial(_keep_sets, desk),
    }
    item_keys: dict[str, Callable[[Item], object]] = {
        "enter": partial(_change_rule, bench),
        "p": partial(_switch_strength, desk),
        "x": partial(_switch_off, desk),
        "delete": partial(_switch_off, desk),
    }
    bench.open(RulesPage(desk, shipped, keys, item_keys))


def _source(desk: Desk) -> InstanceText:
    """Give the text to edit, if this is a time for it."""
    if desk.mode is not Mode.EDIT:
        raise Refusal("Rules can be changed only while editing; finish what is going on first.")
    return desk.document.source


def _editable_rule(desk: Desk, item: Item) -> Rule:
    if item.rule is None:
        raise Refusal("Mark a rule first, with the arrows.")
    if reason := rules.why_fixed(desk.instance.rules, item.rule):
        raise Refusal(reason)
    return item.rule


def _apply(desk: Desk, edits: Sequence[Edit], label: str, news: str) -> None:
    """Make one step of edits to the rules, and tell of any day counts that they state."""
    desk.change_instance(edits, label, keeps_rules=True)
    if codes := sorted({str(edit.keys[-1]) for edit in edits if edit.keys[0] == "groups"}):
        news += f" Each group keeps its number of {' and '.join(codes)} days."
    desk.say(news if edits else "Nothing has changed.")


def _try_set(desk: Desk, name: str) -> None:
    _source(desk)
    desk.document.switch(name)
    desk.reload_instance()


def _keep_sets(desk: Desk) -> None:
    source = _source(desk)
    if not source.what_if and source.rules is None:
        raise Refusal(
            "These sets are the depot's already. A set's number tries it, and K keeps it."
        )
    news = f"Kept: the depot is judged {desk.instance.rules.under}."
    _apply(desk, rules.keep_rules(source), "keeping the rule sets", news)


def _switch_off(desk: Desk, item: Item) -> None:
    source, sets = _source(desk), desk.instance.rules.sets
    if item.set_index is None:
        rule = _editable_rule(desk, item)
        edits, name = rules.switch_off(source, rule), rule.name
    elif len(sets) > 1:
        edits, name = rules.drop_set(source, item.set_index), sets[item.set_index].short_name
    else:
        raise Refusal("This is the only set in force; switch another one on first.")
    _apply(desk, edits, f"switching off {name}", f"Switched off {name}.")


def _switch_strength(desk: Desk, item: Item) -> None:
    source, rule = _source(desk), _editable_rule(desk, item)
    if isinstance(rule, Preference):
        raise Refusal("This can only be a preference. Enter changes its points.")
    changes = rules.AS_HARD if rule.weight else {"weight": rules.USUAL_WEIGHT}
    what = f"{rule.name} {'a rule again' if rule.weight else 'a preference'}"
    _apply(desk, rules.change_rule(source, rule, changes), f"making {what}", f"Made {what}.")


def _change_rule(bench: Workbench, item: Item) -> None:
    desk = bench.desk
    draft, rule = rules.RulesDraft(_source(desk)), _editable_rule(desk, item)
    home, old = draft.table_of(rule)

    def submit(table: Table) -> Action:
        edits = rules.change_rule(desk.document.source, rule, dict.fromkeys(old) | table)
        return partial(_apply, desk, edits, f"changing {rule.name}", f"Changed {rule.name}.")

    bench.open(RuleForm(f"Change {rule.name}", home, type(rule), old, submit))


def _offer_rules(bench: Workbench) -> None:
    """Offer each rule by its sentence with usual numbers, or by its name if it has none."""
    home = rules.RulesDraft(_source(bench.desk)).own_set()

    def choices() -> Iterator[Choice]:
        for kind in installed().rules.values():
            if kind.always_on and (home.occurrences(kind) or not issubclass(kind, Preference)):
                continue
            for table, sentence in _examples(home, kind):
                text = line((fit(kind.name, NAME_WIDTH), "key"), " ", printable(sentence))
                action = partial(_add_rule, bench, home, kind, table)
                yield Choice(text, action, partial(paragraph, sentence))

    bench.open(Picker("New rule: choose its kind, and then its numbers", Choices(choices())))


def _examples(home: SetDraft, kind: type[Rule]) -> Iterator[tuple[Table, str]]:
    """Yield tables to start a rule from, each with its sentence."""
    for example in kind.examples or ({},):
        table = home.lent(kind) | dict(example)
        try:
            rule = home.rule_of(kind, table)
        except ValueError:
            yield {}, "Choose it to give its numbers."
            continue
        if not example:
            # The numbers come from the default set, and the instance should say what they are.
            declared = kind.parameters()
            table = {
                key: value
                for key, value in rule.settings().items()
                if declared[key].metadata["may_be_needed"]
            }
        yield table, rule.summary()


def _add_rule(bench: Workbench, home: SetDraft, kind: type[Rule], example: Table) -> None:
    desk = bench.desk

    def submit(table: Table) -> Action:
        edits = rules.add_rule(desk.document.source, kind, table)
        return partial(_apply, desk, edits, f"adding {kind.name}", f"Added {kind.name}.")

    bench.open(RuleForm(f"New rule: {kind.name}", home, kind, example, submit))


def _state_agreement(bench: Workbench) -> None:
    desk = bench.desk
    _source(desk)

    def submit(edits: Sequence[Edit]) -> Action:
        return partial(_apply, desk, edits, "stating the agreement", "The agreement is in force.")

    bench.open(AgreementForm(lambda: desk.document.source, submit))
