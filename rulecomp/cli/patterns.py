"""patterns polymer and patterns autocatalysis."""

import click

from rulecomp.chemistry.smiles import sum_of
from rulecomp.cli import options as o
from rulecomp.cli.output import Output, tell
from rulecomp.errors import InputError, NoResultError, plural
from rulecomp.runner.patterns import Cycle, Polymer, cycles, polymers
from rulecomp.writers.report import Report, Section
from rulecomp.writers.tables import table

RULES = click.argument("rules", nargs=-1, required=True, type=o.PATH)
_SHARED = (o.VALENCE, o.AROMATICITY, *o.READING, *o.output_options("table", "table"))


@click.group()
def patterns() -> None:
    """Find polymerisation or autocatalysis in a set of rules.

    \b
    Example:
      rulecomp patterns autocatalysis p0.gml p1.gml p2.gml p3.gml --bind OCC=O --food C=O --depth 8
    """


@patterns.command(cls=o.Job)
@RULES
@click.option(
    "--monomer",
    multiple=True,
    metavar="MOLECULES",
    help="Bind a fresh copy each turn; may be repeated.",
)
@o.DEPTH
@o.MAX_ATOMS
@o.shared(o.EXACT, *_SHARED)
def polymer(
    settings: o.Settings,
    rules: tuple[str, ...],
    monomer: tuple[str, ...],
    depth: int,
    max_atoms: int | None,
) -> None:
    """Find sequences that renew their own reactive site, and so grow a chain.

    \b
    Example:
      rulecomp patterns polymer propagation.gml --monomer C=C --depth 2
    """
    output = Output(settings, "table", ("table",))
    monomers = list(settings.molecules(*monomer))
    found = polymers(list(settings.rules(*rules)), monomers, depth, settings.options, max_atoms)
    if not found:
        advice = "" if monomers else "; a step-growth polymer needs --monomer"
        raise NoResultError(f"no sequence of up to {plural(depth, 'step')} grows a chain{advice}")
    output.findings(Report("Polymers", [_polymer(n, each) for n, each in enumerate(found, 1)]))
    tell(plural(len(found), "polymer"))


def _polymer(number: int, found: Polymer) -> Section:
    rows = [
        ("site", found.site),
        ("repeat unit", f"{found.formula}  {found.unit}"),
        ("by-products", sum_of(found.by_products)),
        *[("deleted atoms", found.deleted)] * bool(found.deleted),
    ]
    facts = {
        "sequence": list(found.sequence),
        "unit": found.formula,
        "unit_smiles": found.unit,
        "site": found.site,
        "by_products": list(found.by_products),
        "deleted": found.deleted,
    }
    title = f"polymer {number}: {', '.join(found.sequence)}"
    drawn = found.unit_graph.renamed(f"repeat unit {found.formula}")
    return Section([found.rule], title, table(rows).splitlines(), facts, drawn)


@patterns.command(cls=o.Job)
@RULES
@click.option(
    "--bind",
    multiple=True,
    required=True,
    metavar="MOLECULE",
    help="The molecule to be multiplied.",
)
@click.option(
    "--food", multiple=True, metavar="MOLECULES", help="Freely available; may be repeated."
)
@o.DEPTH
@o.shared(*_SHARED)
def autocatalysis(
    settings: o.Settings,
    rules: tuple[str, ...],
    bind: tuple[str, ...],
    food: tuple[str, ...],
    depth: int,
) -> None:
    """Find the shortest sequences that turn a molecule and food into more of that molecule.

    \b
    Example:
      rulecomp patterns autocatalysis p0.gml p1.gml p2.gml p3.gml --bind OCC=O --food C=O --depth 8
    """
    output = Output(settings, "table", ("table",))
    seed, *others = settings.molecules(*bind)
    if others:
        raise InputError("--bind takes one molecule here, or one dotted mixture")
    loaded, feed = list(settings.rules(*rules)), list(settings.molecules(*food))
    found = list(cycles(loaded, seed, feed, depth, settings.options))
    if not found:
        raise NoResultError(f"no sequence of up to {plural(depth, 'step')} makes more {seed.name}")
    output.findings(Report("Autocatalysis", [_cycle(n, each) for n, each in enumerate(found, 1)]))
    tell(plural(len(found), "cycle"))


def _cycle(number: int, found: Cycle) -> Section:
    reactions = list(found.reactions)
    rows = [*zip(range(1, len(reactions) + 1), found.sequence, reactions, strict=True)]
    notes = [
        f"net: {found.net}",
        *table(rows).splitlines(),
        plural(len(found.composites), "atom map"),
    ]
    facts = {"sequence": list(found.sequence), "net": found.net, "reactions": reactions}
    return Section(found.composites, f"cycle {number}: {', '.join(found.sequence)}", notes, facts)
