"""Composites that renew their own reactive site, and so make a polymer.

A *turn* is a composite with an overlap onto itself: its site, a part of its left side, maps
into its right side. The same overlap is folded several times. The atoms that one turn brings in
and that stay in the chain are the repeat unit, which must be the same from turn to turn.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from rulecomp.chemistry.atoms import atom_of, composition, hill_formula
from rulecomp.core.composition import Options, compose, overlaps
from rulecomp.core.gluing import Rejection, glue, positions
from rulecomp.core.limits import Budget
from rulecomp.core.molecules import bind, graph_of, mixture, molecules_of
from rulecomp.core.overlaps import Overlap, match_matrix
from rulecomp.core.rule import LEFT, RIGHT, Edge, Pair, Rule, build_rule, compact
from rulecomp.runner.exploring import Found, Search, explore


class Polymer(NamedTuple):
    sequence: tuple[str, ...]
    rule: Rule  # one turn
    site: tuple[int, ...]  # vertices of the rule's left side
    unit: Rule  # with a variable at each end that leads to the next unit
    formula: str
    by_products: tuple[Rule, ...]


class _Chain(NamedTuple):
    members: list[int]  # the unit, as vertices of one turn
    unit: Rule
    ring: Rule  # the unit with its ends joined, which is the same wherever the chain is cut


class _Finding(NamedTuple):
    polymer: Polymer
    steps: tuple[int, ...]
    ring: Rule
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
    return excited, len(rule.on_side(LEFT)) - len(site), finding.steps


def _repeats(finding: _Finding, earlier: _Finding) -> bool:
    steps, earlier_steps = Counter(finding.steps), Counter(earlier.steps)
    if finding.ring == earlier.ring and steps >= earlier_steps:
        return True  # a rotation, or the same with a detour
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
        chain = _chain(turn, site, options, budget)
        if chain is None or (monomers and not _grows_from(monomers, turn, chain, budget)):
            continue
        in_use = {*site.values(), *chain.members}
        others = [
            graph_of(turn, RIGHT, members)
            for members in turn.components(RIGHT)
            if in_use.isdisjoint(members)
        ]
        formula = hill_formula(
            composition(chain.unit.label(v, RIGHT) for v in range(len(chain.members)))
        )
        by_products = tuple(molecule for molecule in others if molecule not in monomers)
        polymer = Polymer(names, turn, tuple(sorted(site)), chain.unit, formula, by_products)
        yield _Finding(polymer, steps, chain.ring, frozenset(monomers) - frozenset(others))


def _grows_from(monomers: list[Rule], turn: Rule, chain: _Chain, budget: Budget) -> bool:
    """The unit holds bound atoms, and no pattern that merely stands in for another monomer."""
    if all(turn.vertices[vertex][LEFT] is not None for vertex in chain.members):
        return False
    rows = match_matrix(turn, mixture(monomers), LEFT, budget)
    return not any(matches and not set(order).isdisjoint(chain.members) for order, matches in rows)


def _lag(site: Overlap) -> int:
    """For how many later turns an atom can remain part of the site."""
    longest = 1
    for vertex in site:
        passed = set()
        while vertex in site and vertex not in passed:
            passed.add(vertex)
            vertex = site[vertex]
        if vertex not in site:
            longest = max(longest, len(passed))
    return longest


def _chain(turn: Rule, site: Overlap, options: Options, budget: Budget) -> _Chain | None:
    lag = _lag(site)
    cases = [turn]
    latest = {vertex: vertex for vertex in range(len(turn.vertices))}
    # For each vertex of the fold: the turn that brought it in, and which vertex of a turn it is.
    origin = {vertex: (0, vertex) for vertex in latest if vertex not in site}
    for number in range(1, 2 * lag + 2):
        overlap = {vertex: latest[image] for vertex, image in site.items()}
        moved, latest = positions(cases[0], turn, overlap)
        glued = (glue(case, turn, overlap, budget, options.exact) for case in cases)
        cases = [
            rule
            for result in glued
            if not isinstance(result, Rejection)
            for rule in result
            if not options.accept or options.accept(rule)
        ]
        if not cases:
            return None
        origin = {moved[vertex]: born for vertex, born in origin.items() if vertex in moved}
        origin.update((at, (number, vertex)) for vertex, at in latest.items() if vertex not in site)
    for members in cases[0].components(RIGHT):
        one, following = (_unit(cases[0], members, origin, number) for number in (lag, lag + 1))
        if one and following and one.ring == following.ring:
            return one
    return None


def _unit(
    fold: Rule, chain: list[int], origin: dict[int, tuple[int, int]], number: int
) -> _Chain | None:
    """What one turn added to a component, if that is bonded to what another turn added."""
    born = [vertex for vertex in chain if origin.get(vertex, (-1, 0))[0] == number]
    index = {origin[vertex][1]: position for position, vertex in enumerate(born)}
    vertices: list[Pair] = [(None, fold.label(vertex, RIGHT)) for vertex in born]
    inner: list[Edge] = []
    ends: list[tuple[int, Pair, int | None]] = []
    for position, vertex in enumerate(born):
        for other, bond in fold.neighbours(vertex, RIGHT).items():
            other_number, role = origin.get(other, (-1, -1))
            if other_number == number:
                inner += [(position, index[role], (None, bond))] if position < index[role] else []
            else:
                ends.append(
                    (position, (None, bond), index.get(role) if other_number > number else None)
                )
    if all(partner is None for _, _, partner in ends):
        return None

    names = fold.variable_names + ("",) * len(ends)
    stubs: list[Pair] = [(None, len(fold.variable_names) + i) for i in range(len(ends))]
    outer = [(position, len(born) + i, bond) for i, (position, bond, _) in enumerate(ends)]
    unit = compact(build_rule("repeat unit", vertices + stubs, inner + outer, (), names))

    # Joining the ends can make loops and double edges, so each bond becomes two vertices.
    joined = inner + [
        (start, partner, bond) for start, bond, partner in ends if partner is not None
    ]
    links: list[Edge] = []
    for source, target, bond in joined:
        path = [source, len(vertices), len(vertices) + 1, target]
        vertices += [(bond[RIGHT], bond[RIGHT])] * 2
        links += [(a, b, (None, "-")) for a, b in pairwise(path)]
    return _Chain(list(index), unit, build_rule("", vertices, links, (), fold.variable_names))
