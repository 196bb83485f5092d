"""Opening TOML files does not pay for the libraries of the other formats."""

import subprocess
import sys

from tests.support import SAMPLES

SCRIPT = """
import sys
from ccrp_tui import load_instance, load_roster
import ccrp_tui.files.exporting
load_roster(sys.argv[2], load_instance(sys.argv[1]))
print(*sys.modules)
"""


def test_heavy_libraries_wait_until_they_are_needed():
    command = [sys.executable, "-c", SCRIPT, SAMPLES / "group.toml", SAMPLES / "group.roster.toml"]
    loaded = set(subprocess.check_output(command, text=True).split())
    assert "ccrp_tui.exporters" in loaded
    assert not loaded & {"ccrp_tui.files.tables.reading", "html.parser"}
    assert not loaded & {"babel", "openpyxl", "xlrd", "icalendar", "jinja2", "charset_normalizer"}
