"""What an exporter is, and what it is given."""

import datetime
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ccrp_tui.model.instance import Instance
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.verdict import Verdict


@dataclass(frozen=True, kw_only=True)
class Export:
    """A roster to export. The groups to write are those of `verdict`."""

    instance: Instance
    roster: Roster
    verdict: Verdict
    start: datetime.date | None = None
    """For calendars: the day on which member 1 begins week 1."""
    time_zone: str | None = None
    weeks: int | None = None
    """For calendars: how many weeks to write; by default one whole cycle."""
    member: int | None = None
    """For calendars: write only this member, counted from 1."""
    notify: Callable[[str], None] = lambda note: None
    """Takes what the user should know of the export."""


@dataclass(frozen=True, kw_only=True)
class Exporter:
    """`render` returns one file's content, or several, each by a suffix for the file's name."""

    ending: str
    summary: str
    render: Callable[[Export], bytes | Mapping[str, bytes]]
