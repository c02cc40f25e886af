"""Showing how far a long job is, on a terminal only."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

import click

from rulecomp.cli.output import Output

Item = TypeVar("Item")
_SECONDS_BETWEEN = 0.2


def counted(items: Iterable[Item], noun: str, output: Output) -> Iterator[Item]:
    if not sys.stderr.isatty() or (sys.stdout.isatty() and not (output.file or output.folder)):
        yield from items
        return
    shown, line = time.monotonic(), ""
    for count, item in enumerate(items, 1):
        yield item
        if time.monotonic() > shown + _SECONDS_BETWEEN:
            shown, line = time.monotonic(), f"{count} {noun}"
            click.echo(f"{line}\r", err=True, nl=False)
    click.echo(f"{' ' * len(line)}\r", err=True, nl=False)
