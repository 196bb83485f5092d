"""What writing over a file would destroy, and how that is kept."""

import itertools
import logging
import re
from collections.abc import Iterable, Mapping, Sequence
from os.path import lexists
from pathlib import Path

from ccrp_tui.errors import InputError
from ccrp_tui.files.atomic import require_writable, write_atomically, write_together
from ccrp_tui.files.instances import is_roster
from ccrp_tui.files.rosters import NOT_LEGAL, is_spreadsheet
from ccrp_tui.files.text import decode, read_bytes
from ccrp_tui.files.toml import parse_toml

logger = logging.getLogger(__name__)

SPREADSHEET_ENDINGS = (".csv", ".tsv", ".xls", ".xlsx", ".xlsm", ".ods")
_STRING = re.compile(r'"(?:[^"\\\n]|\\.)*"|\'[^\'\n]*\'')


def require_roster_place(path: Path) -> None:
    """Refuse to put a roster where it cannot go, or over a file that is not a roster."""
    if path.suffix.lower() in SPREADSHEET_ENDINGS:
        cure = "save it as .toml, and use `ccrp export` for a spreadsheet"
        raise InputError.at(path, "", f"a roster is not saved under a spreadsheet's name; {cure}")
    require_writable(path)
    if not path.exists() or not path.stat().st_size:
        return
    try:
        holds_roster = is_roster(parse_toml(_text(path), path))
    except InputError:
        logger.debug("%s cannot be read, so its name has to tell what it is", path, exc_info=True)
        holds_roster = path.name.endswith(".roster.toml") and not is_spreadsheet(path)
    if not holds_roster:
        raise InputError.at(path, "", "holds something other than a roster; choose another name")


def require_apart(path: Path, sources: Iterable[Path]) -> None:
    """Refuse to write over a file that was read, under whatever name."""
    if path.exists() and any(source.exists() and path.samefile(source) for source in sources):
        raise InputError.at(path, "", "is one of the files that were read; choose another name")


def has_comments(path: Path) -> bool:
    """Whether a file holds comments that a person wrote."""
    try:
        return "#" in _STRING.sub("", _text(path).replace(NOT_LEGAL.strip(), ""))
    except InputError:
        logger.debug("%s cannot be searched for comments", path, exc_info=True)
        return path.exists()


def has_members(path: Path) -> bool:
    """Whether a file holds a roster that names people."""
    if not path.exists():
        return False
    try:
        groups = parse_toml(_text(path), path).get("groups")
    except InputError:
        logger.debug("%s cannot be searched for members", path, exc_info=True)
        return False
    tables = groups.values() if isinstance(groups, dict) else ()
    return any(isinstance(table, dict) and table.get("members") for table in tables)


def keep_copy(path: Path) -> Path:
    """Copy a file to the first free name of NAME.bak, NAME.bak2 and so on, as private as it is."""
    names = (f"{path.name}.bak{number if number > 1 else ''}" for number in itertools.count(1))
    copy = next(path.with_name(name) for name in names if not lexists(path.with_name(name)))
    write_atomically(copy, read_bytes(path), like=path)
    return copy


def write_keeping_copies(contents: Mapping[Path, bytes], at_risk: Sequence[Path]) -> list[Path]:
    """Write all of some files or none, and return the copies that were first made of `at_risk`."""
    copies: list[Path] = []
    try:
        for path in contents:
            require_writable(path)
        copies += map(keep_copy, at_risk)
        write_together(contents)
    except InputError:
        for path, copy in zip(at_risk, copies, strict=False):
            if read_bytes(path) == read_bytes(copy):
                copy.unlink()
        raise
    return copies


def _text(path: Path) -> str:
    return decode(read_bytes(path), path, lambda note: None)
