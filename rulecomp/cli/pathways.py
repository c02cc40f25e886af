"""pathway and order."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path

import click

from rulecomp.chemistry.aromaticity import Aromaticity
from rulecomp.chemistry.smiles import net_reaction, sum_of
from rulecomp.cli import options as o
from rulecomp.cli.hints import aromaticity_hint, succeeds
from rulecomp.cli.output import Output, tell
from rulecomp.core.molecules import graph_of
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.errors import NoResultError, plural, shorten, warn
from rulecomp.readers.pathways import read_pathway
from rulecomp.readers.text import STANDARD_INPUT
from rulecomp.runner.pathways import Order, Pathway, Stage, destinations, fold, orders, results
from rulecomp.writers.pathway import pathway_yaml
from rulecomp.writers.report import Report, Row, Section
from rulecomp.writers.tables import atom_table, table

FILE = click.argument("file", type=o.PATH, metavar="FILE.yaml")
_SHARED = (o.EXACT, o.VALENCE, o.AROMATICITY, *o.READING)
_RUNS_ON_MOLECULES = (
    "a step must build on atoms that earlier rules mention, but these do run on whole molecules: "
    "add educts to 'bind', pin steps with 'reaction', or use --trace"
)


def _read(settings: o.Settings, file: str, form: Aromaticity | None = None) -> Pathway:
    reading = settings.reading._replace(aromaticity=form) if form else settings.reading
    return read_pathway(file, reading, settings.options.exact)


def _with_hint(
    fault: NoResultError,
    settings: o.Settings,
    file: str,
    given: Pathway,
    attempt: Callable[[Pathway], Iterable[object]],
) -> NoResultError:
    def in_other_form(form: Aromaticity) -> Iterable[object]:
        other = _read(settings, file, form) if file != STANDARD_INPUT else given
        molecules = ((each.molecules, each.bind, each.net) for each in (given, other))
        return () if len(set(molecules)) == 1 else attempt(other)

    return NoResultError(f"{fault}{aromaticity_hint(settings.given['aromaticity'], in_other_form)}")


def _net_reactions(rules: list[Rule], bound: Sequence[Rule]) -> Iterator[str]:
    """A line for each run of results that differ in their atom maps alone."""
    inside = f"  (with bound {sum_of(molecule.name for molecule in bound)})" if bound else ""
    numbered = enumerate(rules, 1)
    for _, run in groupby(
        numbered, lambda each: [graph_of(each[1], side) for side in (LEFT, RIGHT)]
    ):
        (start, rule), *others = run
        which = f"results {start}-{start + len(others)}" if others else f"result {start}"
        yield f"{which}: {net_reaction(rule)}{inside}"


@click.command(cls=o.Job)
@FILE
@click.option("--trace", is_flag=True, help="Give every concrete atom map of 'net'.")
@click.option("--steps", is_flag=True, help="Also give the composites after each step.")
@o.shared(*_SHARED, *o.output_options("gml"))
def pathway(settings: o.Settings, file: str, trace: bool, steps: bool) -> None:
    """Fold the steps of a pathway into rules for its net effect.

    \b
    Example:
      rulecomp pathway formose.yaml -o formose.html
    """
    output, options = Output(settings), settings.options
    given = _read(settings, settings.claim(file))
    stages: list[Stage] = []
    try:
        stages.extend(fold(given, options, trace))
    except NoResultError as fault:
        if given.net and not trace and succeeds(lambda: results(given, options, trace=True)):
            raise NoResultError(f"{fault}\n  {_RUNS_ON_MOLECULES}") from None
        raise _with_hint(
            fault, settings, file, given, lambda p: results(p, options, trace)
        ) from None
    finally:
        rows = [(s.number or "", shorten(s.label), len(s.composites)) for s in stages]
        if rows:
            tell(table([("step", "rule", "composites"), *rows]))
    final = stages[-1].composites
    tell("\n".join(_net_reactions(final, () if trace else given.bind)))
    if trace:
        tell(atom_table([destinations(rule, given.overall(), settings.limits) for rule in final]))

    sections = [Section(final, plural(len(final), "result"), [str(given.net)] if given.net else [])]
    if steps and (output.format != "html" or output.folder):
        sections[:0] = [Section(stage.composites) for stage in stages[:-1] if stage.number]
    shown = [stage for stage in stages if stage.label != "net" or stage.number]
    labelled = [Row(f"{s.number}. {s.label}" if s.number else s.label, *s[2:]) for s in shown]
    output.report(Report(given.name, sections, labelled))


@click.command(cls=o.Job)
@FILE
@click.option(
    "--all", "every", is_flag=True, help="Also give orders that only swap independent steps."
)
@o.shared(*_SHARED, *o.output_options("table", "table", "yaml"))
def order(settings: o.Settings, file: str, every: bool) -> None:
    """Find the orders in which a pathway's steps realise its net reaction.

    With --to yaml, or -o FILE.yaml, the result is a pathway file that `pathway` runs.

    \b
    Example:
      rulecomp order formose.yaml
    """
    output, options = Output(settings, "table", ("table", "yaml")), settings.options
    given = _read(settings, settings.claim(file))
    try:
        found = list(orders(given, options, every))
    except NoResultError as fault:
        raise _with_hint(fault, settings, file, given, lambda p: orders(p, options)) from None
    if output.format == "yaml":
        _write_pathways(found, output)
    else:
        output.findings(Report(given.name, _sections(found)))
    tell(plural(len(found), "order"))


def _sections(found: list[Order]) -> Iterator[Section]:
    for number, each in enumerate(found, 1):
        reactions = [str(reaction) for reaction in each.reactions]
        rows = list(zip(range(1, len(reactions) + 1), each.sequence, reactions, strict=True))
        yield Section(
            each.composites,
            f"order {number}: {', '.join(each.sequence)}",
            [*table(rows).splitlines(), plural(len(each.composites), "composite")],
            {"sequence": list(each.sequence), "reactions": reactions},
        )


def _write_pathways(found: list[Order], output: Output) -> None:
    if output.folder:
        folder = Path(output.folder)
        output.files((each.pathway.name, [pathway_yaml(each.pathway, folder)]) for each in found)
        return
    if len(found) > 1:
        warn(
            f"a pathway file holds one order, the first of {len(found)}; --out-dir writes them all"
        )
    output.text([pathway_yaml(found[0].pathway, Path(output.file or "-").parent)])
