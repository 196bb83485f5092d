"""An instance as the text of its file, which is what every change is made to."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import tomli_w

from ccrp_tui.editing.edits import Edit, keys_after, plain
from ccrp_tui.errors import InputError
from ccrp_tui.files.instances import RuleSets, build_instance, read_document
from ccrp_tui.files.text import Notify
from ccrp_tui.files.toml import TomlDocument, parse_toml
from ccrp_tui.model.instance import Instance

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class InstanceText:
    """The text of an instance file, saved or not, and the rule sets under which it is read."""

    path: Path
    """Where it is or will be saved, which is where its rule-set files are looked for."""
    text: str
    rules: RuleSets | None = None
    """The sets of `--rules`, which take the place of its own."""
    what_if: Mapping[str, bool] = field(default_factory=dict)
    """The sets that are switched on and off by name besides."""

    @classmethod
    def read(
        cls, path: Path, rules: RuleSets | None = None, notify: Notify = lambda note: None
    ) -> "InstanceText":
        """Read a file, in whichever encoding. Only its syntax is checked."""
        return cls(path, read_document(path, notify).text, rules)

    @classmethod
    def of(cls, instance: Instance) -> "InstanceText | None":
        """Give the text that an instance was loaded from, unless a program has changed it since."""
        if (origin := instance.origin) is None:
            return None
        content = origin.content
        text = content if isinstance(content, str) else tomli_w.dumps(plain(content))
        source = cls(origin.path, text, origin.rules, origin.what_if)
        try:
            return source if source.instance == instance else None
        except InputError:
            logger.warning("%s no longer loads as it did", origin.path, exc_info=True)
            return None

    @cached_property
    def keys(self) -> TomlDocument:
        """The text, parsed."""
        return parse_toml(self.text, self.path)

    @cached_property
    def instance(self) -> Instance:
        """The text loaded like any file. Raises InputError if that fails."""
        return self.load(lambda note: None)

    def load(self, notify: Notify) -> Instance:
        """Load the text anew, with its rule-set files, and tell what had to be assumed."""
        return self._built(self.keys, notify)

    def preview(self, edits: Sequence[Edit]) -> Instance:
        """Load what `edited` would give, without the cost of making its text."""
        return self._built(keys_after(self.keys, edits), lambda note: None)

    def edited(self, edits: Sequence[Edit]) -> "InstanceText":
        """Make edits in the text. Whether it still loads shows when its `instance` is asked for."""
        if not edits:
            return self
        # tomlkit is slow to load, and most commands change no instance.
        from tomlkit.exceptions import TOMLKitError

        from ccrp_tui.editing.toml_edits import text_after

        wanted = keys_after(self.keys, edits)
        try:
            changed = replace(self, text=text_after(self.keys.text, edits))
            if changed.keys == wanted:
                return changed
            logger.error("An edit of %s gave other keys than were meant", self.path)
        except (TOMLKitError, InputError, ValueError):
            logger.exception("An edit of %s failed", self.path)
        cure = "nothing was changed, so make this change in an editor"
        raise InputError.at(self.path, "", f"is laid out in a way that ccrp cannot edit; {cure}")

    def _built(self, keys: Mapping[str, Any], notify: Notify) -> Instance:
        return build_instance(keys, self.path, self.rules, notify, self.what_if)
