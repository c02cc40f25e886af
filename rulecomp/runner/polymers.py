"""Composites that renew their own reactive site, and so make a polymer.

A *turn* is a composite with an overlap onto itself: its site, a part of its left side, maps
into its right side. It is a finding if folding that overlap again and again grows a chain.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rulecomp.chemistry.atoms import atom_of, composition, hill_formula
from rulecomp.core.composition import Options, compose, overlaps
from rulecomp.core.limits import Budget
from rulecomp.core.molecules import bind, graph_of, mixture, molecules_of
from rulecomp.core.overlaps import match_matrix
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.runner.chains import Chain, chain_of
from rulecomp.runner.exploring import Found, Search, explore


class Polymer(NamedTuple):
    sequence: tuple[str, ...]
    rule: Rule  # one turn
    site: tuple[int, ...]  # vertices of the rule's left side
    unit: Rule  # with a variable at each end that leads to the next unit
    formula: str
    by_products: tuple[Rule, ...]


class _Finding(NamedTuple):
    polymer: Polymer
    steps: tuple[int, ...]
    chain: Chain
    monomers: frozenset[Rule]


def polymers(
    rules: Sequence[Rule],
    monomers: Sequence[Rule],
    depth: int,
    options: Options,
    max_atoms: int | None = None,
) -> list[Polymer]:
    search = Search.of(rules, [bind(mixture(monomers))] if monomers else [], options, max_atoms)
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
            names = tuple(rules[step].name for step in sequences[-1])
            level += _findings(event.rule, sequences[-1], names, parts, options)
            continue
        for finding in sorted(level, key=_preference):
            if not any(_repeats(finding, earlier) for earlier in kept):
                kept.append(finding)
        level = []
    return [finding.polymer for finding in kept]


def _preference(finding: _Finding) -> tuple[object, ...]:
    """Of the rotations of a turn, show one that starts from a site without charge or radical."""
    rule, site = finding.polymer.rule, finding.polymer.site
    atoms = filter(None, (atom_of(rule.vertices[vertex][LEFT]) for vertex in site))
    excited = sum(bool(atom.charge or atom.radicals) for atom in atoms)
    return excited, len(rule.on_side(LEFT)), -len(site), finding.steps


def _repeats(finding: _Finding, earlier: _Finding) -> bool:
    steps, earlier_steps = Counter(finding.steps), Counter(earlier.steps)
    units = len(finding.chain.members) // len(earlier.chain.members)
    if steps >= earlier_steps and finding.chain.ring() == earlier.chain.ring(units):
        return True  # the same chain by a rotation, with a detour, or several units at a time
    times = len(finding.steps) // len(earlier.steps)
    repeated = Counter({step: count * times for step, count in earlier_steps.items()})
    return times > 1 and steps == repeated and finding.monomers == earlier.monomers


def _findings(
    turn: Rule,
    steps: tuple[int, ...],
    names: tuple[str, ...],
    monomers: list[Rule],
    options: Options,
) -> Iterator[_Finding]:
    budget = Budget(options.limits, turn.name, turn.name)
    for site in overlaps(turn, turn, options, budget):
        if set(site.values()) <= site.keys():
            continue  # the site stays where it is
        made = [(members, graph_of(turn, RIGHT, members)) for members in turn.components(RIGHT)]
        if any(m in monomers and not set(members).isdisjoint(site.values()) for members, m in made):
            continue  # the site is on a monomer that this turn did not use
        chain = chain_of(turn, site, options, budget)
        if chain is None or (monomers and not _grows_from(monomers, turn, chain, budget)):
            continue
        in_use = {*site.values(), *chain.members}
        others = [molecule for members, molecule in made if in_use.isdisjoint(members)]
        formula = hill_formula(
            composition(chain.unit.label(v, RIGHT) for v in range(len(chain.members)))
        )
        by_products = tuple(molecule for molecule in others if molecule not in monomers)
        polymer = Polymer(names, turn, tuple(sorted(site)), chain.unit, formula, by_products)
        yield _Finding(polymer, steps, chain, frozenset(monomers) - frozenset(others))


def _grows_from(monomers: list[Rule], turn: Rule, chain: Chain, budget: Budget) -> bool:
    """The unit holds bound atoms, and no pattern that merely stands in for another monomer."""
    if all(turn.vertices[vertex][LEFT] is not None for vertex in chain.members):
        return False
    rows = match_matrix(turn, mixture(monomers), LEFT, budget)
    return not any(matches and not set(order).isdisjoint(chain.members) for order, matches in rows)
