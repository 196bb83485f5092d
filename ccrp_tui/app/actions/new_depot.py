"""The form that starts a depot from nothing. No file is written until the user saves."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from ccrp_tui.app.actions.changing import Reader, read_fields
from ccrp_tui.app.actions.filing import typed_path
from ccrp_tui.app.screens.dialog import Action
from ccrp_tui.app.screens.form import FieldError, Form, FormField, Values
from ccrp_tui.app.state.desk import Desk
from ccrp_tui.errors import InputError, printable
from ccrp_tui.files.new_instances import instance_text, require_new_place
from ccrp_tui.files.rule_sets import shipped_sets
from ccrp_tui.files.toml_tables import read_name
from ccrp_tui.model.limits import MOST_WEEKS
from ccrp_tui.model.times import WEEKDAYS
from ccrp_tui.model.values import read_count

FIRST_RULES = "basic"
FIRST_GROUP = "A"
FIRST_WEEKS = 6


def new_depot_form(
    path: Path, open_desk: Callable[..., Desk], show: Callable[[Desk], object]
) -> Form:
    """Ask for the little that a depot must have. `show` gets the desk that is made of it."""
    titles = {about.name: about.title for about in shipped_sets()}
    fields = [
        FormField("file", "File", printable(str(path)), "It is written when you save, with s."),
        FormField("weeks", "Members", str(FIRST_WEEKS), "The roster has one week for each."),
        FormField("rules", "Rules", FIRST_RULES, "To begin with; L changes them.", list(titles)),
        FormField("week-starts", "Weeks start on", WEEKDAYS[0], choices=WEEKDAYS),
    ]

    def submit(texts: Values) -> Action:
        readers: dict[str, Reader] = {
            "file": read_name,
            "weeks": partial(read_count, least=1, most=MOST_WEEKS),
        }
        values = read_fields(readers, texts)
        new_path = _new_place(texts["file"])
        head = {"name": printable(new_path.stem), "rules": texts["rules"]}
        if texts["week-starts"] != WEEKDAYS[0]:
            head["week-starts"] = texts["week-starts"]
        groups = [{"name": FIRST_GROUP, "weeks": values["weeks"]}]
        text = instance_text("Started in ccrp.", {**head, "duties": [], "groups": groups})
        return partial(show, open_desk(new_path, new_text=text))

    def about_rules(texts: Values) -> str:
        title = titles.get(texts["rules"])
        return f"It is judged under {title}." if title else ""

    text = f"There is no {path} yet. Enter starts it, with one group and no duties."
    return Form("Start a new depot", fields, submit, text=text, preview=about_rules)


def _new_place(name: str) -> Path:
    """Read the name of a file that can be written and is not there, nor its roster."""
    path = typed_path(name if Path(name).suffix else f"{name}.toml")
    try:
        require_new_place(path)
    except InputError as error:
        raise FieldError("file", str(error)) from None
    return path
