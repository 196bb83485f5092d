"""The table of groups, and the forms that add, change, divide and remove one."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import chain, count
from string import ascii_uppercase
from typing import Any

from ccrp_tui.app.actions.changing import (
    InstanceChange,
    Reader,
    changed_texts,
    open_form,
    read_fields,
    unless_empty,
)
from ccrp_tui.app.actions.offers import has_groups
from ccrp_tui.app.screens.dialog import Answer, Hint, Question
from ccrp_tui.app.screens.form import FieldError, FormField, Values
from ccrp_tui.app.screens.register import Register, RowCommand
from ccrp_tui.app.screens.workbench import Workbench
from ccrp_tui.app.state.desk import Desk
from ccrp_tui.app.state.edits import Refusal
from ccrp_tui.app.views.groups import GroupListing, contract_words, group_sentence, room_words
from ccrp_tui.editing import groups
from ccrp_tui.editing.edits import Edit
from ccrp_tui.files.own_symbols import Symbols
from ccrp_tui.files.toml_tables import read_name
from ccrp_tui.model.instance import Group, Instance
from ccrp_tui.model.limits import MOST_WEEKS
from ccrp_tui.model.times import HOUR, WEEK, hours_minutes, plural
from ccrp_tui.model.values import read_count, read_duration, read_words

PART_TIME_HOURS = tuple(hours * HOUR for hours in (32, 28, 24, 20, 16))
USUAL = "usual"
"""What the user types to give a day code its default number again."""
DAYS_OF = "days of "
"""What the key of a day code's field begins with."""


def show_groups(bench: Workbench) -> None:
    """Open the table of groups."""
    commands = [
        RowCommand(("enter",), partial(_change, bench)),
        RowCommand(("d",), partial(_divide, bench)),
        RowCommand(("+",), partial(_add_weeks, bench.desk, 1)),
        RowCommand(("-",), partial(_add_weeks, bench.desk, -1)),
        RowCommand(("x", "delete"), partial(_remove, bench)),
    ]
    hints = [
        Hint("Enter", "change"),
        Hint("d", "divide"),
        Hint("+ -", "a week"),
        Hint("x", "remove", partial(has_groups, bench.desk)),
    ]
    bench.open(
        Register(bench, "Groups and contracts", GroupListing, partial(_add, bench), commands, hints)
    )


def _add(bench: Workbench) -> None:
    source = bench.desk.document.source
    fields = _fields(source.instance, _free_name(source.instance), 1, None)
    text = "New members, beside those of the other groups. To move members instead, use d."
    _open(bench, "Add a group", text, fields, partial(groups.add_group, source))


def _divide(bench: Workbench, group: Group) -> None:
    source = bench.desk.document.source
    fields = _fields(source.instance, _free_name(source.instance), group.weeks // 2 or 1, group)
    text = f"A new group takes over work from group {group.name}, which gets smaller by as much."
    edits_for = partial(groups.divide_group, source, group.name)
    _open(bench, f"Divide group {group.name}", text, fields, edits_for, divided=group)


def _change(bench: Workbench, group: Group) -> None:
    source = bench.desk.document.source
    fields = _fields(source.instance, group.name, group.weeks, group)
    edits_for = partial(groups.change_group, source, group.name)
    _open(bench, f"Change group {group.name}", "", fields, edits_for, changed=group)


def _add_weeks(desk: Desk, more: int, group: Group) -> None:
    weeks = group.weeks + more
    if not 1 <= weeks <= MOST_WEEKS:
        raise Refusal(f"A group has from 1 to {MOST_WEEKS} weeks; x removes it.")
    edits = groups.change_group(desk.document.source, group.name, {"weeks": weeks})
    label = f"change of group {group.name} to {plural(weeks, 'week')}"
    desk.change_instance(edits, label, group=group.name)


def _remove(bench: Workbench, group: Group) -> None:
    desk, source = bench.desk, bench.desk.document.source
    edits = groups.remove_group(source, group.name)
    after = source.preview(edits)
    roster = groups.regrouped_roster(desk.roster, after, {})
    remove = partial(InstanceChange(f"removal of group {group.name}", edits, roster).make, desk)
    text = f"Its roster goes, and its duties are left to the other groups: {room_words(after)}."
    answers = [Answer("x", "Remove it; u brings it back", remove)]
    bench.open(Question(f"Remove group {group.name}?", text, answers, "keep it"))


def _open(
    bench: Workbench,
    title: str,
    text: str,
    fields: Sequence[FormField],
    edits_for: Callable[[Mapping[str, Any]], list[Edit]],
    *,
    changed: Group | None = None,
    divided: Group | None = None,
) -> None:
    """Open the form of the group that is `changed`, or of a new one, perhaps by a division."""
    desk, before = bench.desk, bench.desk.instance

    def outcome(texts: Values) -> tuple[list[Edit], Instance, Group]:
        given = changed_texts(fields, texts)
        if changed is None:
            given = {"name": texts["name"], "weeks": texts["weeks"], **given}
        values = _values(before, given)
        if any(group.name == values.get("name") for group in before.groups if group != changed):
            raise FieldError("name", "another group has this name")
        edits = edits_for(values)
        after = desk.document.source.preview(edits)
        group = after.groups[before.groups.index(changed) if changed else -1]
        if group.free_cells < 0:
            fault = f"{sum(group.days.values())} days do not fit in {plural(group.weeks, 'week')}"
            raise FieldError(next((key for key in given if DAYS_OF in key), "weeks"), fault)
        return edits, after, group

    def change_for(texts: Values) -> InstanceChange:
        edits, after, group = outcome(texts)
        if divided:
            roster = groups.divided_roster(desk.roster, after, divided.name)
        else:
            old_names = {group.name: changed.name} if changed else {}
            roster = groups.regrouped_roster(desk.roster, after, old_names)
        label = f"change to group {changed.name}" if changed else f"new group {group.name}"
        return InstanceChange(label, edits, roster, group=group.name)

    def foresee(texts: Values) -> str:
        _, after, group = outcome(texts)
        resized = [
            f"Group {old.name} goes from {old.weeks} to {plural(new.weeks, 'week')}."
            for old, new in zip(before.groups, after.groups, strict=False)
            if old != changed and old.weeks != new.weeks
        ]
        return " ".join([group_sentence(after, group), *resized, f"In all: {room_words(after)}."])

    open_form(bench, title, fields, change_for, foresee, text)


def _fields(instance: Instance, name: str, weeks: int, like: Group | None) -> list[FormField]:
    """Make the fields of a group that begins with the contract and the types of `like`."""
    hours = like.hours if like else None
    has_own_types = like is not None and len(like.types) < len(instance.types)
    types = ", ".join(f"{type_} {meaning}" for type_, meaning in instance.types.items())
    return [
        FormField("name", "Name", name),
        FormField("weeks", "Weeks", str(weeks), "The roster has one week for each member."),
        FormField(
            "contract",
            "Contract",
            contract_words(hours),
            "The days off follow from the hours.",
            [contract_words(choice) for choice in dict.fromkeys([None, *PART_TIME_HOURS, hours])],
        ),
        FormField("hours", "Other hours", "", "A mean week that is not on offer, such as 37:30."),
        FormField(
            "types",
            "Types",
            " ".join(like.types) if like and has_own_types else "",
            f"The duties that it drives: {types}. Leave it empty for all.",
        ),
        *(_day_code_field(instance, code) for code in instance.day_codes),
    ]


def _day_code_field(instance: Instance, code: str) -> FormField:
    automatic = "it takes the days that are left"
    if code != instance.reserve:
        automatic = "it follows the weeks and the hours"
    hint = (
        f"{instance.day_codes[code].name.capitalize()}: how many in all the weeks together. "
        f'Left empty, {automatic}; "{USUAL}" drops a number that was set.'
    )
    return FormField(DAYS_OF + code, f"{code} days", "", hint)


def _values(instance: Instance, texts: Values) -> dict[str, Any]:
    """Read the texts of some fields as new values for a group."""
    symbols = Symbols(instance.types, instance.day_codes)
    readers: dict[str, Reader] = {
        "name": read_name,
        "weeks": partial(read_count, least=1, most=MOST_WEEKS),
        "contract": {contract_words(hours): hours_minutes(hours) for hours in PART_TIME_HOURS}.get,
        "hours": _read_hours,
        "types": unless_empty(
            lambda text: [symbols.read(word, instance.types) for word in read_words(text)]
        ),
    }
    values = read_fields(readers, texts)
    if "contract" in values:
        values.setdefault("hours", values.pop("contract"))
    counts = read_fields({DAYS_OF + code: _read_days for code in instance.day_codes}, texts)
    return {**values, "days": {key.removeprefix(DAYS_OF): days for key, days in counts.items()}}


def _read_hours(text: str) -> str:
    if not (minutes := read_duration(text, WEEK)):
        raise ValueError("a contract has some hours; write them like 37:30")
    return hours_minutes(minutes)


def _read_days(text: str) -> int | None:
    return None if text.casefold() == USUAL else read_count(text, most=7 * MOST_WEEKS)


def _free_name(instance: Instance) -> str:
    """Propose a name for a new group: the first capital, or else number, that none has."""
    taken = {group.name for group in instance.groups}
    names = chain(ascii_uppercase, map(str, count(1)))
    return next(name for name in names if name not in taken)
