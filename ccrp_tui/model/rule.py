"""Rules, and sets of them."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import Field, dataclass, field, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, TypeVar

from ccrp_tui.model.parameters import Kind, parameter
from ccrp_tui.model.primitives import Points, Primitive
from ccrp_tui.model.values import read_count

if TYPE_CHECKING:
    from ccrp_tui.model.instance import Group, Instance
    from ccrp_tui.model.schedule import Schedule

MOST_POINTS = 10_000


class Fault(NamedTuple):
    """What a rule's check yields. Positions may run past either end of the grid."""

    cells: Iterable[int]
    message: str
    points: int = 0
    """For preferences only."""


def _read_weight(value: object) -> Points:
    numbers = value if isinstance(value, list) else [value] * 7
    if len(numbers) != 7:
        raise ValueError("write one number, or seven with Monday first")
    return tuple(read_count(number, most=MOST_POINTS) for number in numbers)


def _write_weight(points: Points) -> object:
    return points[0] if len(set(points)) == 1 else list(points)


WEIGHT = Kind(_read_weight, _write_weight)


@dataclass(frozen=True, kw_only=True)
class Rule(ABC):
    """A hard rule. Subclass it as a frozen dataclass whose fields are `parameter`s.

    A rule set that gives it a `weight` makes it a preference; the subclass need not know.
    """

    name: ClassVar[str]
    always_on: ClassVar[bool] = False
    daily: ClassVar[bool] = False
    """Whether `weight` may differ by weekday."""
    shorthand: ClassVar[str | None] = None
    """The parameter that is meant where a rule set gives a bare value instead of a table."""

    weight: Points | None = parameter(WEIGHT, None)

    @abstractmethod
    def sentence(self) -> str:
        """The rule with its numbers, in a planner's words."""

    @abstractmethod
    def check(self, schedule: "Schedule") -> Iterable[Fault]:
        """Each place where the rule fails. In an unfinished grid, only what is already certain."""

    def describe(self, instance: "Instance", group: "Group") -> Iterable[Primitive] | None:
        """The same rule for solvers, or None if they cannot aim at it."""
        return None

    def applies(self, instance: "Instance") -> bool:
        return True

    @classmethod
    def parameters(cls) -> Mapping[str, Field[Any]]:
        """The fields by their keys in a rule set."""
        return {f.name.rstrip("_").replace("_", "-"): f for f in fields(cls) if f.metadata}

    def settings(self) -> dict[str, object]:
        """The parameters as a rule set would give them."""
        return {
            key: declared.metadata["kind"].write(value)
            for key, declared in self.parameters().items()
            if (value := getattr(self, declared.name)) is not None
        }

    def summary(self) -> str:
        """The sentence, and what a violation costs if the rule has been made a preference."""
        try:
            sentence = self.sentence()
        except Exception as error:
            sentence = f"This rule's plugin failed ({error!r}); update it."
        if self.weight is None or isinstance(self, Preference):
            return sentence
        return f"{sentence} Each violation costs {self.weight[0]}."


@dataclass(frozen=True, kw_only=True)
class Preference(Rule):
    """A rule whose faults cost points and never make a roster illegal."""

    weight: Points = parameter(WEIGHT)

    def points(self, position: int = 0) -> int:
        """The weight on the weekday of a position."""
        return self.weight[position % 7]

    @property
    def cost(self) -> str:
        """The weight, for the rule's sentence."""
        if len(set(self.weight)) == 1:
            return str(self.weight[0])
        return "/".join(map(str, self.weight)) + " (Mon to Sun)"


R = TypeVar("R", bound=Rule)


@dataclass(frozen=True)
class RuleSet:
    """The rules in force. A name may occur more than once, with other parameters."""

    name: str
    rules: tuple[Rule, ...]
    dormant: tuple[Rule, ...] = ()
    """Rules that are not in force, with the numbers that they would have."""
    files: tuple[Path, ...] = field(default=(), compare=False)
    """The rule-set files that it was read from."""

    def __iter__(self) -> Iterator[Rule]:
        return iter(self.rules)

    def numbers_of(self, kind: type[R]) -> R | None:
        """A rule whose numbers another borrows, in force or not."""
        return next((rule for rule in self.rules + self.dormant if type(rule) is kind), None)


def describe(rule: Rule, instance: "Instance", group: "Group") -> tuple[Primitive, ...] | None:
    """A rule's primitives, named after it and softened if it has been made a preference.

    None for a rule that only checks, which is also what a plugin's rule becomes if it fails here.
    """
    try:
        described = rule.describe(instance, group) if rule.applies(instance) else ()
        if described is None:
            return None
        named = [replace(p, rule=rule.name, points=p.points or rule.weight) for p in described]
    except Exception:
        return None
    return tuple(p for p in named if p.points is None or any(p.points))


def primitives(instance: "Instance", group: "Group") -> tuple[Primitive, ...]:
    """All that the rules in force tell solvers about a group."""
    return tuple(p for rule in instance.rules for p in describe(rule, instance, group) or ())
