"""Applying a rule to molecules: a full composition with their identity rule."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from itertools import accumulate, groupby, pairwise
from operator import or_
from typing import Any

from rulecomp.chemistry.settling import is_sound
from rulecomp.core.composition import Options, compose
from rulecomp.core.conditions import is_template
from rulecomp.core.duplicates import Reactions
from rulecomp.core.indexing import RuleIndex
from rulecomp.core.limits import Budget
from rulecomp.core.matching import components_of
from rulecomp.core.molecules import graph_of, identity, mixture, molecules_of
from rulecomp.core.overlaps import Overlap, Row, joined_rows, selections, sorted_rows
from rulecomp.core.parts import Memory
from rulecomp.core.rule import LEFT, RIGHT, Derived, Rule
from rulecomp.core.stereo import flat
from rulecomp.errors import shorten, warn


def on_molecules(
    host: Rule, rule: Rule, options: Options, proper: bool, memory: Memory | None = None
) -> Iterator[Rule]:
    """``host`` has whole molecules on its right. If ``proper``, every one must take part."""
    options = options._replace(overlap="super", full=True, closed=True)
    if not components_of(rule, LEFT):
        options = options._replace(overlap="parallel", full=False)
    components = host.components(RIGHT) if proper else []
    if proper and len(components) > len(components_of(rule, LEFT)):
        return iter(())
    if len(components) < 2:
        return compose(host, rule, options, memory=memory)
    return compose(host, rule, options, touching_all(components), memory=memory)


def touching_all(components: Sequence[Sequence[int]]) -> Callable[[Overlap], bool]:
    component_of = {vertex: index for index, members in enumerate(components) for vertex in members}
    return lambda overlap: len({component_of[v] for v in overlap.values()}) == len(components)


class Block:
    """A molecule or mixture that is ready for rules, with the matches found in it so far."""

    def __init__(self, molecule: Rule, index: RuleIndex) -> None:
        if molecule.variable_names:
            warn("a molecule has a variable, which a rule may fill in; [R] is an inert substituent")
        self.host = identity(molecule).renamed(molecule.name)
        self.features = index.everything if molecule.variable_names else index.features(self.host)
        self.components = self.host.components()
        self.notes: dict[Derived, Any] = {}  # what others have worked out, by rule
        self._rows: dict[Derived, list[Row]] = {}

    def rows(self, rule: Rule, options: Options) -> list[Row]:
        if rule.derived not in self._rows:
            budget = Budget(options.limits, self.host.name, rule.name)
            screened = not self.host.variable_names
            self._rows[rule.derived] = sorted_rows(rule, self.host, budget, screened)
        return self._rows[rule.derived]


class Applier:
    """Rules that are ready for many molecules. Neighbours of one name are cases of one template."""

    def __init__(self, rules: Iterable[Rule], options: Options, warns: bool = False) -> None:
        self.warns = warns  # of products that cannot be
        self.rules = list(rules)
        self.options = options._replace(overlap="super", full=True, closed=True)
        self.index = RuleIndex(self.rules)
        self._template = list(
            accumulate((a.name != b.name for a, b in pairwise(self.rules)), initial=0)
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Applier, (self.rules, self.options, self.warns)

    def block(self, molecule: Rule) -> Block:
        return Block(molecule, self.index)

    def candidates(self, blocks: Sequence[Block]) -> Iterator[list[Rule]]:
        """The rules that may apply so that every molecule takes part, template by template."""
        features = reduce(or_, [block.features for block in blocks])
        count = sum([len(block.components) for block in blocks])
        for _, numbers in groupby(self.index.candidates(features), self._template.__getitem__):
            cases = [self.rules[number] for number in numbers]
            if cases := [rule for rule in cases if len(components_of(rule, LEFT)) >= count]:
                yield cases

    def reactions(self, *blocks: Block) -> Iterator[Rule]:
        """The proper derivations from a mixture of the blocks, as concrete rules."""
        host = blocks[0].host if len(blocks) == 1 else None
        for cases in self.candidates(blocks):
            host = host or mixture(block.host for block in blocks)
            yield from self.of_template(cases, blocks, host)

    def of_template(self, cases: list[Rule], blocks: Sequence[Block], host: Rule) -> Iterator[Rule]:
        made: Iterator[Rule] = (
            each for rule in cases for each in self._of_rule(rule, blocks, host)
        )
        if self.warns and not is_template(cases[0]):
            made = map(_warning_if_unsound, made)
        # Rules of one file may share its name, and those that are no templates stay apart.
        are_cases = cases[1:] and (is_template(cases[0]) or cases[0].stereo)
        return filter(Reactions().is_new, made) if are_cases else made

    def _of_rule(self, rule: Rule, blocks: Sequence[Block], host: Rule) -> Iterator[Rule]:
        if len(blocks) == 1:
            components = blocks[0].components
            return compose(
                host, rule, self.options, touching_all(components) if components[1:] else None
            )
        sizes = [len(block.host.vertices) for block in blocks]
        rows, places = joined_rows(
            [(n, b.rows(rule, self.options)) for n, b in zip(sizes, blocks, strict=True)]
        )
        components = [
            [place[vertex] for vertex in members]
            for place, block in zip(places, blocks, strict=True)
            for members in block.components
        ]
        options = self.options
        chosen = selections(rows, True, Budget(options.limits, host.name, rule.name))
        return compose(host, rule, options, touching_all(components), along=chosen)


def _warning_if_unsound(reaction: Rule) -> Rule:
    """A plain rule means just what it says, so its products are not corrected or dropped."""
    if not is_sound(reaction):
        warn(f"a product has an impossible atom or aromatic ring, in '{shorten(reaction.name)}'")
    return reaction


def derivations(rules: Iterable[Rule], molecule: Rule, options: Options) -> Iterator[Rule]:
    """The proper derivations from a molecule or mixture, as concrete rules."""
    applier = Applier(rules, options)
    yield from applier.reactions(applier.block(molecule))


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
