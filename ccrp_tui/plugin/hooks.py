"""The hooks that a plugin may implement. It is found by an entry point in the group `ccrp`."""

from collections.abc import Iterable
from pathlib import Path

import pluggy

from ccrp_tui.model.rule import Rule
from ccrp_tui.plugin.exporter import Exporter
from ccrp_tui.plugin.solver import Solver

PROJECT = "ccrp"
hookimpl = pluggy.HookimplMarker(PROJECT)
_hookspec = pluggy.HookspecMarker(PROJECT)


@_hookspec
def ccrp_rules() -> Iterable[type[Rule]]:
    """Rule classes, which rule sets can then switch on by name."""
    raise NotImplementedError


@_hookspec
def ccrp_rule_sets() -> Iterable[Path]:
    """Rule-set files, each known by its name without `.toml`."""
    raise NotImplementedError


@_hookspec
def ccrp_solvers() -> Iterable[Solver]:
    """Solvers. Import the engine inside `run`, never here."""
    raise NotImplementedError


@_hookspec
def ccrp_exporters() -> Iterable[Exporter]:
    """Exporters, each chosen by a file ending."""
    raise NotImplementedError
