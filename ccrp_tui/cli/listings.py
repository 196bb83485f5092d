"""`ccrp rules` and `ccrp plugins`."""

import textwrap
from pathlib import Path

import click

from ccrp_tui.cli import options, report
from ccrp_tui.errors import printable
from ccrp_tui.files.rule_sets import load_rules, statute_advice
from ccrp_tui.files.rule_tables import DEFAULT_SET
from ccrp_tui.model.parameters import settings_of
from ccrp_tui.model.rule import Rule, cited, rules_in
from ccrp_tui.model.rule_set import About
from ccrp_tui.registry import installed

_UNBROKEN = "\N{NO-BREAK SPACE}"


def _indented(text: str) -> str:
    return textwrap.fill(
        text, 79, initial_indent="    ", subsequent_indent="    ", break_on_hyphens=False
    )


@click.command("rules", short_help="Show the rules in force, with their numbers.")
@click.argument("instance_path", metavar="[INSTANCE]", type=options.FILE, required=False)
@options.rules_option
@options.json_option
def rules_command(instance_path: Path | None, rules: str | None, as_json: bool) -> None:
    """Show the rules in force for INSTANCE, or those of a rule set, with their parameters.

    \b
    Examples:
      ccrp rules depot.toml
      ccrp rules --rules ns-2006,nl-atw
    """
    if instance_path:
        instance = options.open_instance(instance_path, rules)
        rule_set = instance.rules
        in_force = [rule for rule in rules_in(rule_set) if rule.applies(instance)]
    else:
        options.warn_of_broken_plugins()
        rule_set = load_rules(rules or DEFAULT_SET, None, options.tell)
        in_force = list(rules_in(rule_set))
    if as_json:
        sets = [{"name": about.name, **settings_of(about)} for about in rule_set.sets]
        documents = [
            _rule_document(rule, rule_set.sets[rule.clause_home.rule_set]) for rule in in_force
        ]
        report.print_json({"name": rule_set.name, "sets": sets, "rules": documents})
        return
    for index, about in enumerate(rule_set.sets):
        click.echo(("\n" if index else "") + f"Rule set: {printable(about.short_name)}")
        for line in about.lines():
            click.echo(_indented(line))
        _list([rule for rule in in_force if rule.clause_home.rule_set == index])
    if not rule_set.has_statute:
        # The advice ends in a line to copy, so the terminal is left to wrap it.
        click.echo("\n" + printable(statute_advice(rule_set)))


def _list(rules: list[Rule]) -> None:
    for title, hard in (("Rules", True), ("Preferences", False)):
        if chosen := [rule for rule in rules if (rule.weight is None) == hard]:
            click.echo(f"\n{title}")
        for rule in chosen:
            click.echo(f"  {cited(rule.name, rule.citation)}\n{_indented(rule.summary())}")
            # A line is not broken within a setting.
            if pairs := [text.replace(" ", _UNBROKEN) for text in rule.setting_texts()]:
                click.echo(_indented(", ".join(pairs)).replace(_UNBROKEN, " "))


def _rule_document(rule: Rule, about: About) -> dict[str, object]:
    return {
        "rule": rule.name,
        "set": about.name,
        "hard": rule.weight is None,
        "sentence": rule.summary(),
        "parameters": rule.settings(),
    }


@click.command("plugins", short_help="List the installed rules, solvers and exporters.")
@options.json_option
def plugins_command(as_json: bool) -> None:
    """List the installed plugins and what each brings.

    \b
    Example:
      ccrp plugins
    """
    registry = installed()
    if as_json:
        plugins = [vars(plugin) for plugin in registry.plugins]
        report.print_json({"plugins": plugins, "failures": registry.failures})
        return
    for plugin in registry.plugins:
        click.echo(f"{plugin.name} ({plugin.package} {plugin.version})")
        if not plugin.brings:
            click.echo(_indented("brings nothing; are its hooks marked with @hookimpl?"))
        for kind in ("rules", "rule_sets"):
            if names := plugin.brings.get(kind):
                click.echo(_indented(f"{kind.replace('_', ' ')}: {', '.join(names)}"))
        for solver in map(registry.solvers.__getitem__, plugin.brings.get("solvers", [])):
            kind = "step" if solver.is_part else "solver"
            missing = f" Cannot run: {solver.missing}." if solver.missing else ""
            click.echo(_indented(f"{kind} {solver.name}: {solver.summary}{missing}"))
        for ending in plugin.brings.get("exporters", []):
            click.echo(_indented(f"exporter {ending}: {registry.exporters[ending].summary}"))
    options.warn_of_broken_plugins()
