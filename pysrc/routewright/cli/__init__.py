"""The `routewright` command. Results go to standard output, and progress to standard error."""

import sys
import warnings
from typing import Annotated

import typer

from routewright import InputError, __version__
from routewright.cli import bench, check, inspect, learn, quote, report, solve, tune, waves
from routewright.cli.command import Command, with_groups_spread
from routewright.notes import keeping_notes
from routewright.phrases import printable

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
_FOR_A_DAY = (solve.solve, inspect.inspect, check.check, quote.quote, waves.dispatch, waves.replay)
for command in (*_FOR_A_DAY, learn.learn, tune.tune, bench.bench, report.report):
    app.command(cls=Command)(with_groups_spread(command))


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"routewright {__version__}")
        raise typer.Exit


@app.callback()
def _routewright(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Learns vehicle routing algorithms, and solves with them."""


def _harmless(message: str) -> str:
    return "\n".join(map(printable, message.split("\n")))


def main() -> None:
    """Runs the command. It exits with 2 for a fault in the input, and with 130 after Ctrl-C."""
    warnings.showwarning = lambda message, *_, **__: print(
        f"note: {_harmless(str(message))}", file=sys.stderr
    )
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        with keeping_notes():
            app(prog_name="routewright")
    except InputError as error:
        print(f"error: {_harmless(str(error))}", file=sys.stderr)
        sys.exit(2)
