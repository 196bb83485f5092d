"""Small instances and rosters, made through the real file readers."""

from pathlib import Path

from ccrp_tui.files.instances import build_instance
from ccrp_tui.files.rosters import build_roster

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
SAMPLES = ROOT / "samples"


def duty(id, days, times, **more):
    start, end = times.split("-")
    return {"id": id, "days": days, "start": start, "end": end, **more}


def make_instance(duties, groups, rules="ns-2006", **more):
    """`groups` is a list of tables, or one table, which is then named G."""
    groups = [{"name": "G", **groups}] if isinstance(groups, dict) else groups
    document = {"duties": duties, "groups": groups, "rules": rules, **more}
    return build_instance(document, Path("test.toml"), None, lambda note: None)


def make_roster(instance, *rows, pinned=()):
    """A roster of the first group, from rows of seven words."""
    grid = {"weeks": list(rows), "pinned": list(pinned)}
    return build_roster({"groups": {instance.groups[0].name: grid}}, Path("test"), instance)
