"""`ccrp rules` and `ccrp plugins`."""

import textwrap
from pathlib import Path

import click
import tomli_w

from ccrp_tui.cli import options, report
from ccrp_tui.errors import printable
from ccrp_tui.files.rule_sets import DEFAULT_SET, load_rules
from ccrp_tui.model.rule import Rule
from ccrp_tui.registry import installed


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
      ccrp rules --rules basic
    """
    if instance_path:
        instance = options.open_instance(instance_path, rules)
        name, in_force = instance.rules.name, [r for r in instance.rules if r.applies(instance)]
    else:
        options.warn_of_broken_plugins()
        rule_set = load_rules(rules or DEFAULT_SET, None, options.tell)
        name, in_force = rule_set.name, list(rule_set)
    if as_json:
        report.print_json({"name": name, "rules": list(map(_rule_document, in_force))})
        return
    click.echo(f"Rule set: {printable(name)}")
    for title, hard in (("Rules", True), ("Preferences", False)):
        if chosen := [rule for rule in in_force if (rule.weight is None) == hard]:
            click.echo(f"\n{title}")
        for rule in chosen:
            click.echo(f"  {rule.name}\n{_indented(rule.summary())}")
            if settings := [_setting(key, value) for key, value in rule.settings().items()]:
                click.echo(_indented(", ".join(settings)).replace("\N{NO-BREAK SPACE}", " "))


def _setting(key: str, value: object) -> str:
    """One `key = value` that is not broken across lines."""
    line = " ".join(tomli_w.dumps({key: value}).split()).replace("[ ", "[").replace(", ]", "]")
    return line.replace(" ", "\N{NO-BREAK SPACE}")


def _rule_document(rule: Rule) -> dict[str, object]:
    return {
        "rule": rule.name,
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
