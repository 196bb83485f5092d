"""The steps of an allocation: a rounded LP, swaps that balance it, and MIPs if need be."""

import random
from collections.abc import Sequence

from ccrp_cbc.allocation.balance import balanced, distances
from ccrp_cbc.allocation.base import Base
from ccrp_cbc.allocation.merging import alike_groups, dealt_out, merged
from ccrp_cbc.allocation.model import Sharing
from ccrp_cbc.engine import Cbc
from ccrp_tui.plugin import Session, Task

LARGEST_PANEL = 12
SWEEPS = 3
"""The LP slows steeply with the groups, so unlike ones are dealt into panels, several times."""
LARGEST_CIRCLE = 4
"""The most groups whose single duties are shared anew in one model."""
STALLS = 6
"""Attempts in a row that gain nothing, after which the target is taken to be out of reach."""
MOST_CHOICES = 20_000
"""For a model of all single duties at once."""


def run(task: Task, session: Session) -> None:
    session.say("Sharing the duties")
    base, cbc = Base(task), Cbc(task, session)
    if not base.items:
        return
    owners = _first_owners(base, cbc, session)
    owners = balanced(base, owners, float(task.instance.fairness.target) / 4)
    session.share(base.shares(owners))
    _refine(base, cbc, session, owners)
    if not session.legal:
        _prove_impossible(Base(task, keeps_links=False), cbc, session)


def _first_owners(base: Base, cbc: Cbc, session: Session | None) -> list[int]:
    """By the LP, which gets no more than a panel of groups. `session` hears of a first deal."""
    groups, members = range(len(base.groups)), alike_groups(base)
    if LARGEST_PANEL < len(groups) > len(members):
        return dealt_out(base, members, _first_owners(merged(base, members), cbc, None))
    owners, chance = base.dealt(), random.Random(base.task.seed)
    if session:
        session.share(base.shares(owners))
    panels = -(-len(groups) // LARGEST_PANEL)
    for _ in range(SWEEPS if panels > 1 else 1):
        order = chance.sample(groups, len(groups))
        for panel in range(panels):
            owners = _shared_anew(base, cbc, owners, sorted(order[panel::panels]))
    return owners


def _items_of(base: Base, owners: list[int], groups: list[int]) -> list[int]:
    """What these groups have, and what nobody has."""
    return [item for item, owner in enumerate(owners) if owner in groups or owner == base.nobody]


def _shared_anew(base: Base, cbc: Cbc, owners: list[int], panel: list[int]) -> list[int]:
    """Pool these groups' duties, share them by the LP, and round that."""
    sharing = Sharing(base, base.lots(_items_of(base, owners, panel)), panel)
    sharing.aim_at_fairness(cost=5)
    sharing.aim_at_easy_rosters()
    answer = cbc.solve(sharing.model, relaxed=True)
    if answer.values:
        answer = cbc.solve(sharing.rounding(answer.values))
    changed = sharing.owners(answer.values) if answer.values else {}
    return [changed.get(item, owner) for item, owner in enumerate(owners)]


def _refine(base: Base, cbc: Cbc, session: Session, owners: list[int]) -> None:
    """Share anew the duties of the least fair group and a few others."""
    chance, stalls = random.Random(base.task.seed), 0
    target = base.instance.fairness.target
    while stalls < STALLS and not session.over:
        away = distances(base, owners)
        off = base.off_share(owners)
        if session.legal and max(away) <= target and not any(off):
            return
        worst = max(range(len(away)), key=lambda group: (off[group], away[group]))
        others = [group for group in range(len(away)) if group != worst]
        is_whole = len(away) <= LARGEST_CIRCLE or (
            not session.legal and base.choices <= MOST_CHOICES
        )
        circle = [worst, *(others if is_whole else chance.sample(others, LARGEST_CIRCLE - 1))]
        sharing = Sharing(base, [[item] for item in _items_of(base, owners, circle)], circle)
        sharing.aim_at_fairness(cost=10)
        sharing.aim_at_easy_rosters()
        answer = cbc.solve(sharing.model, min(2 + stalls, session.time_left() / 2), gap=0.05)
        before = session.best
        if answer.values:
            changed = sharing.owners(answer.values)
            trial = [changed.get(item, owner) for item, owner in enumerate(owners)]
            session.share(base.shares(trial))
            if session.best is not before or _improves(base, trial, away, circle):
                owners, stalls = trial, -1
        stalls += STALLS // 2 if is_whole and stalls >= 0 else 1


def _improves(base: Base, trial: Sequence[int], away: Sequence[float], circle: list[int]) -> bool:
    now = distances(base, trial)
    return max(now[group] for group in circle) < 0.95 * max(away[group] for group in circle)


def _prove_impossible(base: Base, cbc: Cbc, session: Session) -> None:
    """With nothing asked but the rules, the least that they must give way is a proof."""
    if base.choices > MOST_CHOICES:
        return
    sharing = Sharing(base, [[i] for i in range(len(base.items))], range(len(base.groups)))
    for relaxed in (True, False):
        answer = cbc.solve(sharing.model, relaxed=relaxed)
        if answer.status == "optimal" and answer.values and answer.objective > 1:
            values = answer.values
            names = dict.fromkeys(
                n for n, excess in sharing.breaches if excess.value(values) > 1e-4
            )
            session.infeasible(
                "No way of sharing the duties suits every group: even the nearest breaks "
                f"{', '.join(names)}. Raise that limit, add weeks, or fix fewer duties to groups."
            )
            return
