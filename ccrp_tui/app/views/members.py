"""The table of members: who is on which week on a date, and how their changeover stands."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from rich.text import Text

from ccrp_tui.app.state.changeover import breach_words
from ccrp_tui.app.state.desk import Desk
from ccrp_tui.app.views.changeover import passage_lines
from ccrp_tui.app.views.listing import Listing
from ccrp_tui.app.views.text import paragraph
from ccrp_tui.model.merging import merged_changeover
from ccrp_tui.model.roster import Member, Roster
from ccrp_tui.model.times import WEEKDAY_NAMES, plural
from ccrp_tui.model.verdict import Changeover, MemberViolation
from ccrp_tui.people.places import name_at

VACANT = "(vacancy)"


def seats(roster: Roster) -> list[Member]:
    """A member for each week of each group; a vacancy has no name."""
    return [
        Member(name_at(roster, (group, week)), group, week)
        for group, grid in roster.grids.items()
        for week in range(1, len(grid.rows) + 1)
    ]


def shown_date(desk: Desk) -> date | None:
    """The date that the user chose, or else today or the roster's first; None without `starts`."""
    starts = desk.roster.starts
    return starts and (desk.date or max(starts, date.today()))


class MemberListing(Listing[Member]):
    """Lists every week of every group, with whoever begins in it."""

    columns = ("Group", "Begins", "Member", "Week", "Works", "Times", "Changeover")
    widest = 22

    def __init__(self, desk: Desk) -> None:
        self._now, self._date = desk.now, shown_date(desk)
        self._changeover = desk.now.verdict.changeover
        self._breaches: dict[str, list[MemberViolation]] = defaultdict(list)
        changeover = self._changeover or Changeover()
        for breach in merged_changeover(changeover.violations):
            self._breaches[breach.member].append(breach)
        super().__init__(seats(desk.roster))
        self.warning = changeover.unchecked and f"Changeover unchecked. {changeover.unchecked}"
        self.summary = "No dates yet: a gives the first day."
        if self._date:
            day = f"{WEEKDAY_NAMES[self._date.weekday()]} {self._date}"
            self.summary = f"On {day}. The roster starts on {desk.roster.starts}."
        places = [(member.group, member.week) for member in self.items]
        self.current = places.index((desk.place.group, desk.place.at // 7 + 1))

    def texts(self, item: Member) -> Sequence[str]:
        group = item.group if len(self._now.instance.groups) > 1 else ""
        who = (group, f"week {item.week}", item.name or VACANT)
        return (*who, *self._day(item), self._standing(item))

    def role(self, item: Member) -> str:
        if self._breaches[item.name]:
            return "bad"
        return "text" if item.name else "muted"

    def about(self, item: Member) -> str:
        if not item.name:
            return "Enter types a name here. a loads a list of names, and puts them on weeks."
        if breaches := self._breaches[item.name]:
            return "\n".join(f"{breach_words(breach)}." for breach in breaches)
        if excused := self._now.roster.excused_days(item):
            return f"{item.name} is excused on {', '.join(map(str, excused))}."
        return ""

    def detail(self, item: Member, width: int) -> list[Text]:
        breach = next(iter(self._breaches[item.name]), None)
        days = passage_lines(self._now, item, width, breach) if item.name else []
        return [*days, *paragraph(self.about(item), width, "bad" if breach else "text")]

    def _day(self, member: Member) -> tuple[str, str, str]:
        """A member's week on the date, their duty or day code, and its times."""
        roster, days = self._now.roster, self._now.own_days
        if not (self._date and roster.starts):
            return "", "", ""
        week = str(roster.position_on(member, self._date) // 7 + 1)
        if self._date < roster.starts and roster.follows:
            if days.previous is None:
                return "old", "?", ""
            week = "old"
        day = days.on(member, self._date)
        times = day.cell.duty.times if day.cell.duty else ""
        return week, day.cell.text, "excused" if day.is_excused else times

    def _standing(self, member: Member) -> str:
        if self._changeover is None or not member.name:
            return ""
        if breaches := self._breaches[member.name]:
            return "! " + ", ".join(dict.fromkeys(breach.rule for breach in breaches))
        if self._changeover.unchecked:
            return "unchecked"
        excused = self._now.roster.excused_days(member)
        return f"{plural(len(excused), 'day')} excused" if excused else "fine"
