"""Verdicts and results, as text and as JSON."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import click
from rich.cells import cell_len, set_cell_size

from ccrp_tui.errors import printable
from ccrp_tui.model.allocation import Allocation
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.measures import measures_by_group
from ccrp_tui.model.merging import merged_changeover, merged_violations
from ccrp_tui.model.roster import Roster
from ccrp_tui.model.rule import cited
from ccrp_tui.model.times import plural
from ccrp_tui.model.verdict import Changeover, GroupVerdict, MemberViolation, Verdict, verdict_words
from ccrp_tui.solving.result import Result


def print_json(document: object) -> None:
    """Print a command's one JSON object."""
    click.echo(json.dumps(document, indent=2))


def aligned(rows: Sequence[Sequence[str]], gap: str = "  ") -> Iterator[str]:
    """Make the lines of a table, with each column as wide as its longest text."""
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    return (gap.join(map(set_cell_size, row, widths)).rstrip() for row in rows)


def under_headings(sections: Mapping[str, Sequence[str]]) -> Iterator[str]:
    """Make a line of each heading, with its sentences indented below it."""
    for heading, sentences in sections.items():
        yield f"{heading}:"
        yield from (f"  {sentence}" for sentence in sentences)


def verdict_document(
    instance: Instance, roster: Roster, verdict: Verdict, notes: Sequence[str] = ()
) -> dict[str, Any]:
    """Make the JSON of a verdict, with these notes and those on its changeover."""
    document: dict[str, Any] = {"legal": verdict.legal, "penalty": verdict.penalty}
    document |= {"rule_sets": list(verdict.rule_sets), "statute": instance.rules.has_statute}
    if verdict.unfairness is not None:
        document["unfairness"] = float(verdict.unfairness)
    document["groups"] = {
        name: _group_document(instance, verdict.groups[name]) for name in verdict.groups
    }
    for name, measures in measures_by_group(Allocation(instance, roster), verdict.groups).items():
        document["groups"][name]["measures"] = measures
    if changeover := verdict.changeover:
        document["changeover"] = list(map(_breach_document, changeover.violations))
        if changeover.unchecked:
            document["changeover_unchecked"] = changeover.unchecked
    if all_notes := _all_notes(verdict, notes):
        document["notes"] = all_notes
    return document


def _all_notes(verdict: Verdict, notes: Sequence[str]) -> list[str]:
    return [*notes, *(verdict.changeover.notes if verdict.changeover else ())]


def _breach_document(breach: MemberViolation) -> dict[str, Any]:
    return {
        "member": breach.member,
        "rule": breach.rule,
        "date": breach.date.isoformat(),
        "message": breach.message,
        **({"source": breach.source} if breach.source else {}),
    }


def _group_document(instance: Instance, verdict: GroupVerdict) -> dict[str, Any]:
    unmet = [
        {"rule": found.rule, "message": found.message, "points": found.points}
        for found in verdict.unmet
    ]
    return {
        "legal": verdict.legal,
        "penalty": verdict.penalty,
        "penalties": verdict.penalties,
        "violations": [
            {
                "rule": found.rule,
                "cells": list(map(instance.cell_name, found.cells)),
                "message": found.message,
                **({"source": found.source} if found.source else {}),
            }
            for found in verdict.violations
        ],
        **({"unmet": unmet} if unmet else {}),
    }


def result_document(instance: Instance, result: Result) -> dict[str, Any]:
    """Make the JSON of a solver's result."""
    document: dict[str, Any] = {"status": result.status, "seconds": round(result.seconds, 2)}
    if result.bound is not None:
        document["bound"] = result.bound
    if result.changes is not None:
        document["changes"] = len(result.changes)
        document["changed_cells"] = [
            {"group": c.group, "cell": instance.cell_name(c.position), "old": c.old, "new": c.new}
            for c in result.changes
        ]
    if result.changes is not None and result.worse is None:
        document |= {"weeks_added": result.weeks_added, "weeks_removed": result.weeks_removed}
    if result.worse is not None:
        document["worse"] = list(result.worse)
    if result.reasons:
        document["reasons"] = list(result.reasons)
    if result.status == "infeasible":
        document["cures"] = [
            {"kind": cure.kind, "message": cure.message, "line": cure.line, "text": cure.text}
            for cure in result.cures
        ]
    document |= verdict_document(instance, result.roster, result.verdict, result.notes)
    for name, bound in result.group_bounds.items():
        document["groups"][name]["bound"] = bound
    return document


def verdict_lines(
    instance: Instance,
    verdict: Verdict,
    notes: Sequence[str] = (),
    proofs: Mapping[str, str] | None = None,
) -> Iterator[str]:
    """Make the text of a verdict, with these notes and those on its changeover.

    `proofs` has, by group, what is proved of its penalty.
    """
    several = len(verdict.groups) > 1
    for name, of_group in verdict.groups.items():
        per_week = (
            f" ({of_group.penalty / instance.group(name).weeks:.2f} a week)" if several else ""
        )
        proof = f", {proofs[name]}" if proofs and proofs.get(name) else ""
        yield f"Group {name}: {verdict_words(of_group)}{per_week}{proof}"
        for finding in merged_violations(instance, name, of_group.violations):
            yield printable(f"  ! {cited(finding.rule, finding.source)}: {finding.message}")
        for finding in of_group.unmet:
            yield f"  - {cited(finding.rule, finding.source)}: {finding.message}"
        if of_group.penalties:
            points = (f"{rule} {points}" for rule, points in of_group.penalties.items())
            yield f"  Penalty points: {', '.join(points)}"
    if verdict.changeover:
        yield from map(printable, _changeover_lines(verdict.changeover))
    if several:
        fairness = (
            "" if verdict.unfairness is None else f", unfairness {float(verdict.unfairness):.2%}"
        )
        yield f"Base: {verdict_words(verdict)}{fairness}"
    yield printable(instance.rules.basis)
    yield from (printable(f"Note: {note}") for note in _all_notes(verdict, notes))


def _changeover_lines(changeover: Changeover) -> Iterator[str]:
    if changeover.violations:
        yield f"Changeover: NOT LEGAL, {plural(len(changeover.violations), 'violation')}"
    for breach in merged_changeover(changeover.violations):
        yield f"  ! {breach.member}, {cited(breach.rule, breach.source)}: {breach.message}"
    if changeover.unchecked:
        yield f"Changeover: unchecked, so the roster is NOT LEGAL. {changeover.unchecked}"
    if changeover.legal:
        yield "Changeover: legal"
