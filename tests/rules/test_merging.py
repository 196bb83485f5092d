"""One thing that is wrong is shown once, and no source or cell is lost in that."""

from dataclasses import replace
from datetime import date

import pytest

from ccrp_tui import check, load_instance, load_roster
from ccrp_tui.model.merging import merged_changeover, merged_violations, parts_of
from ccrp_tui.model.verdict import Finding, MemberViolation
from tests.support import SAMPLES


def shown(rules, reserve_for=()):
    """The sample's violations and their merger, with reserve in place of some day codes."""
    instance = load_instance(SAMPLES / "group.toml", rules=rules)
    roster = load_roster(SAMPLES / "group.roster.toml", instance)
    grid = roster.grids["A"]
    cells = tuple("RES" if text in reserve_for else text for text in grid.cells)
    violations = check(instance, roster.with_grids({"A": replace(grid, cells=cells)})).violations
    return violations, merged_violations(instance, "A", violations)


def test_a_rest_that_breaks_the_agreement_and_the_law_is_shown_once_with_both():
    violations, merged = shown("ns-2006,nl-atw")
    rests = [finding for finding in merged if finding.rule == "rest"]
    assert (len(violations), len(rests)) == (10, 3)
    assert rests[0].message == (
        "Week 4 Fri to Sat: 6h05 rest after duty 106, 12h needed (ns-2006); 11h needed (ATW 5:3(2))"
    )


def test_sources_that_ask_the_same_share_one_sentence():
    first = shown("basic,nl-atw")[1][0]
    assert first.message == "Week 4 Fri to Sat: 6h05 rest after duty 106, 11h needed"
    assert first.source == "basic; ATW 5:3(2)"


def test_a_long_run_is_shown_once_and_not_from_each_of_its_days():
    violations, merged = shown("basic,nl-atw", reserve_for=("R",))
    weekly = [finding.message for finding in merged if finding.rule == "weekly-rest"]
    assert sum(finding.rule == "weekly-rest" for finding in violations) == 42
    assert len(weekly) == 2
    assert weekly[1].startswith("Week 9 Fri:")
    assert weekly[1].endswith("and 6 more like it in weeks 9 to 11")


@pytest.mark.parametrize("reserve_for", [(), ("R",), ("R", "WTV", "CO")])
def test_each_violation_is_in_one_that_is_shown_with_its_cells_and_its_source(reserve_for):
    violations, merged = shown("ns-2006,nl-atw,eu-2003-88,de-arbzg,gb-rail", reserve_for)
    parts = [(part, finding) for finding in merged for part in parts_of(finding)]
    assert sorted(id(part) for part, _ in parts) == sorted(map(id, violations))
    for part, finding in parts:
        assert part.rule == finding.rule and set(part.cells) <= set(finding.cells)
        assert (part.source or "") in f"{finding.message} {finding.source}"


def test_two_rests_around_one_duty_stay_two_and_windows_join_round_the_end():
    instance = load_instance(SAMPLES / "group.toml")
    rests = [Finding("rest", (0, 1), "Mon: short"), Finding("rest", (1, 2), "Tue: short")]
    assert merged_violations(instance, "A", rests) == rests
    windows = [(0, 1, 2, 3), (30, 31, 32), (82, 83, 0, 1)]
    hours = [Finding("hours", cells, f"{cells[0]}: much", size=cells[0]) for cells in windows]
    assert [finding.message for finding in merged_violations(instance, "A", hours)] == [
        "82: much; and 1 more like it in weeks 12 to 1",
        "30: much",
    ]


def test_a_members_changeover_is_merged_and_two_members_are_not():
    sunday, monday = date(2027, 1, 3), date(2027, 1, 4)
    agreed = MemberViolation("Driver 4", "A", "rest", monday, "Sun: 9h, 12h needed", sunday, monday)
    lawful = replace(agreed, message="Sun: 9h, 11h needed", source="ATW")
    other = replace(agreed, member="Driver 5")
    assert merged_changeover([agreed, other, lawful]) == [
        replace(agreed, message="Sun: 9h, 12h needed (the depot's rules); 11h needed (ATW)"),
        other,
    ]
