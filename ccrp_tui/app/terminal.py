"""A real terminal at the far end of a link: it may speak Latin-1, send noise, or vanish."""

import codecs
import locale
import logging
import os
import re
import select
import signal
import sys
from typing import Any, TextIO

from rich.cells import cell_len
from textual import events
from textual._xterm_parser import XTermParser
from textual.drivers.linux_driver import LinuxDriver

from ccrp_tui.logs import tolerating

ESCAPE = "\x1b"
ESCAPE_SECONDS = 0.08
_PLAIN = str.maketrans(
    "─│┌┐└┘╭╮╰╯…·•♦→←↑↓≤█▐▌▁▂▃▄▅▆▇",
    "-|++++++++~.*#><^v<###_..--==",
)
_ALL_MOTION, _DRAGS_ONLY = "\x1b[?1003", "\x1b[?1002"
_RUN = re.compile(r"\x1b\[(38;5;\d+);(48;5;\d+)m([^\x1b]*)\x1b\[0m")
_RUNS = re.compile(f"(?:{_RUN.pattern}){{2,}}")
# Textual would read a quick Esc and then a letter as one key, Alt with that letter.
_LONE_ESCAPE = re.compile(r"\x1b(?=[^\[O])")

logger = logging.getLogger(__name__)


def encoding_of_terminal() -> str:
    """Name the terminal's encoding, by the locale. Python takes C, or none, for UTF-8."""
    if sys.flags.utf8_mode and "utf" not in (os.environ.get("LANG") or "utf").lower():
        return "ascii"
    names = [codecs.lookup(name).name for name in (locale.getencoding(), sys.stderr.encoding)]
    return next((name for name in names if name != "utf-8"), "utf-8")


def spelt_in(encoding: str, text: str) -> str:
    """Text that keeps its width in a terminal that lacks some of its characters."""
    if encoding == "utf-8" or (text := text.translate(_PLAIN)).isascii():
        return text
    return "".join(c if c.encode(encoding, "ignore") else "?" * cell_len(c) for c in text)


def squeezed(text: str) -> str:
    """Drop the colours that Textual restates for each run of text although they are the same."""

    def squeeze(stretch: re.Match[str]) -> str:
        runs: list[str] = []
        colours: tuple[str, ...] = ("", "")
        for run in _RUN.finditer(stretch[0]):
            changed = [new for old, new in zip(colours, run.group(1, 2), strict=True) if old != new]
            runs.append((f"\x1b[{';'.join(changed)}m" if changed else "") + run[3])
            colours = run.group(1, 2)
        return "".join(runs) + "\x1b[0m"

    return _RUNS.sub(squeeze, text)


class _Output:
    """Writes to the terminal until it has gone, where Textual's writer would die and block."""

    def __init__(self, stream: TextIO, encoding: str) -> None:
        self._descriptor, self._encoding = stream.fileno(), encoding
        self._waiting: list[str] = []

    def write(self, text: str) -> None:
        self._waiting.append(text)

    def flush(self) -> None:
        text = squeezed("".join(self._waiting)).replace(_ALL_MOTION, _DRAGS_ONLY)
        self._waiting.clear()
        data = spelt_in(self._encoding, text).encode(self._encoding, "replace")
        with tolerating(OSError, logger, "The terminal takes no more output"):
            while data:
                data = data[os.write(self._descriptor, data) :]


class TolerantDriver(LinuxDriver):
    """Textual's driver, for a terminal that has another `encoding` or may hang up."""

    encoding = "utf-8"

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        assert sys.__stderr__
        self._file = _Output(sys.__stderr__, self.encoding)  # type: ignore[assignment]

    def run_input_thread(self) -> None:
        """As Textual's, but a stray byte is dropped and the end of input is a hang-up."""
        parser = XTermParser()
        encoding = "utf-8" if self.encoding == "ascii" else self.encoding
        decoder = codecs.getincrementaldecoder(encoding)(errors="ignore")
        held = ""
        while not self.exit_event.is_set():
            if select.select([self.fileno], [], [], ESCAPE_SECONDS)[0]:
                if not (data := self._read()):
                    os.kill(os.getpid(), signal.SIGHUP)
                    return
                text = held + decoder.decode(data)
                # A last Esc may be the start of a sequence, which the next bytes will tell.
                held = ESCAPE if text.endswith(ESCAPE) else ""
                pieces = _LONE_ESCAPE.split(text)
                pieces[-1] = pieces[-1].removesuffix(held)
            else:
                held, pieces = "", held.split(ESCAPE)
            for number, piece in enumerate(pieces):
                if number:
                    self.process_message(events.Key("escape", ESCAPE))
                for message in parser.feed(piece) if piece else parser.tick():
                    self.process_message(message)

    def _read(self) -> bytes:
        try:
            return os.read(self.fileno, 4096)
        except OSError:
            logger.info("The terminal gives no more input", exc_info=True)
            return b""


def driver_for(encoding: str) -> type[TolerantDriver]:
    """Make the driver's class for an encoding, since Textual takes a class and builds it itself."""
    return type(TolerantDriver.__name__, (TolerantDriver,), {"encoding": encoding})
