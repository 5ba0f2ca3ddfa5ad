"""The `reactons` command: its subcommands, and how it ends."""

import atexit
import gc
import os
import signal
import sys
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from explorer.cli.console import arguments, say
from explorer.model.errors import ExplorerError
from explorer.model.version import __version__

_COMMANDS = {
    "demo": "demo.demo",
    "decompose": "decompose.decompose",
    "check": "check.check",
    "load": "load.load",
    "trace": "trace.trace",
    "label": "label.label",
    "pathways": "dynamics.pathways",
    "cores": "dynamics.cores",
    "query": "query.query",
    "list": "networks.list_networks",
    "drop": "networks.drop",
    "browser": "browser.browser",
    "server": "server.app",
    "draw": "draw.draw",
    "export": "export.export",
}


class _Commands(TyperGroup):
    """Imports a subcommand only when it is called for, which keeps a quick one quick."""

    def list_commands(self, ctx: Any) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if cmd_name not in _COMMANDS:
            return None
        module, attribute = _COMMANDS[cmd_name].split(".")
        target = getattr(import_module(f"explorer.cli.{module}"), attribute)
        holder = typer.Typer(rich_markup_mode=None)
        if isinstance(target, typer.Typer):
            holder.add_typer(target, name=cmd_name)
        else:
            holder.command(cmd_name)(target)
        return typer.main.get_group(holder).commands[cmd_name]


app = typer.Typer(cls=_Commands, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"reactons {__version__}")
        raise typer.Exit


@app.callback()
def reactons(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """See where matter goes in a reaction network.

    Example: reactons demo
    """


def main() -> None:
    """Run the command. Bad input exits with 2 and one message."""
    # Python's own handler would wait for a solver to return. Stores and files are safe against a sudden end.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    ExplorerError.names_flags = True
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(1_000_000)  # a run makes millions of small values, and hardly any garbage cycles
    atexit.register(gc.freeze)  # or Python's last collection walks through them all
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(arguments(sys.argv[1:]), prog_name="reactons")
    except ExplorerError as error:
        say(f"error: {error}")
        sys.exit(2)
