"""What all reasons share: their form, the naming of rules, and the wording of advice."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from ccrp_tui.model.rule import cited
from ccrp_tui.model.rule_set import Clause, RuleSet
from ccrp_tui.model.times import listed


@dataclass(frozen=True)
class Citation:
    """Names one rule in force, so that the user can find it among several sets."""

    rule: str
    source: str | None = None
    rule_set: str | None = None
    """The name of its set, or None where only one set is in force."""
    is_law: bool = False
    """Whether it is a statute's, so that nobody is advised to change it."""

    @classmethod
    def of(cls, rule: Clause, rules: RuleSet) -> "Citation":
        """Cite one of the rules in force."""
        names_its_set = len(rules.sets) > 1 and not rule.always_on
        rule_set = rules.sets[rule.clause_home.rule_set].short_name if names_its_set else None
        return cls(rule.name, rule.citation, rule_set, rules.is_law(rule) and not rule.always_on)

    def __str__(self) -> str:
        return cited(self.rule, self.source or self.rule_set)


@dataclass(frozen=True, kw_only=True)
class Reason(ABC):
    """One proof that no legal roster exists. `str` gives its fact and then its advice."""

    holds_at_any_size: ClassVar[bool] = False
    """Whether no other number of weeks would cure it."""

    group: str = ""
    """The group that it is about, where the instance has several."""

    @abstractmethod
    def fact(self) -> str:
        """Say what is proved, in sentences without the last full stop."""

    def advice(self) -> str:
        """Say what would help, without the full stop; nothing if that is not known."""
        return ""

    def __str__(self) -> str:
        sentences = " ".join(f"{text}." for text in (self.fact(), self.advice()) if text)
        return f"Group {self.group}: {sentences}" if self.group else sentences


@dataclass(frozen=True, kw_only=True)
class StatedReason(Reason):
    """A sentence that a plugin's solver has worded itself."""

    text: str

    def fact(self) -> str:
        return self.text.removesuffix(".")

    def __str__(self) -> str:
        return self.text


def any_remedy(remedies: Sequence[str]) -> str:
    """Join remedies into one sentence of advice: "Add weeks, or raise the limit"."""
    *others, last = remedies
    sentence = ", ".join([*others, f"or {last}"]) if others else last
    return sentence[0].upper() + sentence[1:]


def relaxing(rules: Sequence[Citation]) -> list[str]:
    """Return the advice to relax one of some rules, unless all of them are law."""
    changeable = [rule for rule in rules if not rule.is_law]
    if not changeable:
        return []
    if len(changeable) == len(rules) > 1:
        return ["relax one of those rules"]
    return [f"relax {listed(changeable, 'or')}"]
