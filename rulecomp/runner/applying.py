"""Applying a rule to molecules: a full composition with their identity rule."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from rulecomp.core.composition import Options, compose, distinct
from rulecomp.core.matching import components_of
from rulecomp.core.molecules import graph_of, identity, mixture, molecules_of
from rulecomp.core.overlaps import Overlap
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.core.stereo import flat
from rulecomp.errors import warn


def on_molecules(host: Rule, rule: Rule, options: Options, proper: bool) -> Iterator[Rule]:
    """``host`` has whole molecules on its right. If ``proper``, every one must take part."""
    options = options._replace(overlap="super", full=True, closed=True)
    if not components_of(rule, LEFT):
        options = options._replace(overlap="parallel", full=False)
    components = host.components(RIGHT) if proper else []
    if proper and len(components) > len(components_of(rule, LEFT)):
        return iter(())
    if len(components) < 2:
        return compose(host, rule, options)
    component_of = {vertex: index for index, members in enumerate(components) for vertex in members}

    def touches_all(overlap: Overlap) -> bool:
        return len({component_of[image] for image in overlap.values()}) == len(components)

    return compose(host, rule, options, touches_all)


def derivations(rules: Iterable[Rule], molecule: Rule, options: Options) -> Iterator[Rule]:
    """The proper derivations from a molecule or mixture, as concrete rules."""
    if molecule.variable_names:
        warn("a molecule has a variable, which a rule may fill in; [R] is an inert substituent")
    host = identity(molecule).renamed(molecule.name)
    for _, cases in groupby(rules, lambda rule: rule.name):
        yield from distinct(
            made for rule in cases for made in on_molecules(host, rule, options, proper=True)
        )


def conversions(rule: Rule, educts: Rule, products: Rule, options: Options) -> Iterator[Rule]:
    """The concrete rules by which a rule turns one mixture into exactly the other."""
    for concrete in on_molecules(identity(educts), rule, options, proper=False):
        yield from giving(concrete, products, options)


def giving(concrete: Rule, products: Rule, options: Options) -> Iterator[Rule]:
    """The rule if it makes just these molecules. An unspecified element meets any parity, and
    with ``refine`` takes it on."""
    made = graph_of(concrete, RIGHT)
    if flat(made) != flat(products):
        return
    if not products.stereo or (not options.refine and (not made.stereo or made == products)):
        yield concrete
        return
    stated = identity(mixture(part for part in molecules_of(products) if part.stereo))
    stated = stated.marked(mark._replace(source=()) for mark in stated.stereo)

    def takes_whole_molecules(overlap: Overlap) -> bool:
        return all(
            len(stated.incident[v]) == len(concrete.neighbours(w, RIGHT))
            for v, w in overlap.items()
        )

    plain = Options(full=True, closed=True, limits=options.limits)
    for composite in compose(concrete, stated, plain, takes_whole_molecules):
        yield composite.renamed(concrete.name) if options.refine else concrete
        if not options.refine:
            return
