"""What a step leaves to do on whole molecules: aromatic rings, and atoms that cannot be.

A template sees part of a ring at most. Whether the ring is aromatic afterwards, or has a Kekulé
form at all, shows only in the molecule.
"""

from collections.abc import Callable, Collection
from functools import lru_cache, partial
from typing import Any

from rulecomp.chemistry.atoms import AROMATIC, atom_of, bond_sum
from rulecomp.core.atoms import filled_valences
from rulecomp.core.composition import Settle
from rulecomp.core.conditions import is_template
from rulecomp.core.labels import Label
from rulecomp.core.queries import cyclic_bonds, ring_double_bond
from rulecomp.core.rule import ABSENT, LEFT, RIGHT, Pair, Rule, build_rule, changed_vertices


def settling(perceive: bool) -> Callable[[Rule], Settle | None]:
    """How the products of each rule are settled: those of templates, or with ``perceive`` all."""
    return partial(_for_rule, perceive)


def _for_rule(perceive: bool, rule: Rule) -> Settle | None:
    checks = is_template(rule)
    return partial(_settled, checks, perceive) if checks or perceive else None


def is_sound(reaction: Rule) -> bool:
    """Whether a concrete reaction makes no impossible atom or aromatic ring."""
    return _settled(True, False, reaction, True) is not None


def _settled(checks: bool, perceive: bool, rule: Rule, closed: bool) -> Rule | None:
    vertices = rule.vertices
    if closed:
        changed = {v for v in changed_vertices(rule) if vertices[v][RIGHT] is not None}
    else:
        whole = (c for c in rule.components(RIGHT) if all(vertices[v][LEFT] is None for v in c))
        changed = {vertex for component in whole for vertex in component}
    in_doubt = set(changed) if perceive else set()
    for vertex in changed:
        is_overbonded, unsettles_a_ring = _judged(vertices[vertex], *rule.incident[vertex].values())
        if checks and is_overbonded:
            return None
        if unsettles_a_ring:
            in_doubt.add(vertex)
    return _with_rings_perceived(rule, in_doubt, checks) if in_doubt else rule


@lru_cache(maxsize=1 << 14)
def _judged(labels: Pair, *bonds: Pair) -> tuple[bool, bool]:
    """Whether an atom ends with too many bonds, and whether its role in a ring changes."""
    excess, role = [], []
    for side, label in enumerate(labels):
        own = [bond for pair in bonds if (bond := pair[side]) is not None]
        atom = atom_of(label)
        usual = filled_valences(atom.element, atom.charge) if atom else ()
        excess.append(max(0, bond_sum(own) - usual[-1]) if usual else 0)
        double = atom and (atom.element, ring_double_bond(atom.element, atom.charge, bond_sum(own)))
        role.append(([pair[side] == AROMATIC for pair in bonds], double, "=" in own, len(own) > 3))
    is_aromatic = any(after == AROMATIC for _, after in bonds)
    return excess[RIGHT] > excess[LEFT], is_aromatic and role[LEFT] != role[RIGHT]


def _ring_systems(rule: Rule, atoms: Collection[int]) -> tuple[set[int], set[tuple[int, int]]]:
    """The atoms, with all that rings or aromatic bonds join to them, and the bonds in rings."""
    inner = {vertex for vertex, own in enumerate(rule.incident) if len(own) > 1}
    cyclic = cyclic_bonds(
        {
            v: [w for w, pair in rule.incident[v].items() if pair[RIGHT] and w in inner]
            for v in inner
        }
    )
    reached, found = list(atoms), set(atoms)
    for vertex in reached:
        for other, bond in rule.neighbours(vertex, RIGHT).items():
            if other not in found and (
                bond == AROMATIC or (min(vertex, other), max(vertex, other)) in cyclic
            ):
                found.add(other)
                reached.append(other)
    return found, cyclic


def _with_rings_perceived(rule: Rule, atoms: Collection[int], checks: bool) -> Rule | None:
    region, cyclic = _ring_systems(rule, atoms)
    inner = [(a, b) for a in region for b in rule.neighbours(a, RIGHT) if a < b and b in region]
    aromatic = [ends for ends in inner if rule.incident[ends[0]][ends[1]][RIGHT] == AROMATIC]
    if not aromatic and cyclic.isdisjoint(inner):
        return rule
    in_ring = {end for ends in cyclic.intersection(aromatic) for end in ends}
    if any(end not in in_ring for ends in aromatic for end in ends):
        return None if checks else rule
    rule = _rebonded(rule, {ends: "-" for ends in aromatic if ends not in cyclic})
    members = sorted(region.union(*(rule.neighbours(vertex, RIGHT) for vertex in region)))
    place = {vertex: position for position, vertex in enumerate(members)}
    edges = {
        (*sorted((place[a], place[b])), bond)
        for a in region
        for b, bond in rule.neighbours(a, RIGHT).items()
    }
    converted = _perceived(tuple([rule.label(v, RIGHT) for v in members]), frozenset(edges))
    if converted is None:
        return None if checks else rule
    labels = {(a, b): converted.get((place[a], place[b])) for a, b in inner}
    return _rebonded(rule, {ends: label for ends, label in labels.items() if label})


@lru_cache(maxsize=4096)
def _perceived(
    labels: tuple[Label, ...], edges: frozenset[Any]
) -> dict[tuple[int, ...], str] | None:
    from rulecomp.chemistry import rdkit_bridge

    bonds = [(source, target, (None, bond)) for source, target, bond in edges]
    part = build_rule("", [(None, label) for label in labels], bonds)
    return rdkit_bridge.converted_bonds(part, perceive=True)


def _rebonded(rule: Rule, labels: dict[tuple[int, int], str]) -> Rule:
    if all(rule.incident[a][b][RIGHT] == label for (a, b), label in labels.items()):
        return rule
    incident = list(rule.incident)
    for (source, target), label in labels.items():
        pair = (incident[source].get(target, ABSENT)[LEFT], label)
        if pair != incident[source][target]:
            incident[source] = {**incident[source], target: pair}
            incident[target] = {**incident[target], source: pair}
    marks = tuple(
        mark
        for mark in rule.stereo
        if mark.side == LEFT
        or len(mark.centre) == 1
        or labels.get((mark.centre[0], mark.centre[1]), "=") == "="
    )
    graph = rule.vertices, tuple(incident)
    return Rule(rule.name, *graph, rule.constraints, rule.variable_names, rule.file_ids, marks)
