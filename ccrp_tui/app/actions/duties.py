"""The table of duties, and the forms that add, change and remove one."""

from collections.abc import Collection, Iterable
from functools import partial

from ccrp_tui.app.actions.changing import InstanceChange, changed_texts, open_form
from ccrp_tui.app.actions.duty_fields import duty_fields, duty_values, line_texts, new_duty_texts
from ccrp_tui.app.screens.dialog import Hint
from ccrp_tui.app.screens.form import FieldError, FormField, Values, read_field
from ccrp_tui.app.screens.register import Register, RowCommand
from ccrp_tui.app.screens.workbench import Workbench
from ccrp_tui.app.state.desk import Desk
from ccrp_tui.app.state.edits import Refusal
from ccrp_tui.app.views.duties import DutyListing, duty_sentence
from ccrp_tui.editing.duties import (
    DutyLine,
    Revision,
    duty_lines,
    follow_times,
    read_duty,
    revise_duties,
    revised_roster,
)
from ccrp_tui.editing.tables import with_values
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.symbols import EMPTY
from ccrp_tui.model.times import plural
from ccrp_tui.model.weekdays import read_days, write_days


def show_duties(bench: Workbench) -> None:
    """Open the table of duties."""
    commands = [
        RowCommand(("enter",), partial(_change, bench)),
        RowCommand(("c",), partial(_copy, bench)),
        RowCommand(("x", "delete"), partial(_remove, bench)),
    ]
    add = partial(_add, bench, new_duty_texts())
    labels = {"Enter": "change", "c": "copy", "x": "remove", "/": "search"}
    hints = [Hint(key, label, lambda: bench.desk.instance.duties) for key, label in labels.items()]
    bench.open(Register(bench, "Duties", DutyListing, add, commands, hints))


def change_duty_here(bench: Workbench) -> None:
    """Change the duty under the cursor, or add the one that the cell names in vain."""
    desk = bench.desk
    cell = desk.now.cell(desk.place)
    if cell.duty:
        lines = duty_lines(desk.document.source)
        _change(
            bench, next(row for row in lines if row.duty.id == cell.text and cell.day in row.days)
        )
    elif cell.symbol is None and cell.text != EMPTY:
        _add(bench, new_duty_texts(cell.text, [cell.day]))
    else:
        raise Refusal("This cell holds no duty; A lists them all.")


def _add(bench: Workbench, first_texts: Values) -> None:
    desk, instance = bench.desk, bench.desk.instance

    def table_for(texts: Values) -> dict[str, object]:
        head = {"id": texts["id"], "days": write_days(_days(texts))}
        return with_values(head, duty_values(instance, texts))

    def change_for(texts: Values) -> InstanceChange:
        table = table_for(texts)
        _require_free(instance, str(table["id"]), _days(texts), "id")
        label = f"new duty {table['id']} on {table['days']}"
        return _change_by(desk, label, Revision(added=[table]))

    def foresee(texts: Values) -> str:
        return duty_sentence(instance, read_duty(instance, table_for(texts)))

    open_form(bench, "Add a duty", duty_fields(instance, first_texts), change_for, foresee)


def _copy(bench: Workbench, line: DutyLine) -> None:
    _add(bench, line_texts(bench.desk.instance, line))


def _change(bench: Workbench, line: DutyLine) -> None:
    """Offer a line's values for the days in its field `days`. Its other days stay as they are."""
    desk, instance, old_id = bench.desk, bench.desk.instance, line.duty.id
    fields = duty_fields(instance, line_texts(instance, line))

    def values_for(texts: Values) -> dict[str, object]:
        return duty_values(instance, changed_texts(fields, texts), line)

    def change_for(texts: Values) -> InstanceChange:
        values, days = values_for(texts), _days(texts)
        new_id, new_days = str(values.get("id", old_id)), _without(days, line.days)
        if not values and not new_days and days != line.days:
            raise FieldError(
                "days", "nothing else has changed; to drop days, use x in the table (A)"
            )
        _require_free(instance, new_id, new_days, "days")
        if new_id != old_id:
            _require_free(instance, new_id, days, "id")
        followed, _ = follow_times(instance, line, values)
        added = [with_values(line.table, {**followed, "days": write_days(new_days)})]
        revision = Revision(
            dict.fromkeys(line.keys_on(days), values), (), added if new_days else []
        )
        return _change_by(desk, f"change to duty {old_id} on {write_days(days)}", revision)

    def foresee(texts: Values) -> str:
        values, notes = follow_times(instance, line, values_for(texts))
        sentences = [duty_sentence(instance, read_duty(instance, with_values(line.table, values)))]
        if "id" in values:
            sentences.append(f"It is renamed {values['id']}.")
        if kept := _without(line.days, _days(texts)):
            sentences.append(f"On {write_days(kept)} it stays as it is.")
        if new_days := _without(_days(texts), line.days):
            sentences.append(f"It is added on {write_days(new_days)}.")
        return " ".join(sentences + notes)

    text = (
        "To change it on some of its days only, type those at Days." if len(line.days) > 1 else ""
    )
    title = f"Change duty {old_id} on {write_days(line.days)}"
    open_form(bench, title, fields, change_for, foresee, text)


def _remove(bench: Workbench, line: DutyLine) -> None:
    desk, duty_id, all_days = bench.desk, line.duty.id, write_days(line.days)

    def change_for(texts: Values) -> InstanceChange:
        days = _days(texts)
        if others := _without(days, line.days):
            raise FieldError("days", f"this line is for {all_days}, not for {write_days(others)}")
        label = f"removal of duty {duty_id} on {write_days(days)}"
        return _change_by(desk, label, Revision(removed=line.keys_on(days)))

    def foresee(texts: Values) -> str:
        change, grids = change_for(texts), desk.roster.grids
        emptied = sum(
            grid.cells.count(EMPTY) - grids[name].cells.count(EMPTY)
            for name, grid in change.roster.grids.items()
        )
        sentences = [f"This empties {plural(emptied, 'cell')} of the roster."] if emptied else []
        if kept := _without(line.days, _days(texts)):
            sentences.append(f"It stays on {write_days(kept)}.")
        return " ".join([*sentences, *change.notes])

    days = FormField("days", "Days", all_days, "Enter removes it on these days. u brings it back.")
    open_form(bench, f"Remove duty {duty_id}", [days], change_for, foresee)


def _change_by(desk: Desk, label: str, revision: Revision) -> InstanceChange:
    revised = revise_duties(desk.document.source, revision)
    roster = revised_roster(desk.instance, desk.roster, revision)
    return InstanceChange(label, revised.edits, roster, revised.notes)


def _days(texts: Values) -> tuple[int, ...]:
    return read_field(texts, "days", read_days)


def _without(days: Iterable[int], others: Collection[int]) -> tuple[int, ...]:
    return tuple(day for day in days if day not in others)


def _require_free(instance: Instance, duty_id: str, days: Iterable[int], field: str) -> None:
    """Refuse, at a field, an id that another duty has on one of these days."""
    if taken := tuple(day for day in days if instance.cell(duty_id, day).duty):
        fault = f"there is a duty {duty_id} on {write_days(taken)} already"
        raise FieldError(field, f"{fault}; choose another name, or other days")
