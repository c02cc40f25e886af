"""pathway and order."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path

import click

from rulecomp.api.reports import Wishes, pathway_report
from rulecomp.chemistry.aromaticity import Aromaticity
from rulecomp.chemistry.smiles import net_reaction, sum_of
from rulecomp.cli import options as o
from rulecomp.cli.hints import aromaticity_hint, frugal, succeeds
from rulecomp.cli.output import Output, tell
from rulecomp.core.composition import Options
from rulecomp.core.molecules import graph_of
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.errors import InputError, NoResultError, plural, shorten, warn
from rulecomp.readers.pathways import pathway_in, read_pathway
from rulecomp.readers.text import STANDARD_INPUT, Text, from_path
from rulecomp.runner.following import NO_ATOM
from rulecomp.runner.pathways import Order, Pathway, Stage, destinations, fold, orders, results
from rulecomp.writers.pathway import pathway_yaml
from rulecomp.writers.report import Report, Section
from rulecomp.writers.tables import atom_table, table

FILE = click.argument("file", type=o.PATH)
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


def _opened(settings: o.Settings, file: str) -> tuple[bool, Text]:
    """Whether the file holds mapped reactions, and its text."""
    text = from_path(settings.claim(file), settings.limits, settings.reading.encoding)
    if text.suffix in (".yaml", ".yml"):
        return False, text
    from rulecomp.readers.routes import holds_routes

    return holds_routes(text)


def _hint(given: Pathway, options: Options, trace: bool) -> str:
    if not trace and given.net and succeeds(lambda: results(given, frugal(options), True, NO_ATOM)):
        return f"\n  {_RUNS_ON_MOLECULES}"
    steps = tuple(step if step.full else step._replace(overlap="dependent") for step in given.steps)
    if not trace and succeeds(lambda: results(given._replace(steps=steps), frugal(options))):
        return "\n  the steps do fold along overlaps in part: add 'overlap: dependent' to the file"
    return ""


@click.command(cls=o.Job)
@FILE
@click.option("--trace", is_flag=True, help="Give every concrete atom map of 'net'.")
@click.option("--steps", is_flag=True, help="Also give the composites after each step.")
@click.option(
    "--follow", metavar="ELEMENTS", help="Tell maps apart by these atoms: C, C,N or heavy."
)
@o.radius(None)
@click.option("--overlay", is_flag=True, help="Draw the bonds that change only on the way.")
@o.shared(*_SHARED, *o.output_options("gml"))
def pathway(
    settings: o.Settings,
    file: str,
    trace: bool,
    steps: bool,
    follow: str | None,
    radius: int | None,
    overlay: bool,
) -> None:
    """Fold a pathway, a route or a mechanism into its net effect.

    FILE is a pathway in YAML, or mapped reactions: .rsmi, a table, an RD file or a route tree.

    \b
    Example:
      rulecomp pathway formose.yaml -o formose.html
    """
    output, options = Output(settings, "svg" if overlay else "gml"), settings.options
    if overlay and (output.format not in ("svg", "html") or radius is not None):
        raise InputError("--overlay draws the whole reaction: as svg or html, and without --radius")
    wishes = Wishes.of(steps, follow, radius, overlay)
    is_route, text = _opened(settings, file)
    if is_route:
        from rulecomp.cli.routes import fold_routes

        fold_routes(text, settings, wishes, output)
        return
    given = pathway_in(text, file, settings.reading, options.exact)
    options, followed = wishes.witnessed(options), wishes.followed
    stages: list[Stage] = []
    try:
        stages.extend(fold(given, options, trace, followed))
    except NoResultError as fault:
        if hint := _hint(given, options, trace):
            raise NoResultError(f"{fault}{hint}") from None
        raise _with_hint(
            fault, settings, file, given, lambda p: results(p, frugal(options), trace, followed)
        ) from None
    finally:
        rows = [(s.number or "", shorten(s.label), len(s.composites)) for s in stages]
        if rows:
            tell(table([("step", "rule", "composites"), *rows]))
    final = stages[-1].composites
    tell("\n".join(_net_reactions(final, () if trace else given.bind)))
    if trace:
        tell(
            atom_table(
                [destinations(rule, given.overall(), settings.limits, followed) for rule in final]
            )
        )
    # A page shows the steps in a table of its own.
    wishes = wishes._replace(steps=steps and (output.format != "html" or bool(output.folder)))
    output.report(pathway_report(given, stages, options, wishes))


@click.command(cls=o.Job)
@FILE
@click.option(
    "--all", "every", is_flag=True, help="Also give orders that only swap independent steps."
)
@o.shared(*_SHARED, *o.output_options("table", "table", "yaml"))
def order(settings: o.Settings, file: str, every: bool) -> None:
    """Find the orders in which a pathway's steps realise its net reaction.

    With --to yaml, or -o FILE.yaml, the result is a pathway file that `pathway` runs. FILE may
    also hold the mapped reactions of a route, in any order.

    \b
    Example:
      rulecomp order formose.yaml
    """
    output, options = Output(settings, "table", ("table", "yaml")), settings.options
    is_route, text = _opened(settings, file)
    if is_route:
        from rulecomp.cli.routes import order_routes

        order_routes(text, settings, output)
        return
    given = pathway_in(text, file, settings.reading, options.exact)
    try:
        found = list(orders(given, options, every))
    except NoResultError as fault:
        raise _with_hint(
            fault, settings, file, given, lambda p: orders(p, frugal(options))
        ) from None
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
