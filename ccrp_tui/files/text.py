"""Bytes from a user's file, and text from the bytes."""

import codecs
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ccrp_tui.errors import InputError
from ccrp_tui.model.limits import MOST_BYTES
from ccrp_tui.model.values import quote

Notify = Callable[[str], None]
"""Receives a sentence for each thing that a reader had to assume."""

ZIP = b"PK\x03\x04"
OLE = b"\xd0\xcf\x11\xe0"

# The UTF-32 marks come first because one of them begins with a UTF-16 mark.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_WESTERN_PAGES = ("cp1252", "cp850", "mac_roman")
_OTHER_PAGES = ["cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp932", "cp949", "gbk", "big5"]
_KOREAN = "cp949"
_WESTERN_LETTERS = "àáâäãåæçèéêëìíîïñòóôöõøùúûü"
_UNLIKE_WESTERN = (
    rf"[^\x00-\x7f{_WESTERN_LETTERS}{_WESTERN_LETTERS.upper()}ß\xa0€£°§…„\u2013\u2014\u2018-\u201d]"
    r"|[^\x00-\x7f\xa0]{3}"
    r"|\w[€£°§…„\u2018\u201a\u201c\u201d][a-z]"
    rf"|[a-z][{_WESTERN_LETTERS.upper()}]"
)
_DECLARED = re.compile(rb"""(?is)\s*<.*?\b(?:encoding|charset) ?= ?["']?([\w-]+)""")
_FENCED = re.compile(r"\A(\s*)```\w*[ \t]*(\n.*\n)```\s*\Z", re.DOTALL)
_SAVE_AS_UTF8 = "save the file as UTF-8"


def read_bytes(path: Path) -> bytes:
    """A file's content, unless it cannot be read or is too large."""
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError.at(path, "", f"{cause}; check the file's name") from None
    if len(data) > MOST_BYTES:
        raise InputError.at(path, "", f"is larger than {MOST_BYTES >> 20} MB; split it")
    return data


def decode(data: bytes, path: Path, notify: Notify) -> str:
    """A file's text with plain line ends, whatever its encoding. Lines keep their numbers."""
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    encoding = encoding or _unmarked_utf16(data)
    if data.startswith((ZIP, OLE, b"%PDF")) or (not encoding and data.count(0) > len(data) // 20):
        raise InputError.at(path, "", "is not a text file; check that it is the right one")
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding or "utf-8", "replace")
        line = "line " + str(_with_plain_line_ends(before).count("\n") + 1)
        if encoding or (_is_mostly_utf8(data) and not _as_declared(data)):
            fault = f"holds a byte that is not {(encoding or 'utf-8').upper()}, unlike the rest"
            raise InputError.at(path, line, f"{fault}; retype it and {_SAVE_AS_UTF8}") from None
        text = _as_declared(data) or _from_code_page(data, path, line, notify)
    text = _with_plain_line_ends(text.lstrip("\ufeff").rstrip("\x1a"))
    return "".join(fenced.groups()) if (fenced := _FENCED.match(text)) else text


def _with_plain_line_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:200:2], data[1:200:2]
    if odd.count(0) > len(odd) / 2 > even.count(0) * 4:
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 > odd.count(0) * 4 else None


def _as_declared(data: bytes) -> str | None:
    """The text of XML or HTML that names its encoding, if it is in that one."""
    if declared := _DECLARED.match(data[:2000]):
        with suppress(LookupError, ValueError):
            return data.decode(declared[1].decode())
    return None


def _is_mostly_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", "replace")
    strays = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - strays >= strays


def _from_code_page(data: bytes, path: Path, line: str, notify: Notify) -> str:
    """The text in the likeliest code page.

    No file says which it is in, so the user is shown a word to judge the guess by.
    """
    words = re.findall(rb"[^\s,;\"=]+", data)
    sample = [word for word in dict.fromkeys(words) if not word.isascii()][:1000]
    page = _western_page(b" ".join(sample)) or _likeliest_page(b" ".join(sample))
    try:
        text = data.decode(page or "ascii")
    except UnicodeDecodeError:
        raise InputError.at(path, line, f"its encoding is not known; {_SAVE_AS_UTF8}") from None
    word = quote(sample[0].decode(page or "ascii", "replace"))
    notify(
        f"{path}: {line}: is not UTF-8 and was read as {page}, which gives {word}; "
        f"if that is wrong, {_SAVE_AS_UTF8}"
    )
    return text


def _western_page(sample: bytes) -> str | None:
    """The first of the usual pages under which the sample looks like a western language.

    Statistics need more than the few accents of a duty list, so these go first.
    """
    likely = (
        p for p in _WESTERN_PAGES if not re.search(_UNLIKE_WESTERN, sample.decode(p, "replace"))
    )
    return next(likely, None)


def _likeliest_page(sample: bytes) -> str | None:
    from charset_normalizer import from_bytes

    pages = [page for page in _OTHER_PAGES if page != _KOREAN or _may_be_korean(sample)]
    # It turns down multi-byte pages for very short input.
    best = from_bytes((sample + b" ") * (1 + 64 // len(sample)), cp_isolation=pages).best()
    return best.encoding if best else None


def _may_be_korean(sample: bytes) -> bool:
    """Whether nearly all letters are everyday Korean syllables, when read in that code page.

    Chinese and Japanese are mostly valid in it too, but give ideographs and rare syllables.
    """
    letters = re.findall("[\u4e00-\ufaff]", sample.decode(_KOREAN, "ignore"))
    everyday = sum(b"\xb0\xa1" <= char.encode(_KOREAN) <= b"\xc8\xfe" for char in letters)
    return everyday >= 0.9 * len(letters)
