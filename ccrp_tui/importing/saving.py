"""Writing what an import has made. People edit instances by hand, so none is lost to it."""

from collections.abc import Sequence
from pathlib import Path

from ccrp_tui.errors import InputError
from ccrp_tui.files.atomic import require_writable, write_atomically
from ccrp_tui.files.overwriting import SPREADSHEET_ENDINGS, keep_copy, require_apart
from ccrp_tui.files.rosters import default_roster_path, roster_text
from ccrp_tui.files.text import Notify, read_bytes
from ccrp_tui.importing.builder import Imported
from ccrp_tui.model.times import plural


def require_instance_place(out: Path) -> None:
    if out.suffix.lower() in SPREADSHEET_ENDINGS:
        raise InputError.at(out, "", "an instance is no spreadsheet; end its name with .toml")
    require_writable(out)


class Files:
    """The instance and its roster, if their places can take them."""

    def __init__(self, imported: Imported, out: Path, tables: Sequence[Path]) -> None:
        self._instance = imported.instance
        self._data = {out: imported.text.encode()}
        if imported.roster:
            self._data[default_roster_path(out)] = roster_text(imported.roster).encode()
        for path in self._data:
            require_writable(path)
            require_apart(path, [*tables, *self._instance.rules.files])

    @property
    def in_the_way(self) -> list[Path]:
        """The files that hold something else."""
        there = [path for path in self._data if path.exists()]
        return [path for path in there if read_bytes(path) not in (b"", self._data[path])]

    def write(self, notify: Notify) -> str:
        """Returns a sentence on what was saved."""
        for path in self.in_the_way:
            notify(f"What {path} held before is kept as {keep_copy(path)}.")
        for path, data in self._data.items():
            write_atomically(path, data)
        duties = plural(len(self._instance.copies), "duty", "duties")
        names = " and ".join(map(str, self._data))
        return f"Saved as {names}: {duties} a week, rules {self._instance.rules.name}."
