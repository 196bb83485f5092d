"""Violations as a reader is shown them: one for each thing that is wrong.

A verdict has a violation for each rule that is broken, and for each window of days or weeks in
which it is. So one short rest may be there for the agreement and for the law, and one long run for
each day from which a weekly rest is counted. Nothing here changes a verdict, or what it counts.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from itertools import pairwise
from typing import TypeVar

from ccrp_tui.model.instance import Instance
from ccrp_tui.model.verdict import COVERAGE, Finding, MemberViolation

T = TypeVar("T")
UNNAMED_SOURCE = "the depot's rules"


@dataclass(frozen=True, slots=True)
class MergedFinding(Finding):
    """Several violations as one, over all their cells."""

    parts: tuple[Finding, ...] = ()


def merged_violations(
    instance: Instance, group: str, violations: Iterable[Finding]
) -> list[Finding]:
    """Merge a group's violations that tell of the same thing, and keep their order."""
    rules = instance.rules

    def source_of(finding: Finding) -> str:
        if finding.source or finding.clause is None:
            return finding.source or UNNAMED_SOURCE
        return rules.sets[rules.rules[finding.clause].clause_home.rule_set].short_name

    return _merged(violations, source_of, partial(_weeks_words, instance.group(group).weeks))


def merged_changeover(violations: Iterable[MemberViolation]) -> list[MemberViolation]:
    """Merge each member's changeover violations in the same way, with dates in place of cells."""
    merged = []
    for breaches in _grouped(violations, lambda breach: breach.member):
        originals = {_over_dates(breach): breach for breach in breaches}
        for finding in _merged(originals, lambda f: f.source or UNNAMED_SOURCE, lambda days: ""):
            earliest = min((originals[part] for part in parts_of(finding)), key=lambda b: b.date)
            merged.append(
                replace(
                    earliest,
                    message=finding.message,
                    source=finding.source,
                    first=date.fromordinal(min(finding.cells)),
                    last=date.fromordinal(max(finding.cells)),
                )
            )
    return merged


def parts_of(finding: Finding) -> tuple[Finding, ...]:
    """The verdict's own violations that a shown one stands for."""
    return finding.parts if isinstance(finding, MergedFinding) else (finding,)


def _over_dates(breach: MemberViolation) -> Finding:
    days = range(breach.first.toordinal(), breach.last.toordinal() + 1)
    return Finding(breach.rule, tuple(days), breach.message, source=breach.source)


def _merged(
    violations: Iterable[Finding],
    source_of: Callable[[Finding], str],
    extent_of: Callable[[Iterable[int]], str],
) -> list[Finding]:
    """Tell the worst case of each cluster, with all its sources, and how far the others reach."""
    merged: list[Finding] = []
    for cluster in _clusters(list(violations)):
        if len(cluster) == 1:
            merged += cluster
            continue
        cases = _grouped(cluster, _subject)
        worst = max(cases, key=lambda case: (len(case), max(finding.size for finding in case)))
        message, source = _with_sources(worst, source_of)
        cells = tuple(dict.fromkeys(cell for finding in cluster for cell in finding.cells))
        if len(cases) > 1:
            message = f"{message}; and {len(cases) - 1} more like it {extent_of(cells)}".rstrip()
        if untold := set(map(source_of, cluster)) - set(map(source_of, worst)):
            message += f" ({'; '.join(sorted(untold))})"
        merged.append(
            MergedFinding(worst[0].rule, cells, message, source=source, parts=tuple(cluster))
        )
    return merged


def _clusters(findings: Sequence[Finding]) -> list[list[Finding]]:
    """Put together all the violations that are linked, by union-find."""
    leaders = list(range(len(findings)))

    def leader(index: int) -> int:
        while leaders[index] != index:
            index = leaders[index]
        return index

    for first, second in _links(findings):
        leaders[leader(second)] = leader(first)
    clusters = _grouped(range(len(findings)), leader)
    return [[findings[index] for index in cluster] for cluster in clusters]


def _links(findings: Sequence[Finding]) -> Iterator[tuple[int, int]]:
    """Pair the indices of violations with one subject, and of neighbours that overlap."""
    indices = range(len(findings))
    for same in _grouped(indices, lambda index: _subject(findings[index])):
        yield from pairwise(same)
    clauses = [(finding.rule, finding.source, finding.clause) for finding in findings]
    for same in _grouped(indices, clauses.__getitem__):
        for first, second in pairwise([*same, same[0]]):
            if _overlap(findings[first], findings[second]):
                yield first, second


def _grouped(items: Iterable[T], key: Callable[[T], Hashable]) -> list[list[T]]:
    groups: dict[Hashable, list[T]] = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return list(groups.values())


def _subject(finding: Finding) -> Hashable:
    """The rule, the cells, and the place with which the message begins: "Week 4 Fri to Sat"."""
    if finding.cells and finding.rule != COVERAGE:
        return finding.rule, frozenset(finding.cells), finding.message.partition(": ")[0]
    return finding.rule, finding.cells, finding.message


def _overlap(first: Finding, second: Finding) -> bool:
    """Whether two violations share half their cells. Two rests around one duty are still two."""
    shared = len(set(first.cells).intersection(second.cells))
    smaller = min(len(first.cells), len(second.cells))
    return first.rule != COVERAGE and shared > 1 and 2 * shared >= smaller


def _with_sources(
    case: Sequence[Finding], source_of: Callable[[Finding], str]
) -> tuple[str, str | None]:
    """Give one message and its source for violations that have one subject.

    Where their messages end differently, each ending is followed by its own source.
    """
    if len(case) == 1:
        return case[0].message, case[0].source
    sources = {
        same[0].message: "; ".join(dict.fromkeys(map(source_of, same)))
        for same in _grouped(case, lambda finding: finding.message)
    }
    if len(sources) == 1:
        return sources.popitem()
    opening = _common_opening(list(sources))
    endings = (f"{text.removeprefix(opening)} ({source})" for text, source in sources.items())
    return opening + "; ".join(endings), None


def _common_opening(messages: Sequence[str]) -> str:
    """The longest start that all the messages have, up to a comma or a colon."""
    openings = (messages[0][: stop.end()] for stop in re.finditer("[,:] ", messages[0]))
    common = (start for start in openings if all(text.startswith(start) for text in messages))
    return max(common, key=len, default="")


def _weeks_words(ring_weeks: int, cells: Iterable[int]) -> str:
    """Name the shortest stretch of the ring's weeks that has these cells."""
    weeks = sorted({cell // 7 + 1 for cell in cells})
    if len(weeks) == 1:
        return f"in week {weeks[0]}"
    if len(weeks) == ring_weeks:
        return "all round the roster"
    neighbours = zip(weeks, [*weeks[1:], weeks[0]], strict=True)
    last, first = max(neighbours, key=lambda pair: (pair[1] - pair[0]) % ring_weeks)
    return f"in weeks {first} to {last}"
