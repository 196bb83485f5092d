"""How quick the app is in a real pseudo-terminal, and how much it sends.

    python -m tests.benchmarks.app_speed

A key's time runs from sending it to the last byte of the repaint that it causes.
"""

import tempfile
import time
from itertools import cycle, islice
from pathlib import Path
from statistics import median, quantiles

import click

from ccrp_tui import load_instance, save_roster, solve
from tests.app.pseudo_terminal import Terminal
from tests.support import DATA

GROUPS = {20: "group-D.toml", 200: "group-X200.toml"}
SIZES = [(80, 24), (160, 50)]
QUIET_SECONDS = 0.2
IDLE_SECONDS = 5
STARTS = 5
MOVES = b"jjljjkjhjj"
EDITS = b"xuJuPu"


def keystrokes(terminal, keys, count):
    """The milliseconds and the bytes of each."""
    costs = []
    for key in islice(cycle(keys), count):
        before, sent = len(terminal.received), time.perf_counter()
        terminal.send(bytes([key]))
        terminal.read(5)
        painted = time.perf_counter()
        while terminal.read(QUIET_SECONDS):
            painted = time.perf_counter()
        costs.append((1000 * (painted - sent), len(terminal.received) - before))
    return zip(*costs, strict=True)


def p95(values):
    return quantiles(values, n=20, method="inclusive")[-1]


def first_paint(files, home, size):
    began = time.perf_counter()
    with Terminal(*files, home=home, size=size) as terminal:
        terminal.expect("q quit")
        return time.perf_counter() - began


def first_legal(instance, home, size):
    """From `o` on an empty grid, once the app has come to rest."""
    with Terminal(instance, home=home, size=size) as terminal:
        terminal.expect("q quit")
        while terminal.read(1.5):
            pass
        began = time.perf_counter()
        terminal.send(b"o")
        terminal.expect("legal  ")
        return time.perf_counter() - began


def measure(files, size, count):
    with tempfile.TemporaryDirectory() as home:
        paint = median(first_paint(files, home, size) for _ in range(STARTS))
        with Terminal(*files, home=home, size=size) as terminal:
            terminal.expect("q quit")
            while terminal.read(1):
                pass
            move_times, move_bytes = keystrokes(terminal, MOVES, count)
            edit_times, _ = keystrokes(terminal, EDITS, count)
            idle = len(terminal.read(IDLE_SECONDS))
    legal = []
    for _ in range(STARTS):
        with tempfile.TemporaryDirectory() as home:
            legal.append(first_legal(files[0], home, size))
    return [
        f"{paint:.2f} s",
        f"{median(legal):.2f} s",
        f"{p95(move_times):.0f} ms",
        f"{p95(edit_times):.0f} ms",
        f"{median(move_bytes):.0f} / {p95(move_bytes):.0f} / {max(move_bytes)}",
        idle,
    ]


@click.command(help=__doc__)
@click.option("--keys", default=60, help="How many moves, and how many edits, for each row.")
def main(keys):
    titles = ["Weeks", "Terminal", "First paint", "`o` to legal", "Move, p95", "Edit, p95"]
    titles += ["Bytes for a move: median / p95 / most", f"Bytes in {IDLE_SECONDS} s idle"]
    print("|", " | ".join(titles), "|\n" + "|---" * len(titles) + "|")
    with tempfile.TemporaryDirectory() as folder:
        for weeks, name in GROUPS.items():
            roster = Path(folder, name)
            save_roster(roster, solve(load_instance(DATA / name), solver="anneal", time=5).roster)
            for size in SIZES:
                row = [weeks, "{}x{}".format(*size), *measure([DATA / name, roster], size, keys)]
                print("|", " | ".join(map(str, row)), "|", flush=True)


if __name__ == "__main__":
    main()
