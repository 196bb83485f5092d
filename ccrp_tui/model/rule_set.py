"""Rule sets as data: which clauses are in force, with which numbers, and on whose authority."""

from collections.abc import Iterator, Mapping
from dataclasses import Field, dataclass, field
from pathlib import Path
from typing import Any, ClassVar, TypeVar

from ccrp_tui.model.cells import Cell
from ccrp_tui.model.parameters import FLAG, TEXT, Kind, parameter, parameters_of, settings_of
from ccrp_tui.model.primitives import Points
from ccrp_tui.model.times import listed
from ccrp_tui.model.toml_text import pairs
from ccrp_tui.model.values import read_count, read_text

MOST_POINTS = 10_000
OWN = "its own"
"""The name of a set that an instance spells out."""
CHANGED = ", changed"
"""What follows a set's name where an instance extends it, and changes it."""


def _read_weight(value: object) -> Points:
    numbers = value if isinstance(value, list) else [value] * 7
    if len(numbers) != 7:
        raise ValueError("write one number, or seven with Monday first")
    return tuple(read_count(number, most=MOST_POINTS) for number in numbers)


def _write_weight(points: Points) -> object:
    return points[0] if len(set(points)) == 1 else list(points)


def _read_prose(value: object) -> str:
    return read_text(" ".join(value.split()) if isinstance(value, str) else value)


def _read_notes(value: object) -> tuple[str, ...]:
    return tuple(map(_read_prose, value if isinstance(value, list) else [value]))


WEIGHT = Kind(_read_weight, _write_weight, "the more points, the more it matters")


@dataclass(frozen=True)
class Home:
    """The set in which a clause stands, and the weekday on which its instance's rows begin."""

    rule_set: int = 0
    """The index of its set among those in force."""
    week_start: int = 0


@dataclass(frozen=True, kw_only=True)
class Clause:
    """What a rule set says of one rule. `Rule` adds how a roster is judged by it."""

    name: ClassVar[str]
    always_on: ClassVar[bool] = False
    judges_group: ClassVar[bool] = False
    """Whether it is about a group as a whole, and so has no bearing on one member's own days."""
    daily: ClassVar[bool] = False
    """Whether `weight` may differ by weekday."""
    shorthand: ClassVar[str | None] = None
    """The parameter that is meant where a rule set gives a bare value instead of a table."""
    lends: ClassVar[tuple[str, ...]] = ()
    """The keys of the parameters that other rules of its set borrow, even while it is off."""
    examples: ClassVar[tuple[Mapping[str, object], ...]] = ()
    """Tables of parameters, by whose sentences the app offers the rule."""

    weight: Points | None = parameter(WEIGHT, None)
    is_by_size: bool | None = parameter(FLAG, None, key="by-size")
    citation: str | None = parameter(TEXT, None, key="source")
    clause_home: Home = Home()

    @classmethod
    def parameters(cls) -> Mapping[str, Field[Any]]:
        """The fields by their keys in a rule set; those that any rule may have come last."""
        declared = parameters_of(cls).items()
        return dict(sorted(declared, key=lambda item: item[0] in ("by-size", "source")))

    def settings(self) -> dict[str, object]:
        """The parameters as a rule set would give them."""
        return settings_of(self)

    def guards_day_code(self, cell: Cell) -> bool:
        """Whether the rule makes sure that a day with this cell's code could be worked."""
        return False

    def setting_texts(self) -> list[str]:
        """The parameters as `key = value`, but for the source, which goes with the name."""
        return pairs({key: value for key, value in self.settings().items() if key != "source"})


@dataclass(frozen=True, kw_only=True)
class About:
    """What one set says of itself."""

    name: str = ""
    is_table: bool = False
    """Whether the instance spells it out, so that its name is no way to ask for it."""
    is_brought: bool = False
    """Whether a rule-set file names it in its `also`, so that the instance need not."""
    extends_statute: bool = False
    """Whether it changes one, and so is none itself."""
    title: str | None = parameter(TEXT, None)
    statute: bool = parameter(FLAG, False)
    text: str | None = parameter(Kind(_read_prose), None)
    """The text, and its date, that the set rests on."""
    readings: tuple[str, ...] = parameter(Kind(_read_notes, list), ())
    unchecked: tuple[str, ...] = parameter(Kind(_read_notes, list), ())

    @property
    def is_the_depots(self) -> bool:
        """Whether the instance gives it numbers of its own, so that it has no name to go by."""
        return self.is_table and (self.name == OWN or self.name.endswith(CHANGED))

    @property
    def short_name(self) -> str:
        """What a reader is told where there is little room: "nl-atw", "the depot's own rules"."""
        if not self.is_the_depots:
            return self.name
        if self.title:
            return self.title
        if self.name == OWN:
            return "the depot's own rules"
        return f"the depot's version of {self.name.removesuffix(CHANGED)}"

    @property
    def full_name(self) -> str:
        """Its title, with the name that asks for it: "the Dutch Working Hours Act (nl-atw)"."""
        if self.title and not self.is_the_depots:
            return f"{self.title} ({self.name})"
        return self.short_name

    def lines(self) -> list[str]:
        """What it says, as lines for whoever lists the set."""
        lines = []
        if self.title:
            lines.append(f"This is {self.title}: {'a statute' if self.statute else 'no statute'}.")
        if self.text:
            lines.append(f"Rests on: {self.text}")
        lines += [f"Our reading: {reading}" for reading in self.readings]
        return lines + [f"Not checked: {clause}" for clause in self.unchecked]


C = TypeVar("C", bound=Clause)


@dataclass(frozen=True)
class RuleSet:
    """The clauses of all the sets in force. A rule may occur more than once."""

    sets: tuple[About, ...]
    rules: tuple[Clause, ...]
    dormant: tuple[Clause, ...] = ()
    """Rules that are not in force, with the numbers that they would have."""
    files: tuple[Path, ...] = field(default=(), compare=False)
    """The rule-set files that it was read from."""

    def __iter__(self) -> Iterator[Clause]:
        return iter(self.rules)

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the sets in force."""
        return tuple(about.name for about in self.sets)

    @property
    def name(self) -> str:
        """All their names as one, such as "ns-2006 + nl-atw"."""
        return " + ".join(self.names)

    @property
    def short_name(self) -> str:
        """All their short names as one, for a reader."""
        return " + ".join(about.short_name for about in self.sets)

    @property
    def has_statute(self) -> bool:
        """Whether any of the sets is a statute."""
        return any(about.statute for about in self.sets)

    @property
    def under(self) -> str:
        """Words such as "under ns-2006", which go with "legal" so that it never stands alone."""
        return f"under {listed([about.short_name for about in self.sets])}"

    @property
    def basis(self) -> str:
        """A sentence that names the sets in full, and tells if the law is left out."""
        sets = listed([about.full_name for about in self.sets])
        return f"Judged under {sets}{'' if self.has_statute else '; no statute is in force'}."

    def is_law(self, clause: Clause) -> bool:
        """Whether a clause is a statute's, or has a source in a set that extends one."""
        about = self.sets[clause.clause_home.rule_set]
        return about.statute or (about.extends_statute and clause.citation is not None)

    def beside(self, clause: Clause, kind: type[C]) -> list[C]:
        """The rules of a kind that are in force in a clause's own set."""
        return _in_same_set(self.rules, clause, kind)

    def numbers_for(self, clause: Clause, kind: type[C]) -> C | None:
        """The rule of its own set from which a clause borrows numbers, in force or not."""
        return next(iter(_in_same_set(self.rules + self.dormant, clause, kind)), None)


def _in_same_set(rules: tuple[Clause, ...], clause: Clause, kind: type[C]) -> list[C]:
    return [r for r in rules if type(r) is kind and r.clause_home == clause.clause_home]
