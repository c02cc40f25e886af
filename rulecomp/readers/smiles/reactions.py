"""Atom-mapped reaction SMILES as concrete rules."""

from rulecomp.chemistry.hydrogens import add_hydrogens
from rulecomp.core.labels import Label
from rulecomp.core.limits import Limits
from rulecomp.core.marks import following
from rulecomp.core.rule import ABSENT, LEFT, Edge, Pair, Rule, build_rule, compact
from rulecomp.errors import plural, warn
from rulecomp.readers.draft import Draft
from rulecomp.readers.smiles.mapped_atoms import move_hydrogens, product_vertices, vertex_ids
from rulecomp.readers.smiles.molecules import WrittenGraph
from rulecomp.readers.smiles.syntax import Notation


def mapped_rule(
    reactants: WrittenGraph, products: WrittenGraph, notation: Notation, name: str, limits: Limits
) -> Rule:
    numbered = [
        [(atom.map_number, offset) for atom, offset in zip(side.atoms, side.offsets, strict=True)]
        for side in (reactants, products)
    ]
    place = product_vertices(notation, *numbered)
    draft = Draft(limits)
    vertices: list[Pair] = [(draft.label(atom.text, notation), None) for atom in reactants.atoms]
    numbers = [atom.map_number for atom in reactants.atoms]
    for atom, vertex in zip(products.atoms, place, strict=True):
        if vertex == len(vertices):
            vertices.append((None, draft.label(atom.text, notation)))
            numbers.append(atom.map_number)
        else:
            left = vertices[vertex][LEFT]
            same = atom.text == reactants.atoms[vertex].text
            right: Label | None = left if same else draft.label(atom.text, notation)
            vertices[vertex] = (left, right)
    pairs: dict[tuple[int, int], Pair] = {ends: (b, None) for ends, b in reactants.bonds.items()}
    for (source, target), bond in products.bonds.items():
        ends = (min(place[source], place[target]), max(place[source], place[target]))
        pairs[ends] = (pairs.get(ends, ABSENT)[LEFT], bond)
    edges: list[Edge] = [(*ends, pair) for ends, pair in pairs.items()]

    one_sided = sum(None in pair for pair in vertices)
    if one_sided and reactants.atoms and products.atoms:
        count = plural(one_sided, "atom")
        warn(f"{notation.place}: the rule deletes or creates {count} without a partner in the map")
    before = dict(enumerate(reactants.hydrogens))
    after = dict(zip(place, products.hydrogens, strict=True))
    kept = sorted(before.keys() & after.keys())
    for vertex in range(len(vertices)):
        counts = [side[vertex] for side in (before, after) if vertex in side]
        add_hydrogens(vertices, edges, vertex, min(counts))
    move_hydrogens(vertices, edges, {v: after[v] - before[v] for v in kept}, notation)
    ids = vertex_ids(numbers, len(vertices))
    marks = [mark._replace(side=LEFT) for mark in reactants.marks]
    marks += [mark.moved(place) for mark in products.marks]
    rule = build_rule(name, vertices, edges, (), draft.variable_names, ids, following(marks))
    return compact(rule)
