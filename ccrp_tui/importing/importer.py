"""From users' tables to the text of an instance, and a roster if they hold grids."""

from collections.abc import Sequence
from pathlib import Path

from ccrp_tui.files.problems import Assumptions, Problems
from ccrp_tui.files.rule_sets import statute_advice
from ccrp_tui.files.text import Notify
from ccrp_tui.importing import timed_grids
from ccrp_tui.importing.builder import DEFAULT_GROUP, Builder, Imported
from ccrp_tui.importing.columns import Wishes
from ccrp_tui.importing.links import linked
from ccrp_tui.importing.settings import Settings
from ccrp_tui.importing.sources import Sources


def import_tables(paths: Sequence[Path], out: Path, settings: Settings, notify: Notify) -> Imported:
    """Nothing is written. `out` is where the instance will stand."""
    problems, assumptions = Problems(paths[0]), Assumptions()
    builder = Builder(out, settings, problems, assumptions, notify)
    wishes = Wishes(settings.columns, settings.scores)
    sources = Sources(wishes, settings.words, notify, problems.found, assumptions)
    sources.week_start = settings.week_start
    for path in paths:
        sources.add(path)
    if settings.days:
        sources.set_days(settings.days, paths)
    grids = timed_grids.named(sources.grids, DEFAULT_GROUP)
    if sources.lists:
        entries = sources.listed_duties()
    else:
        entries = timed_grids.duties_in(grids, settings.words, assumptions)
        notify("The duties are those in the grids; work is end minus start.")
    if not entries and not problems.found:
        cure = 'list the duties, or put times in the cells of the grid: "101 05:12-13:20"'
        problems.add(f"has no duties with times; {cure}")
    problems.raise_any()
    entries = linked(entries, settings.links, problems, notify)
    problems.raise_any()
    assumptions.tell(notify)
    imported = builder.with_grids(entries, grids) if grids else builder.with_proposal(entries)
    problems.raise_any()
    assumptions.tell(notify)
    if not imported.instance.rules.has_statute:
        notify(statute_advice(imported.instance.rules))
    return imported
