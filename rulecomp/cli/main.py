"""The `rulecomp` command: finding the job, and ending cleanly however it goes."""

import gc
import io
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

import click

from rulecomp.cli.warning_log import WarningLog
from rulecomp.errors import NoResultError, RulecompError, RulecompWarning, suggest
from rulecomp.version import __version__

# A Makefile may call us hundreds of times, so only the command that is asked for is imported.
_MODULE_OF = {
    "compose": "composing",
    "bind": "molecules",
    "unbind": "molecules",
    "identity": "molecules",
    "invert": "composing",
    "apply": "applying",
    "pathway": "pathways",
    "order": "pathways",
    "extract": "extracting",
    "explore": "exploring",
    "patterns": "patterns",
    "convert": "composing",
    "check": "composing",
    "example": "examples",
}
_RECURSION_LIMIT = 12_000  # room for terms of the deepest nesting that --max-nesting allows


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULE_OF)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULE_OF:
            if ctx.resilient_parsing or cmd_name.startswith("-"):
                return None
            ctx.fail(f"unknown command '{cmd_name}'; {suggest(cmd_name, _MODULE_OF)}")
        command: click.Command = getattr(
            import_module(f"rulecomp.cli.{_MODULE_OF[cmd_name]}"), cmd_name
        )
        return command


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, message="rulecomp %(version)s")
def cli() -> None:
    """Compose chemical reaction rules.

    Results go to standard output, and all else to standard error. The exit status is 0 with
    results, 1 with none, and 2 for bad input, bad usage or a limit.

    \b
    Example:
      rulecomp example formose
      rulecomp pathway formose/formose.yaml
    """


class _Stopped(BaseException):
    """A signal, raised so that files and workers are cleaned up on the way out."""


def _stop(number: int, _frame: object) -> NoReturn:
    signal.signal(number, signal.SIG_IGN)  # a second Ctrl-C must not cut the cleaning short
    raise _Stopped(number)


def _say(message: str) -> None:
    try:
        click.echo(message, err=True)
    except OSError:
        _silence(2)


def _silence(descriptor: int) -> None:
    """Or Python would complain, as it exits, of what is still in the stream's buffer."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)


def run(arguments: Sequence[str]) -> int:
    """Run a command line, and give its exit status."""
    log = WarningLog(_say)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", RulecompWarning)
            warnings.showwarning = log.show
            with cli.make_context("rulecomp", list(arguments)) as context:
                context.call_on_close(log.sum_up)
                cli.invoke(context)
    except click.exceptions.Exit as request:
        return request.exit_code
    except click.ClickException as fault:
        fault.show()
        return 2
    except RulecompError as fault:
        _say(str(fault) if isinstance(fault, NoResultError) else f"error: {fault}")
        return fault.exit_status
    except MemoryError:
        _say("error: out of memory")
        return 2
    return 0


def main() -> NoReturn:
    if "_RULECOMP_COMPLETE" in os.environ:
        cli.main(prog_name="rulecomp")
    # Rules hold no cycles, and a search makes millions of small objects for the collector to scan.
    gc.set_threshold(100_000, 50, 100)
    sys.setrecursionlimit(_RECURSION_LIMIT)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace", newline="\n")
    elif sys.stdout is None:
        _say("error: standard output is closed")
        sys.exit(2)
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _stop)
    try:
        status = run(sys.argv[1:])
    except BrokenPipeError:
        status = 0  # the reader has all that it wants
    except _Stopped as stop:
        status = 128 + stop.args[0]
    try:
        sys.stdout.flush()
    except OSError:
        _silence(1)
    gc.freeze()  # or Python would scan every object once more as it exits
    sys.exit(status)
