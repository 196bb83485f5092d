"""What a move would mend or break, found by asking the validator."""

import threading
import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from ccrp_tui.app.state.assessment import Assessment, GroupAssessment, Severity
from ccrp_tui.app.state.moves import Move
from ccrp_tui.model.verdict import Finding, GroupVerdict

PATIENCE = 1.5
"""Seconds from its start for which a key waits for a ranking, rather than act on half of it."""


@dataclass(frozen=True)
class Trial:
    """A move's effect on the groups that it touches. Each number is a change."""

    mended: Mapping[str, int]
    broken: Mapping[str, int]
    """New violations, counted by rule."""
    eased: frozenset[str]
    """The rules and preferences that come off better anywhere."""
    strain: float
    """Below 0 where totals that are past their limits come nearer to them."""
    open_cells: int
    penalty: int
    verdicts: Mapping[str, GroupVerdict]
    """Each group's, after the move."""
    unfairness: Fraction | None
    """The base's, after a move between groups."""
    past_target: Fraction
    has_changeover: bool
    """Whether the roster follows another. A move is tried against the grids alone."""

    @property
    def is_legal(self) -> bool:
        return all(verdict.legal for verdict in self.verdicts.values())

    @property
    def is_harmless(self) -> bool:
        return not self.broken and self.strain <= 0 and self.open_cells <= 0

    @property
    def rank(self) -> tuple[float, ...]:
        """A key to sort by. Filling a cell soundly comes first; opening one only hides faults."""
        violations = sum(self.broken.values()) - sum(self.mended.values())
        opens, breaks = self.open_cells, bool(self.broken)
        faults = (violations, breaks, self.strain)
        return opens > 0, opens == 0 or breaks, *faults, float(self.past_target), self.penalty


def try_move(now: Assessment, move: Move) -> Trial:
    """Tell what a move would do."""
    return compare(now, Assessment(now.instance, move.applied(now)), move.groups)


def compare(now: Assessment, then: Assessment, names: list[str]) -> Trial:
    """Tell what the step from one roster to another does to some groups."""
    pairs = [(now.group(name), then.group(name)) for name in names]
    mended, broken, costs = Counter[str](), Counter[str](), Counter[str]()
    strains: defaultdict[str, float] = defaultdict(float)
    for old, new in pairs:
        gone, come = _mended_and_broken(old, new)
        mended.update(gone)
        broken.update(come)
        costs.update(new.verdict.penalties)
        costs.subtract(old.verdict.penalties)
        for was, gauge in zip(old.gauges, new.gauges, strict=True):
            strains[gauge.limit.rule] += gauge.strain - was.strain
    eased = {rule for rule, step in (*costs.items(), *strains.items()) if step < 0}
    unfairness = then.allocation.unfairness if len(names) > 1 else None
    return Trial(
        has_changeover=now.roster.follows is not None,
        mended=mended,
        broken=broken,
        eased=frozenset(eased.union(mended)),
        strain=round(sum(strains.values()), 6),
        open_cells=sum(new.open_cells - old.open_cells for old, new in pairs),
        penalty=costs.total(),
        verdicts={name: then.group(name).verdict for name in names},
        unfairness=unfairness,
        past_target=max(Fraction(0), (unfairness or 0) - now.instance.fairness.target),
    )


def _mended_and_broken(old: GroupAssessment, new: GroupAssessment) -> tuple[list[str], list[str]]:
    """The rule of each violation that has gone, and of each that has come.

    One that keeps most of its cells is still the same; one that has moved is mended and broken.
    """
    before, after = (
        Counter(f for f in group.verdict.violations if group.severity(f) is not Severity.UNFINISHED)
        for group in (old, new)
    )
    gone, broken = list((before - after).elements()), []
    for finding in (after - before).elements():
        if same := next((was for was in gone if _is_same(was, finding)), None):
            gone.remove(same)
        else:
            broken.append(finding.rule)
    return [finding.rule for finding in gone], broken


def _is_same(first: Finding, other: Finding) -> bool:
    if first.rule != other.rule:
        return False
    shared = len(set(first.cells).intersection(other.cells))
    return first.cells == other.cells or 2 * shared > min(len(first.cells), len(other.cells))


class Ranking:
    """Tries moves on a thread, so that those of a long roster do not hold up the screen."""

    def __init__(self, now: Assessment, moves: Iterable[Move]) -> None:
        self.now = now
        self.moves = list(moves)
        self.trials: dict[Move, Trial] = {}
        self._wanted = self.moves
        self._patient_until = time.monotonic() + PATIENCE
        self._cancelled = False
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    def ranked(self, moves: list[Move]) -> list[Move]:
        """Sort moves with the best first and the untried last. Those are tried next."""
        self._wanted, trials = moves, self.trials.copy()
        return sorted(moves, key=lambda move: (0, *trials[move].rank) if move in trials else (1,))

    def wait(self) -> None:
        self._thread.join(max(0, self._patient_until - time.monotonic()))

    def cancel(self) -> None:
        self._cancelled = True

    def _run(self) -> None:
        while not self._cancelled:
            untried = (
                m for moves in (self._wanted, self.moves) for m in moves if m not in self.trials
            )
            if (move := next(untried, None)) is None:
                return
            self.trials[move] = try_move(self.now, move)
