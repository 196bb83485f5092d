"""The table of members: typing names, choosing a date, and swapping two people."""

from collections.abc import Sequence
from datetime import date
from functools import cache, partial

from rich.text import Text

from ccrp_tui.app.actions.assigning import ask_assignment, excuse, tell_changeover
from ccrp_tui.app.screens.dialog import Action, Hint, Prompt
from ccrp_tui.app.screens.form import FieldError, Form, FormField, Values
from ccrp_tui.app.screens.lists import Options, Picker
from ccrp_tui.app.screens.register import Register, RowCommand
from ccrp_tui.app.screens.workbench import Workbench
from ccrp_tui.app.state.changeover import breach_words
from ccrp_tui.app.state.desk import Desk
from ccrp_tui.app.state.edits import Refusal
from ccrp_tui.app.state.search import matches
from ccrp_tui.app.views.members import VACANT, MemberListing, seats, shown_date
from ccrp_tui.app.views.text import fit, line, paragraph
from ccrp_tui.files.people import read_date, read_member_name
from ccrp_tui.model.merging import merged_changeover
from ccrp_tui.model.roster import Member, Roster
from ccrp_tui.model.verdict import Changeover
from ccrp_tui.people.changeover import check_changeover
from ccrp_tui.people.places import swap_members, with_member

NAME_WIDTH, PLACE_WIDTH = 24, 18


def show_members(bench: Workbench) -> None:
    """Open the table of members."""

    def choose_date(day: date) -> None:
        bench.desk.date = day
        register.list_anew()

    def ask_date(_: Member) -> None:
        if (shown := shown_date(bench.desk)) is None:
            raise Refusal("The roster has no dates yet: a gives the day on which it starts.")
        text = "Show who is on which week on:"
        bench.open(Prompt("Date", text, str(shown), lambda t: partial(choose_date, read_date(t))))

    commands = [
        RowCommand(("enter",), partial(_ask_name, bench)),
        RowCommand(("w",), partial(_offer_swaps, bench)),
        RowCommand(("x",), lambda _: excuse(bench)),
        RowCommand(("d",), ask_date),
    ]
    desk = bench.desk
    hints = [
        Hint("Enter", "name"),
        Hint("w", "swap", lambda: desk.roster.members),
        Hint("x", "excuse", lambda: desk.roster.follows and desk.roster.starts),
        Hint("d", "date", lambda: desk.roster.starts),
    ]
    assign = partial(ask_assignment, bench)
    register = Register(bench, "Members", MemberListing, assign, commands, hints, add_hint="assign")
    bench.open(register)


def _ask_name(bench: Workbench, member: Member) -> None:
    desk = bench.desk

    def submit(texts: Values) -> Action:
        try:
            name = read_member_name(texts["name"])
            roster = with_member(desk.roster, (member.group, member.week), name)
        except ValueError as error:
            raise FieldError("name", str(error)) from None
        return partial(_change, desk, roster, f"naming the member of week {member.week}")

    field = FormField("name", "Name", member.name, "Leave it empty for a vacancy.")
    bench.open(Form(f"Who begins in week {member.week} of group {member.group}", [field], submit))


def _change(desk: Desk, roster: Roster, label: str, done: str = "") -> None:
    desk.edit(roster, label)
    tell_changeover(desk, done)


def _offer_swaps(bench: Workbench, member: Member) -> None:
    title = f"Swap {member.name or VACANT}, who begins in week {member.week}, with"
    bench.open(Picker(title, _Swaps(bench.desk, member), "type a name or a week"))


class _Swaps(Options[Member]):
    """The others, each with what a swap does to the changeover. Only those in view are tried."""

    def __init__(self, desk: Desk, member: Member) -> None:
        self._desk, self._member = desk, member
        others = (seat for seat in seats(desk.roster) if seat != member)
        self._others = sorted(
            (seat for seat in others if seat.name or member.name),
            key=lambda seat: seat.group != member.group,
        )
        self._changeover = cache(self._try)

    def matching(self, query: str) -> Sequence[Member]:
        return [seat for seat in self._others if matches(query, f"{seat.name} {self._words(seat)}")]

    def row(self, item: Member) -> Text:
        changeover, outcome = self._changeover(item), ("", "text")
        if changeover and changeover.violations:
            rules = dict.fromkeys(breach.rule for breach in changeover.violations)
            outcome = (f"breaks {', '.join(rules)}", "bad")
        elif changeover and changeover.unchecked:
            outcome = ("changeover unchecked", "warning")
        elif changeover:
            outcome = ("fine for both", "good")
        return line(self._words(item), "  ", outcome)

    def detail(self, item: Member, width: int) -> list[Text]:
        breaches = (self._changeover(item) or Changeover()).violations
        return [text for breach in breaches for text in paragraph(breach_words(breach), width)]

    def choose(self, item: Member, query: str) -> None:
        first, second = (seat.name or "a vacancy" for seat in (self._member, item))
        done = f"Swapped {first} and {second}."
        _change(self._desk, self._swapped(item), "swapping two members", done)

    def _words(self, seat: Member) -> str:
        place = f"week {seat.week}"
        if len(self._desk.instance.groups) > 1:
            place = f"{place} of {seat.group}"
        return f"{fit(seat.name or VACANT, NAME_WIDTH)} {fit(place, PLACE_WIDTH)}"

    def _swapped(self, other: Member) -> Roster:
        first, second = ((seat.group, seat.week) for seat in (self._member, other))
        return swap_members(self._desk.roster, first, second)

    def _try(self, other: Member) -> Changeover | None:
        """The changeover of these two after the swap, in which they have no excused days."""
        changeover = check_changeover(self._desk.instance, self._swapped(other))
        if changeover is None:
            return None
        names = (self._member.name, other.name)
        theirs = (breach for breach in changeover.violations if breach.member in names)
        return Changeover(tuple(merged_changeover(theirs)), unchecked=changeover.unchecked)
