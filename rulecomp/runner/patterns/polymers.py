"""Composites that renew their own reactive site, and so make a polymer.

A *turn* is a composite with an overlap onto itself: its site, a part of its left side, maps
into its right side. It is a finding if folding that overlap again and again grows a chain.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from rulecomp.chemistry.atoms import atom_of, composition, hill_formula
from rulecomp.chemistry.hydrogens import (
    open_valence,
    with_counted_hydrogens,
    with_terminal_hydrogens,
)
from rulecomp.chemistry.smiles import side_smiles, smiles_of
from rulecomp.core.composition import Options, compose, overlaps
from rulecomp.core.conditions import is_template
from rulecomp.core.constraints import labels_of
from rulecomp.core.labels import Label, is_open_atom
from rulecomp.core.limits import Budget, Limits
from rulecomp.core.molecules import bind, graph_of, mixture, molecules_of, unbind
from rulecomp.core.overlaps import match_matrix
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.runner.patterns.chains import Chain, chain_of
from rulecomp.runner.plainest import plainest
from rulecomp.runner.search import Found, Search, explore


class Polymer(NamedTuple):
    """A sequence of steps that grows a chain. ``rule`` is one turn of it.

    ``site``, ``unit`` and ``by_products`` are SMILES, and ``*`` leads to the next unit. ``formula``
    is the unit's, and ``deleted`` that of what the rules drop, as a template drops its water.
    """

    sequence: tuple[str, ...]
    rule: Rule
    site: str
    unit: str
    formula: str
    by_products: tuple[str, ...]
    deleted: str
    unit_graph: Rule


class _Finding(NamedTuple):
    polymer: Polymer
    site: tuple[int, ...]  # vertices of the turn's left side
    steps: tuple[int, ...]
    kinds: Counter[int | str]  # the steps, with the cases of a template as one
    chain: Chain
    monomers: frozenset[Rule]


def polymers(
    rules: Sequence[Rule],
    monomers: Sequence[Rule],
    depth: int,
    options: Options,
    max_atoms: int | None = None,
) -> list[Polymer]:
    if any("H" in labels_of(constraint) for rule in rules for constraint in rule.constraints):
        rules = list(map(with_terminal_hydrogens, rules))
    search = Search.of(rules, [bind(mixture(monomers))] if monomers else [], options, max_atoms)
    search = search._replace(prepare=partial(_to_go_on_from, options.limits))
    if monomers:
        # The first step of a turn may prepare the chain and leave the monomer alone.
        beside = options._replace(overlap="parallel")
        seeds = (
            (i, c) for i, rule in enumerate(rules) for c in compose(search.starts[0], rule, beside)
        )
        search = search._replace(seeds=tuple(seeds))
    parts = [part for monomer in monomers for part in molecules_of(monomer)]
    sequences: list[tuple[int, ...]] = [() for _ in search.starts]
    kept: list[_Finding] = []
    level: list[_Finding] = []
    for event in explore(search, depth):
        if isinstance(event, Found):
            sequences.append((*(sequences[event.parent] if event.parent >= 0 else ()), event.step))
            if (plain := plainest(event.rule, options.limits)) is None:
                continue
            fuller = with_counted_hydrogens(plain)
            for turn in [plain] if fuller is plain else [fuller, plain]:
                if found := list(_findings(turn, sequences[-1], rules, parts, options)):
                    level += found
                    break
            continue
        for finding in sorted(level, key=_preference):
            if not any(_repeats(finding, earlier) for earlier in kept):
                kept.append(finding)
        level = []
    return [finding.polymer for finding in kept]


def _to_go_on_from(limits: Limits, rule: Rule) -> Rule:
    """An atom whose charge a template leaves open must not turn out to be the next step's ion."""
    return with_counted_hydrogens(plainest(rule, limits) or rule)


def _preference(finding: _Finding) -> tuple[object, ...]:
    """Of the rotations of a turn, show one that starts from a site without charge or radical."""
    rule, site = finding.polymer.rule, finding.site
    atoms = filter(None, (atom_of(rule.vertices[vertex][LEFT]) for vertex in site))
    excited = sum(bool(atom.charge or atom.radicals) for atom in atoms)
    return excited, len(rule.on_side(LEFT)), -len(site), finding.steps


def _repeats(finding: _Finding, earlier: _Finding) -> bool:
    steps, earlier_steps = Counter(finding.steps), Counter(earlier.steps)
    units = len(finding.chain.members) // len(earlier.chain.members)
    # A unit that flips over from turn to turn shows its chain only in pairs.
    same_chain = (finding.chain.ring(n) == earlier.chain.ring(n * units) for n in (1, 2))
    if finding.kinds >= earlier.kinds and any(same_chain):
        return True  # the same chain by a rotation, with a detour, or several units at a time
    times = len(finding.steps) // len(earlier.steps)
    repeated = Counter({step: count * times for step, count in earlier_steps.items()})
    return times > 1 and steps == repeated and finding.monomers == earlier.monomers


def _findings(
    turn: Rule,
    steps: tuple[int, ...],
    rules: Sequence[Rule],
    monomers: list[Rule],
    options: Options,
) -> Iterator[_Finding]:
    budget = Budget(options.limits, turn.name, turn.name)
    made = [(members, graph_of(turn, RIGHT, members)) for members in turn.components(RIGHT)]
    unused = {vertex for members, molecule in made if molecule in monomers for vertex in members}
    for site in overlaps(turn, turn, options, budget):
        if set(site.values()) <= site.keys():
            continue  # the site stays where it is
        if not unused.isdisjoint(site.values()):
            continue  # the site is on a monomer that this turn did not use
        chain = chain_of(turn, site, options, Budget(options.limits, turn.name, turn.name))
        if chain is None or (monomers and not _grows_from(monomers, turn, chain, budget)):
            continue
        in_use = {*site.values(), *chain.members}
        others = [molecule for members, molecule in made if in_use.isdisjoint(members)]
        atoms = (chain.unit.label(vertex, RIGHT) for vertex in range(len(chain.members)))
        polymer = Polymer(
            sequence=tuple(rules[step].name for step in steps),
            rule=turn,
            site=".".join(side_smiles(turn, LEFT, sorted(site))),
            unit=smiles_of(chain.unit),
            formula=hill_formula(_elements(atoms)),
            by_products=tuple(smiles_of(each) for each in others if each not in monomers),
            deleted=_deleted([rules[step] for step in steps], turn, monomers),
            unit_graph=chain.unit,
        )
        kinds = Counter(rules[step].name if is_template(rules[step]) else step for step in steps)
        used = frozenset(monomers) - frozenset(others)
        yield _Finding(polymer, tuple(site), steps, kinds, chain, used)


def _elements(labels: Iterable[Label]) -> Counter[str]:
    return composition("*" if is_open_atom(x) and not atom_of(x) else x for x in labels)


def _deleted(steps: list[Rule], turn: Rule, monomers: list[Rule]) -> str:
    if any(map(is_template, steps)):
        # A leaving group is as large as the molecule has it, which only the turn shows.
        steps = [turn, *map(unbind, monomers)]
    pairs = [pair for rule in steps for pair in rule.vertices]
    gone = _elements(left for left, right in pairs if left is not None and right is None)
    new = _elements(right for left, right in pairs if left is None and right is not None)
    return hill_formula(gone - new)


def _grows_from(monomers: list[Rule], turn: Rule, chain: Chain, budget: Budget) -> bool:
    """The unit holds bound atoms, and no pattern that merely stands in for another monomer."""
    unbound = [vertex for vertex in chain.members if turn.vertices[vertex][LEFT] is not None]
    if len(unbound) == len(chain.members) or any(open_valence(turn, v, RIGHT) for v in unbound):
        return False
    rows = match_matrix(turn, mixture(monomers), LEFT, budget)
    return not any(matches and not set(order).isdisjoint(chain.members) for order, matches in rows)
