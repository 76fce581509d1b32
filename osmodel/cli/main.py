"""The `osmodel` program: finds the commands, and turns errors into messages and exit statuses."""

import importlib
import io
import pkgutil
import sys
import warnings
from collections.abc import Sequence
from typing import Annotated

import typer

from osmodel import __version__
from osmodel.cli import commands, output
from osmodel.errors import InputError, OsmodelError, OsmodelWarning


def _version(asked: bool) -> None:
    if asked:
        print(f"osmodel {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Earthquake analysis and base isolation, with an independent second opinion.

    Add --debug to any command to see a traceback.
    """


def application() -> typer.Typer:
    """Return the program with every command."""
    app = typer.Typer(
        add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False
    )
    app.callback()(_root)
    for module in pkgutil.iter_modules(commands.__path__):
        app.command(module.name)(importlib.import_module(f"{commands.__name__}.{module.name}").command)
    return app


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the program and exit: 0 done, 1 a failed check or analysis, 2 bad input."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A name that the terminal's code page lacks must not cost the results.
        sys.stdout.reconfigure(errors="backslashreplace")
    with warnings.catch_warnings():
        warnings.simplefilter("default", OsmodelWarning)
        warnings.showwarning = lambda message, *_, **__: output.say(f"Warning: {message}")
        try:
            application()([word for word in words if word != "--debug"], prog_name="osmodel")
        except Exception as fault:
            if "--debug" in words:
                raise
            message = str(fault)
            if not isinstance(fault, OsmodelError):
                message = f"osmodel itself failed ({fault!r}). Run again with --debug, and report it."
            output.say(f"Error: {message}")
            if "--json" in words:
                output.print_json({"error": message})
            sys.exit(2 if isinstance(fault, InputError) else 1)
