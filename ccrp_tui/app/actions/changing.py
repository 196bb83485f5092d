"""What the forms for duties and groups share: reading their fields, and making the change."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial

from ccrp_tui.app.screens.dialog import Action
from ccrp_tui.app.screens.form import FieldError, Form, FormField, Values, read_field
from ccrp_tui.app.screens.workbench import Workbench
from ccrp_tui.app.state.desk import Desk
from ccrp_tui.editing.edits import Edit
from ccrp_tui.errors import InputError
from ccrp_tui.model.roster import Roster

Reader = Callable[[str], object]
"""Turns a field's text into a value for the file, or raises a ValueError that says why not."""


@dataclass(frozen=True)
class InstanceChange:
    """One step that changes the instance, with the roster that goes with it."""

    label: str
    edits: Sequence[Edit]
    roster: Roster
    notes: Sequence[str] = ()
    """What has had to follow, in sentences."""
    group: str | None = None
    """The group to go to, if the change is about one."""

    def make(self, desk: Desk) -> None:
        """Make the change, and tell the user what came of it."""
        desk.change_instance(
            self.edits, self.label, self.roster, group=self.group, notes=self.notes
        )


def read_fields(readers: Mapping[str, Reader], texts: Values) -> dict[str, object]:
    """Read those of the texts that have a reader, or raise a FieldError for the first bad one."""
    return {key: read_field(texts, key, readers[key]) for key in texts if key in readers}


def changed_texts(fields: Sequence[FormField], texts: Values) -> Values:
    """Pick the texts that the user has changed, so that all else keeps its spelling in the file."""
    return {row.key: texts[row.key] for row in fields if texts[row.key].strip() != row.value}


def unless_empty(reader: Reader) -> Reader:
    """Make a reader give None, which takes the key away, for an empty field."""
    return lambda text: reader(text) if text else None


def open_form(
    bench: Workbench,
    title: str,
    fields: Sequence[FormField],
    change_for: Callable[[Values], InstanceChange],
    foresee: Callable[[Values], str],
    text: str = "",
) -> None:
    """Open a form that makes a change, once the instance is known to load with it.

    `foresee` says what the texts come to, as they are typed. It may raise what `change_for` does.
    """

    def submit(texts: Values) -> Action:
        change = change_for(texts)
        bench.desk.document.source.preview(change.edits)
        return partial(change.make, bench.desk)

    @lru_cache(maxsize=1)
    def sentence_for(*items: tuple[str, str]) -> str:
        try:
            return foresee(dict(items))
        except (FieldError, InputError):
            return ""  # It is half typed. Enter gives the reason.

    bench.open(Form(title, fields, submit, text=text, preview=lambda v: sentence_for(*v.items())))
