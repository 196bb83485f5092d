"""The instances and tables that bare `ccrp` offers: those nearby, and the samples."""

import itertools
import logging
import os
import re
import shutil
from pathlib import Path

from platformdirs import user_data_path

from ccrp_tui.errors import InputError
from ccrp_tui.files.overwriting import SPREADSHEET_ENDINGS
from ccrp_tui.logs import tolerating

PACKAGE = Path(__file__).resolve().parents[2]
INSTALLED_SAMPLES = PACKAGE / "samples"
SAMPLES = INSTALLED_SAMPLES if INSTALLED_SAMPLES.is_dir() else PACKAGE.parent / "samples"
COPIES = Path("ccrp-samples")
MOST_LOOKED_AT = 500
HEAD = 20_000

_DUTIES = re.compile(r"^\s*(duties\s*=|\[\[\s*duties\s*\]\])", re.MULTILINE)
_NAME = re.compile(r"""^name\s*=\s*["'](.*)["']""", re.MULTILINE)

logger = logging.getLogger(__name__)


def instances_in(folder: Path) -> dict[Path, str]:
    """The instances in a folder and in those just below it, with the names that they give.

    Only the head of each file is looked at, so that a large or damaged one costs no time.
    """
    found = {}
    paths = itertools.chain(folder.glob("*.toml"), folder.glob("[!.]*/*.toml"))
    with tolerating(OSError, logger, "Not all instances nearby are offered"):
        for path in itertools.islice(paths, MOST_LOOKED_AT):
            if _DUTIES.search(head := _head(path)):
                name = _NAME.search(head.partition("[[")[0])
                found[path] = name[1] if name else ""
    return dict(sorted(found.items(), key=lambda item: (len(item[0].parts), item[0])))


def tables_in(folder: Path) -> list[Path]:
    """The files in a folder whose names are those of tables."""
    with tolerating(OSError, logger, "The tables nearby are not offered"):
        tables = (path for path in folder.glob("[!.~]*") if is_named_as_table(path))
        return sorted(itertools.islice(tables, MOST_LOOKED_AT))
    return []


def is_named_as_table(path: Path) -> bool:
    """Whether a file's name is that of something to import."""
    return path.suffix.lower() in SPREADSHEET_ENDINGS or path.name.endswith("run_events.txt")


def is_new_instance(path: Path) -> bool:
    """Whether a path is named like an instance that is not there, in a folder that is."""
    is_named_so = path.suffix == ".toml" and not path.name.endswith(".roster.toml")
    return is_named_so and not os.path.lexists(path) and os.path.lexists(path.parent)


def free_instance_path() -> Path:
    """Propose a name for a new instance in this folder."""
    names = (f"depot-{number}.toml" for number in itertools.count(2))
    return Path(
        next(itertools.filterfalse(os.path.lexists, itertools.chain(["depot.toml"], names)))
    )


def _head(path: Path) -> str:
    with tolerating(OSError, logger, "A file nearby is not offered"):
        if path.is_file():
            with path.open(encoding="utf-8-sig", errors="replace") as file:
                return file.read(HEAD)
    return ""


def own_copy(sample: Path) -> Path:
    """The user's copy of a sample and its roster: here or, failing that, in their data folder.

    A copy that is there already is left as it is.
    """
    for folder in (COPIES, user_data_path("ccrp") / COPIES):
        with tolerating(OSError, logger, "A sample could not be copied"):
            folder.mkdir(parents=True, exist_ok=True)
            for original in sample.parent.glob(f"{sample.stem}.*"):
                if not (folder / original.name).exists():
                    shutil.copyfile(original, folder / original.name)
            return folder / sample.name
    raise InputError.at(COPIES, "", "cannot be written; start ccrp in a folder of your own")
