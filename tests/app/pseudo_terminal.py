"""The installed program in a real pseudo-terminal."""

import fcntl
import os
import pty
import re
import select
import struct
import subprocess
import sys
import termios
import time
from pathlib import Path

PROGRAM = Path(sys.executable).with_name("ccrp")
PATIENCE = 120
ESCAPES = re.compile(rb"\x1b(\[[0-?]*[ -/]*[@-~]|\].*?(\x07|\x1b\\))")


class Terminal:
    """`home` takes the place of the user's, for recovery files."""

    def __init__(self, *arguments, home, size=(80, 24), **environment):
        self.master, slave = pty.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", size[1], size[0], 0, 0))
        own = ("LANG", "LC_", "COLUMNS", "LINES", "COLORTERM", "NO_COLOR", "CCRP_THEME")
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(own)}
        usual = {"TERM": "xterm-256color", "LANG": "C.UTF-8", "XDG_STATE_HOME": str(home)}
        self.process = subprocess.Popen(
            [PROGRAM, *arguments],
            stdin=slave,
            stdout=slave,
            stderr=slave,
            env=inherited | usual | environment,
            start_new_session=True,
        )
        os.close(slave)
        self.received = b""

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.hang_up()

    def send(self, keys):
        os.write(self.master, keys)

    def read(self, seconds):
        """What arrives first within this time; nothing once the program has gone."""
        try:
            ready = select.select([self.master], [], [], seconds)[0]
            data = os.read(self.master, 1 << 16) if ready else b""
        except OSError:
            data = b""
        self.received += data
        return data

    def expect(self, text):
        """Read until this text comes."""
        start, deadline = len(self.received), time.monotonic() + PATIENCE
        while text.encode() not in ESCAPES.sub(b"", self.received[start:]):
            is_alive = self.process.poll() is None
            assert (self.read(0.1) or is_alive) and time.monotonic() < deadline, self.received[
                -3000:
            ]

    def hang_up(self):
        if self.master is not None:
            os.close(self.master)
        self.master = None

    def status(self):
        deadline = time.monotonic() + PATIENCE
        while self.master and self.process.poll() is None and time.monotonic() < deadline:
            self.read(0.1)
        return self.process.wait(PATIENCE)
