"""The command group, and what happens to errors."""

import io
import sys
from importlib import import_module
from os.path import lexists

import click
from click.shell_completion import CompletionItem

from ccrp_tui import logs
from ccrp_tui.errors import CRASHED, InputError, printable, suggest

BAD_INPUT = 2
OPEN = "open"
COMMANDS = {
    "check": "check:check_command",
    "solve": "solve:solve_command",
    "repair": "solve:repair_command",
    "improve": "solve:improve_command",
    "size": "size:size_command",
    "compare": "compare:compare_command",
    "allocate": "solve:allocate_command",
    "assign": "assign:assign_command",
    "import": "import_:import_command",
    "update": "update:update_command",
    "export": "export:export_command",
    "rules": "listings:rules_command",
    "plugins": "listings:plugins_command",
    OPEN: "open:open_command",
}


class _Commands(click.Group):
    """Loads a command only when it is used, and takes anything else for a file to open."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module, name = COMMANDS[cmd_name].split(":")
        command: click.Command = getattr(import_module(f"ccrp_tui.cli.{module}"), name)
        return command

    def shell_complete(self, ctx: click.Context, incomplete: str) -> list[CompletionItem]:
        return super().shell_complete(ctx, incomplete) or [CompletionItem(incomplete, "file")]

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        known = (*COMMANDS, "--version", *ctx.help_option_names)
        is_for_the_group = args[0] in known if args else ctx.resilient_parsing
        if is_for_the_group:
            return super().parse_args(ctx, args)
        if args and args[0].isalpha() and not ctx.resilient_parsing and not lexists(args[0]):
            ctx.fail(f'"{args[0]}" is neither a command nor a file; {suggest(args[0], COMMANDS)}')
        return super().parse_args(ctx, [OPEN, *args])


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"]},
    subcommand_metavar="[INSTANCE [ROSTER] | COMMAND ...]",
)
@click.version_option(package_name="ccrp", prog_name="ccrp")
def ccrp() -> None:
    """Check, optimise, repair and share cyclic crew rosters.

    An INSTANCE is a depot's file, with its duties, groups and rules. Without a command ccrp opens
    the terminal app; without a file, too, it offers the files nearby and the samples.

    Exit status: 0 legal or done, 1 not legal, 2 bad input.

    \b
    Examples:
      ccrp depot.toml
      ccrp solve depot.toml -o depot.roster.toml
    """


def run(began: float) -> None:
    """Run the command, which `began` at that time, and turn its errors into exit statuses."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    if warning := logs.configure():
        click.echo(printable(warning), err=True)
    try:
        ccrp(prog_name="ccrp", obj=began)
    except InputError as error:
        click.echo(str(error), err=True)
        sys.exit(BAD_INPUT)
    except Exception as error:
        from ccrp_tui import crashes  # Its libraries are slow to load.

        click.echo(crashes.report_error(error), err=True)
        sys.exit(CRASHED)
