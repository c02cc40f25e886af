"""Composites that renew their own reactive site, and so make a polymer.

A *turn* is a composite with an overlap onto itself: its site, a part of its left side, maps
into its right side. It is a finding if folding that overlap again and again grows a chain.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rulecomp.chemistry.atoms import atom_of, composition, hill_formula
from rulecomp.chemistry.hydrogens import (
    open_valence,
    with_counted_hydrogens,
    with_terminal_hydrogens,
)
from rulecomp.core.composition import Options, compose, overlaps
from rulecomp.core.constraints import labels_of
from rulecomp.core.limits import Budget
from rulecomp.core.molecules import bind, graph_of, mixture, molecules_of
from rulecomp.core.overlaps import match_matrix
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.runner.patterns.chains import Chain, chain_of
from rulecomp.runner.search import Found, Search, explore


class Polymer(NamedTuple):
    sequence: tuple[str, ...]
    rule: Rule  # one turn
    site: tuple[int, ...]  # vertices of the rule's left side
    unit: Rule  # with a variable at each end that leads to the next unit
    formula: str
    by_products: tuple[Rule, ...]
    deleted: str  # the formula of what the rules drop, as a template drops its water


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
    if any("H" in labels_of(constraint) for rule in rules for constraint in rule.constraints):
        rules = list(map(with_terminal_hydrogens, rules))
    search = Search.of(rules, [bind(mixture(monomers))] if monomers else [], options, max_atoms)
    search = search._replace(prepare=with_counted_hydrogens)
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
            plain = event.rule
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


def _preference(finding: _Finding) -> tuple[object, ...]:
    """Of the rotations of a turn, show one that starts from a site without charge or radical."""
    rule, site = finding.polymer.rule, finding.polymer.site
    atoms = filter(None, (atom_of(rule.vertices[vertex][LEFT]) for vertex in site))
    excited = sum(bool(atom.charge or atom.radicals) for atom in atoms)
    return excited, len(rule.on_side(LEFT)), -len(site), finding.steps


def _repeats(finding: _Finding, earlier: _Finding) -> bool:
    steps, earlier_steps = Counter(finding.steps), Counter(earlier.steps)
    units = len(finding.chain.members) // len(earlier.chain.members)
    # A unit that flips over from turn to turn shows its chain only in pairs.
    same_chain = (finding.chain.ring(n) == earlier.chain.ring(n * units) for n in (1, 2))
    if steps >= earlier_steps and any(same_chain):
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
        formula = hill_formula(
            composition(chain.unit.label(v, RIGHT) for v in range(len(chain.members)))
        )
        by_products = tuple(molecule for molecule in others if molecule not in monomers)
        names = tuple(rules[step].name for step in steps)
        deleted = _deleted(rules[step] for step in steps)
        site_atoms = tuple(sorted(site))
        polymer = Polymer(names, turn, site_atoms, chain.unit, formula, by_products, deleted)
        yield _Finding(polymer, steps, chain, frozenset(monomers) - frozenset(others))


def _deleted(rules: Iterable[Rule]) -> str:
    pairs = [pair for rule in rules for pair in rule.vertices]
    gone = composition(left for left, right in pairs if left is not None and right is None)
    new = composition(right for left, right in pairs if left is None and right is not None)
    return hill_formula(gone - new)


def _grows_from(monomers: list[Rule], turn: Rule, chain: Chain, budget: Budget) -> bool:
    """The unit holds bound atoms, and no pattern that merely stands in for another monomer."""
    unbound = [vertex for vertex in chain.members if turn.vertices[vertex][LEFT] is not None]
    if len(unbound) == len(chain.members) or any(open_valence(turn, v, RIGHT) for v in unbound):
        return False
    rows = match_matrix(turn, mixture(monomers), LEFT, budget)
    return not any(matches and not set(order).isdisjoint(chain.members) for order, matches in rows)
