"""Writing a file so that it is either whole and new, or whole and old."""

import contextlib
import errno
import os
import secrets
import stat
from pathlib import Path

from ccrp_tui.errors import InputError


def write_atomically(path: Path, data: bytes, *, private: bool = False) -> None:
    """Replace a file, through any link to it, keeping its permissions."""
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.tmp")
    require_writable(path)
    try:
        old = target.stat() if target.exists() else None
        flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
        with os.fdopen(os.open(scratch, flags, 0o600 if private else 0o666), "wb") as file:
            if old and not private:
                _inherit(scratch, old)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        scratch.replace(target)
    except OSError as error:
        raise _refusal(path, error.strerror) from None
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()


def require_writable(path: Path) -> None:
    """Refuse a place that cannot take a file, before any work is spent on it."""
    target = Path(os.path.realpath(path))
    try:
        if not target.parent.is_dir():
            raise _refusal(path, "its folder does not exist")
        if target.exists() and not target.is_file():
            raise _refusal(path, "it is a folder or a device")
        if not all(os.access(p, os.W_OK) for p in (target, target.parent) if p.exists()):
            raise _refusal(path, os.strerror(errno.EACCES))
    except OSError as error:
        raise _refusal(path, error.strerror) from None


def _inherit(scratch: Path, old: os.stat_result) -> None:
    """Colleagues who share the old file through its group can use the new one too."""
    with contextlib.suppress(OSError, AttributeError):
        os.chown(scratch, -1, old.st_gid)
    with contextlib.suppress(OSError):
        scratch.chmod(stat.S_IMODE(old.st_mode))


def _refusal(path: Path, cause: str | None) -> InputError:
    return InputError.at(
        path, "", f"cannot be written ({cause}); nothing was changed, so save somewhere else"
    )
