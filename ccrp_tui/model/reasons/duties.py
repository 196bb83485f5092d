"""Reasons that lie in one duty or one link, whatever the roster's size."""

from dataclasses import dataclass

from ccrp_tui.model.cells import Duty
from ccrp_tui.model.reasons.reason import Citation, Reason
from ccrp_tui.model.times import WEEKDAY_NAMES, duration


@dataclass(frozen=True, kw_only=True)
class TypeWithoutGroup(Reason):
    """No group that may have a duty drives its type."""

    holds_at_any_size = True

    duty: Duty
    other_duties: int

    def fact(self) -> str:
        more = f" (and {self.other_duties} more)" if self.other_duties else ""
        return (
            f"Duty {self.duty.id} on {WEEKDAY_NAMES[self.duty.day]}{more} is of type "
            f"{self.duty.type}, which no group that may have it drives"
        )

    def advice(self) -> str:
        return "Let a group drive that type"


@dataclass(frozen=True, kw_only=True)
class BannedDuty(Reason):
    """A duty breaks a rule all by itself."""

    holds_at_any_size = True

    duty_id: str
    rule: Citation

    def fact(self) -> str:
        return f"Duty {self.duty_id} breaks {self.rule} wherever it stands"

    def advice(self) -> str:
        return "Change the duty" if self.rule.is_law else "Change the duty, or that limit"


@dataclass(frozen=True, kw_only=True)
class _BrokenLink(Reason):
    holds_at_any_size = True

    duty: Duty
    follower: Duty

    def _link(self) -> str:
        day = WEEKDAY_NAMES[self.duty.day]
        return f"Duty {self.duty.id} on {day} is linked to {self.follower.id}"


@dataclass(frozen=True, kw_only=True)
class LinkWithoutReturn(_BrokenLink):
    """More crews go out on linked duties than their follower has copies."""

    outward: int

    def fact(self) -> str:
        return (
            f"{self._link()}, but {self.outward} crews go out and {self.follower.count} can come "
            "back"
        )

    def advice(self) -> str:
        return f"Raise the count of duty {self.follower.id}"


@dataclass(frozen=True, kw_only=True)
class LinkWithoutGroup(_BrokenLink):
    """No one group may drive two duties that are linked."""

    def fact(self) -> str:
        return f"{self._link()}, but no group may drive both"

    def advice(self) -> str:
        return "Change their group or their type"


@dataclass(frozen=True, kw_only=True)
class LinkTooTight(_BrokenLink):
    """Two linked duties leave less rest than a rule asks."""

    rest: int
    needed: int
    rule: Citation

    def fact(self) -> str:
        return (
            f"{self._link()}, which starts {duration(self.rest)} after it ends, but {self.rule} "
            f"asks {duration(self.needed)}"
        )

    def advice(self) -> str:
        if self.rule.is_law:
            return "Change their times"
        return "Change their times or, if less will do away from base, give that rule an `away`"
