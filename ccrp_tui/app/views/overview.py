"""A base's groups side by side: verdict, penalty, hours, and each score against the base's mean."""

from fractions import Fraction

from rich.cells import cell_len
from rich.text import Text

from ccrp_tui.app.state.desk import Desk
from ccrp_tui.app.views.text import fit, line, wrapped
from ccrp_tui.app.views.words import percent
from ccrp_tui.model.instance import Group
from ccrp_tui.model.shares import is_past_limit
from ccrp_tui.model.times import duration, plural
from ccrp_tui.model.verdict import verdict_words

STATE = " {:<7}"
FIGURES = "{:>8}{:>7}{:>6}"
TITLES = ("verdict", "penalty", "a week", "hours")
NUMBER = len(" +10.0%")
LONGEST_NAME = 14
LONGEST_ARM = 8
BEST_MEANS = "best: legal, and proved to be the best possible for its duties"


class Overview:
    """Draws the header and the rows for one roster and one width."""

    def __init__(self, desk: Desk, width: int) -> None:
        now, result = desk.now, desk.result
        self._bounds = result.group_bounds if result else {}
        self._now, self._width, instance = now, width, now.instance
        longest = max(cell_len(group.name) for group in instance.groups)
        self._name = max(len("Group"), min(LONGEST_NAME, longest))
        self._scores = list(instance.score_means)
        self._titles = fit("Group", self._name) + (STATE + FIGURES).format(*TITLES)
        room = width - len(self._titles)
        each = room // max(1, len(self._scores))
        by_group = now.allocation.ratios.values()
        distances = (abs(ratio - 1) for ratios in by_group for ratio in ratios.values())
        self._full = max([2 * instance.fairness.target, *distances]) or Fraction(1)
        self._arm = max(0, min(LONGEST_ARM, (each - NUMBER - 1) // 2))

    def header(self) -> list[Text]:
        now, fairness = self._now, self._now.instance.fairness
        summary = line(("Base: ", "heading"), verdict_words(now.verdict))
        if loose := len(now.allocation.loose):
            summary.append(f"; {plural(loose, 'duty', 'duties')} in no group yet", "warning")
        elif now.verdict.unfairness is not None:
            summary.append(f"; unfairness {percent(now.verdict.unfairness)}")
            summary.append(f" (target {percent(fairness.target)})", "muted")
        width = NUMBER + 2 * self._arm + 1
        scores = "".join(f" {fit(name, width - 1)}" for name in self._scores)
        has_best = any(map(self._is_best, self._bounds))
        key = line((BEST_MEANS if has_best else "", "muted"))
        return [*wrapped([summary, key], self._width), line((self._titles + scores, "muted"))]

    def row(self, group: Group, *, marked: bool) -> Text:
        assessment = self._now.group(group.name)
        verdict, hours = assessment.standing, duration(assessment.mean_week)
        state = "legal" if verdict.legal else "illegal"
        if self._is_best(group.name):
            state = "best"
        per_week = f"{verdict.penalty / group.weeks:.2f}"
        text = line(
            (fit(group.name, self._name), "cursor" if marked else "text"),
            (STATE.format(state), "good" if verdict.legal else "bad"),
            FIGURES.format(verdict.penalty, per_week, hours),
        )
        ratios = self._now.allocation.ratios.get(group.name, {})
        for name in self._scores:
            if name in ratios:
                text.append_text(self._bar(name, ratios[name] - 1))
        return text

    def _is_best(self, name: str) -> bool:
        verdict = self._now.group(name).standing
        return verdict.legal and verdict.penalty == self._bounds.get(name)

    def _bar(self, name: str, distance: Fraction) -> Text:
        """Draw a bar that grows left or right from the base's mean. All have one scale."""
        instance, arm = self._now.instance, self._arm
        fairness = instance.fairness
        is_past = is_past_limit(instance, name, distance)
        role = "bad" if is_past else "warning" if abs(distance) > fairness.target else "good"
        halves = round(2 * arm * abs(distance) / self._full)
        bar, has_half = "█" * (halves // 2), halves % 2 == 1
        if distance > 0:
            left, right = "", f"{bar}▌" if has_half else bar
        else:
            left, right = f"▐{bar}" if has_half else bar, ""
        number = f"{'!' if is_past else ''}{float(distance):+z.1%}".rjust(NUMBER)
        return line((number + left.rjust(arm), role), ("│", "border"), (right.ljust(arm), role))
