"""bind, unbind, identity and apply."""

from collections.abc import Callable, Iterator

import click

from rulecomp.chemistry.aromaticity import Aromaticity, in_form
from rulecomp.cli import options as o
from rulecomp.cli.hints import aromaticity_hint
from rulecomp.cli.output import Output, at_least_one, tell
from rulecomp.core import molecules as as_rule
from rulecomp.core.composition import Options
from rulecomp.core.rule import LEFT, Rule
from rulecomp.errors import InputError, NoResultError, RulecompError, plural
from rulecomp.runner.applying import derivations, on_molecules
from rulecomp.runner.diagnosis import why_nothing

_MOLECULES_KEPT_FOR_DIAGNOSIS = 100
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


@click.command(cls=o.Job)
@click.argument("rules", type=o.PATH)
@MOLECULES
@o.shared(o.VALENCE, o.AROMATICITY, *o.READING, *o.output_options("smiles"))
def apply(settings: o.Settings, rules: str, molecules: tuple[str, ...]) -> None:
    """Apply rules to molecules, giving atom-mapped reactions.

    Every molecule of a dotted mixture must take part. A bad line of a file is reported, the rest
    still run and are written, and the exit status is then 2.

    \b
    Example:
      rulecomp apply p2.gml 'OC=CO.C=O'
    """
    output, options = Output(settings, "smiles"), settings.options
    loaded = list(settings.rules(rules))
    sample: list[Rule] = []
    count = faults = 0

    def reactions() -> Iterator[Rule]:
        nonlocal count, faults
        for item in settings.molecules_or_faults(*molecules):
            try:
                if isinstance(item, RulecompError):
                    raise item
                count += 1
                sample.extend([item] * (count <= _MOLECULES_KEPT_FOR_DIAGNOSIS))
                yield from list(derivations(loaded, item, options))
            except RulecompError as fault:
                faults += 1
                tell(f"error: {fault}")

    def in_other_form(form: Aromaticity) -> Iterator[Rule]:
        return (
            made for each in sample for made in derivations(loaded, in_form(each, form), options)
        )

    def why_none() -> str:
        hint = aromaticity_hint(settings.given["aromaticity"], in_other_form)
        return f"no reaction: {_why_no_reaction(loaded, sample, options)}{hint}"

    try:
        written = output.rules(at_least_one(reactions(), why_none), "Reactions")
    except NoResultError:
        if not faults:
            raise
        written = 0
    summary = f"{plural(written, 'reaction')} from {plural(count, 'molecule')}"
    if faults:
        raise InputError(f"{summary}, but {faults} more could not be used; see above")
    tell(summary)


def _why_no_reaction(rules: list[Rule], molecules: list[Rule], options: Options) -> str:
    hosts = [as_rule.identity(molecule) for molecule in molecules]
    for host in hosts:
        if len(host.components(LEFT)) > 1:
            for rule in rules:
                if next(on_molecules(host, rule, options, proper=False), None):
                    return (
                        "the rule matches, but not so that every molecule of the mixture takes part"
                    )
    reason = why_nothing(hosts, rules, options._replace(full=True, closed=True))
    parts = (len(rule.components(LEFT)) for rule in rules)
    if max(parts, default=0) > max((len(host.components()) for host in hosts), default=1):
        return f"{reason}; molecules that react with each other are joined by a dot, as in 'A.B'"
    return reason
