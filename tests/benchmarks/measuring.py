"""Running the real command with a stopwatch, and printing tables."""

import contextlib
import json
import os
import re
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Run:
    result: dict = field(default_factory=dict)
    wall: float = 0.0
    """From before Python starts until the command has ended."""
    curve: list = field(default_factory=list)
    """The moment and the penalty of each legal roster that the progress lines showed."""
    megabytes: int = 0
    """The peak of all its processes together, if it was watched."""
    roster: str = ""

    @property
    def penalty(self):
        return self.result["penalty"] if self.result["legal"] else float("inf")

    def reaches(self, penalty=float("inf")):
        """When it first had a legal roster at least this good."""
        return next((moment for moment, own in self.curve if own <= penalty), float("inf"))


def run(*arguments, watch_memory=False):
    measured = Run()
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as output:
        out = Path(folder, "out.toml")
        command = [sys.executable, "-m", "ccrp_tui", *map(str, arguments), "--json", "-o", out]
        began = time.monotonic()
        # On a terminal the command tells of every step, which gives the curve.
        ours, theirs = os.openpty()
        with (
            subprocess.Popen(command, stdout=output, stderr=theirs) as process,
            os.fdopen(ours) as lines,
        ):
            os.close(theirs)
            if watch_memory:
                threading.Thread(target=_watch, args=(process, measured), daemon=True).start()
            with contextlib.suppress(OSError):
                for line in lines:
                    if match := re.search(r" s  legal, penalty (\d+)", line):
                        measured.curve.append((time.monotonic() - began, int(match[1])))
        measured.wall = time.monotonic() - began
        output.seek(0)
        measured.result, measured.roster = json.load(output), out.read_text()
    if measured.result["legal"]:
        measured.curve.append((measured.wall, measured.penalty))
    return measured


def _watch(process, measured):
    while process.poll() is None:
        listing = subprocess.check_output(["ps", "-eo", "pid=,ppid=,rss="], text=True)
        rows = [tuple(map(int, line.split())) for line in listing.splitlines()]
        family = {process.pid}
        for _ in range(4):
            family |= {pid for pid, parent, _ in rows if parent in family}
        total = sum(size for pid, _, size in rows if pid in family) // 1024
        measured.megabytes = max(measured.megabytes, total)
        time.sleep(0.5)


def header(title, *columns):
    print(f"\n## {title}\n")
    row(*columns)
    print("|---" * len(columns) + "|")


def row(*values):
    texts = (f"{value:.1f}" if isinstance(value, float) else str(value) for value in values)
    print("| " + " | ".join(texts).replace("inf ", "none ") + " |", flush=True)
