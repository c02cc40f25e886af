"""bind, unbind and identity."""

from collections.abc import Callable

import click

from rulecomp.cli import options as o
from rulecomp.cli.output import Output, at_least_one
from rulecomp.core import molecules as as_rule
from rulecomp.core.rule import Rule

MOLECULES = click.argument("molecules", nargs=-1, required=True, type=o.PATH)


def _molecule_command(make: Callable[[Rule], Rule], summary: str) -> click.Command:
    name = make.__name__
    help = f"""{summary}

    MOLECULES are SMILES strings, .smi, .sdf, .mol or graph .gml files, or - for standard input.
    A dotted SMILES is one mixture.

    \b
    Example:
      rulecomp {name} 'OCC=O'
    """

    @click.command(name, cls=o.Job, help=help)
    @MOLECULES
    @o.shared(o.AROMATICITY, *o.READING, *o.output_options("gml"))
    def command(settings: o.Settings, molecules: tuple[str, ...]) -> None:
        rules = map(make, settings.molecules(*molecules))
        Output(settings).rules(at_least_one(rules, lambda: "there is no molecule"))

    return command


bind = _molecule_command(as_rule.bind, "Make a rule that creates each molecule.")
unbind = _molecule_command(as_rule.unbind, "Make a rule that deletes each molecule.")
identity = _molecule_command(as_rule.identity, "Make a rule that leaves each molecule as it is.")
