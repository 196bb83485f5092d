"""Bytes from a user's file, and text from the bytes."""

import codecs
from collections.abc import Callable
from pathlib import Path

from ccrp_tui.errors import InputError
from ccrp_tui.files.limits import MOST_BYTES

Notify = Callable[[str], None]
"""Receives a sentence for each thing that a reader had to assume."""


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError.at(path, "", f"{error.strerror}; check the file's name") from None
    if len(data) > MOST_BYTES:
        raise InputError.at(path, "", f"is larger than {MOST_BYTES >> 20} MB; split it")
    return data


def decode(data: bytes, path: Path, notify: Notify) -> str:
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return data.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError.at(path, f"line {line}", "is not UTF-8; save the file as UTF-8") from None
