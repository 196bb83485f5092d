"""Unsaved work, kept in a private roster file from which the next start can take it up."""

import contextlib
import hashlib
import os
import secrets
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import tomli_w
from platformdirs import user_state_path

from ccrp_tui.errors import InputError
from ccrp_tui.files.atomic import write_atomically
from ccrp_tui.files.rosters import roster_document
from ccrp_tui.files.toml import FORMAT
from ccrp_tui.model.roster import Roster

ENDING = ".roster.toml"


class Leftover(NamedTuple):
    """The recovery file of another run of the app."""

    path: Path
    written: datetime
    fingerprint: str
    """Of the roster file as that run knew it."""

    def discard(self) -> None:
        with contextlib.suppress(OSError):
            self.path.unlink()


class Recovery:
    """Each run has a file of its own, so two windows on one roster never undo each other's.

    Files are named SUBJECT-RUN-FINGERPRINT, and are written on a thread: a slow disk must not
    slow the keys.
    """

    def __init__(self) -> None:
        self.folder = user_state_path("ccrp") / "recovery"
        self.failure = ""
        """Why the latest work could not be kept, if so."""
        self._run = secrets.token_hex(4)
        self._written: Path | None = None
        self._pending: tuple[Path, Roster | None] | None = None
        self._lock = threading.Lock()
        self._writer = ThreadPoolExecutor(1, "recovery")

    def keep(self, subject: tuple[Path, Path], fingerprint: str, roster: Roster | None) -> None:
        """Keep the work on an instance and a roster file; None where nothing is unsaved."""
        path = self.folder / f"{_key(subject)}-{self._run}-{fingerprint}{ENDING}"
        with self._lock:
            self._pending = path, roster
        self._writer.submit(self._write)

    def flush(self) -> None:
        self._writer.submit(self._write).result()

    def leftovers(self, subject: tuple[Path, Path]) -> list[Leftover]:
        """The newest first."""
        found = []
        with contextlib.suppress(OSError):
            for path in self.folder.glob(f"{_key(subject)}-*-*{ENDING}"):
                _, run, fingerprint = path.name.removesuffix(ENDING).split("-", 2)
                if run != self._run:
                    written = datetime.fromtimestamp(path.stat().st_mtime)
                    found.append(Leftover(path, written, fingerprint))
        return sorted(found, key=lambda leftover: leftover.written, reverse=True)

    def _write(self) -> None:
        with self._lock:
            pending, self._pending = self._pending, None
        if pending is None:
            return
        path, roster = pending
        try:
            if roster:
                self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                text = tomli_w.dumps({"format": FORMAT, **roster_document(roster)})
                write_atomically(path, text.encode(), private=True)
            if self._written and (roster is None or self._written != path):
                self._written.unlink(missing_ok=True)
            self._written, self.failure = path if roster else None, ""
        except (OSError, InputError):
            self.failure = f"No recovery file can be written in {self.folder}; save often."


def _key(subject: tuple[Path, Path]) -> str:
    names = b"\0".join(os.fsencode(os.path.realpath(path)) for path in subject)
    return hashlib.sha256(names).hexdigest()[:16]
