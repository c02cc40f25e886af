"""compose, invert, convert and check."""

from collections.abc import Iterable, Iterator

import click

from rulecomp.chemistry.aromaticity import Aromaticity, in_form
from rulecomp.cli import options as o
from rulecomp.cli.faults import Faults
from rulecomp.cli.hints import aromaticity_hint, frugal, succeeds
from rulecomp.cli.output import Output, at_least_one, print_text, tell
from rulecomp.core.composition import Options, compose_all
from rulecomp.core.composition import invert as invert_rule
from rulecomp.core.molecules import graph_of
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.errors import RulecompError, plural, warn
from rulecomp.readers.rules import entries
from rulecomp.runner.diagnosis import why_nothing
from rulecomp.runner.lint import reviews
from rulecomp.writers.tables import explanation

_RULES_KEPT_FOR_DIAGNOSIS = 100
RULES = click.argument("rules", nargs=-1, required=True, type=o.PATH)


@click.command(cls=o.Job)
@click.argument("first", type=o.PATH)
@click.argument("second", type=o.PATH)
@click.argument("more", nargs=-1, type=o.PATH)
@click.option("--explain", is_flag=True, help="Show the match matrix and each selection's fate.")
@click.option("--keep-duplicates", is_flag=True, help="Give a rule for every overlap.")
@o.shared(*o.OVERLAPS, o.EXACT, o.VALENCE, *o.READING, *o.output_options("gml"))
def compose(
    settings: o.Settings, first: str, second: str, more: tuple[str, ...], explain: bool
) -> None:
    """Compose rules: FIRST acts first, then SECOND, and so on.

    Each is a rule file, a folder of them, or - for standard input. Every rule of one is composed
    with every rule of the next.

    \b
    Example:
      rulecomp compose p3_aldehyde.gml p1.gml
    """
    output, options = Output(settings), settings.options
    current: Iterable[Rule] = settings.rules(first)
    for path in (second, *more):
        current = _stage(current, list(settings.rules(path)), path, options, explain)
    tell(plural(output.rules(current, "Composites"), "composite"))


def _stage(
    firsts: Iterable[Rule], seconds: list[Rule], path: str, options: Options, explain: bool
) -> Iterator[Rule]:
    sample: list[Rule] = []

    def watched() -> Iterator[Rule]:
        for first in firsts:
            if len(sample) < _RULES_KEPT_FOR_DIAGNOSIS:
                sample.append(first)
            for second in seconds if explain else ():
                for text in explanation(first, second, options):
                    tell(text)
            yield first

    def in_other_form(form: Aromaticity) -> Iterator[Rule]:
        molecules = (r for r in sample if all(p[LEFT] in (None, p[RIGHT]) for p in r.vertices))
        redrawn = (in_form(graph_of(r, RIGHT), form) for r in molecules)
        return compose_all(redrawn, seconds, frugal(options))

    def why_none() -> str:
        reason = why_nothing(sample, seconds, options)
        hint = aromaticity_hint("", in_other_form) if reason.startswith("no match") else ""
        if not hint and not options.full and options.overlap == "super":
            dependent = options._replace(overlap="dependent")
            if succeeds(lambda: compose_all(sample, seconds, frugal(dependent))):
                hint = (
                    "; it must lie wholly in what the rule before shows. For overlaps in part, "
                    "try --overlap dependent"
                )
        return f"no composite with {path}: {reason}{hint}"

    return at_least_one(compose_all(watched(), seconds, options), why_none)


@click.command(cls=o.Job)
@RULES
@o.shared(o.EXACT, *o.READING, *o.output_options("gml"))
def invert(settings: o.Settings, rules: tuple[str, ...]) -> None:
    """Swap the sides of each rule, and restate its constraints.

    \b
    Example:
      rulecomp invert p0.gml
    """
    output = Output(settings)

    def inverses() -> Iterator[Rule]:
        for rule in faults.rules(settings, *rules):
            try:
                cases = invert_rule(rule, settings.options.exact, settings.limits)
            except RulecompError as fault:
                faults.report(fault)
                continue
            if not cases:
                warn(f"'{rule.name}' has no inverse, since its constraints cannot hold")
            yield from cases

    with Faults() as faults:
        output.rules(at_least_one(inverses(), lambda: "no rule has an inverse"), "Inverses")


@click.command(cls=o.Job)
@RULES
@o.shared(*o.READING, *o.output_options("gml"))
def convert(settings: o.Settings, rules: tuple[str, ...]) -> None:
    """Write rules in another format.

    \b
    Example:
      rulecomp convert p0.gml p2.gml --to smarts
    """
    with Faults() as faults:
        read = faults.rules(settings, *rules)
        Output(settings).rules(at_least_one(read, lambda: "there is no rule"))


@click.command(cls=o.Job)
@RULES
@o.shared(*o.READING)
def check(settings: o.Settings, rules: tuple[str, ...]) -> None:
    """Look for faults in rule files.

    Lists what cannot be read, atoms or charge not conserved, impossible valences, constraints
    that cannot hold, and duplicates. The exit status is 0 if there is no fault, 2 if something
    cannot be read, and otherwise 1.

    \b
    Example:
      rulecomp check p0.gml p1.gml
    """
    count = faults = unreadable = 0
    items = (each for path in rules for each in entries(settings.claim(path), settings.reading))
    for found in reviews(items, settings.limits):
        is_read = all(fault.rule is not None for fault in found)
        count += is_read
        unreadable += not is_read
        faults += len(found)
        print_text(f"{fault}\n" for fault in found)
    tell(f"{plural(count, 'rule')} read, {plural(faults, 'fault')}")
    if faults:
        raise click.exceptions.Exit(2 if unreadable else 1)
